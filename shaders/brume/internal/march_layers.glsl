// A layer in the march. The numbers are those of docs/lighting.md, and for wisps of docs/shapes.md.

// A layer's wisps and land along the ray: they are read at knots, and are linear between them.
struct BrumeKnots {
    vec2 between; // the distances of the two that the march is between; before the first, minus its
                  // own
    float last;   // the distance past which nothing is shifted
    vec2 near_noise, far_noise; // at those: on the ray, and a step toward the sun
    vec2 near_lift, far_lift;   // and brume_lift_and_slant
};

// A layer's progress along the ray.
struct BrumeLayerCursor {
    float depth, slope; // of the ray's origin below the plane, and its gain per unit length
    BrumeKnots knots;
    // Where the march has come to:
    float end_depth, end_fill, g;
};

BrumeEnd brume_cursor_end(int i, BrumeLayerCursor cursor) {
    return brume_end(brume_layer_medium(i), cursor.end_depth, cursor.end_fill);
}

// The share of a wisp's size at which one more sample looks toward the sun.
#define BRUME_SUNWARD_STEP 0.25

vec2 brume_knot_noise(int i, BrumeRay ray, float knot) {
    BrumeWispData wisps = brume_frame.layers[i].wisps;
    vec3 position = ray.origin + knot * ray.direction;
    vec4 weights = brume_octave_weights(wisps, knot);
    vec2 noise = vec2(brume_wisp_noise(wisps, weights, position));
    position += BRUME_SUNWARD_STEP * wisps.size * brume_frame.sun_direction;
    if (BRUME_HAS(BRUME_SUN))
        noise.y = brume_wisp_noise(wisps, vec4(weights.xyz, 0.0), position);
    return noise;
}

// (7) Moves on to the next knot, if the march has come to this one at distance t. Returns the
// distance up to which the noise is then known.
float brume_pass_knot(int i, BrumeRay ray, float t, bool leaves_wisps,
                      inout BrumeLayerCursor cursor) {
    BrumeKnots knots = cursor.knots;
    if (t >= knots.between.y && t < knots.last) {
        vec2 spacing = brume_knot_spacing(brume_frame.layers[i].wisps, cursor.depth, cursor.slope);
        if (BRUME_FOLLOWS(i))
            spacing = brume_land_spacing(i);
        float knot = knots.between.y;
        knots.between = vec2(knot, knot < 0.0 ? -knot : knot + spacing.x + spacing.y * knot);
        if (BRUME_FOLLOWS(i)) {
            float last = min(knots.last, ray.span);
            float clear =
                brume_clear_until(i, ray, vec2(cursor.depth, cursor.slope), abs(knot), last);
            knots.between.y =
                max(knots.between.y, clear < last ? brume_knot_before(spacing, clear) : clear);
            knots.near_lift = knots.far_lift;
            knots.far_lift = brume_lift_and_slant(i, ray.origin + knots.between.y * ray.direction);
        }
        if (BRUME_IS_WISPY(i)) {
            knots.near_noise = knots.far_noise;
            knots.far_noise = brume_knot_noise(i, ray, knots.between.y);
        }
    }
    knots.last = leaves_wisps ? min(knots.last, t) : knots.last;
    cursor.knots = knots;
    return t < knots.last ? knots.between.y : BRUME_FAR;
}

// The distances between which the ray is in the layer's fog, without wisps.
vec2 brume_cursor_inside(int i, BrumeLayerCursor cursor) {
    vec2 below = brume_below_plane(cursor.depth, cursor.slope);
    return brume_is_bounded(brume_layer_medium(i)) ? below : vec2(0.0, BRUME_FAR);
}

// Widens `fog` to hold the distances between which the ray may be in this layer.
BrumeLayerCursor brume_layer_cursor(int i, BrumeRay ray, inout vec2 fog) {
    BrumeLayerCursor cursor;
    vec4 plane = brume_frame.layers[i].plane;
    cursor.depth = BRUME_AT_EYE ? -plane.w : brume_depth(plane, ray.origin);
    cursor.slope = -dot(plane.xyz, ray.direction);
    cursor.g = 0.0;
    vec2 inside = brume_cursor_inside(i, cursor);
    if (BRUME_IS_UNEVEN(i)) {
        vec2 band = brume_band(brume_layer_medium(i), brume_frame.layers[i].wisps, cursor.depth,
                               cursor.slope);
        float size = brume_frame.layers[i].wisps.size;
        if (BRUME_FOLLOWS(i)) {
            band = brume_shell(i, cursor.depth, cursor.slope);
            band = band.x < band.y ? band : vec2(BRUME_FAR, 0.0);
            size = brume_frame.land.step;
        }
        // A ray that starts among the wisps reads their noise at once.
        vec2 lift = brume_lift_and_slant(i, ray.origin);
        cursor.knots =
            BrumeKnots(vec2(-max(band.x, 1e-5 * size)), band.y, vec2(0.0), vec2(0.0), lift, lift);
        inside = vec2(min(inside.x, band.x), BRUME_FAR);
    }
    fog = vec2(min(fog.x, inside.x), max(fog.y, inside.x < ray.span ? inside.y : 0.0));
    return cursor;
}

