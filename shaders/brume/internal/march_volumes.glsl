// Volumes in the march. It remembers only which of them hold it and which lie ahead, and reads each
// anew for a stretch, so any number may overlap. The numbers are those of docs/shapes.md.

struct BrumeVolumeCursor {
    BrumeSubset here, ahead;
    float entry;  // the distance at which the ray enters the next one
    float beyond; // the same among those for which `ahead` had no room
    // Of those here:
    float knot;
    float density; // at most this up to that knot, in the densest channel
    float rest;    // about this much optical depth is left in them
};

BrumeVolumeCursor brume_volume_cursor() {
    return BrumeVolumeCursor(BRUME_EMPTY_SUBSET, BRUME_EMPTY_SUBSET, 0.0, 0.0, BRUME_FAR, 0.0, 0.0);
}

void brume_forget_volumes(inout BrumeVolumeCursor cursor) {
    cursor.here = BRUME_EMPTY_SUBSET;
    cursor.knot = BRUME_FAR;
    cursor.density = cursor.rest = 0.0;
}

// No volume ends a stretch from t before this distance. Each stretch may try every volume, so the
// work in a crowd of them would otherwise grow as their square.
float brume_soonest_knot(BrumeList seen, float t) {
    return t + t * (1.4e-6 * float(seen.count * brume_frame.volume_count));
}

// The distance by which a stretch that starts at t must end.
float brume_volume_knot(BrumeShapeData volume, BrumeChord chord, float t) {
    float s = t - chord.start;
    float spread = min(chord.start, chord.span) / 24.0 + 0.07 * max(s - chord.start, 0.0);
    float among_wisps = max(brume_wisp_step(volume.wisp_size), spread * brume_frame.wisp_step);
    // The light takes the density as linear, and the product of two has no closed form.
    float share = brume_carves(volume)                         ? 0.125
                  : BRUME_HAS(BRUME_LAMP_GLOW | BRUME_CARVING) ? 0.2
                                                               : 0.51;
    float step = chord.span * share * min(brume_frame.wisp_step, 1.0);
    step = brume_is_wispy(volume) ? clamp(among_wisps, chord.span / 512.0, step) : step;
    return chord.start + min(s + step, chord.span);
}

// Counts a volume as holding the march from distance t on.
void brume_hold_volume(int index, BrumeShapeData volume, BrumeChord chord, BrumeRay ray, float t,
                       inout BrumeVolumeCursor cursor) {
    float knot = brume_volume_knot(volume, chord, t), s = t - chord.start;
    float extinction = max(volume.extinction, 0.0), rate = abs(volume.rate);
    if (brume_has_voxels(index)) {
        // A stretch takes many voxels, and any empty ones before them.
        float leaves = chord.start + chord.span;
        BrumeBoxLine line =
            brume_box_line(index, volume, ray.origin + t * ray.direction, ray.direction);
        float share = BRUME_HAS(BRUME_LAMP_GLOW | BRUME_SHAFTS) ? 0.12 : 0.25;
        float step = share * brume_frame.wisp_step / (length(line.toward) + BRUME_TINY);
        step = brume_is_wispy(volume) ? min(step, knot - t) : step;
        knot = min(t + brume_skip_empty(line, leaves - t) + step, leaves);
        extinction *= brume_volume_medium(index).filled;
    }
    // Among wisps the knots are close enough.
    float deepest = brume_is_wispy(volume) ? 0.0 : brume_chord_depth(chord, s) + knot - t;
    float middle = brume_chord_depth(chord, 0.5 * (s + chord.span));
    brume_insert(cursor.here, index);
    cursor.knot = min(cursor.knot, knot);
    cursor.density += extinction * clamp(rate * deepest, 0.0, 1.0);
    cursor.rest += extinction * clamp(0.5 * rate * middle, 0.0, 1.0) * (chord.span - s);
}

void brume_try_volume(int index, BrumeRay ray, float t, float soonest,
                      inout BrumeVolumeCursor cursor) {
    BrumeShapeData volume = brume_volume(index);
    BrumeChord chord = brume_chord(volume, ray.origin, ray.direction, BRUME_FAR);
    bool is_left = any(bvec2(chord.span == 0.0, chord.start + chord.span <= t));
    if (!is_left && chord.start <= soonest) {
        brume_hold_volume(index, volume, chord, ray, t, cursor);
    } else if (!is_left) {
        cursor.entry = min(cursor.entry, chord.start);
        if (brume_size(cursor.ahead) < BRUME_SUBSET_SIZE)
            brume_insert(cursor.ahead, index);
        else
            cursor.beyond = min(cursor.beyond, chord.start);
    }
}

