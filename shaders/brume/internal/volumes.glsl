// Volumes: a depth that comes from a shape. The numbers are those of docs/shapes.md.

// A volume's parts are read apart, each where it is needed, since a GPU has too few registers for
// all.
vec4 brume_volume_texel(int index, int texel) {
    return BRUME_RECORD(BRUME_LAMP_TEXELS * brume_frame.lamp_count + BRUME_VOLUME_TEXELS * index +
                        texel);
}

BrumeShapeData brume_volume(int index) {
    vec4 a = brume_volume_texel(index, 3), b = brume_volume_texel(index, 4);
    return BrumeShapeData(brume_volume_texel(index, 0), brume_volume_texel(index, 1),
                          brume_volume_texel(index, 2), a.xyz, a.w, b.x, b.y,
                          BRUME_HAS(BRUME_VOLUME_WISPS) ? b.z : 0.0, b.w);
}

BrumeMediumData brume_volume_medium(int index) {
    const int at = BRUME_MEDIUM_AT;
    vec4 a = brume_volume_texel(index, at), b = brume_volume_texel(index, at + 1);
    vec4 c = BRUME_HAS(BRUME_TINT) ? brume_volume_texel(index, at + 2) : vec4(1.0);
    vec4 d = brume_volume_texel(index, at + 3), e = brume_volume_texel(index, at + 4);
    vec4 f = BRUME_HAS_EXTRA(BRUME_DROPLETS | BRUME_VOXELS) ? brume_volume_texel(index, at + 5)
                                                            : vec4(0.0, 0.0, 0.0, 1.0);
    return BrumeMediumData(a.xyz, a.w, b.xyz, b.w, c.xyz, c.w, d.xyz, d.w, e.xyz, e.w, f.x, f.y,
                           f.z, f.w);
}

BrumeWispData brume_volume_wisps(int index) {
    const int at = BRUME_WISPS_AT;
    return brume_wisps(brume_volume_texel(index, at), brume_volume_texel(index, at + 1),
                       brume_volume_texel(index, at + 2), brume_volume_texel(index, at + 3));
}

bool brume_carves(BrumeShapeData volume) {
    return BRUME_HAS(BRUME_CARVING) && volume.extinction < 0.0;
}

bool brume_is_cached(int index) {
    return brume_volume_texel(index, BRUME_MEDIUM_AT + 2).w > 0.0;
}

bool brume_is_wispy(BrumeShapeData volume) {
    return BRUME_HAS(BRUME_VOLUME_WISPS) && volume.wisp_height > 0.0;
}

// Constant and linear fog are the exponential model's limits, so two models serve for four.
BrumeMedium brume_volume_model(BrumeShapeData volume) {
    bool is_rational = BRUME_HAS(BRUME_RATIONAL_VOLUMES) && volume.rate < 0.0;
    return BrumeMedium(is_rational ? BRUME_RATIONAL : BRUME_EXPONENTIAL, 1.0, abs(volume.rate), 0);
}

// Of a position with w = 1, or a direction with w = 0.
vec3 brume_in_own_axes(BrumeShapeData volume, vec4 v) {
    return vec3(dot(volume.to_x, v), dot(volume.to_y, v), dot(volume.to_z, v));
}

// Without wisps, and as a share of that far inside.
float brume_density_at(BrumeShapeData volume, vec3 position) {
    vec3 own = abs(brume_in_own_axes(volume, vec4(position, 1.0))),
         to_unit = max(-1.0 / volume.half_size, 0.0);
    float walls =
        brume_min3(mix(volume.half_size - own, vec3(1e16), lessThan(volume.half_size, vec3(0.0))));
    float depth = min(walls, (1.0 - length(own * to_unit)) / max(brume_max3(to_unit), 1e-16));
    return brume_density(brume_volume_model(volume), brume_end(brume_volume_model(volume), depth));
}

vec3 brume_volume_centre(BrumeShapeData volume) {
    return -(volume.to_x.xyz * volume.to_x.w + volume.to_y.xyz * volume.to_y.w +
             volume.to_z.xyz * volume.to_z.w);
}

// A box that holds it and its wisps, which reach farthest along a round shape's longest axis.
BrumeShapeData brume_bounding_box(BrumeShapeData volume) {
    vec3 round_share = max(-volume.half_size, 0.0) * brume_max3(-1.0 / volume.half_size);
    volume.half_size = abs(volume.half_size) + volume.wisp_height * max(round_share, 1.0);
    volume.wisp_height = 0.0;
    return volume;
}

// (1) The part of a line that lies in a volume, and the depth along it. That is the least of three
// lines that rise, three that fall, and a hyperbola. Distances `s` start where the chord does.
struct BrumeChord {
    float start, span; // `span` is 0 for a miss
    vec3 rising, falling, slopes;
    float radius, nearest, miss2, curvature;
    float half_round; // half the chord of the round part alone
};

