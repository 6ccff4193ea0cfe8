// Seeded random numbers that are the same on every platform.
#pragma once

#include <math.h>
#include <stdint.h>

// Uniform in [low, high). Any number will do as the first state.
static inline double random_between(uint64_t *state, double low, double high) {
    uint64_t z = *state += 0x9e3779b97f4a7c15u; // SplitMix64
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9u;
    z = (z ^ z >> 27) * 0x94d049bb133111ebu;
    return low + (high - low) * ldexp((double)((z ^ z >> 31) >> 11), -53);
}
