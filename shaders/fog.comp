// The fog pass: reads each pixel's colour and position, and writes the fogged colour.
#version 450
#extension GL_EXT_control_flow_attributes : require

layout(local_size_x_id = 0, local_size_y_id = 1) in;
layout(constant_id = 3) const int KERNEL = 0; // BrumeKernel in src/fog/kernels.h
layout(constant_id = 4) const bool FROM_DEPTH = false;
layout(constant_id = 5) const bool WRITES_PARTS = false;
// A CPU overlaps the arithmetic of several pixels, one below the other, if each step is taken for
// all of them in turn. Only unlit fog of one colour may have more than one.
layout(constant_id = 2) const int ROWS = 1;
#define MAX_ROWS 4
#define EACH_ROW [[unroll]] for (int row = 0; row < ROWS; row++)

const int KERNEL_COPY = 1, KERNEL_MARCH = 2;

layout(push_constant) uniform Push {
    vec4 plane; // the first layer's: its unit normal, and the eye's height above it
    float density;
    float far_depth;
    float zero;
    ivec4 area;     // the first pixel and the last
    mat4 unproject; // (pixel, depth - far_depth, 1) to the position less the eye
}
push;

#define BRUME_SET 0
#include "brume/surface.glsl"

layout(set = 1, binding = 0) uniform sampler2D color_image;
layout(set = 1, binding = 1) uniform sampler2D position_image; // or the depth buffer
// The library puts the host's format in place of this one.
layout(set = 1, binding = 2, rgba16f) uniform writeonly image2D output_image;
layout(set = 1, binding = 3, rgba16f) uniform writeonly image2D transmittance_image;
layout(set = 1, binding = 4, rgba16f) uniform writeonly image2D inscatter_image;

vec4 unproject(ivec2 pixel, float depth) {
    vec4 point = push.unproject * vec4(pixel, depth - push.far_depth, 1.0);
    bool is_sky = depth == push.far_depth || point.w <= 0.0;
    float scale = is_sky && !BRUME_ORTHO ? length(point.xyz) : point.w;
    return vec4(point.xyz / scale, is_sky ? 0.0 : 1.0);
}

// The usual way to do it, for the benchmark: the first layer as exponential fog, in 64 steps.
vec4 march(BrumeRay ray) {
    float stride = ray.span / 64.0, sum = 0.0;
    float slope = -dot(push.plane.xyz, ray.direction), eye_depth = -push.plane.w;
    for (int k = 0; k < 64; k++) {
        float depth = slope * stride * (float(k) + 0.5) + eye_depth;
        sum += 1.0 - exp(-brume_frame.layers[0].rate * max(depth, 0.0));
    }
    return vec4(sum * stride * push.density, 0.0, 0.0, 0.0);
}

vec4 fogged(vec4 color, vec4 position, BrumeFog fog) {
    if (KERNEL == KERNEL_COPY)
        color += push.zero * position; // so that the compiler keeps that read
    else if (BRUME_MODEL_0 != BRUME_OFF)
        color.rgb = color.rgb * fog.transmittance + fog.inscatter;
    return color;
}

void store(ivec2 pixel, vec4 color, BrumeFog fog) {
    imageStore(output_image, pixel, color);
    if (WRITES_PARTS) {
        imageStore(transmittance_image, pixel, vec4(fog.transmittance, 1.0));
        imageStore(inscatter_image, pixel, vec4(fog.inscatter, 1.0));
    }
}

void main() {
    brume_frame = brume_uploaded;
    brume_frame.layers[0].plane = push.plane;
    brume_frame.layers[0].density = push.density;

    // Past the area's edge only the stores are skipped, so that no uniform is read in a branch.
    ivec2 first = push.area.xy + ivec2(gl_GlobalInvocationID.xy) * ivec2(1, ROWS), pixels[MAX_ROWS];
    vec4 positions[MAX_ROWS], g[MAX_ROWS], colors[MAX_ROWS];
    BrumeRay rays[MAX_ROWS];
    BrumeFog fogs[MAX_ROWS];
    EACH_ROW {
        pixels[row] = min(first + ivec2(0, row), push.area.zw);
        positions[row] = texelFetch(position_image, pixels[row], 0);
        if (FROM_DEPTH)
            positions[row] = unproject(pixels[row], positions[row].x);
    }
    EACH_ROW rays[row] = brume_ray(positions[row], vec2(pixels[row]) + 0.5);
    EACH_ROW g[row] = brume_whole_depths(rays[row]);
    if (KERNEL == KERNEL_MARCH)
        g[0] = march(rays[0]);
    EACH_ROW fogs[row] = brume_unlit(g[row]);
    fogs[0].inscatter = brume_light(rays[0], g[0], fogs[0]);
    // Read last, so that a CPU fetches it while the arithmetic is still under way.
    EACH_ROW colors[row] =
        fogged(texelFetch(color_image, pixels[row], 0), positions[row], fogs[row]);
    EACH_ROW {
        if (pixels[row] == first + ivec2(0, row))
            store(pixels[row], colors[row], fogs[row]);
    }
}
