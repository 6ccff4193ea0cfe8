// IEEE 754 16-bit floats.
#pragma once

#include <math.h>
#include <stdint.h>

#define HALF_MAX 65504.0f

static inline float half_to_float(uint16_t half) {
    int exponent = half >> 10 & 31, fraction = half & 1023;
    float size = exponent == 31  ? (fraction ? NAN : INFINITY)
                 : exponent == 0 ? ldexpf((float)fraction, -24)
                                 : ldexpf((float)(fraction + 1024), exponent - 25);
    return half >> 15 ? -size : size;
}

// For values from 0 up. One beyond the range gives the largest.
static inline uint16_t half_from_float(float value) {
    int exponent;
    value = fminf(value, HALF_MAX);
    frexpf(fmaxf(value, 0x1p-14f), &exponent);
    return (uint16_t)(((exponent + 13) << 10) + lrintf(ldexpf(value, 11 - exponent)));
}
