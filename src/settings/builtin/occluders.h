// A scene's opaque triangles in a bounding volume hierarchy, to cast rays at on the CPU.
#pragma once

#include "scene/scene.h"

typedef struct Occluder Occluder;
typedef struct OccluderBox OccluderBox;

typedef struct Occluders {
    Vec3 origin; // lengths are kept from here and in units of `unit`, so that floats hold them
    double unit;
    Occluder *triangles;
    OccluderBox *boxes; // the halves of box i are 2i + 1 and 2i + 2
    size_t count;
} Occluders;

// Rays are most exact near `origin`. Destroy them after a failure too.
bool occluders_create(Occluders *occluders, const Scene *scene, Vec3 origin, double unit,
                      Error *error);
void occluders_destroy(Occluders *occluders);

// `way` is a unit vector.
bool occluders_hide(const Occluders *occluders, Vec3 from, Vec3 way);
// To the nearest triangle, or INFINITY.
double occluders_distance(const Occluders *occluders, Vec3 from, Vec3 way);
