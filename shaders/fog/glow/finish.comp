// Writes the glow at twice the finest level's size, as brume_with_halos reads it.
#version 450
#define TARGET_FORMAT rgba16f
#include "fog/glow/cells.glsl"

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    // One more each way, since a filter may read it, if with no weight.
    if (any(greaterThan(texel, 2 * level_size(0))))
        return;

    Glow glow = coarser_glow(texel, 0);
    vec2 places = glow.places.yz / (glow.places.x + BRUME_TINY);
    // The root spans twice the decades in half floats, and interpolates a peak better.
    vec3 root = sign(glow.light) * min(sqrt(abs(glow.light)), 6e4);
    imageStore(target, ivec3(texel, 0), vec4(root, places.x));
    imageStore(target, ivec3(texel, 1), vec4(clamp(places.y / (1.001 - places.y), 1.0, 8.0)));
}
