#include "scene/land/relief.h"

#include "base/disjoint_sets.h"
#include "base/memory.h"
#include "base/random.h"

#include <stdlib.h>

// A forest of instances can have more triangles than memory holds. Past this many copies, the
// smallest instances are left out.
#define MOST_COPIES 4e6
// Corners join if they are this share of the scene's length apart: a few roundings of a float.
#define WELD 3e-7

// For Y up, x and y are the world's x and -z.
static Transform frame_about(Vec3 origin, Vec3 up) {
    const Vec3 hint = fabs(up.x) < 0.9 ? vec3(1, 0, 0) : vec3(0, 0, 1);
    const Vec3 x = vec3_unit(vec3_step(hint, up, -vec3_dot(hint, up)));
    return (Transform){x, vec3_cross(up, x), up, origin};
}

static Vec3 turn_into(const Transform *frame, Vec3 v) {
    return vec3(vec3_dot(v, frame->x), vec3_dot(v, frame->y), vec3_dot(v, frame->z));
}

static Transform placement(const Transform *frame, const Instance *instance) {
    const Transform *t = &instance->to_world;
    return (Transform){turn_into(frame, t->x), turn_into(frame, t->y), turn_into(frame, t->z),
                       turn_into(frame, vec3_sub(t->origin, frame->origin))};
}

typedef struct Choice {
    const Scene *scene;
    size_t *uses;        // of each primitive
    double least_radius; // of an instance whose primitive has several
} Choice;

static const Primitive *chosen(const Choice *choice, size_t index) {
    const Instance *instance = &choice->scene->instances[index];
    const Primitive *primitive = &choice->scene->primitives[instance->primitive];
    if (instance->is_sky || primitive->topology != TOPOLOGY_TRIANGLES)
        return NULL;
    const bool is_small =
        choice->uses[instance->primitive] > 1 &&
        box_radius(box_transform(primitive->bounds, &instance->to_world)) < choice->least_radius;
    return is_small ? NULL : primitive;
}

// Returns how many of the triangles are copies.
static double count_chosen(Relief *relief, const Choice *choice) {
    size_t copies = 0;
    relief->point_count = relief->triangle_count = 0;
    for (size_t i = 0; i < choice->scene->instance_count; i++) {
        const Primitive *primitive = chosen(choice, i);
        if (!primitive)
            continue;
        relief->point_count += primitive->vertex_count;
        relief->triangle_count += primitive->index_count / 3;
        if (choice->uses[choice->scene->instances[i].primitive] > 1)
            copies += primitive->index_count / 3;
    }
    return (double)copies;
}

static void copy_chosen(Relief *relief, const Choice *choice) {
    uint32_t first = 0;
    size_t triangle = 0;
    for (size_t i = 0; i < choice->scene->instance_count; i++) {
        const Primitive *primitive = chosen(choice, i);
        if (!primitive)
            continue;
        const Transform t = placement(&relief->to_world, &choice->scene->instances[i]);
        for (size_t k = 0; k < primitive->vertex_count; k++)
            relief->points[first + k] =
                transform_point(&t, vec3_from_floats(primitive->positions + 3 * k));
        for (size_t k = 0; k + 2 < primitive->index_count; k += 3, triangle++)
            for (size_t corner = 0; corner < 3; corner++) {
                const uint32_t point = first + primitive->indices[k + corner];
                relief->triangles[triangle][corner] = point;
                box_grow(&relief->bounds, relief->points[point]);
            }
        first += primitive->vertex_count;
    }
}

