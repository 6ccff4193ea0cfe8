// Writes the sources of the glow's finest cells.
#version 450
#define BRUME_BLUNTS_PEAK true
#include "fog/glow/dispatch.glsl"

ivec2 picture_size() {
    return push.area.zw - push.area.xy + 1;
}

vec3 color_at(ivec2 pixel) {
    return read_color(push.area.xy + pixel).rgb;
}

// Along the pixel's ray. It is negative for the sky.
float distance_at(ivec2 pixel) {
    vec4 position = read_position(push.area.xy + pixel);
    float ahead = dot(position.xyz, BRUME_ORTHO ? brume_frame.ortho_direction : position.xyz);
    return position.w == 0.0 ? -1.0 : BRUME_ORTHO ? max(ahead, 0.0) : sqrt(ahead);
}

// A texel of the panorama that every bounce knows.
vec3 sky_at(ivec2 texel) {
    return BRUME_RECORD(BRUME_SKY_AT + 2 * BRUME_SKY_ROWS * texel.y + texel.x).rgb;
}

#include "fog/glow/sources.glsl"

void main() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    if (all(lessThan(cell, level_size(0))))
        write_source(cell, 0, sum_cell(cell));
}
