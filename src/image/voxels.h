// A grid of densities, from a NumPy array or an OpenVDB file.
#pragma once

#include "base/error.h"
#include "base/vector.h"

#include <stdint.h>

// As many cells as a cube of 640 has, which take 1 GB.
enum { VOXELS_MOST_SIDE = 2048, VOXELS_MOST_CELLS = 640 * 640 * 640 };

typedef struct Voxels {
    uint32_t size[3]; // each at least 1
    float *values;    // x fastest, then y, then z; finite, and not below 0
    // Only a VDB is placed: from the cube [-0.5, 0.5]^3, which the cells fill, to the file's world.
    // That may turn, shear or mirror it.
    bool is_placed;
    Transform to_world;
} Voxels;

// The two formats are told apart by content. An array is indexed [x, y, z]. A VDB gives the active
// box of its grid of density, or one empty cell if nothing is active. Errors name the path.
bool voxels_read(const char *path, Voxels *voxels, Error *error);
// Safe on zeroed voxels.
void voxels_destroy(Voxels *voxels);
