// The scene of view.h as a deferred renderer would hand it over, and its true fog.
#pragma once

#include "base/vector.h"
#include "gpu/resource.h"

typedef enum Light { LIGHT_SUN, LIGHT_LAMPS, LIGHT_COUNT } Light;

typedef struct Stage {
    VkExtent2D size;
    GpuImage color, position, shadow_map; // in GPU_USE_SAMPLED; the colour is black
    GpuImage output;
    Vec3 to_sun;
    float to_shadow[16]; // as in BrumeShadowMap
} Stage;

// Destroy it after a failure too.
bool stage_create(Gpu *gpu, Stage *stage, VkExtent2D size, Error *error);
void stage_destroy(Gpu *gpu, Stage *stage);
// The light that the fog scatters into a pixel, by a fine march in double.
double stage_true_light(const Stage *stage, size_t pixel, Light light);
