// The coarse table of a volume's voxels, which shaders/brume/internal/voxels.glsl describes.
#pragma once

#include "fog/volume.h"
#include "fog/voxels.h"

#include <brume/frame.h>

// All that a table depends on.
typedef struct BrumeVoxelLight {
    BrumeBody body;
    double toward[2][3]; // the sun, and up, in its own axes
    uint64_t hash;       // never 0
} BrumeVoxelLight;

typedef struct BrumeVoxelCube {
    uint64_t hash;
    uint16_t texels[BRUME_CUBE_NODES][4];
    float densities[BRUME_CUBE_NODES], columns[BRUME_CUBE_NODES]; // room to work in
} BrumeVoxelCube;

BrumeVoxelLight brume_voxel_light(const BrumeVolume *volume, const BrumeFrame *frame);
// Does nothing if the cube holds that table already.
void brume_fill_voxel_cube(const BrumeVoxelLight *light, BrumeVoxelCube *cube);
