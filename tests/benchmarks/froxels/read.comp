#version 450
// Fogs each pixel with the sum at its depth.
#include "froxels.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy), size = imageSize(fogged);
    if (any(greaterThanEqual(pixel, size)))
        return;
    vec4 point = texelFetch(position, pixel, 0), surface = texelFetch(color, pixel, 0);
    float share = point.w > 0.0 ? slice_share(-point.z) : 1.0;
    vec3 place = vec3((vec2(pixel) + 0.5) / vec2(size), share - 0.5 / float(cells.z));
    vec4 fog = textureLod(summed, place, 0.0);
    imageStore(fogged, pixel, vec4(surface.rgb * fog.a + fog.rgb, surface.a));
}
