// The march, for all fog that has no closed form: layers that give different light, wisps and
// volumes. It cuts the ray into stretches along which every depth is linear, so that fog.glsl gives
// each medium's optical depth. docs/lighting.md has the reason for each number.

// What only the march can find, with wisps or volumes.
struct BrumeSampledDepth {
    vec3 depth;        // of all the fog
    float end_density; // at the ray's far end, in the densest channel
    vec4 end_shifts;   // what wisps add there to each layer's depth
    vec2 ends;         // a ray that ends between these distances meets nearly the same fog
};

#define BRUME_NOTHING_SAMPLED BrumeSampledDepth(vec3(0.0), 0.0, vec4(0.0), vec2(0.0, BRUME_FAR))

// Optical depths past which a ray hides even a lamp, the wisps of layers are left out, and the
// march ends.
#define BRUME_HIDING_DEPTH 12.0
#define BRUME_WISPS_DEPTH 7.0
#define BRUME_LAST_DEPTH 30.0

// (12) of docs/shapes.md: how much optical depth two rays may differ by, and still count as nearly
// the same.
float brume_slack(float seen) {
    return min(0.15 * brume_frame.wisp_step * (1.0 + seen), 1.0);
}

// Moves `place` on to the mean distance of the last fog that shows, `seen` before the stretch.
float brume_last_fog(float place, BrumeStretch stretch, float seen) {
    float whole = brume_max3(stretch.depth.total) + BRUME_TINY,
          depth = clamp(BRUME_HIDING_DEPTH - seen, 0.0, whole);
    float slack = brume_slack(seen + depth), back = depth / (2.0 * slack + depth);
    float own = mix(stretch.from, stretch.to, (0.5 + 0.5 * back) * depth / whole);
    return mix(place, own, depth / (depth + min(seen, slack * (1.0 - back)) + BRUME_TINY));
}

struct BrumeMarch {
    float t, last;
    BrumeLayerCursor layers[4];
    BrumeVolumeCursor volumes;
    BrumeShade shade;
    float stretches_left; // after those, only planes and volumes end one
    BrumeSums sums;
    BrumeLamplight lamplight;
    BrumeSampledDepth sampled;
};

// (12) The next stretch ends at the next knot, or where it has gathered enough fog.
float brume_stretch_end(BrumeRay ray, BrumeMarch march, vec3 level_depth, float known) {
    vec3 depth = brume_channels(march.sums.depth);
    float seen = brume_max3(depth), t = march.t;
    float faint = 0.02 * min(brume_max3(level_depth), 1.0);
    vec3 sun_path = depth + brume_channels(march.shade.sun);
    BrumeStep step = BrumeStep(known, BRUME_TINY);
    BRUME_EACH_LAYER(i, brume_layer_step(i, march.layers[i], t,
                                         brume_allowed_depth(i, march.layers[i], seen, sun_path),
                                         faint, step))
    if (BRUME_HAS(BRUME_VOLUMES)) {
        step.knot = min(step.knot,
                        max(march.volumes.knot,
                            brume_soonest_knot(brume_tile_volumes(ray.tile, BRUME_TILE_SEEN), t)));
        step.cuts += march.volumes.density / ((1.0 + seen) * brume_frame.stretch_depth);
    }
    // A far stretch must not round to nothing.
    return min(step.knot, march.stretches_left > 0.0 ? 1.000001 * t + 1.0 / step.cuts : BRUME_FAR);
}

// What lamps need to know of one layer in a stretch, from its cursor at the start.
void brume_describe_layer(int i, BrumeLayerCursor near, BrumeStretch stretch,
                          inout BrumeMedia media, inout vec2 anisotropy) {
    BrumeQuadratic depth = stretch.layers[i];
    vec3 scattering = depth.total * brume_frame.layers[i].albedo;
    vec2 own = brume_sum3(scattering) * vec2(brume_frame.layers[i].anisotropy, 1.0);
    media.layers[i] = BrumeLayerRay(near.slope, stretch.from, brume_cursor_end(i, near));
    media.shares[i] = brume_layer_share(i, stretch);
    media.g_before[i] = near.g;
    anisotropy += own;
    if (BRUME_HAS_EXTRA(BRUME_LAMP_BOUNCES)) {
        media.scatterers.albedo += scattering;
        media.scatterers.peak += own.y * brume_frame.layers[i].peak;
        media.scatterers.peak_width +=
            own.y * brume_frame.layers[i].peak * brume_frame.layers[i].peak_width;
    }
    if (BRUME_IS_UNEVEN(i)) {
        if (BRUME_FOLLOWS(i))
            media.layers[i].slope += brume_lift_slope(i, near, stretch.from);
        else
            media.layers[i] =
                BrumeLayerRay(near.slope, 0.0, brume_end(brume_layer_medium(i), near.depth));
        if (BRUME_HAS_EXTRA(BRUME_DROPLETS) && own.y > 0.0)
            media.shapes.droplets = max(media.shapes.droplets, brume_frame.layers[i].droplets);
        media.shapes.depth += depth.total;
        media.shapes.bend += brume_sum3(depth.bend);
        media.shapes.wispy += scattering;
        media.shapes.anisotropy += own.x;
    }
}

