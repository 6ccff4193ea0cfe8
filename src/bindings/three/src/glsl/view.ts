// From a pixel and its depth to a ray. src/view.ts describes the uniforms.

export const VIEW_GLSL = /* glsl */ `
uniform highp mat3 brume_three_to_fog;
uniform highp vec4 brume_three_lens, brume_three_depth;
uniform highp vec3 brume_three_camera, brume_three_logarithm;
uniform highp float brume_three_far_depth, brume_three_start;
uniform highp float brume_three_is_ortho, brume_three_is_mirrored;

struct BrumeThreeRay {
    vec3 origin, direction;
    float reach;
};

vec2 brume_three_across(vec2 pixel) {
    return pixel * brume_three_lens.xy + brume_three_lens.zw;
}

float brume_three_unproject(vec2 pixel, float depth) {
    float line = dot(vec4(depth, 1.0, brume_three_across(pixel)), brume_three_depth);
    return brume_three_is_ortho > 0.0 ? line : 1.0 / max(line, 1e-15);
}

// The distance along the camera's axis, for a value in the depth buffer.
float brume_three_ahead(vec2 pixel, float depth) {
    vec3 curve = brume_three_logarithm;
    return curve.x > 0.0 ? exp2(depth * curve.x) * curve.y - curve.z
                         : brume_three_unproject(pixel, depth);
}

BrumeThreeRay brume_three_ray(vec2 pixel, float ahead) {
    vec2 across = brume_three_across(pixel);
    vec3 aside = vec3(across * brume_three_is_ortho, 0.0), way = vec3(across, -1.0) - aside;
    // A ray that misses the mirror has no such start.
    float near = brume_three_unproject(pixel, 1.0 - brume_three_far_depth);
    float start = brume_three_is_mirrored > 0.0 && near < 1e9 ? near : brume_three_start;
    vec3 origin = brume_three_camera + brume_three_to_fog * (aside + start * way);
    way = brume_three_to_fog * way;
    float reach = ahead >= 1e15 ? 1e15 : clamp((ahead - start) * length(way), 0.0, 1e15);
    return BrumeThreeRay(origin, normalize(way), reach);
}
`;
