#version 450
#include "render/layouts.h"
#include "tonemap.glsl"

layout(constant_id = 0) const int OPTIONS = 0;

layout(set = 0, binding = 0) uniform sampler2D source;
layout(push_constant) uniform Push {
    vec2 stretch; // source pixels to a target pixel
    float gain;
};

layout(location = 0) out vec4 color;

vec3 light_at(ivec2 pixel) {
    return texelFetch(source, clamp(pixel, ivec2(0), textureSize(source, 0) - 1), 0).rgb;
}

// By hand, since a device need not filter 32-bit floats.
vec3 stretched_light() {
    vec2 point = gl_FragCoord.xy * stretch - 0.5, t = fract(point);
    ivec2 pixel = ivec2(floor(point));
    return mix(mix(light_at(pixel), light_at(pixel + ivec2(1, 0)), t.x),
               mix(light_at(pixel + ivec2(0, 1)), light_at(pixel + 1), t.x), t.y);
}

void main() {
    vec3 light = (OPTIONS & TONE_STRETCHES) != 0
                     ? stretched_light()
                     : texelFetch(source, ivec2(gl_FragCoord.xy), 0).rgb;
    vec3 encoded = srgb_encode(tone_map(min(light * gain, 1e9), uint(OPTIONS & TONE_CURVE)));
    if ((OPTIONS & TONE_DITHERS) != 0)
        encoded = dither(encoded, uvec2(gl_FragCoord.xy));
    color = vec4((OPTIONS & TONE_TO_SRGB_TARGET) != 0 ? srgb_decode(encoded) : encoded, 1.0);
}
