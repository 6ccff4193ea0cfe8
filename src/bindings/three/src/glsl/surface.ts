// The fog at a surface, for a material's own shader. The lit fog comes before this.

export const SURFACE = /* glsl */ `
// The first column is the transmittance, and the second the inscatter.
mat3 brume_three_fog_at(vec2 pixel, float ahead) {
    BrumeThreeRay seen = brume_three_ray(pixel, ahead);
    BrumeRay ray = brume_lit_ray(seen.origin, seen.direction, seen.reach, brume_jitter(pixel));
    BrumeFog fog = brume_three_with_halos(ray, brume_fog_along(ray));
    return mat3(fog.transmittance, fog.inscatter, vec3(0.0));
}

vec3 brume_three_place_at(vec2 pixel, float ahead) {
    BrumeThreeRay ray = brume_three_ray(pixel, ahead);
    return ray.origin + ray.reach * ray.direction;
}

// The way to the lamp is in the camera's space.
vec3 brume_three_lamp_share(vec3 place, vec3 to_lamp) {
    return brume_lit_lamp(place, place + brume_three_to_fog * to_lamp);
}
`;
