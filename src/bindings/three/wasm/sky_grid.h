// How much of the sky each point of a scene sees, on a coarse grid. Y is up.
#pragma once

#include "scene/scene.h"

typedef struct SkyGrid {
    Box bounds;
    uint32_t sides[3];
    uint8_t *open; // 255 is all of the sky; x is the fastest. Release it with free().
} SkyGrid;

bool sky_grid_find(const Scene *scene, SkyGrid *grid, Error *error);
