// The coarse grid. Every pixel gets a closed form, and what needs samples is a smooth factor on it,
// which a few rays find for their neighbours. The numbers are those of docs/grid.md.

vec3 brume_factor(vec3 light, BrumeClosedForm closed) {
    return min(light / max(closed.guide, BRUME_TINY), 1e30);
}

// With wisps or volumes, a cell's sampled optical depth d is kept as d / (1 + d). That interpolates
// as an opacity does, and is precise at any size.
vec3 brume_kept_depth(vec3 depth) {
    return min(depth, 1e6) / (1.0 + min(depth, 1e6));
}

vec3 brume_depth_from_kept(vec3 kept) {
    return kept / max(1.0 - kept, 1e-7);
}

// (6) How unlike a cell's ray is to one of another length: -1 and 1 at the ends of the range that
// may borrow from it. `end` is one over the cell's own length, the mismatch for each unit of that
// on either side, and its density there.
float brume_end_mismatch(vec4 end, float inverse_span) {
    float nearer = inverse_span - end.x;
    return nearer * (nearer > 0.0 ? end.y : end.z);
}

// The optical depth between that cell's end and another distance, as far as it can be known.
float brume_depth_beyond(vec4 end, float span) {
    return clamp(end.w * (span - 1.0 / end.x), -0.7, 0.7);
}

// (3) The same for a ray of another measure. One that met no fog knows nothing.
float brume_mismatch(float measure, float other, float tolerance) {
    return other > 0.0 ? (other - measure) * (1.0 / (tolerance * measure + 5e-5)) : 1.0;
}

float brume_likeness(float mismatch) {
    return max(1.0 - mismatch * mismatch, 0.0);
}

float brume_likeness(float measure, float other, float tolerance) {
    return brume_likeness(brume_mismatch(measure, other, tolerance));
}

// The pixel whose ray a cell takes.
ivec2 brume_cell_pixel(ivec2 cell, int stride) {
    return clamp(cell * stride - brume_grid.shift.xy, ivec2(0), brume_grid.shift.zw);
}

// The four cells around a pixel.
struct BrumeCorners {
    ivec2 first;
    vec4 weights; // bilinear, along rows
};

BrumeCorners brume_corners(vec2 pixel, int stride) {
    vec2 place = (pixel + vec2(brume_grid.shift.xy)) * (1.0 / float(stride)) + 1e-3;
    vec2 first = floor(place), t = place - first;
    // A cell of no weight must still serve when it is the only one that matches.
    vec4 weights = vec4(1.0 - t.x, t.x, 1.0 - t.x, t.x) * vec4(1.0 - t.yy, t.yy) + 0.002;
    return BrumeCorners(ivec2(first), weights);
}

// Below this sum of weights, no cell is like the pixel.
#define BRUME_LEAST_WEIGHT 1e-3
