// NumPy's .npy: a Python dictionary that describes the array, and then its bytes.
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

enum { NPY_MOST_AXES = 8 };

typedef struct NpyArray {
    char kind; // 'f', 'i', 'u' or 'b'
    size_t item_size;
    bool big_endian, columns_first;
    uint64_t axes[NPY_MOST_AXES];
    size_t axis_count; // 0 also if the shape cannot be read
    char shape[200];   // as it is written, for messages
    size_t start;      // of the items, in the file
} NpyArray;

// Needs only the start of the file. `what` the array should be goes into the messages.
bool npy_parse(const uint8_t *bytes, size_t size, const char *what, NpyArray *array, Error *error);
// Leaves out first and last axes of length 1, as for a batch and a channel, until `count` are left.
// False if the array then has another number.
bool npy_squeeze(NpyArray *array, size_t count);
// One beyond the range of a float is infinite.
float npy_item(const NpyArray *array, const uint8_t *item);
