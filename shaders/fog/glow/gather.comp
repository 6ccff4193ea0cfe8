// Merges the sources of the coarser levels, or gathers one level's glow.
#version 450
#include "fog/glow/dispatch.glsl"

layout(constant_id = BRUME_ID_SAMPLING) const int STEP = BRUME_GLOW_NEAR;
const bool IS_WIDE = STEP == BRUME_GLOW_WIDE;

#include "fog/glow/gather.glsl"

void main() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    int level = STEP == BRUME_GLOW_MERGE ? 1 + int(gl_GlobalInvocationID.z) : push.level;
    if (any(greaterThanEqual(cell, level_size(level))))
        return;
    if (STEP == BRUME_GLOW_MERGE) {
        write_source(cell, level, merge_cells(cell, level));
    } else {
        Glow glow = gather(cell, level);
        imageStore(target, texel_of(cell, level, GLOW_LAYER), vec4(glow.light, 0.0));
        imageStore(target, texel_of(cell, level, PLACE_LAYER), vec4(glow.places, 0.0));
    }
}
