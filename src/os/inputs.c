#include "os/inputs.h"

#include "base/memory.h"
#include "base/random.h"
#include "os/system.h"

#include <stdlib.h>

// An open hash table of marks, in which 0 is a free slot.
typedef struct Marks {
    uint64_t *slots;
    size_t count, size;
} Marks;

static Mutex *lock;
static Marks noted;

bool inputs_begin(Error *error) {
    return (lock = mutex_create(error)) != NULL;
}

void inputs_end(void) {
    mutex_destroy(lock);
    free(noted.slots);
    lock = NULL;
    noted = (Marks){0};
}

// The time tells a file from a later one that has been given its index.
static uint64_t mark_of(const char *path) {
    FileStatus status = lock && path ? system_status(path) : (FileStatus){FILE_ABSENT};
    if (status.kind != FILE_REGULAR)
        return 0;
    return splitmix64(splitmix64(splitmix64(status.volume) ^ status.index) ^ status.modified_ns) |
           1;
}

static uint64_t *slot_for(const Marks *marks, uint64_t mark) {
    size_t at = mark % marks->size;
    while (marks->slots[at] && marks->slots[at] != mark)
        at = (at + 1) % marks->size;
    return &marks->slots[at];
}

static bool grow(Marks *marks, Error *error) {
    Marks grown = {.count = marks->count, .size = 2 * marks->size + 63};
    if (!(grown.slots = memory_new(grown.size, sizeof *grown.slots, error)))
        return false;
    for (size_t i = 0; i < marks->size; i++)
        *slot_for(&grown, marks->slots[i]) = marks->slots[i];
    free(marks->slots);
    *marks = grown;
    return true;
}

bool inputs_note(const char *path, Error *error) {
    uint64_t mark = mark_of(path);
    if (!mark)
        return true;
    mutex_lock(lock);
    bool ok = 2 * noted.count < noted.size || grow(&noted, error);
    if (ok) {
        uint64_t *slot = slot_for(&noted, mark);
        noted.count += !*slot;
        *slot = mark;
    }
    mutex_unlock(lock);
    return ok;
}

bool inputs_check_spared(const char *output, Error *error) {
    uint64_t mark = mark_of(output);
    if (!mark)
        return true;
    mutex_lock(lock);
    bool is_input = noted.size && *slot_for(&noted, mark);
    mutex_unlock(lock);
    return !is_input ||
           fail_usage(error,
                      "%s: is also an input, and would be lost; inputs are never written over",
                      output);
}
