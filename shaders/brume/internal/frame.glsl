// The frame that brume_pass_update uploads: all that rays.glsl and light.glsl ask for, in Vulkan.
#include "features.glsl"
#include "layout.h"

// clang-format off
layout(constant_id = BRUME_ID_MODEL_0) const int BRUME_MODEL_0 = 0;
layout(constant_id = BRUME_ID_MODEL_0 + 1) const int BRUME_MODEL_1 = 0;
layout(constant_id = BRUME_ID_MODEL_0 + 2) const int BRUME_MODEL_2 = 0;
layout(constant_id = BRUME_ID_MODEL_0 + 3) const int BRUME_MODEL_3 = 0;
layout(constant_id = BRUME_ID_FEATURES) const int BRUME_FEATURES = 0;
layout(constant_id = BRUME_ID_CASCADES) const int BRUME_CASCADES = 0;
layout(constant_id = BRUME_ID_ORTHO) const bool BRUME_ORTHO = false;
layout(constant_id = BRUME_ID_SOFTWARE) const bool BRUME_SOFTWARE = false;

#define BRUME_BINDING(number) layout(set = BRUME_SET, binding = number)
BRUME_BINDING(BRUME_BINDING_FRAME) uniform BrumeUniforms {
    BrumeFrameData brume_uploaded_frame;
    BrumeShadowData brume_uploaded_shadows;
};
BRUME_BINDING(BRUME_BINDING_GRID_LAYOUT) uniform BrumeGridUniforms {
    BrumeGridLayout brume_uploaded_grid;
};
BRUME_BINDING(BRUME_BINDING_RECORDS) uniform textureBuffer brume_records;
BRUME_BINDING(BRUME_BINDING_TABLES) uniform textureBuffer brume_tables;
BRUME_BINDING(BRUME_BINDING_SOURCE) uniform texture3D brume_source_table;
BRUME_BINDING(BRUME_BINDING_IRRADIANCE) uniform texture3D brume_irradiance_table;
// Every image shares these two, since a Mac has only 16 samplers for a stage.
BRUME_BINDING(BRUME_BINDING_NEAREST) uniform sampler brume_nearest;
BRUME_BINDING(BRUME_BINDING_LINEAR) uniform sampler brume_linear;

// For each tile: how many lamps reach its opaque surfaces, how many reach its rays at all, and then
// their numbers, with the surfaces' first. Then the volumes that its rays meet, and those that
// may shade its opaque surfaces.
#ifndef BRUME_TILES_ACCESS
#define BRUME_TILES_ACCESS readonly
#endif
BRUME_BINDING(BRUME_BINDING_TILES) BRUME_TILES_ACCESS buffer BrumeTiles {
    int brume_tiles[];
};
// clang-format on

// Each is read once, as in data.glsl, and the compiler drops what goes unused. The pass then lays
// its push constants over the first layer.
BrumeFrameData brume_frame = brume_uploaded_frame;
BrumeShadowData brume_shadows = brume_uploaded_shadows;
BrumeGridLayout brume_grid = brume_uploaded_grid;

#define BRUME_RECORD(i) texelFetch(brume_records, i)
#define BRUME_TABLE(i) texelFetch(brume_tables, i)
#define BRUME_SOURCE(place) textureLod(sampler3D(brume_source_table, brume_linear), place, 0.0).rgb
#define BRUME_TILE_WORD(i) brume_tiles[i]
#define BRUME_AT_EYE (!BRUME_ORTHO)

// A while loop. lavapipe runs the body of one that tests first once more, with every lane off. One
// that tests last leaves wrong values in the lanes that finish early, unless its body is a branch.
#define BRUME_WHILE(condition, statement) \
    do {                                  \
        if (condition) {                  \
            statement;                    \
        } else if (!BRUME_SOFTWARE) {     \
            break;                        \
        }                                 \
    } while (!BRUME_SOFTWARE || (condition))
