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
layout(constant_id = BRUME_ID_EXTRAS) const int BRUME_EXTRAS = 0;

#define BRUME_BINDING(number) layout(set = BRUME_SET, binding = number)
BRUME_BINDING(BRUME_BINDING_FRAME) uniform BrumeUniforms {
    BrumeFrameData brume_uploaded_frame;
    BrumeHaloData brume_uploaded_halos;
    BrumeShadowData brume_uploaded_shadows;
};
BRUME_BINDING(BRUME_BINDING_GRID_LAYOUT) uniform BrumeGridUniforms {
    BrumeGridLayout brume_uploaded_grid;
};
BRUME_BINDING(BRUME_BINDING_RECORDS) uniform textureBuffer brume_records;
BRUME_BINDING(BRUME_BINDING_TABLES) uniform textureBuffer brume_tables;
BRUME_BINDING(BRUME_BINDING_CUBES) uniform texture3D brume_cube_image;
BRUME_BINDING(BRUME_BINDING_HALOS) uniform texture2DArray brume_halo_image;
#define brume_halo_layers sampler2DArray(brume_halo_image, brume_linear)
#define BRUME_HALO_TEXELS vec2(2 * BRUME_GLOW_COLUMNS + 1, 2 * BRUME_GLOW_ROWS + 1)
#define BRUME_HALO(uv) textureLod(brume_halo_layers, vec3(uv, 0.0), 0.0)
#define BRUME_HALO_POWERS(texel) texelFetch(brume_halo_layers, ivec3(texel, 1), 0)
BRUME_BINDING(BRUME_BINDING_LAND) uniform texture2D brume_land_image;
BRUME_BINDING(BRUME_BINDING_VOXELS) uniform texture3D brume_voxel_image;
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
BrumeHaloData brume_halos = brume_uploaded_halos;

#define brume_cubes sampler3D(brume_cube_image, brume_linear)
#define brume_voxels sampler3D(brume_voxel_image, brume_linear)

// `texel` is counted from that cube's corner.
vec4 brume_read_cube(int cube, vec3 texel) {
    vec3 corner = vec3(cube & 3, cube >> 2, 0) * BRUME_CUBE_SIDE;
    return textureLod(brume_cubes, (corner + texel) / vec3(textureSize(brume_cubes, 0)), 0.0);
}

#define BRUME_RECORD(i) texelFetch(brume_records, i)
#define BRUME_TABLE(i) texelFetch(brume_tables, i)
#define BRUME_SOURCE(place) brume_read_cube(BRUME_SOURCE_CUBE, (place)*BRUME_CUBE_SIDE).rgb
#define BRUME_PHASE(i) BRUME_RECORD(BRUME_PHASES_AT + (i))
#define BRUME_LAND_CELL(at)                                                                      \
    textureGather(sampler2D(brume_land_image, brume_nearest),                                    \
                  vec2(at + 1) / (vec2(brume_frame.land.last_u, brume_frame.land.last_v) + 1.0)) \
        .wzxy
#define BRUME_VOXEL(texel) \
    textureLod(brume_voxels, (texel) / vec3(textureSize(brume_voxels, 0)), 0.0).x
#define BRUME_VOXEL_CUBE(cube, place) brume_read_cube(cube, 0.5 + (place) * (BRUME_CUBE_SIDE - 1))
#define BRUME_TILE_WORD(i) brume_tiles[i]
#define BRUME_AT_EYE (BRUME_ORTHO ? false : (BRUME_EXTRAS & BRUME_MIRROR) == 0)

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
