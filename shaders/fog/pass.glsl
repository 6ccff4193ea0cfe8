// What the pass's entry points share: the fog, the push constants and the host's images.
#extension GL_EXT_samplerless_texture_functions : require
#define BRUME_SET BRUME_SET_FRAME
#define BRUME_USES BRUME_FRAME_USES
#include "brume/surface.glsl"

layout(local_size_x_id = BRUME_ID_GROUP_WIDTH, local_size_y_id = BRUME_ID_GROUP_HEIGHT) in;
layout(constant_id = BRUME_ID_FROM_DEPTH) const bool FROM_DEPTH = false;
layout(constant_id = BRUME_ID_WRITES_PARTS) const bool WRITES_PARTS = false;
layout(constant_id = BRUME_ID_KEEPS) const bool KEEPS = false; // the fog, and writes no output
layout(constant_id = BRUME_ID_ENCODING) const int ENCODING = BRUME_LINEAR_LIGHT;

layout(push_constant) uniform Push {
    BrumePush push;
};

// The plane and the density that a debugger shows, and can change.
void take_first_layer_from_push() {
    brume_frame.layers[0].plane = push.plane;
    brume_frame.layers[0].density = push.density;
}

#define KEPT_SET BRUME_SET_OWN
#define KEPT_ACCESS
#define KEPT_WIDTH push.kept_width
#include "fog/kept.glsl"

#ifndef HOST_TEXTURE
#define HOST_TEXTURE texture2D
#endif
#define HOST_IMAGE(name) set = BRUME_SET_IMAGES, binding = name
layout(HOST_IMAGE(BRUME_BINDING_COLOR)) uniform HOST_TEXTURE color_image;
layout(HOST_IMAGE(BRUME_BINDING_POSITION)) uniform HOST_TEXTURE position_image;
// The library puts the host's format in place of this one.
#define OUTPUT(name) layout(HOST_IMAGE(name), rgba16f) uniform writeonly image2D
OUTPUT(BRUME_BINDING_OUTPUT) output_image;
OUTPUT(BRUME_BINDING_TRANSMITTANCE) transmittance_image;
OUTPUT(BRUME_BINDING_INSCATTER) inscatter_image;

bool is_in_area(ivec2 pixel) {
    return all(lessThanEqual(pixel, push.area.zw));
}

// Off an outline, a pixel has no near surface to fog.
bool has_surface(ivec2 pixel) {
    return MULTISAMPLED && push.surface == NEAR_SURFACE ? kept_shares(pixel) != 0 : true;
}

// What lies beyond may be another view's.
ivec2 into_viewport(ivec2 pixel) {
    return clamp(pixel, ivec2(push.left, push.top), brume_grid.shift.zw);
}

vec4 unproject(vec2 pixel, float depth) {
    precise float from_far = depth - push.far_depth; // w would cancel if this were multiplied out
    vec4 point = push.unproject * vec4(pixel, from_far, 1.0);
    bool is_sky = depth == push.far_depth || point.w <= 0.0;
    float scale = is_sky && !BRUME_ORTHO ? length(point.xyz) : point.w;
    return vec4(point.xyz / scale, is_sky ? 0.0 : 1.0);
}

// The world position less the eye, with w = 1; for the sky, a direction with w = 0.
vec4 read_position(ivec2 pixel, int surface) {
    vec4 texel;
    if (MULTISAMPLED)
        texel = vec4(uintBitsToFloat(kept[kept_index(pixel, FIRST_DEPTH_WORD + surface)]));
    else
        texel = texelFetch(position_image, pixel, 0);
    return FROM_DEPTH ? unproject(vec2(pixel), texel.x) : texel;
}

vec4 read_position(ivec2 pixel) {
    return read_position(pixel, push.surface);
}

vec4 decoded(vec4 color) {
    vec3 code = max(color.rgb, 0.0);
    vec3 light =
        mix(pow((code + 0.055) / 1.055, vec3(2.4)), code / 12.92, lessThan(code, vec3(0.04045)));
    return ENCODING == BRUME_LINEAR_LIGHT ? color : vec4(light, color.a);
}

vec4 encoded(vec4 color) {
    vec3 light = clamp(color.rgb, 0.0, 1.0);
    vec3 code = mix(1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, 12.92 * light,
                    lessThan(light, vec3(0.0031308)));
    return ENCODING == BRUME_LINEAR_LIGHT ? color : vec4(code, color.a);
}

vec4 read_color(ivec2 pixel) {
    return KEEPS && ENCODING != BRUME_SRGB_DRAWN ? vec4(0.0)
                                                 : decoded(texelFetch(color_image, pixel, 0));
}

// (13) of docs/fog.md. With no fog, the output is the input exactly.
vec4 fogged(vec4 color, BrumeFog fog) {
    vec3 light = min(color.rgb * fog.transmittance + fog.inscatter, push.largest);
    return vec4(BRUME_MODEL_0 == BRUME_OFF && !BRUME_HAS(BRUME_SHAPES) ? color.rgb : light,
                color.a);
}

void write_outputs(ivec2 pixel, vec4 color, BrumeFog fog) {
    imageStore(output_image, pixel, encoded(color));
    if (WRITES_PARTS) {
        imageStore(transmittance_image, pixel, vec4(fog.transmittance, 1.0));
        imageStore(inscatter_image, pixel, vec4(min(fog.inscatter, push.largest), 1.0));
    }
}

void keep_fog(ivec2 pixel, BrumeFog fog) {
    const float largest_half = 65504.0;
    for (int c = 0; c < FOG_WORDS; c++)
        kept[kept_index(pixel, FOG_WORDS * push.surface + c)] =
            packHalf2x16(vec2(fog.transmittance[c], min(fog.inscatter[c], largest_half)));
}

vec3 code_after(float code, BrumeFog fog) {
    return encoded(fogged(decoded(vec4(code)), fog)).rgb;
}

// What a blend must do to sRGB's codes. One that does not know them is right at Chebyshev's two
// nodes, which halves the worst error of a line through black and white.
BrumeFog encoded(vec4 color, BrumeFog fog) {
    const float low = 0.146, high = 0.854;
    vec3 dark = code_after(low, fog), slope = (code_after(high, fog) - dark) / (high - low);
    return ENCODING == BRUME_SRGB_DRAWN ? BrumeFog(vec3(0.0), encoded(color).rgb)
                                        : BrumeFog(slope, max(dark - low * slope, 0.0));
}

void write_pixel(ivec2 pixel, vec4 color, BrumeFog fog) {
    if (ENCODING >= BRUME_SRGB_DRAWN)
        keep_fog(pixel, encoded(color, fog));
    else if (KEEPS)
        keep_fog(pixel, fog);
    else
        write_outputs(pixel, color, fog);
}
