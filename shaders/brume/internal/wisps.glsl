// Wisps: noise that shifts a depth. The numbers are those of docs/shapes.md, and src/fog/wisps.c is
// the twin of this file.

#ifndef BRUME_TIMES // a matrix times a vector, which HLSL spells otherwise
#define BRUME_TIMES(matrix, column) ((matrix) * (column))
#endif

// (4) Value noise, in [-1, 1].
float brume_value_noise(vec3 place) {
    const uvec3 axes = uvec3(BRUME_HASH_AXES);
    vec3 cell = floor(place), t = place - cell;
    t = t * t * (3.0 - 2.0 * t);
    uvec3 low = uvec3(ivec3(cell) & (BRUME_NOISE_PERIOD - 1)) * axes;
    uvec3 high = uvec3((ivec3(cell) + 1) & (BRUME_NOISE_PERIOD - 1)) * axes;
    uvec4 square = uvec4(low.x, high.x, low.x, high.x) ^ uvec4(low.yy, high.yy);
    uvec4 near = square ^ low.z, far = square ^ high.z;
    vec4 values = mix(vec4(ivec4(near * BRUME_HASH_MIX)), vec4(ivec4(far * BRUME_HASH_MIX)), t.z);
    vec2 row = mix(values.xy, values.zw, t.y);
    return mix(row.x, row.y, t.x) * (1.0 / 2147483648.0);
}

// The angle between two of the coarse grid's rays in an ordinary view, which sets how fine a wisp
// can show.
#define BRUME_RAY_SPACING 0.002

// Each octave's weight. One that is too fine to show at distance t could only alias, so it fades.
vec4 brume_octave_weights(BrumeWispData wisps, float t) {
    const float l = BRUME_LACUNARITY;
    vec4 cells =
        vec4(1.0, l, l * l, l * l * l) * (BRUME_ORTHO ? 0.0 : t * BRUME_RAY_SPACING / wisps.size);
    return vec4(BRUME_OCTAVE_WEIGHTS) * clamp(2.0 - 1.5 * cells, 0.0, 1.0);
}

// (5) The noise, in [-1, 1].
float brume_wisp_noise(BrumeWispData wisps, vec4 weights, vec3 position) {
    const mat3 turn = mat3(BRUME_TURN) * (BRUME_LACUNARITY / 30.0);
    const vec3 warp = vec3(BRUME_WARP);
    vec4 octaves;
    vec3 place = BRUME_TIMES(turn, position) * (1.0 / (BRUME_LACUNARITY * wisps.size));
    octaves.x = brume_value_noise(place + wisps.first);
    place = BRUME_TIMES(turn, place);
    octaves.y = brume_value_noise(place + wisps.second + octaves.x * warp);
    place = BRUME_TIMES(turn, place);
    octaves.z = brume_value_noise(place + wisps.third + octaves.y * warp);
    place = BRUME_TIMES(turn, place);
    octaves.w = brume_value_noise(place + wisps.fourth + octaves.z * warp);
    float sum = dot(octaves, weights);
    return sum * (1.5 - 0.5 * sum * sum);
}

// (6) What wisps add to a layer's depth, given the noise there.
float brume_layer_shift(BrumeWispData wisps, float depth, float noise) {
    float margin = min(wisps.deepest - depth, depth + wisps.highest);
    return smoothstep(-1.0, 0.0, margin / max(wisps.height, BRUME_TINY)) * wisps.height * noise;
}

// The length of a stretch that resolves wisps of this size.
float brume_wisp_step(float size) {
    return 0.08 * size * brume_frame.wisp_step;
}

// (7) A layer's noise is read at knots, x + y t apart. They lie on spheres about the eye that all
// rays share, so neighbouring rays agree even where the knots are too few for the wisps. `depth` is
// that of the ray's origin.
vec2 brume_knot_spacing(BrumeWispData wisps, float depth, float slope) {
    // From outside, about 12 knots lie in the part of the band where the boundary mostly is.
    vec2 busy = vec2(wisps.highest, wisps.deepest) - 0.45 * wisps.height;
    float gap = max(max(-depth - busy.x, depth - busy.y), BRUME_TINY);
    float share = brume_frame.wisp_step / 12.0, step = brume_wisp_step(wisps.size);
    float growth = clamp(log(1.0 + min((busy.x + busy.y) / gap, 3.0)) * share, 1e-4, 1.0);
    if (BRUME_ORTHO) {
        step = max(step, (busy.x + busy.y) * share / max(abs(slope), 0.1));
        growth = abs(slope) < 0.1 ? 0.02 : 1e-4;
    }
    return vec2(step, growth);
}

// The last knot up to the distance t.
float brume_knot_before(vec2 spacing, float t) {
    float scale = spacing.x / spacing.y, ratio = log(1.0 + spacing.y);
    return min(scale * (exp(ratio * floor(log(1.0 + t / scale) / ratio)) - 1.0), t);
}

// Wisps shift the depth only in a band about the plane. This is the last knot before a ray enters
// it, and the distance at which it leaves.
vec2 brume_band(BrumeMedium medium, BrumeWispData wisps, float depth, float slope) {
    float top = wisps.highest + (brume_is_bounded(medium) ? 0.0 : wisps.height);
    vec2 inside = brume_between_depths(depth, slope, -top, wisps.deepest + wisps.height);
    // Farther off than this, every octave has faded.
    inside.y = min(inside.y, BRUME_ORTHO ? BRUME_FAR : wisps.size * (1.4 / BRUME_RAY_SPACING));
    float first = brume_knot_before(brume_knot_spacing(wisps, depth, slope), inside.x);
    return inside.x < inside.y ? vec2(first, inside.y) : vec2(BRUME_FAR, 0.0);
}
