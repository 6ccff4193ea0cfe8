// The kernels that `brume bench` times, and the fog that each runs with.
#pragma once

#include "base/error.h"
#include "render/fog_maps.h"
#include "render/renderer.h"
#include "shot/scene_land.h"

typedef enum Kernel {
    KERNEL_COPY,
    KERNEL_BLIT,
    KERNEL_MARCH64,
    KERNEL_CONSTANT,
    KERNEL_LINEAR,
    KERNEL_RATIONAL,
    KERNEL_EXPONENTIAL,
    KERNEL_UNIFORM,
    KERNEL_HEIGHT,
    KERNEL_CUSTOM,
    KERNEL_SUN,
    KERNEL_SHAFTS,
    KERNEL_MULTIPLE,
    KERNEL_GLOW,
    KERNEL_WISPS,
    KERNEL_TERRAIN,
    KERNEL_GRID,
    KERNEL_VOLUMES64,
    KERNEL_LAYERS4,
    KERNEL_SHADOWED_LAMPS8,
    KERNEL_LAMPS64,
    KERNEL_LAMPS640,
    KERNEL_STREET1000,
    KERNEL_COUNT
} Kernel;

typedef struct KernelInfo {
    const char *name, *summary;
    BrumeModel model;
    size_t lamp_count;
} KernelInfo;

extern const KernelInfo kernel_table[KERNEL_COUNT];

// Fog that is sized to a scene, and holds both the scene and the eye.
typedef struct KernelFog {
    Frame frame;
    Box bounds;
    BrumeTable *table;
    BrumeScattering scattering;
    BrumeShadowMap shadow_map;
    BrumeLayer layers[BRUME_MAX_LAYERS];
    BrumeVolume volumes[64], cloud;
    SceneLand *land;
    Voxels voxels;
    BrumeVoxels *made_voxels;
    FogMaps maps;
    BrumeLamp lamps[BRUME_MAX_LAMPS], street_lamps[BRUME_MAX_LAMPS];
} KernelFog;

// Only the frame's camera and sun are used. Destroy it after a failure too.
bool kernel_fog_create(KernelFog *fog, const Frame *frame, Box bounds, double aspect, Error *error);
// For the two kernels that need them.
bool kernel_fog_add_land(KernelFog *fog, Gpu *gpu, Scene *scene, Error *error);
bool kernel_fog_add_grid(KernelFog *fog, Gpu *gpu, double aspect, Error *error);
void kernel_fog_destroy(KernelFog *fog, Gpu *gpu);
// It points into `fog` and `inputs`, and is good until the next call.
BrumeFrame kernel_frame(KernelFog *fog, Kernel kernel, const FogInputs *inputs);
