// The land of a scene as a map of heights, for mist to lie on.
#pragma once

#include "scene/scene.h"

enum { LAND_MAP_MOST_SIDE = 1024 };

// It is read bilinearly, and clamped past its edge.
typedef struct LandMap {
    uint32_t width, height; // samples, from 2 to LAND_MAP_MOST_SIDE each way
    // Sample (i, j) is at origin + i u_step + j v_step. The steps are at right angles to each other
    // and to `up`.
    Vec3 origin, u_step, v_step;
    float *heights; // along `up`, over the origin, in rows of `width`
} LandMap;

// `up` is a unit vector. Things narrower than `smoothing` are not land; with 0, the land is the
// scene's top surface. A scene with no surface has level land through the world's origin.
bool land_map_find(const Scene *scene, Vec3 up, double smoothing, LandMap *map, Error *error);
// Safe on a zeroed map.
void land_map_destroy(LandMap *map);

// Somewhat wider than the things that stand on the land. It reads the whole scene, so keep the
// result.
double land_default_smoothing(const Scene *scene, Vec3 up);
