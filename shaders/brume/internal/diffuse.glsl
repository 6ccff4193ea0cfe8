// Every bounce: the light that has scattered before, or comes from the sky, read from the tables
// that the CPU solved. The numbers are those of docs/bounces.md.

// (8) Where a unit vector lies in a table of this side. The azimuths crowd toward the sun.
vec2 brume_direction_place(vec3 direction, int texels) {
    float side = float(texels);
    float ahead = dot(direction, brume_frame.diffuse.sunward);
    float aside = dot(direction, brume_frame.diffuse.sideways);
    float size = abs(ahead) + abs(aside) + 1e-18, turn = (size - ahead) / (3.0 * size - ahead);
    float rise =
        dot(direction, brume_frame.diffuse.up) / (2.0 + sqrt(ahead * ahead + aside * aside));
    return 0.5 + vec2(aside < 0.0 ? -turn : turn, rise) * ((side - 1.0) / side);
}

// (4) Levels crowd toward the top and the ground. What lies below the ground takes its light.
float brume_level_place(float thickness) {
    float above = clamp(thickness, 0.0, brume_frame.diffuse.thickness);
    float below = brume_frame.diffuse.thickness - above;
    float ratio =
        (above + brume_frame.diffuse.top_margin) / (below + brume_frame.diffuse.ground_margin);
    float level = log2(ratio) * brume_frame.diffuse.level_scale + brume_frame.diffuse.level_offset;
    return level * (1.0 - 1.0 / float(BRUME_LEVELS)) + 0.5 / float(BRUME_LEVELS);
}

vec3 brume_source_at_level(vec2 place, float level) {
    vec3 root = BRUME_SOURCE(vec3(place, level));
    return root * root;
}

vec3 brume_source_at(vec2 place, float thickness) {
    return brume_source_at_level(place, brume_level_place(thickness));
}

// Two places along a stretch of this optical depth, as shares of it, and the second one's weight.
vec3 brume_gauss_points(float depth) {
    const vec2 gauss = vec2(0.21132487, 0.78867513);
    // The farther light is often the brighter, so the samples follow a slower decay than the ray's.
    float slower = max(0.5 * depth, 0.01), opacity = 1.0 - exp(-slower);
    vec2 left = 1.0 - opacity * gauss;
    // What is left of the slower decay is then just the rest of the true one.
    return vec3(-log(left) * (1.0 / slower), left.y / (left.x + left.y));
}

// (10) The mean source over a stretch of a ray, by the light that gets back along it. The stretch
// has this optical depth, and takes the thickness from `first` on by `gain`.
vec3 brume_mean_source(vec2 place, float first, float gain, float depth) {
    vec3 points = brume_gauss_points(depth);
    return mix(brume_source_at(place, first + gain * points.x),
               brume_source_at(place, first + gain * points.y), points.z);
}

// Channels that fade at different rates need samples of their own.
vec3 brume_mean_source(vec2 place, float first, float gain, vec3 depth) {
    vec3 mean = brume_mean_source(place, first, gain, depth.r);
    if (BRUME_HAS(BRUME_TINT)) {
        mean.g = brume_mean_source(place, first, gain, depth.g).g;
        mean.b = brume_mean_source(place, first, gain, depth.b).b;
    }
    return mean * brume_frame.diffuse.unit;
}

// The share of the diffuse light that a layer scatters.
vec3 brume_diffuse_albedo(int i) {
    return brume_frame.diffuse.weights[i] > 0.0 ? brume_frame.layers[i].albedo : vec3(0.0);
}

// The diffuse light that a ray gathers in a lone layer, where its optical depth is g.
vec3 brume_lone_diffuse(BrumeRay ray, float g, vec3 transmittance) {
    BrumeLayerRay along = brume_layer_ray(0, ray);
    vec3 depth = g * brume_layer_extinction(0);
    // Thin fog's 1 - transmittance is mostly rounding.
    vec3 fading = BRUME_HAS(BRUME_MAX_OPACITY) ? depth / brume_frame.layers[0].max_opacity : depth;
    vec3 opacity = mix(1.0 - transmittance, depth, lessThan(fading, vec3(5e-4)));
    float weight = brume_frame.diffuse.weights[0];
    return opacity * brume_diffuse_albedo(0) *
           brume_mean_source(brume_direction_place(ray.direction, BRUME_SOURCE_SIDE),
                             weight * brume_layer_ray_column(0, along), weight * along.slope * g,
                             min(fading, 1e30));
}