// The part, up to `reach` along a line, in which the depth is above -margin.
BrumeChord brume_chord(BrumeShapeData volume, vec3 origin, vec3 direction, float reach,
                       float margin) {
    BrumeChord chord;
    // Mirrored, so that the line runs forward along each axis.
    vec3 own = brume_in_own_axes(volume, vec4(direction, 0.0));
    vec3 ahead = brume_in_own_axes(volume, vec4(origin, 1.0));
    ahead = mix(ahead, -ahead, lessThan(own, vec3(0.0)));
    chord.slopes = max(abs(own), 1e-18);

    vec3 to_unit = max(-1.0 / volume.half_size, 0.0), v = chord.slopes * to_unit;
    chord.radius = 1.0 / max(brume_max3(to_unit), 1e-16);
    chord.curvature = max(dot(v, v), 1e-34);
    float nearest = -dot(ahead * to_unit, v) / chord.curvature, outer = 1.0 + margin / chord.radius;
    v = (ahead + nearest * chord.slopes) * to_unit;
    chord.miss2 = dot(v, v);
    chord.half_round = sqrt(max(outer * outer - chord.miss2, 0.0) / chord.curvature);

    vec3 walls = mix(volume.half_size, vec3(1e16), lessThan(volume.half_size, vec3(0.0)));
    chord.rising = walls + ahead;
    chord.falling = walls - ahead;
    float from = brume_max3(-(chord.rising + margin) / chord.slopes);
    float to = brume_min3((chord.falling + margin) / chord.slopes);
    chord.start = min(max(max(from, nearest - chord.half_round), 0.0), reach);
    chord.span = max(min(min(to, nearest + chord.half_round), reach) - chord.start, 0.0);
    chord.rising += chord.slopes * chord.start;
    chord.falling -= chord.slopes * chord.start;
    chord.nearest = nearest - chord.start;
    return chord;
}

// The part that its fog, wisps included, can reach.
BrumeChord brume_chord(BrumeShapeData volume, vec3 origin, vec3 direction, float reach) {
    return brume_chord(volume, origin, direction, reach, volume.wisp_height);
}

float brume_round_depth(BrumeChord chord, float s) {
    float aside = s - chord.nearest;
    return chord.radius * (1.0 - sqrt(chord.miss2 + chord.curvature * aside * aside));
}

float brume_chord_depth(BrumeChord chord, float s) {
    vec3 walls = min(chord.rising + chord.slopes * s, chord.falling - chord.slopes * s);
    return min(brume_min3(walls), brume_round_depth(chord, s));
}

// (2) The next knot after s: a box's crease, up to which the depth is linear, or the next sixth of
// a round shape's chord.
float brume_next_knot(BrumeChord chord, float s) {
    float spacing = chord.half_round * (brume_frame.wisp_step < 1.0 ? 0.2 : 0.5);
    float knot = chord.nearest + spacing * (floor((s - chord.nearest) / spacing + 1e-3) + 1.0);
    knot = chord.radius < BRUME_FAR ? min(knot, chord.span) : chord.span;
    // The round part counts as one more line, its secant to that knot.
    float round = brume_round_depth(chord, s);
    float round_slope = (brume_round_depth(chord, knot) - round) / max(knot - s, BRUME_TINY);
    vec3 rising = chord.rising + chord.slopes * s, falling = chord.falling - chord.slopes * s;
    float depth = min(brume_min3(min(rising, falling)), round);

    // Of the lines that are lowest here, the one that stays so.
    float tie = depth + 2e-4 * chord.span;
    vec3 slopes = mix(vec3(BRUME_FAR), chord.slopes, lessThanEqual(rising, vec3(tie)));
    slopes = mix(slopes, -chord.slopes, lessThanEqual(falling, vec3(tie)));
    float slope = min(brume_min3(slopes), round <= tie ? round_slope : BRUME_FAR);

    // How soon each other line comes down to it, as one over the distance.
    vec3 meets = max((slope - chord.slopes) / max(rising - depth, BRUME_TINY),
                     (slope + chord.slopes) / max(falling - depth, BRUME_TINY));
    float soonest = max(brume_max3(meets), (slope - round_slope) / max(round - depth, BRUME_TINY));
    return min(s + max(1.0 / max(soonest, BRUME_TINY), 1e-4 * chord.span), knot);
}

// (3) The mean density between two knots, where the middle lies `bulge` deeper than their mean.
float brume_bulging_mean(BrumeMedium medium, BrumeEnd a, BrumeEnd b, float bulge) {
    float left = sqrt((1.0 - a.fill) * (1.0 - b.fill));
    float slope = medium.rate * (medium.model == BRUME_RATIONAL ? 2.0 * left * left * left : left);
    float mean = brume_mean_inside(medium, a, b);
    return min(mean + (2.0 / 3.0) * bulge * slope, 1.0);
}

