// Exposure, tone map and dither for a tile of `brume apply`, in place and back to linear light.
#version 450
#include "tonemap.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(set = 0, binding = 0, rgba32f) uniform image2D tile;
layout(push_constant) uniform Push {
    float gain;
    uint curve, dithers, first_pixel, image_width;
};

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    vec4 color = imageLoad(tile, texel);
    color.rgb = tone_map(min(color.rgb * gain, 1e9), curve);
    if (dithers != 0u) {
        uint index = first_pixel + uint(texel.y * imageSize(tile).x + texel.x);
        uvec2 pixel = uvec2(index % image_width, index / image_width);
        color.rgb = srgb_decode(dither(srgb_encode(color.rgb), pixel));
    }
    imageStore(tile, texel, color);
}
