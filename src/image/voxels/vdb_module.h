// The adapter to OpenVDB. That library is large, so this is a module which is loaded on first use.
#pragma once

#include "base/error.h"
#include "base/vector.h"

#include <stdint.h>

typedef struct VdbRequest {
    const char *path;
    uint64_t file_size;
    // The caller's. `allocate` gives zeroes, or fails as `check_size` does.
    bool (*check_size)(const uint64_t size[3], Error *error);
    float *(*allocate)(struct VdbRequest *request, const uint64_t size[3], Error *error);
    // The results: the index of the first cell, and Voxels.to_world.
    int32_t first[3];
    Transform to_world;
} VdbRequest;

// On a damaged file it may also crash, hang or ask for any amount of memory.
typedef bool VdbRead(VdbRequest *request, Error *error);
