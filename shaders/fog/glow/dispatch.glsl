// What the dispatches of surfaces' glow share. The levels of cells lie side by side in the layers
// of the samples' image.
#include "fog/own.glsl"

#ifndef TARGET_FORMAT
#define TARGET_FORMAT rgba32f
#endif
layout(OWN(BRUME_BINDING_TARGET), TARGET_FORMAT) uniform writeonly image2DArray target;

ivec3 texel_of(ivec2 cell, int level, int layer) {
    const int width = 2 * BRUME_GLOW_COLUMNS;
    return ivec3(cell.x + width - (width >> level), cell.y, layer);
}

vec4 read_cell(ivec2 cell, int level, int layer) {
    return texelFetch(samples_image, texel_of(cell, level, layer), 0);
}

// Pixels are counted from the viewport's corner, and the first one's centre is at a half. This is
// the direction of the ray there, or if orthographic its origin.
vec3 point_at(vec2 pixel) {
    vec3 position =
        (push.unproject * vec4(pixel + vec2(push.left, push.top) - 0.5, 0.5 - push.far_depth, 1.0))
            .xyz;
    vec3 along = brume_frame.ortho_direction;
    return BRUME_ORTHO
               ? position / push.unproject[3].w - along * dot(along, position / push.unproject[3].w)
               : normalize(position);
}

// The ray at such a point, up to a distance from the eye.
BrumeRay ray_to(vec3 point, float distance) {
    return brume_ray(
        vec4(BRUME_ORTHO ? point + distance * brume_frame.ortho_direction : distance * point, 1.0),
        vec2(0.0));
}

#include "fog/glow/cells.glsl"

void write_source(ivec2 cell, int level, Merger sum) {
    for (int layer = 0; layer < 3; layer++)
        imageStore(target, texel_of(cell, level, SOURCE_LAYER + layer), source_texel(sum, layer));
}