// Takes in the volumes that the ray enters at distance t, and finds the next.
void brume_enter_volumes(BrumeRay ray, float t, inout BrumeVolumeCursor cursor) {
    BrumeSubset ahead = cursor.ahead;
    BrumeList seen = brume_tile_volumes(ray.tile, BRUME_TILE_SEEN);
    float soonest = brume_soonest_knot(seen, t);
    bool tries_all = soonest >= cursor.beyond;
    if (tries_all) {
        cursor.beyond = BRUME_FAR;
        brume_forget_volumes(cursor);
    }
    cursor.ahead = BRUME_EMPTY_SUBSET;
    cursor.entry = cursor.beyond;
    int k = 0, count = tries_all ? seen.count : brume_size(ahead);
    BRUME_WHILE(k < count, {
        brume_try_volume(tries_all ? brume_listed_volume(seen, k) : brume_subset_volume(ahead, k),
                         ray, t, soonest, cursor);
        k++;
    });
}

// (8) The densest volume's own shade is the line through two Gauss points of the stretch.
void brume_shade_stretch(BrumeRay ray, inout BrumeStretch stretch) {
    int index = stretch.volumes.densest;
    vec2 columns = vec2(0.0);
    float place = 0.21132487;
    if (brume_has_voxels(index)) {
        columns = vec2(stretch.volumes.shade);
        place = 1.0;
    }
    BRUME_WHILE(place < 1.0, {
        BrumeShapeData volume = brume_volume(index);
        BrumeWay way =
            brume_way_to_sun(ray.origin + mix(stretch.from, stretch.to, place) * ray.direction);
        columns =
            vec2(columns.y, brume_shape_column(index, volume, way, brume_crossing(volume, way)));
        place += 0.57735027;
    });
    float mean = 0.5 * (columns.x + columns.y),
          change = clamp(0.8660254 * (columns.y - columns.x), -mean, mean);
    BrumeShapeData volume = brume_volume(index);
    BrumeMediumData medium = brume_volume_medium(index);
    vec3 extinction = volume.extinction * medium.tint;
    stretch.volumes_near = volume.dimming * (mean - change) * extinction;
    stretch.volumes_far = volume.dimming * (mean + change) * extinction;
    if (BRUME_HAS(BRUME_VOLUME_BOUNCES)) {
        vec3 shade =
            mix(stretch.volumes_near, stretch.volumes_far, brume_mean_place(stretch.volumes.most));
        stretch.volumes.bounced *=
            brume_bounced_sunlight(medium, extinction, shade, brume_sun_cosine(ray));
    }
}

// What wisps add to a volume's depth at distance t.
float brume_volume_shift(BrumeWispData wisps, BrumeRay ray, float t) {
    return wisps.height *
           brume_wisp_noise(wisps, brume_octave_weights(wisps, t), ray.origin + t * ray.direction);
}

// `g` is its optical depth in the densest channel, and that times its bend. With voxels, `shade` is
// its column toward the sun and its optical depth straight up.
void brume_mix_in(int index, vec2 g, bool is_wispy, vec2 shade, BrumeRay ray,
                  inout BrumeStretch stretch) {
    BrumeMediumData medium = brume_volume_medium(index);
    vec3 depth = g.x * medium.tint, color = medium.color;
    if (BRUME_HAS(BRUME_VOLUME_BOUNCES)) {
        float height = dot(brume_frame.diffuse.up,
                           ray.origin + 0.5 * (stretch.from + stretch.to) * ray.direction);
        float top = clamp(medium.top_scale * height + medium.top_offset, -1.0, 1.0);
        if (brume_has_voxels(index))
            top = 2.0 / (1.0 + shade.y * (1.0 - medium.anisotropy) * (1.0 - medium.peak)) - 1.0;
        color += medium.tilt * top;
        stretch.volumes.bounced += depth * medium.bounce;
    }
    if (BRUME_HAS_EXTRA(BRUME_VOXELS) && g.x > stretch.volumes.most)
        stretch.volumes.shade = shade.x;
    stretch.volumes.densest = g.x > stretch.volumes.most ? index : stretch.volumes.densest;
    stretch.volumes.most = max(stretch.volumes.most, g.x);
    stretch.volumes.depth += depth;
    stretch.volumes.bend += g.y * brume_sum3(medium.tint);
    stretch.volumes.color += depth * color;
    stretch.volumes.sunlit +=
        depth * medium.albedo *
        brume_phase_of(medium.anisotropy, medium.droplets, brume_sun_cosine(ray));
    vec3 wispy = is_wispy ? depth * medium.albedo : vec3(0.0);
    stretch.volumes.wispy += wispy;
    stretch.volumes.anisotropy += brume_sum3(wispy) * medium.anisotropy;
    if (BRUME_HAS_EXTRA(BRUME_DROPLETS) && is_wispy)
        stretch.volumes.droplets = max(stretch.volumes.droplets, medium.droplets);
}

