// Built twice, from modules with their source and without. BRUME_SHADERS names its function.
#include "fog_pass/shaders.h"

#include "spirv/count_comp.h"
#include "spirv/draw_frag.h"
#include "spirv/draw_vert.h"
#include "spirv/filter_comp.h"
#include "spirv/finish_comp.h"
#include "spirv/fog_comp.h"
#include "spirv/four_rows_comp.h"
#include "spirv/from_grid_comp.h"
#include "spirv/gather_comp.h"
#include "spirv/outlines_comp.h"
#include "spirv/resolve_comp.h"
#include "spirv/sample_comp.h"
#include "spirv/shade_comp.h"
#include "spirv/sources_comp.h"
#include "spirv/tiles_comp.h"

#define SHADER(name, stage) \
    { #name "." #stage, name##_##stage##_packed, sizeof name##_##stage##_packed / sizeof(uint16_t) }

const BrumeShaders *BRUME_SHADERS(void) {
    static const BrumeShaders shaders = {{
        [BRUME_SHADER_OUTLINES] = SHADER(outlines, comp),
        [BRUME_SHADER_TILES] = SHADER(tiles, comp),
        [BRUME_SHADER_FOG] = SHADER(fog, comp),
        [BRUME_SHADER_FOUR_ROWS] = SHADER(four_rows, comp),
        [BRUME_SHADER_SHADE] = SHADER(shade, comp),
        [BRUME_SHADER_SAMPLE] = SHADER(sample, comp),
        [BRUME_SHADER_FILTER] = SHADER(filter, comp),
        [BRUME_SHADER_FROM_GRID] = SHADER(from_grid, comp),
        [BRUME_SHADER_UNMATCHED_COUNT] = SHADER(count, comp),
        [BRUME_SHADER_RESOLVE] = SHADER(resolve, comp),
        [BRUME_SHADER_GLOW_SOURCES] = SHADER(sources, comp),
        [BRUME_SHADER_GLOW_GATHER] = SHADER(gather, comp),
        [BRUME_SHADER_GLOW_FINISH] = SHADER(finish, comp),
        [BRUME_SHADER_DRAW_VERTEX] = SHADER(draw, vert),
        [BRUME_SHADER_DRAW_FRAGMENT] = SHADER(draw, frag),
    }};
    return &shaders;
}
