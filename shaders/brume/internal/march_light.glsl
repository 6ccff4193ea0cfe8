// The light that the stretches of a march send to the eye, but for the lamps'.

// The diffuse light is smooth in the level, so two reads of it serve a whole ray.
struct BrumeDiffuseSums {
    vec3 light;                        // what the source is to be multiplied by
    vec3 weight, first, second, third; // the level's moments, by how much shows
};

// `light` is what reaches the eye for each unit of the source.
void brume_add_diffuse(inout BrumeDiffuseSums sums, BrumeStretch stretch, vec3 light) {
    vec3 depth = stretch.depth.total;
    float mean = brume_sum3(depth) * (1.0 / 3.0);
    vec3 points = brume_gauss_points(mean), far_share = vec3(points.z);
    if (BRUME_HAS(BRUME_TINT))
        far_share /=
            far_share + (1.0 - far_share) * exp(min((depth - mean) * (points.y - points.x), 30.0));
    // (11) of docs/shapes.md
    vec2 relief = mix(stretch.near.relief, stretch.far.relief, mix(points.x, points.y, points.z));
    sums.light += light * max(1.0 + relief.x * brume_frame.diffuse.sun_relief + relief.y, 0.0);

    float near = brume_level_place(mix(stretch.near.thickness, stretch.far.thickness, points.x));
    float far = brume_level_place(mix(stretch.near.thickness, stretch.far.thickness, points.y));
    vec3 shows = BRUME_HAS(BRUME_TINT) ? light : vec3(brume_max3(light));
    sums.weight += shows;
    sums.first += shows * mix(vec3(near), vec3(far), far_share);
    sums.second += shows * mix(vec3(near * near), vec3(far * far), far_share);
    sums.third += shows * mix(vec3(near * near * near), vec3(far * far * far), far_share);
}

// By the two Gauss points of a distribution with these moments.
vec3 brume_source_by_moments(vec2 place, vec3 moments) {
    float mean = moments.x, variance = max(moments.y - mean * mean, 1e-5);
    float lean = (moments.z - mean * (3.0 * variance + mean * mean)) / (2.0 * variance);
    float apart = sqrt(variance + lean * lean);
    vec3 low = brume_source_at_level(place, mean + lean - apart);
    vec3 high = brume_source_at_level(place, mean + lean + apart);
    return mix(low, high, 0.5 - 0.5 * lean / apart);
}

vec3 brume_summed_diffuse(BrumeDiffuseSums sums, BrumeRay ray) {
    vec2 place = brume_direction_place(ray.direction, BRUME_SOURCE_SIDE);
    vec3 m1 = sums.first / sums.weight, m2 = sums.second / sums.weight;
    vec3 m3 = sums.third / sums.weight;
    vec3 source = brume_source_by_moments(place, vec3(m1.r, m2.r, m3.r));
    if (BRUME_HAS(BRUME_TINT)) {
        source.g = brume_source_by_moments(place, vec3(m1.g, m2.g, m3.g)).g;
        source.b = brume_source_by_moments(place, vec3(m1.b, m2.b, m3.b)).b;
    }
    return sums.light * source * brume_frame.diffuse.unit;
}

// A ray's sums so far.
struct BrumeSums {
    vec3 depth;
    float opacity; // the sum of the three channels'
    vec3 color;
    vec3 sun, sun_lit; // for each unit of irradiance: without shadows, and with them
    BrumeDiffuseSums diffuse;
    vec2 sky;          // the opacity that the sky's light reaches, and all that was sampled
    float sky_samples; // earned so far
};

BrumeSums brume_no_sums() {
    const vec3 zero = vec3(0.0);
    return BrumeSums(zero, 0.0, zero, zero, zero,
                     BrumeDiffuseSums(zero, vec3(BRUME_TINY), zero, zero, zero), vec2(BRUME_TINY),
                     0.0);
}

// Only the lone layer's part of it needs an end.
BrumeProfile brume_stretch_profile(float from, float to, float bend) {
    return BrumeProfile(from, to, bend, BrumeEnd(0.0, 0.0, 0.0, vec2(0.0)), 0.0, 0.0, 0.0);
}

// The sum over the media of their optical depth x albedo x phase.
BrumeQuadratic brume_sunlit_source(BrumeRay ray, BrumeStretch stretch) {
    BrumeQuadratic source =
        BrumeQuadratic(stretch.volumes.sunlit, stretch.volumes.sunlit * stretch.volumes.bend);
    BRUME_EACH_LAYER(
        i, brume_add(source, stretch.layers[i],
                     brume_frame.layers[i].albedo * brume_layer_phase(i, brume_sun_cosine(ray))))
    return source;
}

