// The images of a frame. Those that a frame may not need are made on first use.
#pragma once

#include "gpu/resource.h"
#include "render/layouts.h"

#define TINT_FORMAT VK_FORMAT_R8G8B8A8_UNORM
#define SKY_MAP_FORMAT VK_FORMAT_D16_UNORM

typedef enum Target {
    TARGET_DEPTH,
    TARGET_POSITION,
    TARGET_NORMAL,
    TARGET_BASE_COLOR,
    TARGET_EMISSION,
    // These four, and their means, are in the order of Aov.
    TARGET_FOGGED,
    TARGET_LIT,
    TARGET_TRANSMITTANCE,
    TARGET_INSCATTER,
    TARGET_MEAN_FOGGED,
    TARGET_MEAN_LIT,
    TARGET_MEAN_TRANSMITTANCE,
    TARGET_MEAN_INSCATTER,
    TARGET_PICTURE,
    // These two have a texel for each cell of the sky's shadows.
    TARGET_SKY_JOINED,
    TARGET_SKY_CELLS,
    // The lit colour and the position again, with the blended surfaces that shine, for the glow.
    TARGET_GLOWING,
    TARGET_GLOWING_POSITION,
    TARGET_COUNT
} Target;

typedef struct Targets {
    VkExtent2D size;
    VkFormat light_format, depth_format;
    VkFormat lit_format; // of the emission and the lit colour, which the fog has yet to dim
    GpuImage images[TARGET_COUNT];
} Targets;

static inline GpuImage *target(Targets *targets, Target which) {
    return &targets->images[which];
}

static inline Target last_of_gbuffer(uint32_t features) {
    return features & HAS_EMISSION ? TARGET_EMISSION : TARGET_BASE_COLOR;
}

// Chooses the formats; makes no image.
Targets targets_for(const Gpu *gpu, bool full_precision);
VkFormat target_format(const Targets *targets, Target which);
// Pixels from one cell of the sky's shadows to the next.
uint32_t sky_cell_stride(const Targets *targets);
VkExtent2D target_size(const Targets *targets, Target which);
// The most that an image of light can hold.
double format_brightest(VkFormat format);
// Destroys the images that had the other format, which the device must have finished with.
void targets_set_lit_format(Gpu *gpu, Targets *targets, VkFormat format);
// Makes those from `first` to `last` that do not exist yet.
bool targets_require(Gpu *gpu, Targets *targets, Target first, Target last, Error *error);
void targets_destroy(Gpu *gpu, Targets *targets);