void brume_cross_volume(int index, BrumeRay ray, inout BrumeVolumeCursor cursor,
                        inout BrumeStretch stretch) {
    vec2 shifts = vec2(0.0);
    if (BRUME_HAS(BRUME_VOLUME_WISPS) && brume_volume_texel(index, BRUME_WISPS_AT).w > 0.0) {
        BrumeWispData wisps = brume_volume_wisps(index);
        shifts = vec2(brume_volume_shift(wisps, ray, stretch.from),
                      brume_volume_shift(wisps, ray, stretch.to));
    }
    BrumeShapeData volume = brume_volume(index);
    BrumeChord chord = brume_chord(volume, ray.origin, ray.direction, BRUME_FAR);
    float leaves = chord.start + chord.span;
    if (all(bvec3(chord.span > 0.0, chord.start < cursor.entry, stretch.from < leaves))) {
        if (stretch.to < leaves)
            brume_hold_volume(index, volume, chord, ray, stretch.to, cursor);
        vec2 s = clamp(vec2(stretch.from, stretch.to) - chord.start, 0.0, chord.span);
        BrumeEnd near = brume_end(brume_volume_model(volume),
                                  brume_chord_depth(chord, s.x) + shifts.x),
                 far;
        bool has_voxels = brume_has_voxels(index);
        float column = brume_chord_column(volume, chord, has_voxels ? s.xx : s, shifts, near, far);
        float span = stretch.to - stretch.from;
        vec2 density = brume_density_trend(near.density, column / span, far.density),
             shade = vec2(0.0);
        if (has_voxels) {
            BrumeVoxelSums sums = brume_march_voxels(index, volume, chord, ray, s, shifts);
            density = vec2(1.0, sums.bend) * (sums.column / span);
            far.density = sums.far_density;
            shade = sums.shade * vec2(1.0, volume.extinction);
        }
        if (brume_carves(volume)) {
            stretch.left *= max(1.0 + density.x * volume.extinction, 0.0);
        } else {
            brume_mix_in(index, clamp(density * (span * volume.extinction), -1e18, 1e18),
                         brume_is_wispy(volume) || has_voxels, shade, ray, stretch);
            stretch.far_density += volume.extinction * far.density;
        }
    }
}

void brume_cross_volumes(BrumeRay ray, inout BrumeVolumeCursor cursor, inout BrumeStretch stretch) {
    BrumeSubset here = cursor.here;
    int k = 0, count = brume_subset_count(here);
    brume_forget_volumes(cursor);
    BRUME_WHILE(k < count,
                brume_cross_volume(brume_subset_volume(here, k++), ray, cursor, stretch));
    if (BRUME_HAS(BRUME_SUN) && stretch.volumes.densest >= 0)
        brume_shade_stretch(ray, stretch);

    BrumeMixture sums = stretch.volumes;
    vec3 depth = brume_channels(sums.depth);
    float left = stretch.left,
          bend = clamp(sums.bend / max(brume_sum3(depth), BRUME_TINY), -2.0, 2.0);
    stretch.volumes = BrumeMixture(here, sums.densest, left * sums.most, left * depth, bend,
                                   left * sums.color, left * sums.sunlit, left * sums.bounced,
                                   left * sums.wispy, left * sums.anisotropy, sums.droplets, 0.0);
    stretch.depth = BrumeQuadratic(left * depth, left * bend * depth);
    stretch.far_density *= left;
}
