// Seeded random hills and voxels for a set-up, on the CPU and on the device.
#pragma once

#include "commands/check/setup.h"
#include "render/fog_maps.h"

enum { SETUP_VOXELS_SIDE = 20 };

// The set-up's frame points into it, so it must not move.
typedef struct SetupMaps {
    BrumeLand *land;
    BrumeVoxels *voxels;
    float values[SETUP_VOXELS_SIDE * SETUP_VOXELS_SIDE * SETUP_VOXELS_SIDE];
    FogMaps on_device;
} SetupMaps;

// Gives the set-up those that `features` ask for. Call setup_maps_destroy after a failure too.
bool setup_maps_create(SetupMaps *maps, Gpu *gpu, Setup *setup, unsigned features, uint64_t seed,
                       Error *error);
void setup_maps_destroy(SetupMaps *maps, Gpu *gpu);
