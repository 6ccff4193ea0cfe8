// The frame that brume_pack gives: all that rays.glsl and light.glsl ask for, from the host's
// macros.
#include "features.glsl"
#include "frame_layout.h"

#if !defined(BRUME_PACKED_FEATURES) || !defined(BRUME_DATA)
#error lit.glsl needs the defines of brume_pack, and BRUME_DATA
#endif
#if !defined(BRUME_SOURCE) && (BRUME_PACKED_FEATURES & BRUME_MULTIPLE) != 0
#error a frame with every bounce needs BRUME_SOURCE
#elif !defined(BRUME_SOURCE)
#define BRUME_SOURCE(place) vec3(0.0)
#endif
#if !defined(BRUME_TABLE) && BRUME_CUSTOM_LAYERS > 0
#error a frame with a custom density needs BRUME_TABLE
#endif
#if !defined(BRUME_HEIGHT_AT) && (BRUME_PACKED_EXTRAS & BRUME_LAND) != 0
#error a frame with a layer that follows the land needs BRUME_HEIGHT_AT
#elif !defined(BRUME_HEIGHT_AT)
#define BRUME_HEIGHT_AT(u, v) 0.0
#endif

const int BRUME_EXTRAS = BRUME_PACKED_EXTRAS;

// Shadows are on where the host has a function for them.
const int BRUME_FEATURES = BRUME_PACKED_FEATURES
#if defined(BRUME_SUN_VISIBILITY) && (BRUME_PACKED_FEATURES & BRUME_SUN) != 0
                           | BRUME_SHAFTS | BRUME_SUN_TINT
#endif
#ifdef BRUME_LAMP_VISIBILITY
                           | BRUME_LAMP_SHADOWS
#endif
#ifdef BRUME_SKY_VISIBILITY
                           | BRUME_SKY_SHADOWS | (BRUME_MODEL_1 > 0 ? BRUME_MIXED : 0)
#endif
    ;

#define BRUME_RECORD(i) brume_texel(BRUME_FRAME_TEXELS + (i))
#define BRUME_PHASE(i)                                       \
    BRUME_RECORD(BRUME_LAMP_TEXELS *brume_frame.lamp_count + \
                 BRUME_VOLUME_TEXELS * brume_frame.volume_count + (i))
#define BRUME_LAND_CELL(at)                                            \
    vec4(BRUME_HEIGHT_AT(at.x, at.y), BRUME_HEIGHT_AT(at.x + 1, at.y), \
         BRUME_HEIGHT_AT(at.x, at.y + 1), BRUME_HEIGHT_AT(at.x + 1, at.y + 1))
// Only the pass has voxels.
#define BRUME_VOXEL(texel) 0.0
#define BRUME_VOXEL_CUBE(cube, place) vec4(0.0)
// A ray may start anywhere, and shares nothing with its neighbours.
#define BRUME_AT_EYE false
#define BRUME_TILE_WORD(i) 0
#define BRUME_WHILE(condition, statement) \
    while (condition) {                   \
        statement;                        \
    }

// The compiler drops what the features leave unused.
BrumeFrameData brume_frame;

vec4 brume_texel(int i) {
    return BRUME_DATA(i);
}

BrumeLayerData brume_read_layer(int at) {
    vec4 a = brume_texel(at + 1), b = brume_texel(at + 2), c = brume_texel(at + 3);
    vec4 d = brume_texel(at + 4), e = brume_texel(at + 5), f = brume_texel(at + 10);
    return BrumeLayerData(brume_texel(at), a.x, a.y, a.z, a.w, b.xyz, b.w, c.xyz, c.w, d.xyz, d.w,
                          e.x, e.y, e.z, e.w,
                          brume_wisps(brume_texel(at + 6), brume_texel(at + 7), brume_texel(at + 8),
                                      brume_texel(at + 9)),
                          f.x, f.y, f.z, f.w);
}

BrumeDiffuseData brume_read_diffuse(int at) {
    vec4 a = brume_texel(at + 1), b = brume_texel(at + 2), c = brume_texel(at + 3);
    vec4 d = brume_texel(at + 4), e = brume_texel(at + 5);
    return BrumeDiffuseData(brume_texel(at), a.xyz, a.w, b.xyz, b.w, c.xyz, c.w, d.xyz, d.w, e.xyz,
                            e.w, brume_texel(at + 6));
}

BrumeLandData brume_read_land(int at) {
    vec4 a = brume_texel(at + 2), b = brume_texel(at + 3);
    return BrumeLandData(brume_texel(at), brume_texel(at + 1), a.x, a.y, a.z, a.w, b.x, b.y, b.z,
                         b.w);
}

void brume_read_data() {
    brume_frame.layers[0] = brume_read_layer(0);
    brume_frame.layers[1] = brume_read_layer(BRUME_LAYER_TEXELS);
    brume_frame.layers[2] = brume_read_layer(2 * BRUME_LAYER_TEXELS);
    brume_frame.layers[3] = brume_read_layer(3 * BRUME_LAYER_TEXELS);
    brume_frame.diffuse = brume_read_diffuse(4 * BRUME_LAYER_TEXELS);
    const int at = BRUME_FRAME_TEXELS - 5;
    brume_frame.land = brume_read_land(at - 5);
    vec4 sun = brume_texel(at + 1), light = brume_texel(at + 2), steps = brume_texel(at + 3);
    ivec4 counts = ivec4(brume_texel(at + 4));
    brume_frame.sky_distance = brume_texel(at).w;
    brume_frame.sun_direction = sun.xyz;
    brume_frame.sun_arrives = sun.w;
    brume_frame.sun_irradiance = light.xyz;
    brume_frame.brightest = light.w;
    brume_frame.jitter = steps.x;
    brume_frame.lamp_jitter = steps.y;
    brume_frame.stretch_depth = steps.z;
    brume_frame.wisp_step = steps.w;
    brume_frame.lamp_count = counts.x;
    brume_frame.volume_count = counts.y;
    brume_frame.lamp_pairs = counts.z;
    brume_frame.shaft_samples = counts.w;
}