// (10) Moves the cursor to distance t, and adds the layer to the shade there.
void brume_move_cursor(int i, float t, inout BrumeLayerCursor cursor, inout BrumeShade shade) {
    BrumeMedium medium = brume_layer_medium(i);
    BrumeWispData wisps = brume_frame.layers[i].wisps;
    float depth = cursor.depth + cursor.slope * t;
    vec2 shifts = vec2(0.0), lift = vec2(0.0, 1.0);
    if (BRUME_IS_UNEVEN(i)) {
        BrumeKnots knots = cursor.knots;
        float along = (t - knots.between.x) / max(knots.between.y - knots.between.x, BRUME_TINY);
        if (BRUME_FOLLOWS(i)) {
            lift = mix(knots.near_lift, knots.far_lift, clamp(along, 0.0, 1.0));
            depth += lift.x;
        }
        if (BRUME_IS_WISPY(i))
            shifts = brume_layer_shift(wisps, depth, t <= knots.last ? 1.0 : 0.0) *
                     mix(knots.near_noise, knots.far_noise, clamp(along, 0.0, 1.0));
    }
    BrumeEnd end = brume_end(medium, depth + shifts.x);
    cursor.end_depth = end.depth;
    cursor.end_fill = end.fill;

    float column = brume_column(medium, end), sun_column = column, facing = 0.0;
    if (BRUME_IS_WISPY(i) && BRUME_HAS(BRUME_SUN)) {
        float step = BRUME_SUNWARD_STEP * wisps.size;
        float rise = step *
                     max(dot(brume_frame.layers[i].plane.xyz, brume_frame.sun_direction), 0.0) /
                     lift.y;
        BrumeEnd sunward = brume_end(medium, depth - rise + shifts.y);
        sun_column =
            rise * brume_mean_density(medium, end, sunward) + brume_column(medium, sunward);
        facing = (shifts.x - shifts.y) / max(rise, 0.25 * step);
        facing *= inversesqrt(1.0 + facing * facing);
    }
    shade.sun += brume_sun_shade(i, sun_column * lift.y);
    shade.thickness += brume_frame.diffuse.weights[i] * column;
    if (BRUME_IS_WISPY(i))
        shade.relief +=
            brume_frame.diffuse.relief[i] * vec2(facing, shifts.x / max(wisps.height, BRUME_TINY));
}

// The share of the layer's density that counts in a stretch.
float brume_layer_share(int i, BrumeStretch stretch) {
    return BRUME_HAS(BRUME_START) && stretch.from < brume_frame.layers[i].start ? 0.0
                                                                                : stretch.left;
}

void brume_cross_layer(int i, inout BrumeLayerCursor cursor, inout BrumeStretch stretch) {
    BrumeMedium medium = brume_layer_medium(i);
    BrumeEnd near = brume_cursor_end(i, cursor);
    brume_move_cursor(i, stretch.to, cursor, stretch.far);
    BrumeEnd far = brume_cursor_end(i, cursor);
    float span = brume_layer_share(i, stretch) * (stretch.to - stretch.from);
    vec2 g = brume_density_trend(near.density, brume_mean_inside(medium, near, far), far.density);
    if (BRUME_IS_UNEVEN(i))
        g = brume_density_trend(brume_density(medium, near), brume_mean_density(medium, near, far),
                                brume_density(medium, far));
    else
        span = brume_is_between(brume_cursor_inside(i, cursor), stretch.from) ? span : 0.0;
    g = clamp(g * span, -BRUME_OPAQUE, BRUME_OPAQUE);

    vec3 extinction = brume_layer_extinction(i);
    BrumeQuadratic seen = BrumeQuadratic(g.x * extinction, g.y * extinction);
    if (BRUME_HAS(BRUME_MAX_OPACITY)) {
        seen.total = max(brume_seen_depth(i, cursor.g + g.x) - brume_seen_depth(i, cursor.g), 0.0);
        vec3 fade = g.x * extinction / brume_frame.layers[i].max_opacity - seen.total;
        seen.bend = seen.total * clamp(g.y / max(g.x, BRUME_TINY) - 0.5 * fade, -2.0, 2.0);
    }
    cursor.g += g.x;
    stretch.layers[i] = seen;
    stretch.depth.total += seen.total;
    stretch.depth.bend += seen.bend;
    stretch.shade_bend += brume_sun_shade(i, cursor.slope * g.y);
    if (BRUME_IS_SHIFTED(i))
        stretch.far_density += stretch.left * brume_max3(extinction) * brume_density(medium, far);
}

// Past this optical depth, what is left of a layer's opacity or of the sun is under 1e-4.
#define BRUME_SPENT_DEPTH 9.0

