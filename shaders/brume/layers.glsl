// The light that a ray gathers from the fog's own colour and from the sun. Private to surface.glsl.

float brume_track_column(int i, BrumeTrack track) {
    return BRUME_FROM_EYE ? brume_frame.layers[i].eye_column
                          : brume_column(brume_layer_medium(i), track.near);
}

// ---- One layer, or unlit layers of one colour: closed forms ----

vec3 brume_sun_in_layer(int i, BrumeRay ray, BrumeTrack track, float g) {
    float column = brume_track_column(i, track);
    float seen = BRUME_CAPS ? 1.0 / brume_frame.layers[i].max_opacity : 1.0;
    vec3 depth = g * brume_layer_extinction(i);
    vec3 gain = depth * (seen + track.slope * brume_frame.layers[i].sun_dimming);
    vec3 light = brume_sun_source(i, ray) * brume_sunlight(depth, brume_sun_shade(i, column), gain);
    if (BRUME_CASCADES > 0) {
        BrumeStretch stretch =
            BrumeStretch(track.near, column, track.slope, track.start, ray.span, g, gain);
        light *= brume_lit_share(brume_layer_medium(i), stretch, brume_shadow_ray(ray), ray.jitter,
                                 float(brume_frame.shaft_samples));
    }
    return light;
}

float brume_whole_depth(int i, BrumeRay ray) {
    BrumeTrack track = brume_track(i, ray);
    BrumeEnd end = brume_layer_end(i, BRUME_ORTHO ? ray.origin + ray.offset : ray.offset);
    return brume_track_depth(i, track, end, ray.span);
}

// `transmittance` is the whole ray's, and g its optical depth in the first layer.
BrumeFog brume_closed_form(BrumeRay ray, vec3 transmittance, float g) {
    vec3 inscatter = brume_frame.common_color * (1.0 - transmittance);
    if (BRUME_SUN)
        inscatter += brume_sun_in_layer(0, ray, brume_track(0, ray), g);
    return BrumeFog(transmittance, inscatter);
}

// ---- Layers that give different light: pieces ----
//
// The ray is cut at each plane, and wherever it has gathered enough fog. Every layer's optical
// depth across a piece is exact, and so is the piece's light if the layers keep their proportions
// along it. One more term corrects for their not doing so.

#define BRUME_MAX_PIECES 32

// A quantity that accumulates along a piece as `total` s + `bend` s (s - 1), for s from 0 to 1.
struct BrumeCurve {
    vec3 total, bend;
};

const BrumeCurve BRUME_FLAT = BrumeCurve(vec3(0.0), vec3(0.0));

void brume_add(inout BrumeCurve sum, BrumeCurve curve, vec3 scale) {
    sum.total += scale * curve.total;
    sum.bend += scale * curve.bend;
}

// The integral of exp(-depth) d(source), over that of exp(-depth.total s) ds. The root is the mean
// of s (1 - s) under that weight, closely.
vec3 brume_corrected(BrumeCurve source, BrumeCurve depth) {
    vec3 order = (source.total * depth.bend - source.bend * depth.total) *
                 inversesqrt(36.0 + 1.2 * depth.total * depth.total);
    return max(source.total + order, 0.0);
}

// One layer's progress along the ray.
struct BrumeWalk {
    BrumeTrack track;
    vec2 inside; // distances along the ray
    BrumeEnd end;
    float column, g;
    vec3 sun_source;
    // Of the latest piece.
    BrumeEnd before;
    float column_before, piece_g;
    BrumeCurve seen;
};

BrumeWalk brume_start_walk(int i, BrumeRay ray) {
    BrumeWalk walk;
    walk.track = brume_track(i, ray);
    walk.end = walk.track.near;
    walk.inside = brume_track_inside(i, walk.track);
    walk.column = brume_track_column(i, walk.track);
    walk.g = 0.0;
    walk.sun_source = brume_sun_source(i, ray);
    return walk;
}

// The column at the walk's place, also before the layer's start.
float brume_column_at(int i, BrumeRay ray, BrumeWalk walk, float t) {
    return BRUME_STARTS ? brume_column(brume_layer_medium(i),
                                       brume_layer_end(i, ray.origin + t * ray.direction))
                        : walk.column;
}

