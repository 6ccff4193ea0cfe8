// The adapter to Draco. In a build without it, every call fails and names the package.
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

typedef struct DracoCounts {
    uint64_t vertices, indices;
} DracoCounts;

typedef struct DracoMesh DracoMesh;

// What the header claims, found without decoding. The mesh may have more vertices, where its
// attributes have seams, but no more than it has indices.
bool draco_peek(const uint8_t *data, size_t size, DracoCounts *counts, Error *error);
DracoMesh *draco_decode(const uint8_t *data, size_t size, DracoCounts *counts, Error *error);
void draco_destroy(DracoMesh *mesh);

void draco_read_indices(const DracoMesh *mesh, uint32_t *out);
// Writes `width` floats a vertex, leaving alone any that the attribute lacks.
bool draco_read_floats(const DracoMesh *mesh, int32_t id, bool normalized, size_t width, float *out,
                       Error *error);