float brume_bulge(BrumeChord chord, float from, float to) {
    return brume_chord_depth(chord, 0.5 * (from + to)) -
           0.5 * (brume_chord_depth(chord, from) + brume_chord_depth(chord, to));
}

// The integral of the density between two places on a chord, whose depths wisps shift by `shifts`.
float brume_chord_column(BrumeShapeData volume, BrumeChord chord, vec2 between, vec2 shifts,
                         BrumeEnd near, out BrumeEnd far) {
    BrumeMedium medium = brume_volume_model(volume);
    float s = between.x, sum = 0.0, drift = (shifts.y - shifts.x) / max(between.y - s, BRUME_TINY);
    far = near;
    BRUME_WHILE(s < between.y, {
        float knot = min(max(brume_next_knot(chord, s), s + chord.span / 512.0), between.y);
        float shift = shifts.y - drift * (between.y - knot);
        BrumeEnd end = brume_end(medium, brume_chord_depth(chord, knot) + shift);
        float mean = brume_bulging_mean(medium, far, end, brume_bulge(chord, s, knot));
        sum += (knot - s) * mean *
               (brume_is_wispy(volume) ? brume_fraction_inside(far.depth, end.depth) : 1.0);
        far = end;
        s = knot;
    });
    return sum;
}

// A straight way from a point to a light.
struct BrumeWay {
    vec3 position, toward;
    float reach;
    bool is_to_sun, has_wisps;
};

BrumeWay brume_way_to_sun(vec3 position) {
    return BrumeWay(position, brume_frame.sun_direction, BRUME_FAR, true, true);
}

// The way's chord through one volume, and the depths at its three Gauss points.
struct BrumeCrossing {
    float start, span;
    vec3 depths;
};

#define BRUME_GAUSS_PLACES vec3(0.11270167, 0.5, 0.88729833)

BrumeCrossing brume_crossing(BrumeShapeData volume, BrumeWay way) {
    BrumeChord chord = brume_chord(volume, way.position, way.toward, way.reach);
    vec3 s = chord.span * BRUME_GAUSS_PLACES;
    return BrumeCrossing(chord.start, max(chord.span, BRUME_TINY),
                         vec3(brume_chord_depth(chord, s.x), brume_chord_depth(chord, s.y),
                              brume_chord_depth(chord, s.z)));
}

// The integral of the shape's density along it. The nearer two points read the broad wisps.
float brume_shape_column(int index, BrumeShapeData volume, BrumeWay way, BrumeCrossing crossing) {
    vec3 depths = crossing.depths, t = crossing.start + crossing.span * BRUME_GAUSS_PLACES;
    if (way.has_wisps && brume_is_wispy(volume) && crossing.span > BRUME_TINY) {
        const vec4 broad = vec4(BRUME_OCTAVE_WEIGHTS) * vec4(1.0, 1.0, 0.0, 0.0);
        BrumeWispData wisps = brume_volume_wisps(index);
        depths.x += wisps.height * brume_wisp_noise(wisps, broad, way.position + t.x * way.toward);
        depths.y += wisps.height * brume_wisp_noise(wisps, broad, way.position + t.y * way.toward);
    }
    // Either model's density is p / (1 + p). For the exponential one, that is within 1.1%.
    vec3 y = clamp(abs(volume.rate) * depths, 0.0, 1e6);
    bool is_rational = BRUME_HAS(BRUME_RATIONAL_VOLUMES) && volume.rate < 0.0;
    vec3 p = y * (is_rational ? 2.0 + y : 1.0 + y * (0.39 + 0.37 * y));
    return crossing.span * dot(p / (1.0 + p), vec3(5.0, 8.0, 5.0) / 18.0);
}

// (9) The sunlight that has bounced inside a volume, at a point with this optical depth toward the
// sun, over its `bounce`. It is Eddington's solution for a slab, and the lobe of light that has
// barely turned.
vec3 brume_bounced_sunlight(BrumeMediumData medium, vec3 extinction, vec3 shade, float cosine) {
    float forward = max(medium.anisotropy, 0.0), turning = 1.0 - medium.anisotropy;
    // Droplets' forward peak leaves the light in the beam.
    if (BRUME_HAS_EXTRA(BRUME_DROPLETS))
        turning *= 1.0 - medium.peak;
    vec3 depth = min(turning * shade, 1e6), straight = exp(-depth);
    vec3 whole = max(min(turning * medium.thickness * extinction, 1e6), depth);
    vec3 diffuse =
        5.0 - 3.0 * straight - (2.0 + 3.0 * depth) * (5.0 - exp(-whole)) / (4.0 + 3.0 * whole);
    vec3 lobe = (exp(-(1.0 - forward * forward) * (1.0 - medium.peak) * shade) - exp(-shade)) *
                brume_phase(forward * forward, cosine);
    return max(diffuse, 0.0) * (0.125 / 3.14159265) + lobe;
}