BrumeMedia brume_media(BrumeMarch march, BrumeLayerCursor near[4], BrumeStretch stretch) {
    BrumeMedia media;
    media.inside = vec2(stretch.from, stretch.to);
    media.seen = brume_channels(march.sums.depth);
    media.shares = media.g_before = vec4(0.0);
    media.shapes = stretch.volumes;
    media.left = stretch.left;
    vec2 anisotropy = vec2(0.0);
    if (BRUME_HAS(BRUME_VOLUMES))
        anisotropy = max(brume_sum3(media.shapes.depth), 0.0) *
                     vec2(brume_volume_medium(max(media.shapes.densest, 0)).anisotropy, 1.0);
    media.scatterers = BrumeScatterers(vec3(0.0), 0.0, 0.0);
    if (BRUME_HAS(BRUME_VOLUMES) && BRUME_HAS_EXTRA(BRUME_LAMP_BOUNCES)) {
        BrumeMediumData densest = brume_volume_medium(max(media.shapes.densest, 0));
        float peak = anisotropy.y * densest.peak;
        media.scatterers =
            BrumeScatterers(media.shapes.depth * densest.albedo, peak, peak * densest.peak_width);
    }
    media.shapes.bend *= brume_sum3(media.shapes.depth);
    BRUME_EACH_LAYER(i, brume_describe_layer(i, near[i], stretch, media, anisotropy))
    media.shapes.bend =
        clamp(media.shapes.bend / max(brume_sum3(media.shapes.depth), BRUME_TINY), -1.0, 1.0);
    media.shapes.anisotropy /= max(brume_sum3(media.shapes.wispy), BRUME_TINY);
    media.anisotropy = anisotropy.x / max(anisotropy.y, BRUME_TINY);
    media.scatterers.albedo /= max(stretch.depth.total, BRUME_TINY);
    media.scatterers.peak_width /= max(media.scatterers.peak, BRUME_TINY);
    media.scatterers.peak /= max(anisotropy.y, BRUME_TINY);
    return media;
}

void brume_take_stretch(BrumeRay ray, vec3 level_depth, float known, inout BrumeMarch march) {
    float to =
        min(max(brume_stretch_end(ray, march, level_depth, known), 1.0000002 * march.t), ray.span);
    BrumeStretch stretch = brume_stretch(march.t, to, march.shade, march.volumes.here);

    // The media there, each by the closed form.
    if (BRUME_HAS(BRUME_VOLUMES))
        brume_cross_volumes(ray, march.volumes, stretch);
    BrumeLayerCursor near[4] = march.layers;
    BRUME_EACH_LAYER(i, brume_cross_layer(i, march.layers[i], stretch))
    march.sampled.end_density = to < ray.span || ray.is_sky ? 0.0 : stretch.far_density;
    if (BRUME_HAS(BRUME_SHAPES))
        march.sampled.ends.x = brume_last_fog(march.sampled.ends.x, stretch,
                                              brume_min3(brume_channels(march.sums.depth)));
    march.shade = stretch.far;

    // The light there, which is added, and dims what lies behind.
    BrumeMedia media;
    if (BRUME_HAS(BRUME_LAMP_GLOW))
        media = brume_media(march, near, stretch);
    vec3 ahead = max(level_depth - brume_channels(march.sums.depth) - stretch.depth.total, 0.0);
    ahead = ahead * (BRUME_HAS(BRUME_CARVING) ? 0.25 : 1.0) + (BRUME_HAS(BRUME_WISPS) ? 0.1 : 0.0) +
            march.volumes.rest;
    BrumeSkylit skylit;
    BrumeSunlit sunlit = brume_add_stretch(ray, stretch, ahead, march.sums, skylit);
    if (BRUME_HAS(BRUME_LAMP_GLOW)) {
        // Where neither has shadows, one sum holds the lamps' light and the fog's own.
        if (!BRUME_HAS(BRUME_LAMP_SHADOWS | BRUME_SKY_SHADOWS)) {
            march.lamplight.all += march.sums.color;
            march.sums.color = vec3(0.0);
        }
        brume_sample_lamps(ray, media, march.lamplight);
    }
    if (BRUME_HAS(BRUME_SHAFTS) || BRUME_SAMPLES_VOLUMES)
        march.sums.sun_lit += sunlit.light * brume_sample_sun(sunlit, ray, brume_shadow_ray(ray));
    if (BRUME_HAS(BRUME_SKY_SHADOWS))
        brume_add_skylight(ray, skylit, march.sums);

    float seen = brume_min3(march.sums.depth);
    march.stretches_left -= 1.0;
    // Light from far behind may still be the brightest, unless all of it is the layers' own.
    bool is_done =
        seen > (BRUME_HAS(BRUME_SHAPES | BRUME_SUN | BRUME_LAMP_GLOW) ? BRUME_LAST_DEPTH
                                                                      : BRUME_SPENT_DEPTH);
    march.t = is_done ? march.last : to;
}

