// Lamps' light that scatters more than once, as a factor on that which scatters once. The numbers
// are those of docs/glow.md.

// (4) The mean number of turns of light that has made two or more, where all light makes `turns`.
float brume_later_turns(float turns) {
    return turns + 2.0 * exp(-0.39 * turns);
}

// (5) What takes the place of exp(-turns), for one lobe of the phase function. `angle` is that
// between the ray and the lamp.
vec3 brume_through_lobe(vec3 turns, float angle, float lobe_width) {
    float mean = brume_sum3(turns) * (1.0 / 3.0), width = 0.42 * brume_later_turns(mean);
    float y = min(angle / lobe_width, 1e3), turned = mean * lobe_width;
    float root = inversesqrt(width * width + y * y), slant = sqrt(1.0 + y * y);
    float later = 1.1 * width * y * root * root * root * slant * (slant + y);
    // Light that has turned right round comes by again.
    later *= 1.0 + 0.7 * turned * turned / (1.0 + 0.01 * turned * turned);
    vec3 straight = exp(-turns);
    return straight + max(brume_decay(turns) - straight, 0.0) * later;
}

// What scatters in the fog of one stretch.
struct BrumeScatterers {
    vec3 albedo;
    float peak, peak_width; // of droplets
};

// What takes the place of the transmittance along a way of this optical depth, from the lamp to the
// ray and on to the eye.
vec3 brume_bounced_lamplight(BrumeScatterers fog, float anisotropy, vec3 depth, float angle) {
    vec3 turns = min(depth, 1e3) * clamp(fog.albedo, 0.0, 1.0), kept = exp(turns - depth);
    if (BRUME_HAS_EXTRA(BRUME_DROPLETS)) {
        kept *= brume_through_lobe(turns * fog.peak, angle, max(fog.peak_width, 1e-4));
        turns *= 1.0 - fog.peak;
    }
    return kept * brume_through_lobe(turns, angle, 1.0 - anisotropy);
}
