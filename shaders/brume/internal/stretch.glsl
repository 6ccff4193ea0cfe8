// One stretch of a march, and the fog in it. The numbers are those of docs/lighting.md.
//
// Each medium's optical depth across a stretch is the closed form. So is the stretch's light, if
// the media keep their proportions along it, and one more term corrects for their not doing so.

// A quantity that accumulates along a stretch as `total` s + `bend` s (s - 1), for s from 0 to 1.
struct BrumeQuadratic {
    vec3 total, bend;
};

void brume_add(inout BrumeQuadratic sum, BrumeQuadratic curve, vec3 scale) {
    sum.total += scale * curve.total;
    sum.bend += scale * curve.bend;
}

// (10) The integral of exp(-depth) d(source), over that of exp(-depth.total s) ds. `mean` is (11),
// that of s (1 - s) under the second weight.
vec3 brume_corrected(BrumeQuadratic source, BrumeQuadratic depth) {
    vec3 mean = inversesqrt(36.0 + 1.2 * depth.total * depth.total);
    vec3 mixed = abs(source.total * (1.0 + mean * depth.bend) - source.bend * (mean * depth.total));
    return BRUME_HAS(BRUME_MIXED | BRUME_VOLUMES) ? mixed : source.total;
}

// The quadratic's bend over its total, which is about half the density's change over its mean.
float brume_bend_of(BrumeQuadratic curve) {
    return clamp(brume_sum3(curve.bend) / max(brume_sum3(curve.total), BRUME_TINY), -1.0, 1.0);
}

// A medium's mean density over a stretch, and half the density's change from end to end.
vec2 brume_density_trend(float near, float mean, float far) {
    // A harmonic mean discounts a change that is all at one end.
    float first = mean - near, second = far - mean;
    float harmonic = 2.0 * first * second / (first + second);
    return vec2(mean, first * second > 0.0 ? harmonic : 0.0);
}

// What the layers let through to one point of the ray.
struct BrumeShade {
    vec3 sun;        // their optical depth toward it
    float thickness; // as in diffuse.glsl
    vec2 relief;     // on billows: how they face the sun, and how high they stand
};

#define BRUME_NO_SHADE BrumeShade(vec3(0.0), 0.0, vec2(0.0))

// The volumes that hold a stretch, as one medium.
struct BrumeMixture {
    BrumeSubset which;
    int densest; // or -1
    float most;  // that one's optical depth
    vec3 depth;
    float bend; // over the depth
    // Each is a sum over them, of their optical depth times:
    vec3 color;
    vec3 sunlit;      // albedo x phase
    vec3 bounced;     // the sunlight that has bounced inside them
    vec3 wispy;       // the albedo of those that have wisps
    float anisotropy; // that, summed over the channels, times the anisotropy
    float droplets;   // of one of those
    float shade;      // if the densest has voxels, its own column toward the sun
};

struct BrumeStretch {
    float from, to;
    float left; // of the fog, by carving
    BrumeQuadratic layers[4], depth;
    BrumeMixture volumes;
    BrumeShade near, far;
    vec3 volumes_near, volumes_far; // the densest volume's optical depth toward the sun
    vec3 shade_bend;                // of the layers'
    float far_density;              // of the sampled fog, in its densest channel
};

BrumeStretch brume_stretch(float from, float to, BrumeShade near, BrumeSubset volumes) {
    const vec3 zero = vec3(0.0);
    BrumeStretch stretch;
    stretch.from = from;
    stretch.to = to;
    stretch.left = 1.0;
    stretch.depth = BrumeQuadratic(zero, zero);
    stretch.volumes =
        BrumeMixture(volumes, -1, 0.0, zero, 0.0, zero, zero, zero, zero, 0.0, 0.0, 0.0);
    stretch.near = BrumeShade(brume_channels(near.sun), near.thickness, near.relief);
    stretch.far = BRUME_NO_SHADE;
    stretch.volumes_near = stretch.volumes_far = stretch.shade_bend = zero;
    stretch.far_density = 0.0;
    return stretch;
}

// Where the next stretch should end.
struct BrumeStep {
    float knot; // the nearest place at which some depth stops being linear
    float cuts; // one over the longest stretch that the light allows
};

// The distance of the next of two boundaries after t.
float brume_next_of(vec2 boundaries, float t) {
    float later = t < boundaries.y ? boundaries.y : BRUME_FAR;
    return t < boundaries.x ? boundaries.x : later;
}

bool brume_is_between(vec2 boundaries, float t) {
    return all(bvec2(t >= boundaries.x, t < boundaries.y));
}

// The mean of s over [0, 1], by the weight exp(-g s).
float brume_mean_place(float g) {
    return g < 0.2 ? 0.5 - g * (1.0 / 12.0) : 1.0 / g - 1.0 / (exp(min(g, 50.0)) - 1.0);
}
