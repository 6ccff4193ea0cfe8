// cmocka, and what our C tests add to it.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#undef fail // base/error.h has its own

#include "base/random.h"
#include "os/path.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// Ends the test. cmocka's own does not tell the analyser that it never returns.
_Noreturn void test_fail(const char *file, int line, const char *format, ...) PRINTF_LIKE(3);

#define require(holds, ...) ((holds) ? (void)0 : test_fail(__FILE__, __LINE__, __VA_ARGS__))

// For calls that fill a local `Error error`.
#define assert_ok(call) require(call, "%s", error.message)
#define assert_fails(call, words)                                     \
    (require(!(call), "succeeded, but should fail with '%s'", words), \
     require(strstr(error.message, words), "'%s' lacks '%s'", error.message, words))

#define assert_near(got, expected, tolerance) \
    test_near(__FILE__, __LINE__, got, expected, tolerance)
void test_near(const char *file, int line, double got, double expected, double tolerance);

// A path inside a folder of this process's own, which is removed at exit.
Path scratch_path(const char *name);
