#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static void *out_of_memory(size_t count, size_t size, Error *error) {
    error_set(error, false, "out of memory: %.0f bytes are needed", (double)count * (double)size);
    return NULL;
}

void *memory_new(size_t count, size_t size, Error *error) {
    void *items = calloc(count ? count : 1, size ? size : 1);
    return items ? items : out_of_memory(count, size, error);
}

void *memory_grow(void *items, size_t *capacity, size_t count, size_t size, Error *error) {
    if (items && count <= *capacity)
        return items;
    if (size == 0 || count > SIZE_MAX / 2 / size)
        return out_of_memory(count, size, error);
    size_t wanted = *capacity + *capacity / 2 + 8;
    if (wanted < count)
        wanted = count;
    char *moved = realloc(items, wanted * size);
    if (!moved)
        return out_of_memory(wanted, size, error);
    memset(moved + *capacity * size, 0, (wanted - *capacity) * size);
    *capacity = wanted;
    return moved;
}

char *memory_copy_text(const char *text, Error *error) {
    size_t size = strlen(text) + 1;
    char *copy = memory_new(size, 1, error);
    return copy ? memcpy(copy, text, size) : NULL;
}
