// The sun's and the sky's shadows in the fog. The numbers are those of docs/lighting.md.
//
// Samples are spread evenly over the light that a stretch sends, and give only the share of it that
// is lit. So a ray that is all lit, or all in shadow, is exact with any number of them.

// How the fog lies along a stretch of a ray.
struct BrumeProfile {
    float from, to;
    float bend; // in a march: half the density's change along it, over its mean
    // In a lone layer:
    BrumeEnd near;
    float column, slope, g;
};

// The distance at which the stretch has gathered this share of its fog.
float brume_distance_at(BrumeProfile profile, float share) {
    float span = profile.to - profile.from, t;
    if (BRUME_HAS(BRUME_MARCHED)) {
        float near = 1.0 - profile.bend;
        t = span * 2.0 * share /
            (near + sqrt(abs(near * near + 4.0 * profile.bend * share)) + 1e-18);
    } else {
        t = brume_inverse_depth(brume_layer_medium(0), profile.near, profile.column, profile.slope,
                                share * profile.g);
    }
    return profile.from + min(t, span);
}

// (7) -log(1 - u), the inverse of the light's distribution.
float brume_exponential_quantile(float u) {
    return 6.0 * u / (2.0 - u + 4.0 * sqrt(abs(1.0 - u)));
}

// The grid has tables of the shade on small volumes. All other fog samples the volumes' shadows.
#ifndef BRUME_CACHES_SHADE
#define BRUME_CACHES_SHADE false
#define BRUME_CACHED_SHADE(volume, position) vec3(1.0)
#endif
#define BRUME_SAMPLES_VOLUMES \
    (BRUME_HAS(BRUME_SUN) && BRUME_HAS(BRUME_CACHES_SHADE ? BRUME_VOLUME_SHADOWS : BRUME_VOLUMES))

// A stretch's sunlight without shadows, and how to sample those.
struct BrumeSunlit {
    vec3 light, gain; // the second is as in brume_sunlight
    BrumeProfile profile;
    float count;
    int counted; // the volume whose shade `light` has, or -1, or BRUME_ALL_COUNTED
    float shade; // its optical depth toward the sun, which is the most that carving can take
};

#define BRUME_ALL_COUNTED -2

// (6) The share of that light which is not in shadow.
vec3 brume_sample_sun(BrumeSunlit sunlit, BrumeRay ray, BrumeShadowRay shadow) {
    vec3 gain = sunlit.gain;
    // Samples follow the channel that fades slowest, and the others are weighted. The floors keep
    // some samples where the fastest one is bright, and 1 - exp(-size) from cancelling.
    float size = max(max(brume_min3(abs(gain)), 0.125 * brume_max3(abs(gain))), 0.01);
    // From the brighter end, which is the far one for a ray that climbs toward the sun.
    float way = (brume_sum3(gain) < 0.0 ? -1.0 : 1.0) / size, first = way < 0.0 ? 1.0 : 0.0;
    float stride = (1.0 - exp(-size)) / sunlit.count, k = 0.0;
    vec3 lit = vec3(0.0), total = vec3(0.0);
    BRUME_WHILE(k < sunlit.count, {
        float fade = brume_exponential_quantile((k++ + ray.shaft_jitter) * stride);
        vec3 weight = BRUME_HAS(BRUME_TINT) ? exp(fade * (1.0 - way * gain)) : vec3(1.0);
        float t = brume_distance_at(sunlit.profile, abs(first + fade * way));
        total += weight;
        // The volumes need the registers that would keep the shadow's ray.
        if (BRUME_HAS(BRUME_SHAFTS) && BRUME_SAMPLES_VOLUMES)
            weight *= brume_is_lit(brume_shadow_ray(ray), t);
        else if (BRUME_HAS(BRUME_SHAFTS))
            weight *= brume_is_lit(shadow, t);
        if (BRUME_SAMPLES_VOLUMES && sunlit.counted != BRUME_ALL_COUNTED) {
            BrumeList casters = brume_tile_volumes(ray.tile, BRUME_TILE_SHADING);
            BrumeWay to_sun = brume_way_to_sun(ray.origin + t * ray.direction);
            weight *= exp(min(-brume_volumes_depth(casters, to_sun, sunlit.counted), sunlit.shade));
        }
        lit += weight;
    });
    return (BRUME_HAS(BRUME_TINT | BRUME_SUN_TINT) ? lit : lit.xxx) / brume_channels(total);
}

// Directions that were read more often than others would show as a pattern.
float brume_sky_sample_count(BrumeRay ray) {
    return float(ray.shaft_samples < 16 ? ray.shaft_samples : ray.shaft_samples & ~15);
}

// The sum of the sky's light at samples that are even in the opacity, and their number. The ray has
// earned `before` samples so far, and earns `count` here; neither need be whole.
vec2 brume_sample_sky(BrumeProfile profile, float depth, BrumeRay ray, float before, float count) {
    float size = max(depth, 0.01), stride = (1.0 - exp(-size)) / max(count, BRUME_TINY);
    float k = ceil(before - ray.shaft_jitter), first = ray.shaft_jitter - before;
    vec2 sums = vec2(0.0);
    BRUME_WHILE(k + first < count, {
        float t =
            brume_distance_at(profile, brume_exponential_quantile((k + first) * stride) / size);
        sums += vec2(brume_sky_reaches(ray, t, k++), 1.0);
    });
    return sums;
}
