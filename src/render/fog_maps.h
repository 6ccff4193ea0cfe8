// The land and the voxels of a frame's fog, on the device.
#pragma once

#include "gpu/resource.h"
#include "image/voxels.h"
#include "scene/land_map.h"

#include <brume/vulkan.h>

// Grids that share one image, one after another along z. A serial tells a grid from any other.
typedef struct VoxelStack {
    size_t count;
    const Voxels *items[BRUME_MAX_VOXEL_VOLUMES];
    uint64_t serials[BRUME_MAX_VOXEL_VOLUMES];
} VoxelStack;

// Gives the library a copy of the land.
bool fog_land_create(const LandMap *map, Vec3 up, BrumeLand **land, Error *error);

// Start from zero.
typedef struct FogMaps {
    BrumeMaps given; // for BrumeFrame.maps
    GpuImage land, voxels;
    uint64_t serials[BRUME_MAX_VOXEL_VOLUMES]; // of the grids in `voxels`
} FogMaps;

bool fog_maps_hold(const FogMaps *maps, const VoxelStack *stack);
// The device must have finished with the earlier image, which stays after a failure. Both wait.
bool fog_maps_set_land(Gpu *gpu, FogMaps *maps, const LandMap *land, Error *error);
bool fog_maps_set_voxels(Gpu *gpu, FogMaps *maps, const VoxelStack *stack, Error *error);
void fog_maps_destroy(Gpu *gpu, FogMaps *maps);
