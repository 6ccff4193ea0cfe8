// The knots of a layer that follows the land. The numbers are those of docs/land.md.

// (2) They are x + y t apart, on spheres about the eye, as those of wisps are.
vec2 brume_land_spacing(int i) {
    vec2 spacing = vec2(brume_frame.land.step, brume_frame.land.growth);
    if (BRUME_IS_WISPY(i))
        spacing = vec2(min(spacing.x, brume_wisp_step(brume_frame.layers[i].wisps.size)),
                       0.5 * spacing.y);
    return spacing;
}

// The distances between which a ray may be where the layer's density changes: in the shell that
// the land's least and greatest heights bound.
vec2 brume_shell(int i, float depth, float slope) {
    BrumeWispData wisps = brume_frame.layers[i].wisps;
    vec2 lift = brume_lift_range(i);
    // The fog's shade goes on changing below that, as far down as there is land to see.
    float bottom = wisps.deepest + wisps.height + 2.0 * (lift.y - lift.x) - lift.x + abs(depth);
    return brume_between_depths(depth, slope, -wisps.highest - lift.y, bottom);
}

// How far a ray goes on from t, up to `last`, in the clear air over the layer. No slope can close
// the gap faster than the steepest, so it strides by the gap.
float brume_clear_until(int i, BrumeRay ray, vec2 depth_and_slope, float t, float last) {
    BrumeLandData land = brume_frame.land;
    float level = sqrt(max(1.0 - depth_and_slope.y * depth_and_slope.y, 0.0));
    float closing =
        max(depth_and_slope.y + abs(brume_frame.layers[i].follow) * land.steepest * level, 1e-9);
    float clear = t, gap = 1.0;
    BRUME_WHILE(gap > 0.0 && clear < last, {
        gap = -brume_frame.layers[i].wisps.highest - depth_and_slope.x - depth_and_slope.y * t -
              brume_lift(i, ray.origin + t * ray.direction);
        clear = gap > 0.0 ? t : clear;
        t = min(t + max(gap / closing, land.step + land.growth * t), last);
    });
    return clear;
}
