// The sky as a source of light: a gradient, or a panorama.
#ifndef ENVIRONMENT_GLSL
#define ENVIRONMENT_GLSL

#include "render/view.glsl"

layout(set = 0, binding = BINDING_PANORAMA) uniform texture2D panorama_map;
// Level i is the panorama as a surface of roughness (i + 1) / ENVIRONMENT_LEVELS reflects it.
layout(set = 0, binding = BINDING_BLURRED_PANORAMA) uniform texture2D blurred_map;
layout(set = 0, binding = BINDING_PANORAMA_SAMPLER) uniform sampler panorama_sampler;

// gradient_ambient in environment.c integrates the same curve.
vec3 gradient(float up) {
    float low = 1.0 - abs(up), low4 = low * low * low * low;
    return up > 0.0 ? mix(view.zenith.rgb, view.horizon.rgb, low4)
                    : mix(view.ground.rgb, view.horizon.rgb, low4 * low4);
}

// What the gradient gains toward a low sun. Its green keeps lowest, so gold rises into rose. paint
// in sky_light.c has the same curve.
vec3 afterglow(vec3 direction) {
    float low = 1.0 - abs(direction.y), low3 = low * low * low;
    return view.afterglow.rgb * vec3(1.0, low3, 1.0) *
           (low3 / (5.0 - 4.0 * dot(direction.xz, view.to_sun.xz)));
}

// The panorama's middle lies along -Z.
vec3 panorama(texture2D map, vec3 direction, float level) {
    float turn = atan(direction.x, abs(direction.z) < 1e-12 ? 1e-12 : -direction.z) / (2.0 * PI);
    vec2 uv = vec2(turn + 0.5 + view.panorama.y, acos(clamp(direction.y, -1.0, 1.0)) / PI);
    return textureLod(sampler2D(map, panorama_sampler), uv, level).rgb * view.panorama.x;
}

// The cosine-weighted mean of the sky about a normal.
vec3 sky_diffuse(vec3 normal) {
    if (FEATURE(HAS_PANORAMA))
        return panorama(blurred_map, normal, ENVIRONMENT_LEVELS - 1);
    // Three terms can undershoot on the side that faces away from a lopsided sky.
    return max(view.ambient[0].rgb +
                   normal.y * (view.ambient[1].rgb + normal.y * view.ambient[2].rgb),
               0.0);
}

vec3 sky_specular(vec3 direction, float roughness) {
    if (!FEATURE(HAS_PANORAMA))
        return mix(gradient(direction.y) + afterglow(direction), sky_diffuse(direction), roughness);
    float level = roughness * ENVIRONMENT_LEVELS, blur = min(level, 1.0);
    // A reflection's width grows as the square of the roughness.
    float sharp_level = view.panorama.w + 2.0 * log2(max(blur, 1e-3));
    return mix(panorama(panorama_map, direction, sharp_level),
               panorama(blurred_map, direction, level - 1.0), blur * blur);
}

#endif
