// The sunlight that a ray gathers in a lone layer, by the closed form, and its shadows there.

// q of (4) in docs/lighting.md: how fast the sunlight's path thickens along the ray, per unit of
// the ray's own optical depth.
float brume_steepness(int i, BrumeLayerRay along) {
    float seen = BRUME_HAS(BRUME_MAX_OPACITY) ? 1.0 / brume_frame.layers[i].max_opacity : 1.0;
    return seen + along.slope * brume_frame.layers[i].sun_dimming;
}

// From the near end, which has this column, through the optical depth g that follows `g_before`.
vec3 brume_sun_across(BrumeLayerRay along, float column, float g_before, float g) {
    vec3 extinction = brume_layer_extinction(0), steep = extinction * brume_steepness(0, along);
    return brume_sunlight(g * extinction, brume_sun_shade(0, column) + g_before * steep, g * steep);
}

// g is the whole ray's optical depth.
vec3 brume_unshadowed_sun(BrumeRay ray, float g) {
    BrumeLayerRay along = brume_layer_ray(0, ray);
    return brume_sun_across(along, brume_layer_ray_column(0, along), 0.0, g) *
           brume_frame.layers[0].albedo * brume_frame.sun_irradiance *
           brume_layer_phase(0, brume_sun_cosine(ray));
}

// The share of that which is not in shadow. Samples go only where the ray is in both fog and map.
vec3 brume_shafts(BrumeRay ray, float whole_g) {
    BrumeLayerRay along = brume_layer_ray(0, ray);
    float column = brume_layer_ray_column(0, along);
    vec3 whole = brume_sun_across(along, column, 0.0, whole_g);
    BrumeMedium medium = brume_layer_medium(0);
    BrumeShadowRay shadow = brume_shadow_ray(ray);
    vec2 inside = brume_layer_ray_inside(0, along);
    inside.y = min(inside.y, ray.span);
    float from = max(shadow.covered.x, inside.x), to = min(shadow.covered.y, inside.y);
    BrumeEnd near = brume_layer_ray_end(0, along, from);
    float g_before = brume_layer_ray_depth(0, along, near, from);
    float g = brume_optical_depth(medium, near, brume_layer_ray_end(0, along, to), to - from);
    vec3 covered = brume_sun_across(along, column, g_before, g);
    bool is_whole = all(bvec2(from == inside.x, to == inside.y));
    vec3 uncovered = is_whole ? vec3(0.0) : max(whole - covered, 0.0) / max(whole, BRUME_TINY);
    BrumeProfile profile = BrumeProfile(from, to, 0.0, near,
                                        max(column + along.slope * g_before, 0.0), along.slope, g);
    vec3 lit = vec3(1.0), gain = g * brume_steepness(0, along) * brume_layer_extinction(0);
    if (from < to)
        lit = brume_sample_sun(
            BrumeSunlit(covered, gain, profile, float(ray.shaft_samples), -1, 0.0), ray, shadow);
    return uncovered + (1.0 - uncovered) * lit;
}

// The share of the sky's light that reaches the fog along the ray.
float brume_open_sky(BrumeRay ray, float g) {
    BrumeLayerRay along = brume_layer_ray(0, ray);
    float from = brume_layer_ray_inside(0, along).x;
    float column = from > along.start ? 0.0 : brume_layer_ray_column(0, along);
    BrumeProfile profile =
        BrumeProfile(min(from, ray.span), ray.span, 0.0, brume_layer_ray_end(0, along, from),
                     column, along.slope, g);
    float depth = g * brume_max3(brume_layer_extinction(0));
    depth /= BRUME_HAS(BRUME_MAX_OPACITY) ? brume_frame.layers[0].max_opacity : 1.0;
    vec2 sums = brume_sample_sky(profile, depth, ray, 0.0, brume_sky_sample_count(ray));
    return sums.x / sums.y;
}
