// The renderer's pipelines, each built when a frame first needs it.
#pragma once

#include "render/drawing.h"

typedef enum Program {
    PROGRAM_SHADOW,
    PROGRAM_SKY_SHADOW,
    PROGRAM_TINT,
    PROGRAM_OCCLUDERS,
    PROGRAM_GBUFFER,
    PROGRAM_GLOWING,
    PROGRAM_GLOWING_POSITION,
    PROGRAM_BLENDED, // the last that draws meshes
    PROGRAM_SKY,
    PROGRAM_SKY_PARTS,
    PROGRAM_SKY_JOIN,
    PROGRAM_SKY_SMOOTH,
    PROGRAM_LIGHTING,
    PROGRAM_BULB,
    PROGRAM_PLANE,
    PROGRAM_INSPECT,
    PROGRAM_TONE_MAP,
} Program;

typedef struct PipelineKey {
    Program program;
    uint32_t features;
    VkFormat format; // of the tone map's target
    uint32_t fog[BRUME_CONSTANT_COUNT];
} PipelineKey;

typedef struct CachedPipeline {
    PipelineKey key;
    VkPipeline pipeline;
} CachedPipeline;

typedef struct Pipelines {
    CachedPipeline *graphics;
    size_t count, capacity;
    VkPipeline accumulate;
} Pipelines;

bool pipeline_bind(Drawing *drawing, const PipelineKey *key, Error *error);
// Confines drawing to one side and binds its fog. Returns the key of a program that uses that fog.
PipelineKey bind_side(const Drawing *drawing, Program program, const Side *side);
bool draw_screen(Drawing *drawing, const PipelineKey *key, Error *error);
void pipelines_destroy(Gpu *gpu, Pipelines *pipelines);
