#version 450
// A blended surface, fogged at its own position. What lies behind it already carries the fog in
// front of it, so the surface adds that fog's light only for the share that it hides.
#include "render/material.glsl"
#include "render/shading.glsl"
#include "render/software/slivers.glsl"

layout(location = 0) out vec4 light;

// The four pixels of a quad each read a quarter of the sky's directions, and add them up.
float sky_shadow(Surface surface) {
    ivec2 odd = ivec2(gl_FragCoord.xy) & 1;
    float share = brume_sky_shadow_part(surface.position, surface.normal, odd.x + 2 * odd.y, 4);
    share += dFdxFine(share) * (0.5 - float(odd.x));
    return clamp(share + dFdyFine(share) * (0.5 - float(odd.y)), 0.0, 1.0);
}

void main() {
    Surface surface = material_surface();
    if (brume_has_sky_shadows() && !FEATURE(DRAWS_TINT | IS_UNLIT))
        surface.occlusion *= sky_shadow(surface);
    if (is_cut_out(surface.alpha) || has_no_area())
        discard;
    float cover = mix(1.0, clamp(surface.alpha, 0.0, 1.0), material.glass.y);
    Reflector r = reflector_of(surface, material.glass.x);
    vec3 tint = surface.base_color * (1.0 - specular_albedo(r)) *
                (material.glass.x * (1.0 - surface.metallic));
    vec3 passed = mix(vec3(1.0), FEATURE(DRAWS_TINT | DRAWS_GLASS) ? tint : vec3(0.0), cover);
    if (FEATURE(DRAWS_TINT)) {
        light = vec4(passed, 1.0);
    } else {
        vec3 own = surface.emission + (FEATURE(IS_UNLIT) ? vec3(0.0) : shade(surface, r, false));
        BrumeFog fog = brume_blended_fog(surface.position, gl_FragCoord.xy);
        vec3 added = cover * own * fog.transmittance + (1.0 - passed) * fog.inscatter;
        light = vec4(min(added, view.centre.w), cover);
    }
}
