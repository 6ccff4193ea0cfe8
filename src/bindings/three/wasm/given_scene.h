// The scene that src/triangles.ts describes. Each use has an instance of its module to itself, so
// nothing is freed.
#pragma once

#include "scene/scene.h"

#define EXPORT(name) __attribute__((export_name(#name)))

// What JavaScript reads after a failure.
Error *given_error(void);
// With its bounds.
const Scene *given_scene(void);

EXPORT(error) const char *given_message(void);
EXPORT(begin) bool given_begin(size_t shapes, size_t instances, size_t lights);
EXPORT(addShape)
void given_add_shape(float *positions, uint32_t vertex_count, uint32_t *indices,
                     uint32_t index_count);
// Of the last shape.
EXPORT(addInstance) void given_add_instance(const Transform *to_world);
EXPORT(addLight) void given_add_light(bool is_directional, const Vec3 direction_and_intensity[2]);
