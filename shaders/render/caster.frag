#version 450
// The shadow of a surface that does not simply stop all light: a cut-out, a blended one, or what
// surrounds a lamp.
#include "render/material.glsl"
#include "render/scrambled.glsl"

layout(push_constant) uniform Push {
    MeshPush push;
};

#ifdef WITH_TINT
layout(location = 0) out vec4 tint;
#endif

const float SOLID = 0.02, CLEAR = 0.95, HEAD_ON_REFLECTANCE = 0.04;

vec3 light_passed(vec4 base) {
    float metallic = material.factors.x * texel(metallic_roughness_map, METALLIC_ROUGHNESS).b;
    float glass =
        material.glass.x * (1.0 - clamp(metallic, 0.0, 1.0)) * (1.0 - HEAD_ON_REFLECTANCE);
    return mix(vec3(1.0), base.rgb * glass, mix(1.0, clamp(base.a, 0.0, 1.0), material.glass.y));
}

// In (0, 1). Each square of 4x4 texels takes 16 even steps, from a start of its own for each pane.
// So one pane's holes are spread evenly, and say nothing of where the next one's are.
float pane_noise(uvec2 texel) {
    uvec2 square = texel / 4u;
    uint start = scrambled(scrambled(dither_phase + square.x) + square.y);
    uint x = texel.x, y = texel.y, mixed = x ^ y;
    uint bayer = (mixed & 1u) << 3 | (y & 1u) << 2 | (mixed & 2u) | (y & 2u) >> 1;
    return (float(int((start + (bayer << 28)) >> 16)) + 0.5) / 65536.0;
}

bool is_left_out(vec3 passed) {
    float most = max(passed.r, max(passed.g, passed.b)), mean = dot(passed, vec3(1.0 / 3.0));
    if (FEATURE(CASTS_SOLID_PART))
        return most > SOLID;
    if (FEATURE(CASTS_SHEER_PART))
        return most <= SOLID || mean > 0.998;
    // The few solid texels of clear glass would show as specks.
    return FEATURE(CASTS_DITHERED) && mean > min(CLEAR, pane_noise(uvec2(gl_FragCoord.xy)));
}

void main() {
    vec4 base = base_color();
    vec3 passed = light_passed(base);
    if (is_cut_out(base.a) || is_left_out(passed) ||
        (FEATURE(SPARES_FIXTURE) && gl_FragCoord.z < push.options.z))
        discard;
#ifdef WITH_TINT
    tint = vec4(passed, 1.0);
#endif
}