// The stretches up to where the ray next needs new noise, or enters another volume.
void brume_take_stretches(BrumeRay ray, vec3 level_depth, inout BrumeMarch march) {
    float known = BRUME_FAR;
    bool leaves_wisps = brume_min3(brume_channels(march.sums.depth)) > BRUME_WISPS_DEPTH ||
                        march.stretches_left <= 0.0;
    BRUME_EACH_LAYER(i, if (BRUME_IS_UNEVEN(i)) known = min(
                            known, brume_pass_knot(i, ray, march.t, leaves_wisps, march.layers[i])))
    if (BRUME_HAS(BRUME_VOLUMES)) {
        if (march.t >= march.volumes.entry)
            brume_enter_volumes(ray, march.t, march.volumes);
        known = min(known, march.volumes.entry);
    }
    BRUME_WHILE(march.t < min(known, march.last) &&
                    (BRUME_MODEL_0 != BRUME_OFF || brume_size(march.volumes.here) > 0),
                brume_take_stretch(ray, level_depth, known, march));
    // With no layer, the air between volumes is clear.
    if (BRUME_MODEL_0 == BRUME_OFF)
        march.t = max(march.t, known);
}

// `level_depth` is the layers' optical depth along the whole ray, without wisps or carving.
BrumeLight brume_march(BrumeRay ray, vec3 level_depth, out BrumeSampledDepth sampled) {
    BrumeMarch march;
    vec2 fog = BRUME_HAS(BRUME_VOLUMES) ? vec2(0.0, BRUME_FAR) : vec2(ray.span, 0.0);
    BRUME_EACH_LAYER(i, march.layers[i] = brume_layer_cursor(i, ray, fog))
    march.t = fog.x;
    march.last = BRUME_HAS(BRUME_SHAPES) ? ray.span : min(fog.y, ray.span);
    march.volumes = brume_volume_cursor();
    march.shade = BRUME_NO_SHADE;
    BRUME_EACH_LAYER(i, brume_move_cursor(i, march.t, march.layers[i], march.shade))
    // Each stretch looks at every lamp, and some drivers end a shader's loops after 65,535 turns.
    float turns = BRUME_HAS(BRUME_LAMP_SHADOWS | BRUME_VOLUMES) ? 8000.0 : 20000.0;
    march.stretches_left =
        min(128.0 / brume_frame.wisp_step,
            turns / float(BRUME_HAS(BRUME_LAMP_GLOW)
                              ? brume_tile_lamps(ray.tile, BRUME_TILE_RAYS).count + 1
                              : 1));
    march.sums = brume_no_sums();
    march.lamplight = BRUME_NO_LAMPLIGHT;
    march.sampled = BRUME_NOTHING_SAMPLED;

    BRUME_WHILE(march.t < march.last, brume_take_stretches(ray, level_depth, march));

    sampled = march.sampled;
    sampled.depth = brume_channels(march.sums.depth);
    float slack = brume_slack(brume_min3(sampled.depth));
    sampled.ends.x *= min(2.0 * brume_max3(sampled.depth) / slack, 1.0);
    if (BRUME_HAS(BRUME_VOLUMES))
        sampled.ends.y =
            min(march.volumes.entry, ray.span + slack / (march.volumes.density + 1e-18));
    BRUME_EACH_LAYER(i, sampled.end_shifts[i] = march.layers[i].end_depth - march.layers[i].depth -
                                                march.layers[i].slope * march.t)
    BrumeLight light = brume_summed_light(ray, march.sums);
    if (BRUME_HAS(BRUME_LAMP_GLOW))
        brume_add_lamplight(light, march.lamplight);
    return light;
}
