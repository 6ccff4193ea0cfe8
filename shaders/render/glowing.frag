#version 450
// A blended surface that shines, for the glow to spread: its own light before the fog, or its
// position, wherever it is what mostly shows.
#include "render/material.glsl"

layout(location = 0) out vec4 value;

void main() {
    Surface surface = material_surface();
    float cover = mix(1.0, clamp(surface.alpha, 0.0, 1.0), material.glass.y);
    vec3 light = storable(cover * surface.emission);
    float hidden = cover * (1.0 - material.glass.x);
    if (is_cut_out(surface.alpha))
        discard;
#ifdef WRITES_POSITION
    if (hidden < 0.5 && max(light.r, max(light.g, light.b)) < 0.05 * view.down.w)
        discard;
    value = vec4(surface.position, 1.0);
#else
    value = vec4(light, hidden);
#endif
}
