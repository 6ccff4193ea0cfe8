// A medium's phase function: Henyey-Greenstein's, or a table of water droplets'. The numbers are
// those of docs/glow.md.

// (1) Where an angle lies in a table, from the sine and the cosine of its half, or multiples of
// them.
float brume_phase_place(float sine, float cosine) {
    return float(BRUME_PHASE_TEXELS - 1) * sqrt(sine) / (sqrt(sine) + sqrt(cosine));
}

// The texel of table `droplets`, counted from 1, at a place between two.
vec4 brume_phase_texel(float droplets, float place) {
    float first = min(floor(place), float(BRUME_PHASE_TEXELS - 2));
    int at = (max(int(droplets), 1) - 1) * BRUME_PHASE_TEXELS + int(first);
    return mix(BRUME_PHASE(at), BRUME_PHASE(at + 1), place - first);
}

// Every bounce knows the sun's aureole only as a broad lobe, and a shader may ask for the same.
#ifndef BRUME_BLUNTS_PEAK
#define BRUME_BLUNTS_PEAK false
#endif

// The phase of a medium, at this cosine between the view ray and the direction toward the light.
vec3 brume_phase_of(float anisotropy, float droplets, float cosine) {
    vec3 phase = vec3(brume_phase(anisotropy, cosine));
    if (BRUME_HAS_EXTRA(BRUME_DROPLETS) && droplets > 0.0) {
        float place = brume_phase_place(sqrt(max(1.0 - cosine, 0.0)), sqrt(max(1.0 + cosine, 0.0)));
        phase = exp(brume_phase_texel(droplets, place).rgb);
        if (BRUME_BLUNTS_PEAK)
            phase = vec3(brume_phase(0.5 + 0.5 * anisotropy, cosine));
    }
    return phase;
}

// That of one of the frame's layers.
vec3 brume_layer_phase(int i, float cosine) {
    return brume_phase_of(brume_frame.layers[i].anisotropy, brume_frame.layers[i].droplets, cosine);
}

// The integral of droplets' phase over the angle, between two places in their table.
float brume_phase_between(float droplets, vec2 places) {
    float near = brume_phase_texel(droplets, places.x).w;
    float far = brume_phase_texel(droplets, places.y).w;
    return (near - far) * (near + far);
}
