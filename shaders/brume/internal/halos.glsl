// Surfaces' glow, as a ray finds it in the image that the pass has spread it over. The numbers are
// those of docs/glow.md. BRUME_HALO filters its first layer, BRUME_HALO_POWERS fetches from the
// second, and each has BRUME_HALO_TEXELS.

// How far along a ray an optical depth is, for the glow. Light that has turned often comes from
// nearby, so that is never more than 4.
float brume_glow_place(float depth) {
    return depth / (1.0 + 0.25 * depth);
}

// (9) A texel holds the powers of the four cells around it, so one fetch does for a filter's four.
float brume_halo_power(vec2 uv) {
    vec2 place = uv * BRUME_HALO_TEXELS;
    ivec2 texel = ivec2(place);
    vec2 within = 0.5 * (place - vec2(texel - ((texel + 1) & 1)));
    vec4 powers = BRUME_HALO_POWERS(texel);
    return mix(mix(powers.x, powers.y, within.x), mix(powers.z, powers.w, within.x), within.y);
}

// All the glow along a direction, and where along it that scatters.
struct BrumeHalo {
    vec3 root;
    float place, power;
};

BrumeHalo brume_halo_along(BrumeRay ray) {
    vec4 point = BRUME_ORTHO ? vec4(ray.origin, 1.0) : vec4(ray.direction, 0.0);
    vec2 uv = vec2(dot(brume_halos.to_u, point), dot(brume_halos.to_v, point)) /
              max(dot(brume_halos.to_w, point), 1e-6);
    uv = min(max(uv, 0.0), brume_halos.last.xy);
    vec4 texel = BRUME_HALO(uv);
    return BrumeHalo(texel.rgb, texel.w, brume_halo_power(uv));
}

// (9) Adds the part of it that lies within this fog.
BrumeFog brume_add_halo(BrumeHalo halo, BrumeFog fog) {
    float depth = -log(max(brume_min3(fog.transmittance), BRUME_TINY));
    float share = min(1.05 * brume_glow_place(depth) / max(halo.place, 1e-4), 1.1);
    share -= 2.5 * max(share - 0.9, 0.0) * max(share - 0.9, 0.0);
    vec3 light = halo.root * abs(halo.root) * pow(max(share, 1e-9), halo.power);
    // A dark surface takes light away, but no more than the fog has.
    if (brume_halos.last.z > 0.0 && depth > 0.0)
        fog.inscatter = max(fog.inscatter + light, 0.25 * fog.inscatter);
    return fog;
}

BrumeFog brume_with_halos(BrumeRay ray, BrumeFog fog) {
    if (BRUME_HAS_EXTRA(BRUME_HALOS))
        fog = brume_add_halo(brume_halo_along(ray), fog);
    return fog;
}
