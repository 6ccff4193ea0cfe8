// Repeatable randomness: the valley has no seed but the numbers in its source.
#pragma once

#include "base/random.h"
#include "base/vector.h"

typedef uint64_t Random;

// A stream of its own for each cell of a lattice.
Random random_at(int column, int row);
bool random_chance(Random *random, double probability);
Vec3 random_direction(Random *random);

// Gradient noise with features about 1 wide, roughly from -1 to 1.
double noise(double x, double y);
double noise_fractal(double x, double y, int octaves);
// From 0 to about 1: sharp crests that branch, above smooth hollows, as erosion leaves them.
double noise_ridged(double x, double y, int octaves);

// 0 at `from` and 1 at `to`, which may be the lesser, with level ends.
static inline double ease(double from, double to, double value) {
    double t = clamp((value - from) / (to - from), 0, 1);
    return t * t * (3 - 2 * t);
}

static inline double mix(double a, double b, double share) {
    return a + (b - a) * share;
}

static inline Vec3 mix3(Vec3 a, Vec3 b, double share) {
    return vec3_step(a, vec3_sub(b, a), share);
}
