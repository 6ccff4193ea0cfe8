// The object that a point of a scene's surface belongs to.
#pragma once

#include "scene/scene.h"

// Upright, and turned about the vertical to fit.
typedef struct ObjectBox {
    Vec3 center, size;
    double turn; // in degrees
} ObjectBox;

// `surface` was seen along the unit vector `sight`. The object is its node. But many files bake the
// whole scene into one, and there it is the piece whose triangles are joined to that point, with
// the pieces of like size on or under it: a wall with its roof, and without the ground.
bool object_find(const Scene *scene, Vec3 surface, Vec3 sight, ObjectBox *box, Error *error);
