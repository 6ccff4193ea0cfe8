// A BrumeFrame as the shaders read it: the twin of shaders/brume/frame.glsl.
#pragma once

#include "fog/common.h"

#include <brume/vulkan.h>

// Offsets from BRUME_FIRST_CONSTANT_ID.
enum {
    BRUME_CONSTANT_MODEL, // and one for each further layer
    BRUME_CONSTANT_CASCADES = BRUME_MAX_LAYERS,
    BRUME_CONSTANT_GLOW,
    BRUME_CONSTANT_LAMPS,
    BRUME_CONSTANT_SPOTS,
    BRUME_CONSTANT_SUN,
    BRUME_CONSTANT_DIMS,
    BRUME_CONSTANT_TINTED,
    BRUME_CONSTANT_STARTS,
    BRUME_CONSTANT_CAPS,
    BRUME_CONSTANT_ORTHO,
    BRUME_CONSTANT_MIXED,
    BRUME_CONSTANT_NEAR_SKY,
};

typedef struct BrumeLayerData {
    float plane[4];
    float density, rate, eye_fill, eye_column;
    float color[3], start;
    float extinction[3], max_opacity;
    float albedo[3], anisotropy;
    float sunlight[3], sun_dimming;
    float dimming, top, bottom, unused;
} BrumeLayerData;

typedef struct BrumeFrameData {
    BrumeLayerData layers[BRUME_MAX_LAYERS];
    float to_shadow[BRUME_MAX_CASCADES][16];
    float ortho_direction[3], sky_distance;
    float sun_direction[3], sun_arrives;
    float common_color[3], brightest;
    int32_t lamp_count, lamp_pairs, shaft_samples;
    float jitter;
    float lamp_jitter;
    int32_t lit_count;
    float piece_depth, shadow_sign;
    int32_t lit_layers[BRUME_MAX_LAYERS];
} BrumeFrameData;

typedef struct BrumeLampData {
    float position[3], inverse_range2;
    float intensity[3], cone_scale;
    float axis[3], cos_outer;
} BrumeLampData;

typedef struct BrumePlan {
    BrumeFrameData data;
    uint32_t constants[BRUME_CONSTANT_COUNT];
    const BrumeTable *tables[BRUME_MAX_LAYERS];
    BrumeModel named_model; // of the first layer that is not off, before its limits were settled
    VkImageView shadow_view;
    VkImageLayout shadow_layout;
} BrumePlan;

// Checks a frame, which is at our struct_size, and settles all that is the same for every pixel.
// `lamps` has room for BRUME_MAX_LAMPS.
BrumeResult brume_plan_frame(const BrumeFrame *frame, BrumePlan *plan, BrumeLampData *lamps,
                             BrumeError *error);
