#version 450
// A few hundred directions still leave a faint mottle in a dim room. This blurs it widely along
// each surface, over cells that differ by no more than that mottle would make them.
#extension GL_EXT_samplerless_texture_functions : require
#include "render/view.glsl"

#include "render/sky_cells.glsl"

layout(set = 0, binding = BINDING_POSITION) uniform texture2D position_image;

layout(location = 0) out vec4 texel;

const int PAIRS = 12;
const float RADIUS = 0.11; // of the picture's height
const float SPREAD = 0.18; // how far two shares near v may differ, over about sqrt(v (1 - v)); more
                           // with half the reads
const float GOLDEN_ANGLE = 2.3999632;

float share_likeness(float a, float b) {
    float mean = 0.5 * (a + b), spread = SPREAD * (view.sky_cells.w > 0.0 ? 1.7 : 1.0);
    float gap = (a - b) * (a - b) / (spread * spread * (mean * (1.0 - mean) + 0.06));
    float likeness = max(1.0 - gap, 0.0);
    return likeness * likeness;
}

void main() {
    ivec2 cell = ivec2(gl_FragCoord.xy);
    vec3 position =
        texelFetch(position_image, pixel_of_sky_cell(cell, textureSize(position_image, 0)), 0).xyz;
    SkyCell own = sky_cell(sky_joined_image, cell);
    float reach = 2.0 * sky_cell_width(position);
    vec2 sums = vec2(own.share, 1.0), way = vec2(RADIUS * view.sky_cells.y, 0.0);
    for (int k = 0; k < PAIRS; k++) {
        ivec2 apart = ivec2(round(way * pow((float(k) + 0.7) / float(PAIRS), 0.7)));
        for (int side = -1; side <= 1; side += 2) {
            SkyCell other = sky_cell(sky_joined_image, cell + side * apart);
            sums += sky_likeness(other, position, own.plane.xyz, reach) *
                    share_likeness(own.share, other.share) * vec2(other.share, 1.0);
        }
        way =
            mat2(cos(GOLDEN_ANGLE), sin(GOLDEN_ANGLE), -sin(GOLDEN_ANGLE), cos(GOLDEN_ANGLE)) * way;
    }
    own.share = sums.x / sums.y;
    texel = sky_cell_texel(own);
}
