// The camera, and the features that this pipeline was specialised for.
#ifndef VIEW_GLSL
#define VIEW_GLSL

#include "render/layouts.h"

layout(constant_id = 0) const int FEATURES = 0;
#define FEATURE(bit) ((FEATURES & (bit)) != 0)

layout(set = 0, binding = BINDING_VIEW) uniform ViewBlock {
    View view;
};

const float PI = 3.14159265;

// The point on a pixel's own ray at a distance along the camera's axis. Interpolated positions
// would move with the rasteriser's snapping of vertices.
vec3 position_on_ray(vec2 pixel, float axis_distance) {
    vec2 offset = pixel - view.centre.xy;
    vec3 across = offset.x * view.right.xyz + offset.y * view.down.xyz;
    return FEATURE(IS_ORTHOGRAPHIC) ? across + view.forward.xyz * axis_distance
                                    : (across + view.forward.xyz) * axis_distance;
}

// Like normalize, but zero stays zero.
vec3 unit(vec3 v) {
    return v * inversesqrt(max(dot(v, v), 1e-36));
}

vec3 toward_eye(vec3 position) {
    return FEATURE(IS_ORTHOGRAPHIC) ? -view.forward.xyz : -unit(position);
}

vec3 storable(vec3 light) {
    return min(light, view.centre.z);
}

#endif
