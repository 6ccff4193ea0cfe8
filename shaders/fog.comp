// The fog pass: reads each pixel's colour and position, and writes the fogged colour.
#version 450

layout(local_size_x_id = 0, local_size_y_id = 1) in;
layout(constant_id = 2) const int KERNEL = 0; // BrumeKernel in src/fog/kernels.h
layout(constant_id = 3) const bool FROM_DEPTH = false;
layout(constant_id = 4) const bool WRITES_PARTS = false;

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
BrumeFog march(BrumeRay ray) {
    float stride = ray.span / 64.0, rate = brume_frame.layers[0].rate, sum = 0.0;
    float slope = -dot(push.plane.xyz, ray.direction), eye_depth = -push.plane.w;
    for (int k = 0; k < 64; k++) {
        float depth = slope * stride * (float(k) + 0.5) + eye_depth;
        sum += 1.0 - exp(-rate * max(depth, 0.0));
    }
    vec3 transmittance = exp(-sum * stride * push.density * brume_layer_extinction(0));
    return BrumeFog(transmittance, brume_frame.common_color * (1.0 - transmittance));
}

void main() {
    brume_frame = brume_uploaded;
    brume_frame.layers[0].plane = push.plane;
    brume_frame.layers[0].density = push.density;

    // Past the area's edge only the stores are skipped, so that no uniform is read in a branch.
    ivec2 wanted = push.area.xy + ivec2(gl_GlobalInvocationID.xy),
          pixel = min(wanted, push.area.zw);
    vec4 position = texelFetch(position_image, pixel, 0);
    if (FROM_DEPTH)
        position = unproject(pixel, position.x);
    BrumeRay ray = brume_ray(position, vec2(pixel) + 0.5);
    BrumeFog fog = BrumeFog(vec3(1.0), vec3(0.0));
    if (KERNEL == KERNEL_MARCH)
        fog = march(ray);
    else if (BRUME_MODEL_0 != BRUME_OFF)
        fog = brume_gather(ray);

    // Read last, so that a CPU fetches it while the arithmetic above is still under way.
    vec4 color = texelFetch(color_image, pixel, 0);
    if (KERNEL == KERNEL_COPY)
        color += push.zero * position; // so that the compiler keeps that read
    else if (BRUME_MODEL_0 != BRUME_OFF)
        color.rgb = color.rgb * fog.transmittance + fog.inscatter;
    if (pixel == wanted) {
        imageStore(output_image, pixel, color);
        if (WRITES_PARTS) {
            imageStore(transmittance_image, pixel, vec4(fog.transmittance, 1.0));
            imageStore(inscatter_image, pixel, vec4(fog.inscatter, 1.0));
        }
    }
}
