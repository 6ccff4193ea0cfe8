// Stands between the program and its allocators, through the linker's --wrap.
#define _XOPEN_SOURCE 700
#include "base/memory.h"
#include "faults/faults.h"
#include "fog/common.h"

#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>

void *__real_memory_new(size_t count, size_t size, Error *error);
void *__real_memory_grow(void *items, size_t *capacity, size_t count, size_t size, Error *error);
void *__real_brume_allocate(size_t size, BrumeError *error);
void __real_free(void *memory);
void *__wrap_memory_new(size_t count, size_t size, Error *error);
void *__wrap_memory_grow(void *items, size_t *capacity, size_t count, size_t size, Error *error);
void *__wrap_brume_allocate(size_t size, BrumeError *error);
void __wrap_free(void *memory);

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void *live[1 << 16];
static size_t live_count;

static void *track(void *memory) {
    pthread_mutex_lock(&lock);
    if (live_count == COUNT_OF(live))
        abort();
    if (memory)
        live[live_count++] = memory;
    pthread_mutex_unlock(&lock);
    return memory;
}

static void forget(const void *memory) {
    pthread_mutex_lock(&lock);
    for (size_t i = live_count; i-- > 0;) {
        if (live[i] == memory) {
            live[i] = live[--live_count];
            break;
        }
    }
    pthread_mutex_unlock(&lock);
}

__attribute__((destructor)) static void report_leaks(void) {
    fault_log("leaked", (long)live_count);
}

void *__wrap_memory_new(size_t count, size_t size, Error *error) {
    if (!FAULT_HERE("memory_new"))
        return track(__real_memory_new(count, size, error));
    error_set(error, false, "out of memory");
    return NULL;
}

void *__wrap_memory_grow(void *items, size_t *capacity, size_t count, size_t size, Error *error) {
    if (items && count <= *capacity)
        return items;
    if (FAULT_HERE("memory_grow")) {
        error_set(error, false, "out of memory");
        return NULL;
    }
    forget(items);
    void *moved = __real_memory_grow(items, capacity, count, size, error);
    track(moved ? moved : items);
    return moved;
}

void *__wrap_brume_allocate(size_t size, BrumeError *error) {
    if (!FAULT_HERE("brume_allocate"))
        return track(__real_brume_allocate(size, error));
    brume_report(error, "out of memory");
    return NULL;
}

void __wrap_free(void *memory) {
    forget(memory);
    __real_free(memory);
}
