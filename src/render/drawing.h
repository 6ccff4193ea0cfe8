// One sample of one frame, while it is recorded: what every pass is given.
#pragma once

#include "gpu/gpu.h"
#include "render/cascades.h"

// The halves of a split screen.
#define MAX_SIDES 2

typedef struct Side {
    VkRect2D area;
    const Fog *fog;
    BrumeSurfaceBinding binding;  // for shaders that fog surfaces
    BrumeSurfaceBinding lighting; // for those that only light them
} Side;

typedef struct DrawState {
    VkDescriptorSet material; // null while nothing is set
    VkCullModeFlags culled;
    bool mirrored;
} DrawState;

typedef struct Drawing {
    // A pass includes the headers of those that it uses.
    Gpu *gpu;
    BrumePass *fog_pass;
    struct Bindings *bindings;
    struct DeviceScene *scene;
    struct Pipelines *pipelines;
    struct Slot *slot;
    struct Targets *targets;

    const Frame *frame; // once the sample is prepared, `exposed`
    Frame exposed;
    double light_scale;           // the pre-exposure
    double negligible_irradiance; // too little to show, in that light; 0 for an EXR
    uint32_t sample, sample_count;
    uint32_t features;    // those of layouts.h that hold for the whole frame
    bool is_gbuffer_read; // also where there is no surface
    bool keeps_fog_aovs;
    bool has_sky_shadows;
    double jitter[2];
    Projection projection;
    CascadePlan cascades;
    Side sides[MAX_SIDES];
    uint32_t side_count;

    uint32_t instances_used;
    bool has_casters; // among those instances, from this one on
    uint32_t first_caster;
    size_t batch_count; // of the latest list

    VkCommandBuffer commands;
    // What is bound, since setting it again is not free.
    VkPipeline bound;
    DrawState state;
    double work, most_work; // estimated since the last submission, and allowed in one
    bool is_in_spare;       // and not in the buffer that renderer_begin gave out
} Drawing;
