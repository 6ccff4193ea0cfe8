// The engines' method (Wronski 2014, Hillaire 2015) at its least cost: light a jittered point in
// each cell of the frustum, blend with the last frame, sum along each column, and read the sum at
// each pixel.
#pragma once

#include "benchmarks/froxels/stage.h"
#include "gpu/pipeline.h"

typedef struct Froxels {
    VkExtent3D cells;
    GpuImage lit[2], summed; // even frames write the first of the two, and odd ones the second
    VkSampler nearest, linear, comparing;
    GpuSets pool;
    VkDescriptorSet sets[2];
    VkPipelineLayout layout;
    VkPipeline light, sum, read;
} Froxels;

// A cell is `pixels` wide and high. Destroy them after a failure too.
bool froxels_create(Gpu *gpu, Froxels *froxels, const Stage *stage, uint32_t pixels,
                    uint32_t slices, Error *error);
void froxels_destroy(Gpu *gpu, Froxels *froxels);
// Frame 0 has no history. The stage's output must be in GPU_USE_STORAGE.
void froxels_record(Froxels *froxels, VkCommandBuffer commands, const Stage *stage, Light light,
                    uint32_t frame);
