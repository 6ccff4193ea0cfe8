// Half floats that are not negative, for the tables that a device filters.
#pragma once

#include <stdint.h>
#include <string.h>

// A float's exponent less a half float's, in the half's place.
#define BRUME_EXPONENT_GAP (112u << 10)

// What is too small to be normal becomes 0, since a device may flush it.
static inline uint16_t brume_half(float value) {
    value = value >= 6.103515625e-5f ? value : 0;
    value = value < 60000 ? value : 60000;
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (uint16_t)(bits ? ((bits + 0x1000) >> 13) - BRUME_EXPONENT_GAP : 0);
}

static inline float brume_from_half(uint16_t half) {
    uint32_t bits = half ? (half + BRUME_EXPONENT_GAP) << 13 : 0;
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}
