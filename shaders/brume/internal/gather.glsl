// A ray's fog, in three steps.

float brume_whole_depth(int i, BrumeRay ray) {
    BrumeEnd end = brume_layer_end(i, BRUME_AT_EYE ? ray.offset : ray.origin + ray.offset);
    return brume_layer_ray_depth(i, brume_layer_ray(i, ray), end, ray.span);
}

// Each layer's optical depth, before its extinction and max_opacity.
vec4 brume_whole_depths(BrumeRay ray) {
    vec4 g = vec4(0.0);
    BRUME_EACH_LAYER(i, g[i] = brume_whole_depth(i, ray))
    return g;
}

vec3 brume_total_depth(vec4 g) {
    vec3 depth = vec3(0.0);
    BRUME_EACH_LAYER(i, depth += brume_seen_depth(i, g[i]))
    return depth;
}

// The transmittance is exact for any fog; the inscatter is that of unlit fog of one colour.
BrumeFog brume_unlit(vec4 g) {
    vec3 transmittance = exp(-brume_total_depth(g));
    return BrumeFog(transmittance, brume_frame.layers[0].color * (1.0 - transmittance));
}

// What a ray knows without samples. The numbers are those of docs/grid.md.
struct BrumeClosedForm {
    vec4 g; // each layer's optical depth
    BrumeFog unlit;
    vec3 guide;    // (1) the inscatter is this times the grid's factor
    float measure; // (2) tells rays apart
    // With wisps or volumes: the optical depth that has a closed form, and the rest once it is
    // known.
    vec3 exact;
    BrumeSampledDepth sampled;
};

// Thin fog's 1 - transmittance is mostly rounding.
vec3 brume_opacity_of(vec3 depth, vec3 transmittance) {
    return mix(1.0 - transmittance, depth, lessThan(depth, vec3(5e-4)));
}

void brume_set_sampled_depth(inout BrumeClosedForm closed, vec3 sampled) {
    vec3 depth = closed.exact + brume_channels(sampled);
    closed.unlit.transmittance = exp(-depth);
    closed.guide = brume_opacity_of(depth, closed.unlit.transmittance);
}

// Like an opacity, but slower to reach 1, since a lamp shows through fog that hides all else.
float brume_measure(vec3 depth) {
    float most = min(brume_max3(depth), 1e6);
    return most / (most + 2.0);
}

BrumeClosedForm brume_closed_form(BrumeRay ray) {
    BrumeClosedForm closed;
    closed.g = brume_whole_depths(ray);
    closed.unlit = brume_unlit(closed.g);
    closed.guide = brume_opacity_of(brume_total_depth(closed.g), closed.unlit.transmittance);
    closed.measure = brume_measure(brume_total_depth(closed.g));
    closed.exact = vec3(0.0);
    closed.sampled = BRUME_NOTHING_SAMPLED;
    if (BRUME_HAS(BRUME_SHAPES)) {
        BRUME_EACH_LAYER(i, closed.exact +=
                            BRUME_IS_SHIFTED(i) ? vec3(0.0) : brume_seen_depth(i, closed.g[i]))
        // Never 0, since there may be fog that this knows nothing of.
        closed.measure = 0.01 + brume_measure(closed.exact);
    } else if (!BRUME_HAS(BRUME_MARCHED | BRUME_LAMP_GLOW)) {
        closed.guide = closed.unlit.inscatter;
        if (BRUME_HAS(BRUME_SUN))
            closed.guide += brume_unshadowed_sun(ray, closed.g[0]);
        if (BRUME_HAS(BRUME_MULTIPLE))
            closed.guide += brume_lone_diffuse(ray, closed.g[0], closed.unlit.transmittance);
    }
    return closed;
}

// The light of one level layer, or of unlit ones of one colour. The closed form gives all but the
// shadows and the lamps, and for their samples the whole ray is one stretch.
BrumeLight brume_lone_light(BrumeRay ray, BrumeClosedForm closed) {
    BrumeLight light = brume_light_of(closed.unlit.inscatter, vec3(0.0), vec3(1.0));
    if (BRUME_HAS(BRUME_SUN))
        light.unshadowed = brume_unshadowed_sun(ray, closed.g[0]);
    if (BRUME_HAS(BRUME_SHAFTS))
        light.lit_share = brume_shafts(ray, closed.g[0]);
    if (BRUME_HAS(BRUME_MULTIPLE))
        light.steady += brume_lone_diffuse(ray, closed.g[0], closed.unlit.transmittance);
    if (BRUME_HAS(BRUME_SKY_SHADOWS))
        brume_shade_steady(light, brume_open_sky(ray, closed.g[0]));
    if (BRUME_HAS(BRUME_LAMP_GLOW)) {
        BrumeLamplight lamps = BRUME_NO_LAMPLIGHT;
        brume_sample_lamps(ray, brume_lone_media(ray), lamps);
        brume_add_lamplight(light, lamps);
    }
    return light;
}

// The light of any fog. With wisps or volumes, the march also completes the transmittance.
BrumeLight brume_light(BrumeRay ray, inout BrumeClosedForm closed) {
    BrumeLight light;
    if (BRUME_HAS(BRUME_MARCHED))
        light = brume_march(ray, brume_total_depth(closed.g), closed.sampled);
    else
        light = brume_lone_light(ray, closed);
    if (BRUME_HAS(BRUME_SHAPES)) {
        closed.sampled.depth = max(closed.sampled.depth - closed.exact, 0.0);
        brume_set_sampled_depth(closed, closed.sampled.depth);
    }
    return light;
}

BrumeFog brume_fog_along(BrumeRay ray) {
    BrumeClosedForm closed = brume_closed_form(ray);
    BrumeLight light = brume_light(ray, closed);
    return BrumeFog(closed.unlit.transmittance, brume_inscatter(light));
}
