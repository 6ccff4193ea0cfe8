#include "scene/valley/noise.h"

static uint32_t scramble(uint32_t bits) {
    bits = (bits ^ bits >> 16) * 0x7feb352du;
    bits = (bits ^ bits >> 15) * 0x846ca68bu;
    return bits ^ bits >> 16;
}

static uint32_t hash(int column, int row) {
    return scramble((uint32_t)column * 0x9e3779b1u + (uint32_t)row * 0x85ebca77u);
}

Random random_at(int column, int row) {
    return hash(column, row);
}

bool random_chance(Random *random, double probability) {
    return random_between(random, 0, 1) < probability;
}

Vec3 random_direction(Random *random) {
    double y = random_between(random, -1, 1), angle = random_between(random, 0, 2 * PI);
    double level = sqrt(1 - y * y);
    return vec3(level * cos(angle), y, level * sin(angle));
}

static double slope_from(int column, int row, double x, double y) {
    uint32_t bits = hash(column, row);
    return ((bits & 0xffff) - 32767.5) * x + ((bits >> 16) - 32767.5) * y;
}

double noise(double x, double y) {
    int column = (int)x - (x < 0), row = (int)y - (y < 0);
    x -= column;
    y -= row;
    double across = x * x * (3 - 2 * x), along = y * y * (3 - 2 * y);
    double near = mix(slope_from(column, row, x, y), slope_from(column + 1, row, x - 1, y), across);
    double far = mix(slope_from(column, row + 1, x, y - 1),
                     slope_from(column + 1, row + 1, x - 1, y - 1), across);
    return mix(near, far, along) / 18000;
}

// Twice as fine, and turned so that no two octaves share their axes.
static void next_octave(double *x, double *y) {
    double turned = 1.6 * *x + 1.2 * *y + 17.3;
    *y = 1.6 * *y - 1.2 * *x + 5.9;
    *x = turned;
}

double noise_fractal(double x, double y, int octaves) {
    double sum = 0, weight = 0.7;
    for (int i = 0; i < octaves; i++) {
        sum += weight * noise(x, y);
        weight /= 2;
        next_octave(&x, &y);
    }
    return sum;
}

double noise_ridged(double x, double y, int octaves) {
    double sum = 0, weight = 0.55, roughness = 1;
    for (int i = 0; i < octaves; i++) {
        double crest = 1 - fabs(noise(x, y));
        crest *= crest * roughness;
        sum += weight * crest;
        roughness = clamp(0.25 + 1.6 * crest, 0, 1);
        weight *= 0.53;
        next_octave(&x, &y);
    }
    return sum;
}