bool relief_create(Relief *relief, const Scene *scene, Vec3 up, Error *error) {
    const Vec3 centre = box_is_empty(scene->bounds) ? vec3(0, 0, 0) : box_centre(scene->bounds);
    *relief = (Relief){.to_world = frame_about(centre, up), .bounds = box_empty()};
    Choice choice = {scene, memory_new(scene->primitive_count + 1, sizeof(size_t), error)};
    if (!choice.uses)
        return false;
    for (size_t i = 0; i < scene->instance_count; i++)
        choice.uses[scene->instances[i].primitive]++;
    const double radius = box_radius(scene->bounds);
    while (count_chosen(relief, &choice) > MOST_COPIES && choice.least_radius < radius)
        choice.least_radius = fmax(1.5 * choice.least_radius, 1e-4 * radius);

    bool ok = relief->point_count < UINT32_MAX || fail(error, "the scene has too many vertices");
    relief->points = ok ? memory_new(relief->point_count + 1, sizeof(Vec3), error) : NULL;
    relief->triangles =
        relief->points ? memory_new(relief->triangle_count + 1, sizeof(uint32_t[3]), error) : NULL;
    ok = relief->points && relief->triangles;
    if (ok)
        copy_chosen(relief, &choice);
    free(choice.uses);
    return ok;
}

// The lower root stays, so a root comes before the rest of its set.
static void join(uint32_t *parents, uint32_t a, uint32_t b) {
    a = root_of(parents, a);
    b = root_of(parents, b);
    parents[a > b ? a : b] = a > b ? b : a;
}

// The offset keeps round numbers away from the walls of the cells.
static uint64_t cell_of(Vec3 point, double scale) {
    const double along[3] = {point.x, point.y, point.z};
    uint64_t key = 0;
    for (size_t k = 0; k < 3; k++)
        key = splitmix64(key ^ (uint64_t)(int64_t)clamp(along[k] * scale + 1e9 + 0.37, 0, 1e18));
    return key;
}

static bool weld(const Relief *relief, uint32_t *parents, Error *error) {
    size_t size = 2;
    while (size < relief->point_count + relief->point_count / 2)
        size *= 2;
    // Each holds half of a cell's key, and a point in that cell, counted from 1.
    uint64_t *slots = memory_new(size, sizeof(uint64_t), error);
    if (!slots)
        return false;
    const double scale = 1 / fmax(WELD * length_of(relief->bounds), 1e-100);
    for (uint32_t point = 0; point < relief->point_count; point++) {
        const uint64_t key = cell_of(relief->points[point], scale);
        size_t at = key & (size - 1);
        while (slots[at] && (slots[at] ^ key) >> 32)
            at = (at + 1) & (size - 1);
        if (slots[at])
            join(parents, point, (uint32_t)slots[at] - 1);
        else
            slots[at] = key >> 32 << 32 | (point + 1);
    }
    free(slots);
    return true;
}

bool relief_find_pieces(Relief *relief, Error *error) {
    uint32_t *sets = relief->piece_of = memory_new(relief->point_count + 1, sizeof *sets, error);
    if (!sets)
        return false;
    for (uint32_t point = 0; point < relief->point_count; point++)
        sets[point] = point;
    if (!weld(relief, sets, error))
        return false;
    for (size_t i = 0; i < relief->triangle_count; i++)
        for (size_t corner = 1; corner < 3; corner++)
            join(sets, relief->triangles[i][0], relief->triangles[i][corner]);
    // A point's parent comes before it, and so already holds its piece's number.
    for (uint32_t point = 0; point < relief->point_count; point++)
        sets[point] = sets[point] == point ? (uint32_t)relief->piece_count++ : sets[sets[point]];

    relief->pieces = memory_new(relief->piece_count + 1, sizeof(Box), error);
    if (!relief->pieces)
        return false;
    for (size_t i = 0; i < relief->piece_count; i++)
        relief->pieces[i] = box_empty();
    for (size_t point = 0; point < relief->point_count; point++)
        box_grow(&relief->pieces[sets[point]], relief->points[point]);
    return true;
}

void relief_destroy(Relief *relief) {
    free(relief->points);
    free(relief->triangles);
    free(relief->piece_of);
    free(relief->pieces);
    *relief = (Relief){0};
}
