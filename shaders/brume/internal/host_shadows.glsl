// Shadows by the host's functions, which lit.glsl describes.

#ifndef BRUME_SUN_VISIBILITY
#define BRUME_SUN_VISIBILITY(position) 1.0
#endif
#ifndef BRUME_SUN_SHADOWED
#define BRUME_SUN_SHADOWED(origin, direction) vec2(0.0, BRUME_FAR)
#endif
#ifndef BRUME_LAMP_VISIBILITY
#define BRUME_LAMP_VISIBILITY(lamp, position) 1.0
#endif
#ifndef BRUME_SKY_VISIBILITY
#define BRUME_SKY_VISIBILITY(position) 1.0
#endif

struct BrumeShadowRay {
    vec3 origin, direction;
    vec2 covered; // the distances between which a shadow can fall on it
};

BrumeShadowRay brume_shadow_ray(BrumeRay ray) {
    vec2 covered = BRUME_SUN_SHADOWED(ray.origin, ray.direction);
    return BrumeShadowRay(ray.origin, ray.direction, clamp(covered, 0.0, BRUME_FAR));
}

vec3 brume_is_lit(BrumeShadowRay shadow, float t) {
    vec3 position = shadow.origin + t * shadow.direction, lit = vec3(1.0);
    if (t >= shadow.covered.x && t <= shadow.covered.y)
        lit *= BRUME_SUN_VISIBILITY(position);
    return lit;
}

// Distances `s` along it are measured from its point nearest the lamp.
struct BrumeLampShadowRay {
    int lamp;
    vec3 nearest, direction;
};

BrumeLampShadowRay brume_lamp_shadow_ray(int index, BrumeLampData lamp, BrumeRay ray) {
    float ahead = dot(lamp.position - ray.origin, ray.direction);
    return BrumeLampShadowRay(index, ray.origin + ahead * ray.direction, ray.direction);
}

float brume_shadow_strength(BrumeLampShadowRay shadow) {
    return 1.0;
}

float brume_is_lit_by_lamp(BrumeLampShadowRay shadow, float s) {
    vec3 position = shadow.nearest + s * shadow.direction;
    return BRUME_LAMP_VISIBILITY(shadow.lamp, position);
}

float brume_sky_reaches(BrumeRay ray, float t, float k) {
    vec3 position = ray.origin + t * ray.direction;
    return BRUME_SKY_VISIBILITY(position);
}
