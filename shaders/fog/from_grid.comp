// fog.comp with the coarse grid: each pixel's own closed form, times the factor of the cells around
// it. A pixel that no cell can serve is left to sample.comp.
#version 450
#include "fog/own.glsl"

// The texels of one cell. Without wisps or volumes, only the first is read.
struct Cell {
    vec4 factor, depth, end;
};

Cell read_cell(ivec2 at) {
    Cell cell = Cell(texelFetch(samples_image, ivec3(at, FACTOR_LAYER), 0), vec4(0.0), vec4(1.0));
    if (BRUME_HAS(BRUME_SHAPES)) {
        cell.depth = texelFetch(samples_image, ivec3(at, DEPTH_LAYER), 0);
        cell.end = texelFetch(samples_image, ivec3(at, END_LAYER), 0);
    }
    return cell;
}

// By the fog that has a closed form, and by the rest.
vec2 mismatches(Cell cell, BrumeRay ray, float measure) {
    if (BRUME_HAS(BRUME_SHAPES))
        return vec2(brume_mismatch(measure, cell.depth.w, brume_grid.tolerance),
                    brume_end_mismatch(cell.end, 1.0 / max(ray.span, 1e-18)));
    return vec2(brume_mismatch(measure, abs(cell.factor.w), brume_grid.tolerance), 0.0);
}

// Returns whether the four cells hold the pixel's factor. They give it any sampled depth too.
bool interpolate(Cell cells[4], vec4 weights, BrumeRay ray, inout BrumeClosedForm closed,
                 out vec3 factor) {
    vec4 sum = vec4(0.0), depths = vec4(0.0);
    float total = 0.0, sharp = 0.0;
    vec2 bias = vec2(0.0);
    for (int k = 0; k < 4; k++) {
        vec2 off = clamp(mismatches(cells[k], ray, closed.measure), -1.0, 1.0);
        float weight = weights[k] * brume_likeness(off.x) * brume_likeness(off.y);
        bias += weight * off;
        // Among wisps a cell may be like the pixel and have no fog, and its factor then no meaning.
        sum += vec4(cells[k].factor.rgb, 1.0) *
               (BRUME_HAS(BRUME_SHAPES) ? weight * abs(cells[k].factor.w) : weight);
        depths += vec4(cells[k].depth.rgb, brume_depth_beyond(cells[k].end, ray.span)) * weight;
        total += weight;
        sharp += cells[k].factor.w < 0.0 ? weight : 0.0;
    }
    factor = sum.rgb * (1.0 / max(sum.w, BRUME_TINY));
    if (BRUME_HAS(BRUME_SHAPES)) {
        depths *= 1.0 / max(total, BRUME_TINY);
        vec3 depth = brume_depth_from_kept(brume_channels(depths.rgb));
        vec3 tint = BRUME_HAS(BRUME_TINT) ? depth / max(brume_max3(depth), BRUME_TINY) : vec3(1.0);
        brume_set_sampled_depth(closed, max(depth + depths.w * tint, 0.0));
    }
    // Wisps change too fast for one far cell to serve alone.
    float least = BRUME_HAS(BRUME_SHAPES) ? 0.03 : BRUME_LEAST_WEIGHT;
    // On one surface the cells' mismatches cancel. A thin thing's do not, and a lamp may lie
    // between.
    bool is_among_them =
        max(abs(bias.x), abs(bias.y)) <= (BRUME_HAS(BRUME_LAMP_GLOW) ? 0.25 : 0.6) * total;
    // Sharp cells may have up to a quarter of the weight.
    return any(
        bvec2(closed.measure == 0.0, all(bvec2(is_among_them, total - 4.0 * sharp > least))));
}

void fog_pixel(ivec2 pixel, Cell cells[4], bool can_match) {
    BrumeRay ray = brume_ray(read_position(pixel), vec2(pixel));
    BrumeClosedForm closed = brume_closed_form(ray);

    vec3 factor;
    vec4 weights = brume_corners(vec2(pixel), brume_grid.stride).weights;
    bool is_matched = interpolate(cells, weights, ray, closed, factor);
    BrumeFog fog =
        brume_with_halos(ray, BrumeFog(closed.unlit.transmittance, closed.guide * factor));

    vec4 color = read_color(pixel);
    if (is_matched && can_match)
        write_pixel(pixel, fogged(color, fog), fog);
    else
        leave_unmatched(pixel);
}

// On a software driver, where reads are slow, an invocation takes the column of pixels between two
// rows of cells, which all read the same four. A GPU would lose more by the registers that hold
// them.
void main() {
    int stride = brume_grid.stride, rows = BRUME_SOFTWARE ? stride : 1, shift = brume_grid.shift.y;
    int top = ((push.area.y + shift) / rows + int(gl_GlobalInvocationID.y)) * rows - shift;
    ivec2 pixel = ivec2(push.area.x + int(gl_GlobalInvocationID.x), max(top, push.area.y));
    if (!is_in_area(pixel))
        return;

    take_first_layer_from_push();
    ivec2 first = brume_corners(vec2(pixel), stride).first;
    Cell cells[4];
    bool can_match = true;
    for (int k = 0; k < 4; k++) {
        cells[k] = read_cell(first + ivec2(k & 1, k >> 1));
        can_match = can_match && (!BRUME_HAS(BRUME_VOLUMES) || cells[k].depth.w > 0.0);
    }
    do {
        if (has_surface(pixel))
            fog_pixel(pixel, cells, can_match);
    } while (BRUME_SOFTWARE && ++pixel.y <= min(top + rows - 1, push.area.w));
}
