#include "workbench/object.h"

#include "base/hash.h"
#include "base/memory.h"

#include <stdlib.h>

#define LARGEST_NODE 0.5 // as a share of the scene's radius
// In radii of the piece that was pointed at: the largest that joins it, and the widest gap.
#define LARGEST_NEIGHBOUR 2.5
#define WIDEST_GAP 0.02
#define TURNS 90 // that are tried, a degree apart

static Vec3 vertex_of(const Scene *scene, const Instance *instance, uint32_t vertex) {
    const float *positions = scene->primitives[instance->primitive].positions;
    return transform_point(&instance->to_world, vec3_from_floats(positions + 3 * (size_t)vertex));
}

static Box bounds_of(const Scene *scene, const Instance *instance) {
    return box_transform(scene->primitives[instance->primitive].bounds, &instance->to_world);
}

static bool is_solid(const Scene *scene, const Instance *instance) {
    return !instance->is_sky &&
           scene->primitives[instance->primitive].topology == TOPOLOGY_TRIANGLES;
}

static bool boxes_touch(Box a, Box b, double gap) {
    return vec3_max(vec3_sub(a.low, b.high)) <= gap && vec3_max(vec3_sub(b.low, a.high)) <= gap;
}

// How far from `point` the line through it meets the triangle, or INFINITY: Moller and Trumbore.
static double line_meets(Vec3 point, Vec3 way, Vec3 a, Vec3 b, Vec3 c) {
    const Vec3 first = vec3_sub(b, a), second = vec3_sub(c, a), arm = vec3_sub(point, a);
    const Vec3 p = vec3_cross(way, second), q = vec3_cross(arm, first);
    const double determinant = vec3_dot(first, p), slack = 1e-3;
    if (determinant == 0)
        return INFINITY;
    const double u = vec3_dot(arm, p) / determinant, v = vec3_dot(way, q) / determinant;
    return u >= -slack && v >= -slack && u + v <= 1 + slack
               ? fabs(vec3_dot(second, q) / determinant)
               : INFINITY;
}

// NULL if there is none. `vertex` is one of the triangle's.
static const Instance *instance_at(const Scene *scene, Vec3 surface, Vec3 sight, uint32_t *vertex) {
    const Instance *found = NULL;
    double nearest = 1e-2 * box_radius(scene->bounds);
    for (const Instance *at = scene->instances; at < scene->instances + scene->instance_count;
         at++) {
        if (!is_solid(scene, at) ||
            !boxes_touch(bounds_of(scene, at), (Box){surface, surface}, nearest))
            continue;
        const Primitive *primitive = &scene->primitives[at->primitive];
        for (size_t i = 0; i + 2 < primitive->index_count; i += 3) {
            const uint32_t *corners = primitive->indices + i;
            double distance =
                line_meets(surface, sight, vertex_of(scene, at, corners[0]),
                           vertex_of(scene, at, corners[1]), vertex_of(scene, at, corners[2]));
            if (distance < nearest) {
                nearest = distance;
                found = at;
                *vertex = corners[0];
            }
        }
    }
    return found;
}

// For each vertex, the one that stands for its piece; and at that one's place, the piece's bounds.
typedef struct Pieces {
    uint32_t *heads;
    Box *bounds;
} Pieces;

static uint32_t head_of(uint32_t *heads, uint32_t vertex) {
    while (heads[vertex] != vertex)
        vertex = heads[vertex] = heads[heads[vertex]];
    return vertex;
}

// A hard edge or a seam of the texture has two vertices in one place.
static bool weld(const Primitive *primitive, uint32_t *heads, Error *error) {
    const size_t room = 2 * (size_t)primitive->vertex_count + 1;
    uint32_t *table = memory_new(room, sizeof *table, error); // one more than a vertex, or 0
    if (!table)
        return false;
    for (uint32_t i = 0; i < primitive->vertex_count; i++) {
        const Vec3 own = vec3_add(vec3_from_floats(primitive->positions + 3 * (size_t)i),
                                  vec3(0, 0, 0)); // with no -0
        size_t slot = hash_bytes(0, &own, sizeof own) % room;
        while (table[slot] &&
               vec3_length(vec3_sub(own, vec3_from_floats(primitive->positions +
                                                          3 * (size_t)(table[slot] - 1)))) > 0)
            slot = (slot + 1) % room;
        table[slot] = table[slot] ? table[slot] : i + 1;
        heads[i] = table[slot] - 1;
    }
    free(table);
    return true;
}

