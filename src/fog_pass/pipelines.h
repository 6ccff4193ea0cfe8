// The dispatches' pipelines, each built when it is first needed and then kept.
#pragma once

#include "fog/constants.h"
#include "fog_pass/dispatches.h"

// All that tells two pipelines apart. It is also their specialisation data.
typedef struct BrumeVariant {
    uint32_t dispatch; // a BrumeDispatchId
    VkExtent2D group;
    uint32_t from_depth, writes_parts, sampling, samples, keeps, encoding;
    BrumeConstants constants;
} BrumeVariant;

typedef struct BrumePipeline BrumePipeline;

// Fill in the first four, and leave the last zero.
typedef struct BrumePipelines {
    VkPipelineLayout layout;
    VkPipelineCache cache;
    VkFormat output_format;
    const BrumeShaders *shaders;
    BrumePipeline *first;
} BrumePipelines;

BrumeResult brume_pipeline_for(const BrumeDevice *device, BrumePipelines *pipelines,
                               const BrumeVariant *variant, VkPipeline *handle, BrumeError *error);
void brume_pipelines_destroy(const BrumeDevice *device, BrumePipelines *pipelines);
