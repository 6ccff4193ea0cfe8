#define _XOPEN_SOURCE 700
#include "support/support.h"

#include <ftw.h>
#include <stdio.h>

void test_fail(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprint_error(format, arguments);
    va_end(arguments);
    print_error("\n");
    _fail(file, line);
    abort();
}

void test_near(const char *file, int line, double got, double expected, double tolerance) {
    if (!(fabs(got - expected) <= tolerance))
        test_fail(file, line, "%.17g is not within %g of %.17g", got, tolerance, expected);
}

static Path scratch;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_scratch(void) {
    nftw(scratch.text, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

Path scratch_path(const char *name) {
    Error error;
    if (!*scratch.text) {
        const char *temporary = getenv("TMPDIR");
        assert_ok(path_join(&scratch, temporary ? temporary : "/tmp", "brume-XXXXXX", &error));
        require(mkdtemp(scratch.text) && atexit(remove_scratch) == 0, "no scratch folder");
    }
    Path path;
    assert_ok(path_join(&path, scratch.text, name, &error));
    return path;
}
