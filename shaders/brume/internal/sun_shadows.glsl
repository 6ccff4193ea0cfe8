// The sun's shadows, from cascades of depth. docs/shadows.md has the method.

// A ray in each cascade's coordinates, with u and v measured from the cascade's centre.
struct BrumeShadowRay {
    vec3 origin[4], direction[4];
    vec2 covered; // the distances between which a shadow can fall on it
    float last;   // what lies beyond is as lit as this
};

// Right at a surface, a map's texels let light through from behind it. So the last stretch of a
// ray, this many texels long, takes the light of its near end.
#define BRUME_WALL_TEXELS 2.0

// A fitted cascade has lost the order of what lies outside its depth range, so it leaves such a
// point to a wider one.
bool brume_holds(vec3 at, bool has_wider) {
    bool is_within = all(lessThanEqual(abs(at.xy), vec2(0.5)));
    return BRUME_HAS(BRUME_FITTED) ? is_within && (abs(at.z - 0.5) <= 0.5 || !has_wider)
                                   : is_within;
}

void brume_enter_cascade(int c, BrumeRay ray, inout BrumeShadowRay shadow) {
    mat4 to_shadow = brume_shadows.to_shadow[c];
    vec3 origin = BRUME_ORTHO ? (to_shadow * vec4(ray.origin, 1.0)).xyz : to_shadow[3].xyz;
    vec3 direction = mat3(to_shadow) * ray.direction;
    vec3 across = vec3(to_shadow[0].x, to_shadow[1].x, to_shadow[2].x);
    shadow.origin[c] = origin;
    shadow.direction[c] = direction;

    vec3 inverse = 1.0 / mix(direction, vec3(1e-20), lessThan(abs(direction), vec3(1e-20)));
    vec2 middle = -origin.xy * inverse.xy, half_way = 0.5 * abs(inverse.xy);
    vec2 enters = middle - half_way, leaves = middle + half_way;
    // Nothing lies between the sun and the depth range's near side.
    float near_side = (0.5 - 0.5 * brume_shadows.shadow_sign - origin.z) * inverse.z;
    bool recedes = inverse.z * brume_shadows.shadow_sign > 0.0;
    float from = max(max(enters.x, enters.y), recedes ? near_side : 0.0);
    float to = min(min(leaves.x, leaves.y), recedes ? BRUME_FAR : near_side);
    vec2 wider = vec2(min(shadow.covered.x, from), max(shadow.covered.y, to));
    shadow.covered = mix(shadow.covered, wider, bvec2(c < BRUME_CASCADES && from < to));

    float texel = inversesqrt(max(dot(across, across), BRUME_TINY)) / brume_sun_map_side();
    bool ends_here = brume_holds(origin + ray.span * direction, shadow.last < ray.span);
    // A coarse map must not move much of the ray.
    float last = ray.span - min(BRUME_WALL_TEXELS * texel, 0.02 * ray.span);
    shadow.last = c < BRUME_CASCADES && ends_here ? last : shadow.last;
}

BrumeShadowRay brume_shadow_ray(BrumeRay ray) {
    BrumeShadowRay shadow;
    shadow.covered = vec2(BRUME_FAR, 0.0);
    shadow.last = ray.span;
    brume_enter_cascade(3, ray, shadow);
    brume_enter_cascade(2, ray, shadow);
    brume_enter_cascade(1, ray, shadow);
    brume_enter_cascade(0, ray, shadow);
    return shadow;
}

// w is the cascade, or -1.
vec4 brume_try_cascade(int c, BrumeShadowRay shadow, float t, vec4 otherwise) {
    vec3 at = shadow.origin[c] + t * shadow.direction[c];
    bool is_within = brume_holds(at, otherwise.w >= 0.0);
    return mix(otherwise, vec4(at, c), bvec4(c < BRUME_CASCADES && is_within));
}

// The share of the sun that reaches distance t.
vec3 brume_is_lit(BrumeShadowRay shadow, float t) {
    t = min(t, shadow.last);
    vec4 at = vec4(shadow.origin[0] + t * shadow.direction[0], -1.0);
    at = brume_try_cascade(3, shadow, t, at);
    at = brume_try_cascade(2, shadow, t, at);
    at = brume_try_cascade(1, shadow, t, at);
    at = brume_try_cascade(0, shadow, t, at);
    vec3 place = vec3(at.xy + 0.5, at.w);
    float depth = clamp(at.z, 0.0, 1.0), sign = brume_shadows.shadow_sign;
    vec3 lit = vec3((depth - brume_sun_map_depth(place)) * sign <= 0.0 ? 1.0 : 0.0);
    if (BRUME_HAS(BRUME_SUN_TINT)) {
        float glass = brume_sun_map_depth(place + vec3(0.0, 0.0, 4.0));
        lit *= mix(brume_sun_map_tint(place), vec3(1.0), bvec3((depth - glass) * sign <= 0.0));
    }
    return mix(lit, vec3(1.0), bvec3(at.w < 0.0));
}
