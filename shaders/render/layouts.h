// The renderer's uniform blocks and constants. C and GLSL both include this file.
#ifndef RENDER_LAYOUTS_H
#define RENDER_LAYOUTS_H

// Only vectors of four, so that std140 and C agree.
#ifdef GL_core_profile
#define VEC4(name) vec4 name
#define LAYOUT(name) struct name
#else
#define VEC4(name) float name[4]
#define LAYOUT(name)          \
    typedef struct name name; \
    struct name
#endif

#define SHADOW_CASCADES 4
#define SHADOW_MAP_SIZE 2048
#define FILL_LIGHTS 3
#define ENVIRONMENT_LEVELS 3
#define ACCUMULATE_WIDTH 32
#define ACCUMULATE_HEIGHT 4

// The frame's set.
#define BINDING_VIEW 0
#define BINDING_POSITION 1
#define BINDING_NORMAL 2
#define BINDING_BASE_COLOR 3
#define BINDING_EMISSION 4
#define BINDING_SHADOW_MAP 5
#define BINDING_TINT 6
#define BINDING_PANORAMA 7
#define BINDING_BLURRED_PANORAMA 8
#define BINDING_SHADOW_SAMPLER 9
#define BINDING_TINT_SAMPLER 10
#define BINDING_PANORAMA_SAMPLER 11
#define BINDING_SKY_JOINED 12
#define BINDING_SKY_CELLS 13

// Specialisation constant 0 is a sum of these. The first five are 1 << TextureSlot.
#define HAS_TEXTURES 0x1f
#define HAS_NORMALS 0x20
#define HAS_TANGENTS 0x40
#define HAS_COLORS 0x80
#define HAS_SECOND_UVS 0x100
#define IS_MASKED 0x200
#define IS_UNLIT 0x400
#define IS_LINES 0x800
#define IS_POINTS 0x1000
#define DRAWS_TINT 0x2000  // glass multiplies what is behind it,
#define DRAWS_GLASS 0x4000 // and then adds its own light
#define HAS_EMISSION 0x8000
#define HAS_SUN 0x10000
#define HAS_SHADOWS 0x20000
#define HAS_CASCADES 0x40000
#define HAS_PANORAMA 0x80000
#define HAS_SUN_GLOW 0x100000
#define HAS_CLOUDS 0x200000
#define IS_ORTHOGRAPHIC 0x400000
#define HAS_FILL_LIGHTS 0x800000
#define HAS_WIDE_LIGHT 0x1000000 // the emission and the lit colour are in 32-bit floats
#define HAS_SUN_TINT 0x2000000   // blended surfaces lie in the sun's way
// What a map takes of a blended surface: where it stops all light, where it stops some, or a share
// of the texels that is its opacity.
#define CASTS_SOLID_PART 0x4000000
#define CASTS_SHEER_PART 0x8000000
#define CASTS_DITHERED 0x10000000
#define SPARES_FIXTURE 0x20000000 // what is close to the lamp casts no shadow
#define HAS_UV_TRANSFORMS 0x40000000
#define HAS_GLOSS 0x80000000 // some surface may be smoother than MATTE_ROUGHNESS

#define ID_IS_SOFTWARE 1 // the specialisation constant that says so of the driver

#define MATTE_ROUGHNESS 0.6

// For the tone map, it is a ToneMap plus these.
#define TONE_CURVE 0x3
#define TONE_DITHERS 0x4
#define TONE_STRETCHES 0x8
#define TONE_TO_SRGB_TARGET 0x10

// Positions are world positions less the eye.
LAYOUT(View) {
    VEC4(right);    // as long as a pixel is wide: at distance 1, or everywhere if orthographic
    VEC4(down);     // likewise; w: the pre-exposure, which every light here already has
    VEC4(forward);  // unit; w: the bias of texture levels
    VEC4(centre);   // xy: the pixel of the camera's axis; zw: the brightest lit and fogged light
    VEC4(to_sun);   // w: where cascades end in this sample, which blends their seams
    VEC4(sunlight); // w: the last cascade in use
    VEC4(to_fills[FILL_LIGHTS]);
    VEC4(fill_lights[FILL_LIGHTS]);
    VEC4(zenith);  // w: the sun's glow
    VEC4(horizon); // w: the cloud cover
    VEC4(ground);
    VEC4(afterglow);
    VEC4(ambient[3]); // the gradient's mean light on a surface: a polynomial in the normal's y
    VEC4(panorama);   // x: intensity; y: rotation in turns; z: its level for a pixel; w: for a blur
    VEC4(to_light[3]);               // rows: position to light space, with depth in [0, 1]
    VEC4(cascades[SHADOW_CASCADES]); // xy: centre in light space; z: 1 / width; w: a texel's width
    VEC4(sky_cells); // xy: how many; z: pixels apart; w: which half a sample of a mean reads, or 0
};

LAYOUT(MaterialBlock) {
    VEC4(base_color);
    VEC4(emissive); // w: the alpha cutoff
    VEC4(factors);  // metallic, roughness, normal scale, occlusion strength
    VEC4(glass); // x: transmission; y: 1 if alpha is coverage; z: 1 if a cut-out has coarser levels
    VEC4(uv_rows[10]); // two for each texture; w: its UV set
};

LAYOUT(MeshPush) {
    VEC4(to_clip[4]); // rows
    VEC4(options);    // x: the size of points; y: which sample this is; z: a fixture's depth
};

LAYOUT(BulbPush) {
    VEC4(ball); // w: its radius
    VEC4(light);
    VEC4(to_depth[2]); // the rows z and w of the projection
};

LAYOUT(PlanePush) {
    VEC4(plane);
    VEC4(axes[2]); // rows: position to grid cells
    VEC4(color);
};

#endif
