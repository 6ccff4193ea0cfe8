// How the shaders reach their data: layouts, samplers, and the descriptor sets of a frame.
#pragma once

#include "gpu/pipeline.h"
#include "render/drawing.h"

enum { SET_FRAME, SET_MATERIAL, SET_FOG };

typedef struct Bindings {
    GpuSets frame_sets, material_layout, filter_sets;
    VkPipelineLayout scene_layout, filter_layout;
    VkSampler shadow_sampler, tint_sampler, panorama_sampler;
    // A shader needs something bound even where it has been specialised not to look.
    GpuImage blank, blank_shadows, blank_tint;
} Bindings;

// Destroy them after a failure too.
bool bindings_create(Gpu *gpu, Bindings *bindings, VkDescriptorSetLayout fog_layout, Error *error);
void bindings_destroy(Gpu *gpu, Bindings *bindings);

// Each is read only if the frame has its feature.
typedef struct LightImages {
    const GpuImage *shadow_map, *tint, *panorama, *blurred_panorama;
} LightImages;

void write_frame_set(const Drawing *drawing, const LightImages *images);
void bind_scene_set(const Drawing *drawing, uint32_t index, VkDescriptorSet set);
void push_to_scene(const Drawing *drawing, const void *constants, uint32_t size);
// For a pass from one image to another. `filter` is which of the slot's sets it takes.
void bind_filter(const Drawing *drawing, VkPipelineBindPoint point, int filter,
                 const GpuImage *source, const GpuImage *mean, const float push[4]);