// `seen` is the optical depth before the stretch, and `rest` the opacity that is expected after it.
BrumeSunlit brume_add_sunlight(BrumeRay ray, BrumeStretch stretch, vec3 seen, vec3 rest,
                               inout BrumeSums sums) {
    BrumeQuadratic depth = stretch.depth, source = brume_sunlit_source(ray, stretch);
    vec3 near = stretch.near.sun + stretch.volumes_near,
         far = stretch.far.sun + stretch.volumes_far;
    BrumeQuadratic path =
        BrumeQuadratic(depth.total + (far - near), depth.bend + stretch.shade_bend);
    vec3 light = brume_corrected(source, path) * brume_sunlight(vec3(1.0), seen + near, path.total);
    if (BRUME_HAS(BRUME_VOLUME_BOUNCES))
        light += stretch.volumes.bounced *
                 brume_sunlight(vec3(1.0), seen + stretch.near.sun,
                                depth.total + (stretch.far.sun - stretch.near.sun));
    int counted = stretch.volumes.densest;
    if (BRUME_CACHES_SHADE && counted >= 0 && brume_is_cached(counted)) {
        float t = mix(stretch.from, stretch.to, brume_mean_place(max(path.total.g, 0.0)));
        light *= BRUME_CACHED_SHADE(counted, ray.origin + t * ray.direction);
        counted = BRUME_ALL_COUNTED;
    }
    sums.sun += light;
    // Samples are shared out by the light so far and a guess at the light to come.
    vec3 onward = source.total / max(depth.total, 1e-18) * exp(-far);
    float share = brume_sum3(light) / (brume_sum3(sums.sun + onward * rest) + BRUME_TINY);
    float count = max(ceil(float(ray.shaft_samples) * share - 0.01), 1.0);
    BrumeProfile profile = brume_stretch_profile(stretch.from, stretch.to, brume_bend_of(source));
    return BrumeSunlit(light, path.total, profile, count, counted,
                       min(brume_max3(max(near, far)), 30.0));
}

// A stretch as the sky's samples need it. They come last, when few registers are taken.
struct BrumeSkylit {
    float from, to, bend, depth;
    float opacity, count;
};

BrumeSkylit brume_skylit(BrumeRay ray, BrumeStretch stretch, float opacity, float whole_opacity) {
    float count = brume_sky_sample_count(ray) * opacity / (whole_opacity + BRUME_TINY);
    // Among wisps and volumes the guess may be far too high.
    return BrumeSkylit(stretch.from, stretch.to, brume_bend_of(stretch.depth),
                       brume_sum3(stretch.depth.total) * (1.0 / 3.0), opacity,
                       BRUME_HAS(BRUME_SHAPES) ? max(count, 1.0) : count);
}

void brume_add_skylight(BrumeRay ray, BrumeSkylit skylit, inout BrumeSums sums) {
    BrumeProfile profile = brume_stretch_profile(skylit.from, skylit.to, skylit.bend);
    sums.sky += brume_sample_sky(profile, skylit.depth, ray, sums.sky_samples, skylit.count) *
                (skylit.opacity / max(skylit.count, BRUME_TINY));
    sums.sky_samples += skylit.count;
}

// Adds the stretch's light, and dims what lies behind. `ahead` is a guess at the optical depth
// there.
BrumeSunlit brume_add_stretch(BrumeRay ray, BrumeStretch stretch, vec3 ahead, inout BrumeSums sums,
                              out BrumeSkylit skylit) {
    BrumeQuadratic depth = stretch.depth;
    vec3 seen = brume_channels(sums.depth), weight = exp(-seen) * brume_decay(depth.total);
    vec3 rest = exp(-seen - depth.total) * ahead * brume_decay(ahead);
    sums.depth = seen + depth.total;
    sums.opacity += dot(weight, depth.total);

    BrumeQuadratic color =
        BrumeQuadratic(stretch.volumes.color, stretch.volumes.color * stretch.volumes.bend);
    BRUME_EACH_LAYER(i, brume_add(color, stretch.layers[i], brume_frame.layers[i].color))
    sums.color += weight * brume_corrected(color, depth);
    if (BRUME_HAS(BRUME_MULTIPLE)) {
        BrumeQuadratic albedo = BrumeQuadratic(vec3(0.0), vec3(0.0));
        BRUME_EACH_LAYER(i, brume_add(albedo, stretch.layers[i], brume_diffuse_albedo(i)))
        brume_add_diffuse(sums.diffuse, stretch, weight * brume_corrected(albedo, depth));
    }
    skylit = brume_skylit(ray, stretch, dot(weight, depth.total), sums.opacity + brume_sum3(rest));
    BrumeSunlit sunlit;
    if (BRUME_HAS(BRUME_SUN))
        sunlit = brume_add_sunlight(ray, stretch, seen, rest, sums);
    return sunlit;
}

BrumeLight brume_summed_light(BrumeRay ray, BrumeSums sums) {
    BrumeLight light = brume_light_of(sums.color, sums.sun * brume_frame.sun_irradiance, vec3(1.0));
    if (BRUME_HAS(BRUME_SHAFTS) || BRUME_SAMPLES_VOLUMES)
        light.lit_share = (sums.sun_lit + BRUME_TINY) / (sums.sun + BRUME_TINY);
    if (BRUME_HAS(BRUME_MULTIPLE))
        light.steady += brume_summed_diffuse(sums.diffuse, ray);
    if (BRUME_HAS(BRUME_SKY_SHADOWS))
        brume_shade_steady(light, sums.sky.x / sums.sky.y);
    return light;
}
