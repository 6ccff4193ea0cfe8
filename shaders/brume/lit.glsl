// The lit fog on any API, with no bindings: GLSL ES 300 (with highp floats and ints), GLSL 330 and
// Vulkan GLSL. The build makes lit.hlsl of it. The pass runs the same code.
//
// Before it, put the `defines` that brume_pack gives (brume/lit.h), and define how to read the
// rest:
//
//     BRUME_DATA(i)          vec4: texel i of `data`
//     BRUME_SOURCE(place)    vec3: `source`, filtered and clamped; only with every bounce
//     BRUME_TABLE(i)         vec4: texel i of `tables`; only with a custom density
//     BRUME_HEIGHT_AT(u, v)  float: that sample of the land's `heights`; only if a layer follows it
//
// For shadows, define any of these. Each gives the share of the light that arrives, from 0 to 1:
//
//     BRUME_SUN_VISIBILITY(position)           float, or vec3 for tinted glass
//     BRUME_LAMP_VISIBILITY(lamp, position)    float; `lamp` is its index in the frame
//     BRUME_SKY_VISIBILITY(position)           float
//
// BRUME_SUN_SHADOWED(origin, direction) may give, as a vec2, the distances along a ray between
// which the sun's shadows can fall. Samples then go only there.
//
// Positions are world positions less the frame's eye. The functions of this file, BrumeFog,
// brume_jitter and the functions of fog.glsl are public; the rest may change.
#ifndef BRUME_LIT_GLSL
#define BRUME_LIT_GLSL

// clang-format off
#include "internal/data.glsl"
#include "internal/rays.glsl"
#include "internal/host_shadows.glsl"
#include "internal/light.glsl"
// clang-format on

BrumeRay brume_lit_ray(vec3 origin, vec3 direction, float reach, float jitter) {
    brume_read_data();
    BrumeRay ray;
    ray.is_sky = reach >= 0.999 * BRUME_FAR;
    ray.origin = origin;
    ray.direction = direction;
    ray.span = ray.is_sky ? brume_frame.sky_distance : max(reach, 0.0);
    ray.offset = ray.span * direction;
    brume_sample_as_the_frame_says(ray, jitter);
    return ray;
}

// What lies `reach` along a ray shows as light * transmittance + inscatter. `direction` is a unit
// vector, and a reach of BRUME_FAR is the sky. `jitter`, in [0, 1), moves the samples of shadows:
// brume_jitter(pixel) gives a good one.
BrumeFog brume_lit_fog(vec3 origin, vec3 direction, float reach, float jitter) {
    return brume_fog_along(brume_lit_ray(origin, direction, reach, jitter));
}

// The share of the sunlight that the fog lets through to a point.
vec3 brume_lit_sun(vec3 position) {
    brume_read_data();
    return brume_sun_through_fog(position, brume_all_volumes());
}

// The share of a lamp's light that the fog lets through to a point.
vec3 brume_lit_lamp(vec3 position, vec3 lamp_position) {
    brume_read_data();
    return brume_lamp_through_fog(position, lamp_position, brume_all_volumes());
}

#endif
