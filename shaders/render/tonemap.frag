#version 450
#extension GL_EXT_samplerless_texture_functions : require
#include "render/finite.glsl"
#include "render/layouts.h"
#include "tonemap.glsl"

layout(constant_id = 0) const int OPTIONS = 0;

layout(set = 0, binding = 0) uniform texture2D source;
layout(push_constant) uniform Push {
    vec2 stretch; // source pixels to a target pixel
    float gain;
};

layout(location = 0) out vec4 color;

vec3 light_at(ivec2 pixel) {
    return finite(texelFetch(source, pixel, 0) * gain, 1e9).rgb;
}

// By hand, since a device need not filter 32-bit floats.
vec3 stretched_light() {
    vec2 point = gl_FragCoord.xy * stretch - 0.5, t = fract(point);
    ivec2 last = textureSize(source, 0) - 1, pixel = ivec2(floor(point));
    ivec2 low = clamp(pixel, ivec2(0), last), high = min(pixel + 1, last);
    return mix(mix(light_at(low), light_at(ivec2(high.x, low.y)), t.x),
               mix(light_at(ivec2(low.x, high.y)), light_at(high), t.x), t.y);
}

void main() {
    vec3 light =
        (OPTIONS & TONE_STRETCHES) != 0 ? stretched_light() : light_at(ivec2(gl_FragCoord.xy));
    vec3 encoded = srgb_encode(tone_map(light, uint(OPTIONS & TONE_CURVE)));
    if ((OPTIONS & TONE_DITHERS) != 0)
        encoded = dither(encoded, uvec2(gl_FragCoord.xy));
    color = vec4((OPTIONS & TONE_TO_SRGB_TARGET) != 0 ? srgb_decode(encoded) : encoded, 1.0);
}
