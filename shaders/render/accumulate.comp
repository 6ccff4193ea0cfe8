#version 450
#extension GL_EXT_samplerless_texture_functions : require
// Adds a fogged sample to the running mean.

#include "render/finite.glsl"
#include "render/layouts.h"

layout(local_size_x = ACCUMULATE_WIDTH, local_size_y = ACCUMULATE_HEIGHT) in;

layout(set = 0, binding = 0) uniform texture2D source;
layout(set = 0, binding = 1, rgba32f) uniform restrict image2D mean;
layout(push_constant) uniform Push {
    float weight; // 1 / the samples so far
    float brightest;
};

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, imageSize(mean))))
        return;
    vec4 value = finite(texelFetch(source, pixel, 0), brightest), before = imageLoad(mean, pixel);
    imageStore(mean, pixel, weight == 1.0 ? value : before + (value - before) * weight);
}
