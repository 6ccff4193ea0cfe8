// What the three steps share. Positions are world positions less the eye.
#include "view.h"

layout(binding = 0) uniform sampler2D color;
layout(binding = 1) uniform sampler2D position;
layout(binding = 2) uniform sampler2DArrayShadow shadow_map;
layout(binding = 3) uniform sampler3D history;
layout(binding = 4) uniform sampler3D lit;
layout(binding = 5) uniform sampler3D summed;
layout(binding = 6, rgba16f) uniform writeonly image2D fogged;
layout(binding = 7, rgba16f) uniform writeonly image3D lit_target;
layout(binding = 8, rgba16f) uniform writeonly image3D summed_target;

layout(push_constant) uniform Push {
    mat4 to_shadow;
    vec3 jitter;
    float history_weight;
    vec3 to_sun;
    float sun_irradiance;
    ivec3 cells;
    int lamp_count;
};

// Slices deepen exponentially, as `share` goes from 0 to 1.
const float NEAR = 0.5, FAR = 80.0;

float slice_depth(float share) {
    return NEAR * (pow(FAR / NEAR + 1.0, share) - 1.0);
}

float slice_share(float depth) {
    return log(depth / NEAR + 1.0) / log(FAR / NEAR + 1.0);
}

// To a depth of 1.
vec3 ray_through(vec2 uv) {
    return vec3((2.0 * uv.x - 1.0) * TANGENT * ASPECT, (1.0 - 2.0 * uv.y) * TANGENT, -1.0);
}