// Free both arrays, also after a failure.
static bool find_pieces(const Scene *scene, const Instance *instance, Pieces *pieces,
                        Error *error) {
    const Primitive *primitive = &scene->primitives[instance->primitive];
    uint32_t *heads = memory_new(primitive->vertex_count, sizeof *heads, error);
    Box *bounds = heads ? memory_new(primitive->vertex_count, sizeof *bounds, error) : NULL;
    *pieces = (Pieces){heads, bounds};
    if (!bounds || !weld(primitive, heads, error))
        return false;
    for (size_t i = 0; i < primitive->index_count; i++) {
        const uint32_t first = head_of(heads, primitive->indices[i - i % 3]);
        heads[head_of(heads, primitive->indices[i])] = first;
    }
    for (uint32_t i = 0; i < primitive->vertex_count; i++) {
        heads[i] = head_of(heads, i);
        bounds[i] = box_empty();
    }
    for (size_t i = 0; i < primitive->index_count; i++) {
        Box *box = &bounds[heads[primitive->indices[i]]];
        *box = box_add_point(*box, vertex_of(scene, instance, primitive->indices[i]));
    }
    return true;
}

// The bounds of some points, in the axes of each turn.
typedef struct Outline {
    Vec3 across[TURNS]; // its X
    Box bounds[TURNS];
} Outline;

static void outline_add(Outline *outline, Vec3 p) {
    for (int i = 0; i < TURNS; i++) {
        const Vec3 x = outline->across[i];
        outline->bounds[i] = box_add_point(outline->bounds[i],
                                           vec3(x.x * p.x + x.z * p.z, p.y, x.x * p.z - x.z * p.x));
    }
}

// A round thing has no reason to turn, so a turn must gain a little.
static ObjectBox tightest(const Outline *outline) {
    int best = 0;
    double least = INFINITY;
    for (int i = 0; i < TURNS; i++) {
        const Vec3 size = vec3_sub(outline->bounds[i].high, outline->bounds[i].low);
        const double area = size.x * size.z * (i ? 1.02 : 1);
        best = area < least ? i : best;
        least = fmin(area, least);
    }
    const Box box = outline->bounds[best];
    return (ObjectBox){vec3_rotate(box_centre(box), vec3(0, 1, 0), best * PI / 180),
                       vec3_sub(box.high, box.low), best};
}

static bool is_over(Vec3 point, Box box, double gap) {
    point.y = box.low.y;
    return boxes_touch((Box){point, point}, box, gap);
}

// The middle of one must lie over the other, or a house would take its neighbours.
static bool belongs_with(Box piece, Box seed) {
    const double radius = box_radius(seed), gap = WIDEST_GAP * radius;
    return boxes_touch(piece, seed, gap) && box_radius(piece) <= LARGEST_NEIGHBOUR * radius &&
           (is_over(box_centre(piece), seed, gap) || is_over(box_centre(seed), piece, gap));
}

// With no `seed`, every piece.
static bool add_pieces(const Scene *scene, const Instance *instance, const Box *seed,
                       Outline *outline, Error *error) {
    const double radius = seed ? box_radius(*seed) : 0;
    if (seed && !boxes_touch(bounds_of(scene, instance), *seed, WIDEST_GAP * radius))
        return true;
    Pieces pieces;
    const bool ok = find_pieces(scene, instance, &pieces, error);
    for (uint32_t i = 0; ok && i < scene->primitives[instance->primitive].vertex_count; i++) {
        const Box piece = pieces.bounds[pieces.heads[i]];
        if (!box_is_empty(piece) && (!seed || belongs_with(piece, *seed)))
            outline_add(outline, vertex_of(scene, instance, i));
    }
    free(pieces.heads);
    free(pieces.bounds);
    return ok;
}

static bool piece_at(const Scene *scene, const Instance *instance, uint32_t vertex, Box *piece,
                     Error *error) {
    Pieces pieces;
    const bool ok = find_pieces(scene, instance, &pieces, error);
    if (ok)
        *piece = pieces.bounds[pieces.heads[vertex]];
    free(pieces.heads);
    free(pieces.bounds);
    return ok;
}

// A node has an instance for each of its materials.
static bool share_node(const Scene *scene, const Instance *a, const Instance *b) {
    return is_solid(scene, a) && transform_same(&a->to_world, &b->to_world);
}

bool object_find(const Scene *scene, Vec3 surface, Vec3 sight, ObjectBox *box, Error *error) {
    uint32_t vertex = 0;
    const Instance *hit = instance_at(scene, surface, sight, &vertex);
    if (!hit)
        return fail(error, "there is no solid object there");
    const Instance *const end = scene->instances + scene->instance_count;
    Box node = box_empty(), seed;
    for (const Instance *at = scene->instances; at < end; at++)
        if (share_node(scene, at, hit))
            node = box_union(node, bounds_of(scene, at));
    const bool is_baked = box_radius(node) > LARGEST_NODE * box_radius(scene->bounds);
    if (is_baked && !piece_at(scene, hit, vertex, &seed, error))
        return false;
    Outline outline;
    for (int i = 0; i < TURNS; i++) {
        outline.across[i] = vec3_rotate(vec3(1, 0, 0), vec3(0, 1, 0), i * PI / 180);
        outline.bounds[i] = box_empty();
    }
    for (const Instance *at = scene->instances; at < end; at++)
        if (share_node(scene, at, hit) &&
            !add_pieces(scene, at, is_baked ? &seed : NULL, &outline, error))
            return false;
    *box = tightest(&outline);
    return true;
}