// Lowers `limit` to the layer's next boundary, and adds how often per unit length it asks for a
// cut. A piece may be thicker the less of its light gets through.
void brume_plan_piece(int i, BrumeWalk walk, float t, float seen, float sun_path, inout float limit,
                      inout float cuts) {
    bool is_ahead = t < walk.inside.x, is_in = !is_ahead && t < walk.inside.y;
    limit = min(limit, is_ahead ? walk.inside.x : is_in ? walk.inside.y : BRUME_FAR);
    float extinction = max(brume_most(brume_layer_extinction(i)), 1e-9);
    float g = (1.0 + seen) / extinction;
    if (BRUME_CAPS)
        g = min(g, brume_frame.layers[i].max_opacity / extinction + walk.g);
    if (BRUME_SUN) {
        float steepness = abs(1.0 + walk.track.slope * brume_frame.layers[i].sun_dimming);
        g = min(g, (1.0 + 0.6 * sun_path) / (extinction * max(steepness, 1.0)));
    }
    float reach = brume_reach(brume_layer_medium(i), walk.end, walk.column, walk.track.slope,
                              g * brume_frame.piece_depth);
    cuts += is_in ? 1.0 / max(reach, BRUME_TINY) : 0.0;
}

struct BrumePiece {
    float from, to;
    BrumeCurve depth, color, sun_path, sun;
};

void brume_cross_piece(int i, BrumeRay ray, inout BrumeWalk walk, inout BrumePiece piece) {
    BrumeMedium medium = brume_layer_medium(i);
    BrumeEnd end = brume_track_end(i, walk.track, piece.to);
    float span = brume_track_span(walk.track, piece.to) - brume_track_span(walk.track, piece.from);
    float mean = brume_mean_density(medium, walk.end, end);
    // Half the density's change across the piece. A harmonic mean discounts a change at one end.
    float first = mean - walk.end.density, second = end.density - mean;
    float change = first * second > 0.0 ? 2.0 * first * second / (first + second) : 0.0;
    if (medium.model == BRUME_CONSTANT || medium.model == BRUME_UNIFORM)
        change = 0.0;
    span = min(span, 1e6 / max(mean, BRUME_TINY));
    float g = span * mean;
    vec3 extinction = brume_layer_extinction(i);
    BrumeCurve own = BrumeCurve(g * extinction, span * change * extinction), seen = own;
    if (BRUME_CAPS) {
        seen.total = max(brume_seen_depth(i, walk.g + g) - brume_seen_depth(i, walk.g), 0.0);
        vec3 fade = own.total / brume_frame.layers[i].max_opacity - seen.total;
        seen.bend = seen.total * clamp(change / max(mean, BRUME_TINY) - 0.5 * fade, -2.0, 2.0);
    }
    brume_add(piece.depth, seen, vec3(1.0));
    brume_add(piece.color, seen, brume_frame.layers[i].color);
    brume_add(piece.sun, seen, walk.sun_source);
    brume_add(piece.sun_path, own, vec3(walk.track.slope * brume_frame.layers[i].sun_dimming));
    if (BRUME_SUN && BRUME_STARTS && piece.from < walk.track.start) {
        // Before its start a layer is not seen, but it still dims the sun.
        float gain =
            brume_column_at(i, ray, walk, piece.to) - brume_column_at(i, ray, walk, piece.from);
        piece.sun_path.total += brume_sun_shade(i, clamp(gain, -1e6, 1e6));
    }
    walk.before = walk.end;
    walk.column_before = walk.column;
    walk.piece_g = g;
    walk.seen = seen;
    walk.end = end;
    walk.column = max(walk.column + walk.track.slope * g, 0.0);
    walk.g += g;
}

