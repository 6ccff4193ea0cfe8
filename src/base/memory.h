// Every allocation of the program goes through here, so the tests can fail each one in turn.
#pragma once

#include "base/error.h"

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

// Zeroed. NULL means failure, also for a count of 0. Release with free().
void *memory_new(size_t count, size_t size, Error *error);

// Returns `items`, moved if need be, with room for `count` of them; new ones are zeroed. Growth is
// geometric. On failure returns NULL, and `items` is still the caller's.
void *memory_grow(void *items, size_t *capacity, size_t count, size_t size, Error *error);

// Release with free().
char *memory_copy_text(const char *text, Error *error);
