// The inside of a BrumeVoxels.
#pragma once

#include "brume/internal/layout.h"
#include "fog/common.h"

#include <brume/voxels.h>

#define BRUME_CUBE_NODES ((size_t)BRUME_CUBE_SIDE * BRUME_CUBE_SIDE * BRUME_CUBE_SIDE)

struct BrumeVoxels {
    const float *values;
    uint32_t size[3];
    uint64_t hash;
    float filled; // the mean value along a line through their thick part
    // At nodes that span the box from face to face, with x the fastest:
    float means[BRUME_CUBE_NODES];
    uint8_t gaps[BRUME_CUBE_NODES]; // the nodes from there to any value above 0, along every axis
};

// `place` runs from 0 to 1 across the box.
double brume_voxels_read(const BrumeVoxels *voxels, const double place[3]);
