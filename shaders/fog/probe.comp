// One layer's optical depth along each of many segments, by the fog pass's own functions.
#version 450

layout(local_size_x = 64) in;

#define BRUME_SET 0
#include "brume/surface.glsl"

layout(set = 1, binding = 0, std430) readonly buffer Segments {
    vec4 segments[]; // the depths of the two ends, and the length
};
layout(set = 1, binding = 1, std430) writeonly buffer Depths {
    vec4 optical_depths[];
};

void main() {
    uint index = gl_GlobalInvocationID.x;
    vec4 along = segments[index];
    BrumeMedium medium = brume_layer_medium(0);
    float g = brume_optical_depth(medium, brume_end(medium, along.x), brume_end(medium, along.y),
                                  along.z);
    optical_depths[index] = vec4(brume_seen_depth(0, g), 0.0);
}
