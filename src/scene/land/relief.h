// A scene's triangles as seen from above. Points have x and y across the land, and z up.
#pragma once

#include "scene/scene.h"

typedef struct Relief {
    Transform to_world; // only turns and moves
    Vec3 *points;
    uint32_t (*triangles)[3];
    size_t point_count, triangle_count;
    Box bounds;
    // After relief_find_pieces. A piece is a set of triangles that their corners join, also from
    // one instance to the next, as the tiles of a terrain are.
    uint32_t *piece_of; // for each point
    Box *pieces;
    size_t piece_count;
} Relief;

// Call relief_destroy also after a failure.
bool relief_create(Relief *relief, const Scene *scene, Vec3 up, Error *error);
bool relief_find_pieces(Relief *relief, Error *error);
void relief_destroy(Relief *relief);

// Quicker than box_add_point, whose fmin and fmax are calls.
static inline void box_grow(Box *box, Vec3 p) {
    const Vec3 low = box->low, high = box->high;
    box->low =
        vec3(p.x < low.x ? p.x : low.x, p.y < low.y ? p.y : low.y, p.z < low.z ? p.z : low.z);
    box->high =
        vec3(p.x > high.x ? p.x : high.x, p.y > high.y ? p.y : high.y, p.z > high.z ? p.z : high.z);
}

static inline double breadth_of(Box box) {
    return fmin(box.high.x - box.low.x, box.high.y - box.low.y);
}

static inline double length_of(Box box) {
    return fmax(box.high.x - box.low.x, box.high.y - box.low.y);
}

// Whether a triangle's piece is narrower than `width`. Before the pieces are found, none is.
static inline bool is_narrow(const Relief *relief, size_t triangle, double width) {
    return relief->pieces &&
           breadth_of(relief->pieces[relief->piece_of[relief->triangles[triangle][0]]]) < width;
}
