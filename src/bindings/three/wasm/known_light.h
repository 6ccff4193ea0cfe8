// What surfaces' glow is measured against: the light that every bounce has spread already.
#pragma once

#include <brume/frame.h>

#include <stdbool.h>

// As 32-bit words, for JavaScript. The floats are those of BrumeHaloData.
typedef struct KnownLight {
    uint32_t has_halos;
    const float *sky; // BRUME_SKY_ROWS rows of twice as many RGBA texels
    uint32_t sky_version;
    float ground_light[3], ground, known, peak_width;
} KnownLight;

// `light` is zeroed, or from the last call.
bool find_known_light(const BrumeFrame *frame, KnownLight *light, BrumeError *error);
