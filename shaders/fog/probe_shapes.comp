// The optical depth along each of many segments through wisps and volumes, by the fog pass's own
// functions. The frame is orthographic, so that a ray may start anywhere.
#version 450

layout(local_size_x = 64) in;

#define BRUME_SET 0
#define BRUME_USES BRUME_FRAME_USES
#include "brume/surface.glsl"

layout(set = 1, binding = 0, std430) readonly buffer Segments {
    vec4 segments[]; // two for each: its start less the eye, and its direction with its length
};
layout(set = 1, binding = 1, std430) writeonly buffer Depths {
    vec4 optical_depths[];
};

void main() {
    uint index = gl_GlobalInvocationID.x;
    BrumeRay ray = brume_ray(vec4(0.0), vec2(0.0));
    ray.origin = segments[2 * index].xyz;
    ray.direction = segments[2 * index + 1].xyz;
    ray.span = segments[2 * index + 1].w;
    ray.offset = ray.span * ray.direction;

    BrumeClosedForm closed = brume_closed_form(ray);
    brume_light(ray, closed);
    optical_depths[index] = vec4(closed.exact + closed.sampled.depth, 0.0);
}
