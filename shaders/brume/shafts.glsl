// The sun's shadows in the fog. Private to surface.glsl.
//
// Samples are spread evenly over the closed form's own weight, and give only the share of it that
// is lit. So a ray that is all lit, or all in shadow, is exact with any number of them.

// A ray in each cascade's coordinates.
struct BrumeShadowRay {
    vec3 origin[4], direction[4];
};

void brume_enter_cascade(int c, BrumeRay ray, inout BrumeShadowRay shadow) {
    mat4 to_shadow = brume_frame.to_shadow[c];
    shadow.origin[c] = BRUME_ORTHO ? (to_shadow * vec4(ray.origin, 1.0)).xyz : to_shadow[3].xyz;
    shadow.direction[c] = mat3(to_shadow) * ray.direction;
}

BrumeShadowRay brume_shadow_ray(BrumeRay ray) {
    BrumeShadowRay shadow;
    brume_enter_cascade(0, ray, shadow);
    brume_enter_cascade(1, ray, shadow);
    brume_enter_cascade(2, ray, shadow);
    brume_enter_cascade(3, ray, shadow);
    return shadow;
}

// u and v are measured from the cascade's centre. w is the cascade, or -1.
vec4 brume_try_cascade(int c, BrumeShadowRay shadow, float t, vec4 otherwise) {
    vec3 at = shadow.origin[c] + t * shadow.direction[c];
    return c < BRUME_CASCADES && max(abs(at.x), abs(at.y)) <= 0.5 ? vec4(at, c) : otherwise;
}

float brume_is_lit(BrumeShadowRay shadow, float t) {
    vec4 at = vec4(0.0, 0.0, 0.0, -1.0);
    at = brume_try_cascade(3, shadow, t, at);
    at = brume_try_cascade(2, shadow, t, at);
    at = brume_try_cascade(1, shadow, t, at);
    at = brume_try_cascade(0, shadow, t, at);
    float nearest = textureLod(brume_shadow_map, vec3(at.xy + 0.5, at.w), 0.0).x;
    return at.w < 0.0 || (clamp(at.z, 0.0, 1.0) - nearest) * brume_frame.shadow_sign <= 0.0 ? 1.0
                                                                                            : 0.0;
}

// A stretch of a ray in one layer, with the sunlight's `gain` across it as in brume_sunlight.
struct BrumeStretch {
    BrumeEnd near;
    float column, slope, from, to, g;
    vec3 gain;
};

// The share of the stretch's sunlight that is not in shadow, from `count` samples or 1.
vec3 brume_lit_share(BrumeMedium medium, BrumeStretch stretch, BrumeShadowRay shadow, float jitter,
                     float count) {
    // Samples follow the channel that fades slowest, and the others are weighted.
    vec3 sizes = abs(stretch.gain);
    float size = max(max(brume_least(sizes), 0.125 * brume_most(sizes)), 0.01);
    bool rises = stretch.gain.x + stretch.gain.y + stretch.gain.z < 0.0;
    vec3 excess = (rises ? -stretch.gain : stretch.gain) / size - 1.0;
    float g_from = rises ? stretch.g : 0.0, g_per_fade = (rises ? -stretch.g : stretch.g) / size;
    float entry = stretch.from + brume_inside(medium, stretch.near.depth, stretch.slope).x;
    float stride = (1.0 - exp(-size)) / max(count, 1.0);

    vec3 lit = vec3(0.0), total = vec3(0.0);
    // Where `count` differs between pixels, Mesa 22's lavapipe needs the test at the loop's top. It
    // then runs the body once more, so otherwise the test is at the bottom.
    for (float k = 0.0; !BRUME_MIXED || k < count; k += 1.0) {
        float fade = -log(max(1.0 - (k + jitter) * stride, 1e-7));
        float g = max(g_from + fade * g_per_fade, 0.0);
        float t = entry + brume_reach(medium, stretch.near, stretch.column, stretch.slope, g);
        vec3 weight = BRUME_TINTED ? exp(clamp(-fade * excess, -40.0, 40.0)) : vec3(1.0);
        lit += weight * brume_is_lit(shadow, min(t, stretch.to));
        total += weight;
        if (!BRUME_MIXED && k + 1.0 >= count)
            break;
    }
    return lit / total;
}
