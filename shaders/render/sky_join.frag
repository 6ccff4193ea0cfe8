#version 450
// Joins the four parts of the sky's shadows at each cell, from its neighbours on the same surface.
#extension GL_EXT_samplerless_texture_functions : require
#include "render/view.glsl"

#include "render/sky_cells.glsl"

layout(set = 0, binding = BINDING_POSITION) uniform texture2D position_image;

layout(location = 0) out vec4 texel;

void main() {
    ivec2 cell = ivec2(gl_FragCoord.xy);
    vec3 position =
        texelFetch(position_image, pixel_of_sky_cell(cell, textureSize(position_image, 0)), 0).xyz;
    SkyCell own = sky_cell(sky_cells_image, cell);
    float reach = sky_cell_width(position);
    // Each part has its own mean, or one that had more neighbours would show as a pattern.
    vec4 sums = vec4(0.0), weights = vec4(1e-9);
    for (int y = -2; y <= 2; y++) {
        for (int x = -2; x <= 2; x++) {
            ivec2 at = clamp(cell + ivec2(x, y), ivec2(0), ivec2(view.sky_cells.xy) - 1);
            SkyCell other = sky_cell(sky_cells_image, at);
            vec4 weight = vec4(equal(ivec4(sky_part(at)), ivec4(0, 1, 2, 3))) *
                          (sky_likeness(other, position, own.plane.xyz, reach) *
                           exp2(-0.5 * float(x * x + y * y)));
            sums += weight * other.share;
            weights += weight;
        }
    }
    vec4 trust = min(8.0 * weights, 1.0);
    own.share = dot(trust, sums / weights) / dot(trust, vec4(1.0));
    texel = sky_cell_texel(own);
}
