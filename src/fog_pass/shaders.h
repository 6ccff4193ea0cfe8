// The pass's SPIR-V.
#pragma once

#include <brume/vulkan.h>

typedef enum BrumeShaderId {
    BRUME_SHADER_OUTLINES,
    BRUME_SHADER_TILES,
    BRUME_SHADER_FOG,
    BRUME_SHADER_FOUR_ROWS,
    BRUME_SHADER_SHADE,
    BRUME_SHADER_SAMPLE,
    BRUME_SHADER_FILTER,
    BRUME_SHADER_FROM_GRID,
    BRUME_SHADER_UNMATCHED_COUNT,
    BRUME_SHADER_RESOLVE,
    BRUME_SHADER_GLOW_SOURCES,
    BRUME_SHADER_GLOW_GATHER,
    BRUME_SHADER_GLOW_FINISH,
    BRUME_SHADER_DRAW_VERTEX,
    BRUME_SHADER_DRAW_FRAGMENT,
    BRUME_SHADER_COUNT
} BrumeShaderId;

typedef struct BrumeShader {
    const char *file;
    const uint16_t *packed; // for brume_unpack_shader
    size_t count;
} BrumeShader;

struct BrumeShaders {
    BrumeShader of[BRUME_SHADER_COUNT];
};

// Without their source.
const BrumeShaders *brume_plain_shaders(void);