// (12) The most optical depth that the layer may add to the next stretch. That grows as less of its
// light gets through: `seen` and `sun_path` are the optical depths so far.
float brume_allowed_depth(int i, BrumeLayerCursor cursor, float seen, vec3 sun_path) {
    vec3 extinction = brume_layer_extinction(i);
    float cap = BRUME_HAS(BRUME_MAX_OPACITY) ? brume_frame.layers[i].max_opacity : 1.0;
    float allowed = 1.0 + seen, fading = 1.0;
    if (cap < 1.0) {
        // It fades within its own cap, whatever the others hide, and after that needs no cuts.
        bool is_spent = cursor.g * brume_min3(extinction) > BRUME_SPENT_DEPTH * cap;
        allowed = is_spent ? BRUME_OPAQUE : 0.5 * cap + cursor.g * brume_max3(extinction);
        fading = 0.0;
    }
    if (BRUME_HAS(BRUME_SUN)) {
        float dimming = cursor.slope * brume_frame.layers[i].sun_dimming;
        float steepness = max(abs(fading + dimming), fading + 1e-12);
        bool is_dark = dimming >= 0.0 && brume_min3(sun_path) > seen + BRUME_SPENT_DEPTH;
        float for_sun = (1.0 + 0.6 * brume_max3(sun_path)) / steepness;
        allowed = min(allowed, is_dark ? BRUME_OPAQUE : for_sun);
    }
    return allowed * brume_frame.stretch_depth;
}

// The depth that the land adds for each unit of length, from the distance t on.
float brume_lift_slope(int i, BrumeLayerCursor cursor, float t) {
    float slope = 0.0;
    if (BRUME_FOLLOWS(i) && t < cursor.knots.between.y)
        slope = (cursor.knots.far_lift.x - cursor.knots.near_lift.x) /
                (cursor.knots.between.y - cursor.knots.between.x);
    return slope;
}

// Shortens the stretch that starts at t to what the layer allows. `faint` is an optical depth too
// small to be worth placing.
void brume_layer_step(int i, BrumeLayerCursor cursor, float t, float allowed, float faint,
                      inout BrumeStep step) {
    BrumeMedium medium = brume_layer_medium(i);
    float slope = cursor.slope, start = BRUME_HAS(BRUME_START) ? brume_frame.layers[i].start : 0.0;
    vec2 inside = brume_cursor_inside(i, cursor);
    if (BRUME_FOLLOWS(i))
        slope += brume_lift_slope(i, cursor, t);
    bool is_among_wisps =
        BRUME_IS_WISPY(i) && cursor.knots.between.x >= 0.0 && t < cursor.knots.last;
    if (is_among_wisps || BRUME_FOLLOWS(i)) {
        // Up to the next knot, the shifted depth is as linear as a plane's.
        BrumeKnots knots = cursor.knots;
        float apart = knots.between.y - knots.between.x;
        if (is_among_wisps)
            slope += brume_frame.layers[i].wisps.height * (knots.far_noise.x - knots.near_noise.x) /
                     apart;
        if (BRUME_FOLLOWS(i))
            apart = brume_frame.land.step + brume_frame.land.growth * t;
        // A ray that is all but at the boundary counts as past it, or its stretch would be a
        // sliver.
        float enters = brume_below_plane(cursor.end_depth + 0.01 * apart * slope, slope).x;
        if (brume_is_bounded(medium))
            inside = vec2(t + (enters > 0.0 ? enters + 0.01 * apart : 0.0), BRUME_FAR);
    }
    if (BRUME_HAS(BRUME_START))
        step.knot = min(step.knot, t < start ? start : BRUME_FAR);
    // One layer's colour and sunlight are exact in a stretch of any thickness.
    if (BRUME_HAS(BRUME_SAMPLED & ~BRUME_WISPS | BRUME_MULTIPLE)) {
        step.knot = min(step.knot, brume_next_of(inside, t));
        float scale = 1.0 / (brume_max3(brume_layer_extinction(i)) + 1e-9), g = allowed * scale;
        BrumeEnd end = brume_cursor_end(i, cursor);
        float column = brume_column(medium, end);
        if (medium.model == BRUME_CUSTOM)
            step.knot =
                min(step.knot, brume_next_of(brume_in_table(i, cursor.depth, cursor.slope), t));
        // Samples take the density as linear, which a falloff is only while its column changes
        // little.
        if (medium.model >= BRUME_HEIGHT && BRUME_HAS(BRUME_SHAFTS | BRUME_SKY_SHADOWS))
            g = min(g,
                    max(column * (slope < 0.0 ? 0.7 : 2.3) / max(abs(slope), 1e-9), faint * scale));
        float longest = brume_inverse_depth(medium, end, column, slope, min(g, 1e12));
        bool is_cut = all(bvec3(brume_is_between(inside, t), t >= start, g < 1e12));
        step.cuts += is_cut ? 1.0 / max(longest, 1e-18) : 0.0;
    }
}
