// Which pixels may borrow the result of a cell's ray through wisps or volumes: those whose rays end
// at nearly the same optical depth. The numbers are those of docs/shapes.md.

// How far a ray goes from this depth to gather g.
float distance_for(BrumeMedium medium, float depth, float slope, float g) {
    float gap = brume_is_bounded(medium) ? brume_below_plane(depth, slope).x : 0.0;
    BrumeEnd end = brume_end(medium, depth);
    float column = brume_column(medium, end);
    bool runs_out = column + slope * g < 0.0;
    return runs_out ? BRUME_FAR : gap + brume_inverse_depth(medium, end, column, slope, g);
}

// The distance up to which the layer, raised by `lift`, stays within g of the ray's end.
float within_depth(int i, BrumeRay ray, float lift, float g) {
    vec4 plane = brume_frame.layers[i].plane;
    float depth = brume_depth(plane, ray.origin + ray.span * ray.direction) + lift;
    return ray.span + distance_for(brume_layer_medium(i), depth, -dot(plane.xyz, ray.direction), g);
}

// Far from the ray's end any wisp may stand. Near it, they shift the depth much as they do there.
float farthest_end(int i, BrumeRay ray, float shift, float g) {
    BrumeWispData wisps = brume_frame.layers[i].wisps;
    g /= brume_max3(brume_layer_extinction(i)) + 1e-9;
    float within = within_depth(i, ray, 0.5 * wisps.height, g);
    if (BRUME_FOLLOWS(i)) {
        // Over the next rise, the land may do anything.
        float known = ray.span + 3.0 * (brume_frame.land.step + brume_frame.land.growth * ray.span);
        within = min(within_depth(i, ray, shift + 0.1 * wisps.height, g), known);
    } else if (BRUME_IS_WISPY(i)) {
        float lift = clamp(shift, -wisps.height, wisps.height) + 0.1 * wisps.height;
        within = max(within, min(within_depth(i, ray, lift, g), ray.span + 0.2 * wisps.size));
    }
    return within;
}

// The march knows what lies before the ray's end, and this adds the layers beyond it.
vec2 borrowers_ends(BrumeRay ray, BrumeClosedForm closed) {
    vec2 ends = closed.sampled.ends;
    float seen = brume_min3(closed.exact + closed.sampled.depth);
    BRUME_EACH_LAYER(
        i, if (BRUME_IS_SHIFTED(i)) ends.y =
               min(ends.y, farthest_end(i, ray, closed.sampled.end_shifts[i], brume_slack(seen))))
    return vec2(ends.x, seen > BRUME_HIDING_DEPTH ? BRUME_FAR : ends.y);
}

// What brume_end_mismatch reads. The cell knows nothing past `reach`.
vec4 end_texel(BrumeRay ray, vec2 ends, float density, float reach) {
    float span = max(ray.span, 1e-18), near = min(ends.x, 0.9999 * span);
    float far = max(min(ends.y, reach), 1.0001 * span);
    return vec4(1.0 / span, near > 0.0 ? near * span / (span - near) : 0.0,
                far < BRUME_FAR ? far * span / (far - span) : 0.0, min(density, 1e12));
}

// Whether a ray passes within a cell of a volume that could slip between the grid's rays.
bool nears_thin_volume(BrumeRay ray) {
    BrumeTileRays tile = brume_tile_rays(ray);
    BrumeList volumes = brume_tile_volumes(ray.tile, BRUME_TILE_SEEN);
    bool is_near = false;
    for (int k = 0; tile.has_thin && k < volumes.count; k++) {
        int entry = brume_listed(volumes, k);
        BrumeShapeData volume = brume_bounding_box(brume_volume(entry & (BRUME_THIN - 1)));
        float away = length(brume_in_own_axes(volume, vec4(ray.origin, 1.0)));
        float margin = 0.75 * float(brume_grid.stride) * (tile.pixel.x + tile.pixel.y * away);
        float span = brume_chord(volume, ray.origin, ray.direction, tile.reach, margin).span;
        is_near = is_near || (entry >= BRUME_THIN && span > 0.0);
    }
    return is_near;
}