// Adds one layer's part of a piece's sunlight to `sampled`, and the lit part of that to `lit`.
// `weight` turns its source into light, and each unit of light has earned `samples`.
void brume_shade_piece(int i, BrumeRay ray, BrumeShadowRay shadow, BrumeWalk walk, BrumePiece piece,
                       vec3 weight, float samples, inout vec3 lit, inout vec3 sampled) {
    vec3 light = weight * walk.sun_source * brume_corrected(walk.seen, piece.sun_path);
    float count = ceil(samples * (light.x + light.y + light.z) - 0.01);
    if (count > 0.0) {
        BrumeStretch stretch =
            BrumeStretch(walk.before, walk.column_before, walk.track.slope, piece.from, piece.to,
                         walk.piece_g, piece.sun_path.total);
        // The piece starts in the fog, whichever side of the plane rounding has left it on.
        if (brume_is_bounded(brume_layer_medium(i)))
            stretch.near.depth = max(stretch.near.depth, BRUME_TINY);
        lit += light * brume_lit_share(brume_layer_medium(i), stretch, shadow, ray.jitter,
                                       min(count, float(brume_frame.shaft_samples)));
        sampled += light;
    }
}

BrumeFog brume_in_pieces(BrumeRay ray, vec3 last_transmittance) {
    BrumeWalk walks[4];
    BRUME_EACH_LAYER(i, walks[i] = brume_start_walk(i, ray))
    BrumeShadowRay shadow = brume_shadow_ray(ray);

    vec3 depth = vec3(0.0), transmittance = vec3(1.0), inscatter = vec3(0.0);
    vec3 gathered, sunlight = vec3(0.0), lit = vec3(0.0), sampled = vec3(0.0);
    float t = 0.0;
    int pieces = 0;
    for (;;) {
        vec3 sun_path = depth;
        BRUME_EACH_LAYER(i, sun_path += brume_sun_shade(i, brume_column_at(i, ray, walks[i], t)))
        float limit = ray.span, cuts = BRUME_TINY;
        BRUME_EACH_LAYER(i, brume_plan_piece(i, walks[i], t, brume_most(depth),
                                             brume_most(sun_path), limit, cuts))
        float to = min(limit, t + max(1.0 / cuts, 1e-6 * t));
        BrumePiece piece = BrumePiece(t, to, BRUME_FLAT, BRUME_FLAT, BRUME_FLAT, BRUME_FLAT);
        BRUME_EACH_LAYER(i, brume_cross_piece(i, ray, walks[i], piece))

        inscatter += transmittance * brume_decay(piece.depth.total) *
                     brume_corrected(piece.color, piece.depth);
        depth += piece.depth.total;
        transmittance *= exp(-piece.depth.total);
        if (BRUME_SUN) {
            brume_add(piece.sun_path, piece.depth, vec3(1.0));
            vec3 weight = brume_sunlight(vec3(1.0), sun_path, piece.sun_path.total);
            vec3 light = weight * brume_corrected(piece.sun, piece.sun_path);
            sunlight += light;
            if (BRUME_CASCADES > 0) {
                // Samples are shared out by the light so far and a guess at the light to come.
                vec3 onward = piece.sun.total / max(piece.depth.total, 1e-18) *
                              exp(-max(sun_path + piece.sun_path.total - depth, 0.0));
                vec3 expected = sunlight + onward * max(transmittance - last_transmittance, 0.0);
                float samples = float(brume_frame.shaft_samples) /
                                max(expected.x + expected.y + expected.z, BRUME_TINY);
                BRUME_EACH_LAYER(i, brume_shade_piece(i, ray, shadow, walks[i], piece, weight,
                                                      samples, lit, sampled))
            }
        }
        t = to;
        gathered =
            inscatter + sunlight * (BRUME_CASCADES > 0 ? (lit + BRUME_TINY) / (sampled + BRUME_TINY)
                                                       : vec3(1.0));
        if (t >= ray.span)
            break;
        vec3 rest = max(transmittance - last_transmittance, 0.0);
        if (brume_most(rest) < 1e-3 && brume_least(depth) > 1.0 || ++pieces == BRUME_MAX_PIECES) {
            gathered += rest * piece.color.total / max(piece.depth.total, 1e-18);
            break;
        }
    }
    return BrumeFog(last_transmittance, gathered);
}
