// Writes the glow at twice the finest level's size, as brume_with_halos reads it.
#version 450
#define TARGET_FORMAT rgba16f
#include "fog/glow/dispatch.glsl"

#include "fog/glow/finish.glsl"

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    // One more each way, since a filter may read it, if with no weight.
    if (any(greaterThan(texel, 2 * level_size(0))))
        return;

    imageStore(target, ivec3(texel, 0), halo_texel(texel));
    imageStore(target, ivec3(texel, 1), powers_texel(texel));
}
