// The grid's factor at several distances along each ray, for surfaces in front of the opaque ones.

// Each slice is a factor and an opacity. With wisps or volumes it has the distance in place of
// that, and a second layer of the brume_kept_depth and the opacity. A ray that has
// ended repeats its last ones.
BRUME_BINDING(BRUME_BINDING_SLICES) uniform texture2DArray brume_slice_images;
#define brume_slices sampler2DArray(brume_slice_images, brume_nearest)

#define BRUME_SLICE_LAYERS (BRUME_HAS(BRUME_SHAPES) ? 2 : 1)

float brume_slice_distance(int slice) {
    return exp2(brume_grid.first_slice + float(slice) * brume_grid.slice_step);
}

// A volume's edges would fall between the slices.
bool brume_may_meet_volumes(BrumeRay ray) {
    return brume_tile_volumes(ray.tile, BRUME_TILE_SEEN).count > 0;
}

// What tells two of a ray's slices apart.
float brume_slice_measure(BrumeRay ray, BrumeClosedForm closed) {
    return BRUME_HAS(BRUME_SHAPES) ? ray.span : closed.measure;
}

// (5) One cell's factor at this measure, between two of its slices, and how far it can be trusted.
vec4 brume_between_slices(ivec2 cell, int slice, float measure, out vec4 depth) {
    vec4 near = texelFetch(brume_slices, ivec3(cell, BRUME_SLICE_LAYERS * slice), 0);
    vec4 far = texelFetch(brume_slices, ivec3(cell, BRUME_SLICE_LAYERS * (slice + 1)), 0);
    float t = clamp((measure - near.w) / max(far.w - near.w, BRUME_TINY), 0.0, 1.0);
    float reached = mix(near.w, far.w, t), far_share = t * far.w / max(reached, BRUME_TINY);
    float trust = brume_likeness(measure, reached, brume_grid.tolerance);
    depth = vec4(1.0);
    if (BRUME_HAS(BRUME_SHAPES)) {
        vec4 near_depth = texelFetch(brume_slices, ivec3(cell, 2 * slice + 1), 0);
        vec4 far_depth = texelFetch(brume_slices, ivec3(cell, 2 * slice + 3), 0);
        depth = mix(near_depth, far_depth, t);
        far_share = t * far_depth.w / max(depth.w, BRUME_TINY);
        // The fog between two slices may lie anywhere between them.
        float doubt = brume_max3(far_depth.rgb - near_depth.rgb) * min(t, 1.0 - t);
        trust = doubt < 0.5 * brume_grid.tolerance ? trust : 0.0;
    }
    return vec4(mix(near.rgb, far.rgb, far_share), trust);
}

// Returns whether the slices hold the ray's factor.
bool brume_read_slices(BrumeRay ray, vec2 pixel, inout BrumeClosedForm closed, out vec3 factor) {
    float place = (log2(max(ray.span, 1e-18)) - brume_grid.first_slice) / brume_grid.slice_step;
    int slice = int(clamp(place, 0.0, float(brume_grid.slice_count - 2)));
    BrumeCorners corners = brume_corners(pixel, brume_grid.stride * BRUME_SLICE_CELLS);
    ivec4 cells = brume_grid.slice_cells;
    bool is_covered =
        all(bvec4(greaterThanEqual(corners.first, cells.xy), lessThan(corners.first, cells.zw)));
    ivec2 first = clamp(corners.first, cells.xy, cells.zw - 1);

    vec4 sum = vec4(0.0), depths = vec4(0.0);
    float dimmest = 1e30, brightest = 0.0, measure = brume_slice_measure(ray, closed);
    for (int k = 0; k < 4; k++) {
        vec4 depth,
            cell = brume_between_slices(first + ivec2(k & 1, k >> 1), slice, measure, depth);
        sum += vec4(cell.rgb * depth.w, 1.0) * (cell.w * corners.weights[k]);
        depths += depth * (cell.w * corners.weights[k]);
        dimmest = min(dimmest, cell.w > 0.0 ? brume_max3(cell.rgb) : dimmest);
        brightest = max(brightest, cell.w > 0.0 ? brume_max3(cell.rgb) : 0.0);
    }
    factor = sum.rgb / max(depths.w, BRUME_TINY);
    if (BRUME_HAS(BRUME_SHAPES))
        brume_set_sampled_depth(closed, brume_depth_from_kept(depths.rgb / max(sum.w, BRUME_TINY)));
    // A glow falls as 1 over the distance from its core, so this keeps about three cells clear.
    bool is_sharp = BRUME_HAS(BRUME_LAMP_GLOW) && brightest > 1.35 * dimmest;
    return is_covered && (closed.measure == 0.0 || (sum.w > BRUME_LEAST_WEIGHT && !is_sharp));
}

BrumeFog brume_fog_from_slices(BrumeRay ray, vec2 pixel) {
    BrumeClosedForm closed = brume_closed_form(ray);
    vec3 factor = vec3(1.0);
    bool is_known = false;
    if (BRUME_HAS(BRUME_SAMPLED) && BRUME_HAS(BRUME_GRID) && brume_grid.slice_count > 0 &&
        !brume_may_meet_volumes(ray))
        is_known = brume_read_slices(ray, pixel, closed, factor);
    vec3 inscatter = closed.guide * factor;
    if (!is_known)
        inscatter = brume_inscatter(brume_light(ray, closed));
    return BrumeFog(closed.unlit.transmittance, inscatter);
}
