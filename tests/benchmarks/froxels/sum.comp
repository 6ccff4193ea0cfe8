#version 450
// Sums the light along each column of cells, with the transmittance in alpha.
#include "froxels.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

void main() {
    ivec2 column = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(column, cells.xy)))
        return;
    float stretch = length(ray_through((vec2(column) + 0.5) / vec2(cells.xy))), from = 0.0;
    vec4 sum = vec4(0.0, 0.0, 0.0, 1.0);
    for (int z = 0; z < cells.z; z++) {
        float to = slice_depth(float(z + 1) / float(cells.z));
        vec4 cell = texelFetch(lit, ivec3(column, z), 0);
        float kept = exp(-cell.a * (to - from) * stretch);
        sum = vec4(sum.rgb + sum.a * cell.rgb * (1.0 - kept) / max(cell.a, 1e-6), sum.a * kept);
        imageStore(summed_target, ivec3(column, z), sum);
        from = to;
    }
}
