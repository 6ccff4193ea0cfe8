#version 450
// The sky's shadows at each cell, from a quarter of the directions.
#extension GL_EXT_samplerless_texture_functions : require
#define BRUME_SET 2
#include "brume/surface.glsl"
#include "render/view.glsl"

#include "render/sky_cells.glsl"

layout(set = 0, binding = BINDING_POSITION) uniform texture2D position_image;
layout(set = 0, binding = BINDING_NORMAL) uniform texture2D normal_image;

layout(location = 0) out vec4 texel;

vec3 step_to(ivec2 pixel, vec3 position) {
    ivec2 within = clamp(pixel, ivec2(0), textureSize(position_image, 0) - 1);
    vec4 other = texelFetch(position_image, within, 0);
    return other.w > 0.0 && within == pixel ? other.xyz - position : view.forward.xyz * 1e15;
}

// To the nearer neighbour, which is the one on the same surface at an outline.
vec3 tangent_along(ivec2 axis, ivec2 pixel, vec3 position) {
    vec3 after = step_to(pixel + axis, position), before = -step_to(pixel - axis, position);
    return unit(dot(after, after) < dot(before, before) ? after : before);
}

void main() {
    ivec2 cell = ivec2(gl_FragCoord.xy),
          pixel = pixel_of_sky_cell(cell, textureSize(position_image, 0));
    vec4 position = texelFetch(position_image, pixel, 0),
         shading = texelFetch(normal_image, pixel, 0);
    texel = NO_SKY_CELL;
    if (position.w > 0.0 && shading.w >= 0.0) {
        // The surface's own normal: one pixel's bump must not stand for a whole cell. What is a
        // pixel wide shows none.
        vec3 normal = unit(cross(tangent_along(ivec2(0, 1), pixel, position.xyz),
                                 tangent_along(ivec2(1, 0), pixel, position.xyz)));
        normal = dot(normal, unit(shading.xyz)) > 0.6 ? normal : unit(shading.xyz);
        ivec2 part = sky_part_to_read(sky_part(cell), 4);
        float share = brume_sky_shadow_part(position.xyz, normal, part.x, part.y);
        texel = sky_cell_texel(SkyCell(vec4(normal, -dot(normal, position.xyz)), share));
    }
}
