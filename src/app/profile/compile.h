// From a user's density() to a compute shader that samples it.
#pragma once

#include "os/file.h"

#define PROFILE_MAX_BYTES (256 << 10)
#define PROFILE_GROUP_SIZE 64

// The shader's push constants. It takes samples in a scattered order, from number `first` on.
typedef struct ProfilePush {
    float density, sharpness, step;
    uint32_t first, count;
} ProfilePush;

// Its buffer is a uint32_t and then `count` floats. Set the first to this; the shader lowers it to
// the index of a sample whose loops did not end.
#define PROFILE_ALL_ENDED UINT32_MAX

// `bytes` is the file as it was saved. Errors start with `name`, and the line if there is one.
bool profile_compile(const char *name, const void *bytes, size_t size, Bytes *spirv, Error *error);
