#include "scene/primitive.h"

#include "scene/limits.h"

#include <stdlib.h>
#include <string.h>

void primitive_destroy(Primitive *primitive) {
    free(primitive->indices);
    free(primitive->positions);
    free(primitive->normals);
    free(primitive->tangents);
    free(primitive->uvs[0]);
    free(primitive->uvs[1]);
    free(primitive->colors);
    *primitive = (Primitive){0};
}

void primitive_compute_bounds(Primitive *primitive) {
    primitive->bounds = box_empty();
    if (!primitive->vertex_count)
        return;
    float low[3], high[3];
    memcpy(low, primitive->positions, sizeof low);
    memcpy(high, primitive->positions, sizeof high);
    for (size_t i = 1; i < primitive->vertex_count; i++) {
        for (int axis = 0; axis < 3; axis++) {
            float value = primitive->positions[3 * i + axis];
            low[axis] = value < low[axis] ? value : low[axis];
            high[axis] = value > high[axis] ? value : high[axis];
        }
    }
    primitive->bounds = (Box){vec3_from_floats(low), vec3_from_floats(high)};
}

Box instances_bounds(const Scene *scene) {
    Box bounds = box_empty();
    for (size_t i = 0; i < scene->instance_count; i++) {
        const Instance *instance = &scene->instances[i];
        Box own = scene->primitives[instance->primitive].bounds;
        if (!instance->is_sky)
            bounds = box_union(bounds, box_transform(own, &instance->to_world));
    }
    return bounds;
}

Box scene_outer_bounds(const Scene *scene) {
    Box bounds = scene->bounds;
    for (size_t i = 0; i < scene->instance_count; i++) {
        const Instance *sky = &scene->instances[i];
        if (sky->is_sky)
            bounds = box_union(
                bounds, box_transform(scene->primitives[sky->primitive].bounds, &sky->to_world));
    }
    return bounds;
}

static bool is_tame(float value) {
    return fabsf(value) <= (float)SCENE_MAX_COORDINATE;
}

void zero_wild_values(float *values, size_t count) {
    for (size_t i = 0; values && i < count; i++)
        values[i] = is_tame(values[i]) ? values[i] : 0;
}

static bool has_position(const Primitive *primitive, size_t vertex) {
    const float *position = primitive->positions + 3 * vertex;
    return is_tame(position[0]) && is_tame(position[1]) && is_tame(position[2]);
}

static void drop_wild_positions(Primitive *primitive) {
    size_t first = 0;
    while (first < primitive->vertex_count && has_position(primitive, first))
        first++;
    if (first == primitive->vertex_count)
        return;
    uint32_t corners = topology_corners(primitive->topology), kept = 0;
    for (uint32_t at = 0; at < primitive->index_count; at += corners) {
        bool whole = true;
        for (uint32_t i = 0; i < corners; i++)
            whole &= has_position(primitive, primitive->indices[at + i]);
        for (uint32_t i = 0; whole && i < corners; i++)
            primitive->indices[kept++] = primitive->indices[at + i];
    }
    primitive->index_count = kept;
    // The vertices stay, where they cannot widen the bounds.
    for (size_t i = first; kept && i < primitive->vertex_count; i++)
        if (!has_position(primitive, i))
            memcpy(primitive->positions + 3 * i,
                   primitive->positions + 3 * (size_t)primitive->indices[0], 3 * sizeof(float));
}

// Returns how many have no direction; those become zero.
static size_t normalize_all(float *vectors, size_t count, size_t stride) {
    size_t lost = 0;
    for (float *v = vectors; v < vectors + count * stride; v += stride) {
        float squared = v[0] * v[0] + v[1] * v[1] + v[2] * v[2];
        if (fabsf(squared - 1) < 1e-5f)
            continue;
        bool usable = isfinite(squared) && squared > 1e-30f;
        for (int axis = 0; axis < 3; axis++)
            v[axis] = usable ? v[axis] / sqrtf(squared) : 0;
        lost += !usable;
    }
    return lost;
}

static bool is_zero(const float v[3]) {
    return v[0] == 0 && v[1] == 0 && v[2] == 0;
}

static void fill_normals_from_faces(Primitive *primitive) {
    for (size_t at = 0; primitive->topology == TOPOLOGY_TRIANGLES && at < primitive->index_count;
         at += 3) {
        const uint32_t *corners = primitive->indices + at;
        Vec3 p[3];
        for (int i = 0; i < 3; i++)
            p[i] = vec3_from_floats(primitive->positions + 3 * (size_t)corners[i]);
        Vec3 normal = vec3_unit(vec3_cross(vec3_sub(p[1], p[0]), vec3_sub(p[2], p[0])));
        for (int i = 0; i < 3; i++)
            if (is_zero(primitive->normals + 3 * (size_t)corners[i]))
                vec3_to_floats(normal, primitive->normals + 3 * (size_t)corners[i]);
    }
    for (size_t i = 0; i < primitive->vertex_count; i++)
        if (is_zero(primitive->normals + 3 * i))
            primitive->normals[3 * i + 1] = 1;
}

static void repair_directions(Primitive *primitive) {
    size_t count = primitive->vertex_count;
    size_t lost = primitive->normals ? normalize_all(primitive->normals, count, 3) : 0;
    if (lost == count) {
        free(primitive->normals);
        primitive->normals = NULL;
    } else if (lost) {
        fill_normals_from_faces(primitive);
    }
    if (primitive->tangents &&
        (!primitive->normals || normalize_all(primitive->tangents, count, 4))) {
        free(primitive->tangents);
        primitive->tangents = NULL;
    }
    for (size_t i = 0; primitive->tangents && i < count; i++)
        primitive->tangents[4 * i + 3] = primitive->tangents[4 * i + 3] < 0 ? -1.0f : 1.0f;
}

void primitive_repair(Primitive *primitive) {
    size_t count = primitive->vertex_count;
    drop_wild_positions(primitive);
    if (!primitive->index_count)
        return;
    repair_directions(primitive);
    zero_wild_values(primitive->uvs[0], 2 * count);
    zero_wild_values(primitive->uvs[1], 2 * count);
    for (size_t i = 0; primitive->colors && i < 4 * count; i++)
        primitive->colors[i] = primitive->colors[i] > 0 ? fminf(primitive->colors[i], 1) : 0;
    primitive_compute_bounds(primitive);
}

void scene_compute_bounds(Scene *scene) {
    for (size_t i = 0; i < scene->primitive_count; i++)
        primitive_compute_bounds(&scene->primitives[i]);
    scene->bounds = instances_bounds(scene);
}
