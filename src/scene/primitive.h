// Making a file's vertex data keep the promises of Primitive.
#pragma once

#include "scene/scene.h"

static inline uint32_t topology_corners(Topology topology) {
    return topology == TOPOLOGY_TRIANGLES ? 3 : topology == TOPOLOGY_LINES ? 2 : 1;
}

void primitive_destroy(Primitive *primitive);
void primitive_compute_bounds(Primitive *primitive);
// From the bounds that the primitives already have.
Box instances_bounds(const Scene *scene);

// Drops the elements that touch a position which is not finite, and mends normals, tangents, UVs
// and colours that cannot be used. Indices must be in range. May leave no index at all.
void primitive_repair(Primitive *primitive);
// Replaces NaN, infinity and values past the limit on coordinates with 0.
void zero_wild_values(float *values, size_t count);
