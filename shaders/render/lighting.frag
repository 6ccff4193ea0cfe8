#version 450
#extension GL_EXT_samplerless_texture_functions : require
#include "render/shading.glsl"
#include "render/sky_cells.glsl"

layout(set = 0, binding = BINDING_POSITION) uniform texture2D position_image;
layout(set = 0, binding = BINDING_NORMAL) uniform texture2D normal_image;
layout(set = 0, binding = BINDING_BASE_COLOR) uniform texture2D base_color_image;
layout(set = 0, binding = BINDING_EMISSION) uniform texture2D emission_image;

layout(location = 0) out vec4 light;

// From the four cells around the pixel, or, for a thing too thin to have one, from the maps.
float sky_shadow(ivec2 pixel, Surface surface, bool is_lit) {
    vec2 place = vec2(pixel) / view.sky_cells.z, within = fract(place), sums = vec2(0.0);
    float reach = sky_cell_width(surface.position);
    for (int k = 0; k < 4; k++) {
        ivec2 corner = ivec2(k & 1, k >> 1);
        SkyCell cell = sky_cell(sky_cells_image, ivec2(place) + corner);
        vec2 near = 1.02 - abs(vec2(corner) - within);
        sums += near.x * near.y * sky_likeness(cell, surface.position, surface.normal, reach) *
                vec2(cell.share, 1.0);
    }
    ivec2 part = sky_part_to_read(0, 2);
    if (is_lit && sums.y == 0.0)
        sums = vec2(brume_sky_shadow_part(surface.position, surface.normal, part.x, part.y), 1.0);
    return sums.x / max(sums.y, 1e-30);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 normal = texelFetch(normal_image, pixel, 0), base = texelFetch(base_color_image, pixel, 0);
    vec3 emission = FEATURE(HAS_EMISSION) ? texelFetch(emission_image, pixel, 0).rgb : vec3(0.0);
    Surface surface = Surface(texelFetch(position_image, pixel, 0).xyz, unit(normal.xyz),
                              base.rgb * base.rgb, emission, 1.0, base.a, max(normal.w, 0.0),
                              clamp(length(normal.xyz) - 1.0, 0.0, 1.0));
    if (brume_has_sky_shadows())
        surface.occlusion *= sky_shadow(pixel, surface, normal.w >= 0.0);
    vec3 shaded = emission + shade(surface, reflector_of(surface, 0.0), true);
    light = vec4(storable(normal.w < 0.0 ? normal.rgb * view.down.w : shaded), 1.0);
}
