#version 450
#include "render/material.glsl"
#include "render/software/slivers.glsl"

layout(location = 0) out vec4 position;
// The normal's length is 1 plus the occlusion. An unlit surface has its colour here, and roughness
// -1.
layout(location = 1) out vec4 normal_roughness;
layout(location = 2) out vec4 base_color_metallic;
#ifdef WITH_EMISSION
layout(location = 3) out vec4 emission;
#endif

void main() {
    Surface surface = material_surface();
    if (is_cut_out(surface.alpha) || has_no_area())
        discard;
    position = vec4(surface.position, 1.0);
    normal_roughness = FEATURE(IS_UNLIT)
                           ? vec4(min(surface.base_color, 65504.0), -1.0)
                           : vec4(surface.normal * (1.0 + surface.occlusion), surface.roughness);
    // A square root spends 8 bits nearly as well as sRGB does, and costs less.
    base_color_metallic = vec4(sqrt(max(surface.base_color, 0.0)), surface.metallic);
#ifdef WITH_EMISSION
    emission = vec4(storable(surface.emission), 1.0);
#endif
}
