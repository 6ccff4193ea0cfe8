// What a frame took, pass by pass.
#pragma once

#include "gpu/gpu.h"

typedef enum Pass {
    PASS_SHADOWS,
    PASS_GBUFFER,
    PASS_LIGHTING,
    PASS_FOG_GLOW,
    PASS_FOG_TILES,
    PASS_FOG_GRID,
    PASS_FOG_FILTER,
    PASS_FOG,
    PASS_FOG_UNMATCHED,
    PASS_FOG_SLICES,
    PASS_BLENDED,
    PASS_ACCUMULATE,
    PASS_TONE_MAP,
    PASS_COUNT
} Pass;

// As `bench` prints it. The fog's are those of BrumeImages.after_dispatch.
const char *pass_name(Pass pass);

typedef struct RenderStats {
    double milliseconds[PASS_COUNT];
    size_t draws, instances, triangles; // in the G-buffer, after culling
    size_t shadow_maps;                 // cascades, faces and directions that were drawn again
    VkExtent2D size;
    uint64_t serial; // counts the frames that have given stats
} RenderStats;
