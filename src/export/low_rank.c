// The canonical polyadic decomposition, by alternating least squares.
#include "export/low_rank.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#define TERMS LOW_RANK_TERMS
#define SWEEPS 150
// Keeps terms from growing to cancel each other, which would need more digits than are printed.
#define RIDGE 2e-6
// Axes before this one are the near half of a sample's index, and the rest the far half.
#define MIDDLE 3
#define MOST_HALF (LOW_RANK_NODES * LOW_RANK_NODES * LOW_RANK_NODES)

typedef float Terms[TERMS];

static int count_from(const LowRank *fit, int first) {
    return fit->sizes[first] * fit->sizes[first + 1] * fit->sizes[first + 2];
}

// Of the half that starts at axis `first`, without the axis `omitted`. Returns the node on that.
static int product_at(const LowRank *fit, int first, int index, int omitted, Terms product) {
    int own = 0;
    for (int r = 0; r < TERMS; r++)
        product[r] = 1;
    for (int axis = first; axis < first + MIDDLE; index /= fit->sizes[axis++]) {
        int node = index % fit->sizes[axis];
        own = axis == omitted ? node : own;
        for (int r = 0; r < TERMS && axis != omitted; r++)
            product[r] *= (float)fit->factors[axis][node][r];
    }
    return own;
}

// The samples, summed over the other half with its factors.
static void contract(const LowRank *fit, const float *samples, int first, Terms *sums) {
    int own_count = count_from(fit, first), other_count = count_from(fit, MIDDLE - first);
    int own_stride = first ? other_count : 1, other_stride = first ? 1 : own_count;
    memset(sums, 0, (size_t)own_count * sizeof *sums);
    for (int other = 0; other < other_count; other++) {
        Terms product;
        product_at(fit, MIDDLE - first, other, -1, product);
        for (int own = 0; own < own_count; own++) {
            float sample = samples[own * own_stride + other * other_stride];
            for (int r = 0; r < TERMS; r++)
                sums[own][r] += sample * product[r];
        }
    }
}

static double overlap(const LowRank *fit, int axis, int r, int s) {
    double sum = 0;
    for (int node = 0; node < fit->sizes[axis]; node++)
        sum += fit->factors[axis][node][r] * fit->factors[axis][node][s];
    return sum;
}

// The best factors on one axis, given the others'.
static void solve_axis(LowRank *fit, int axis, Terms *sums, double ridge) {
    const int count = fit->term_count, nodes = fit->sizes[axis], first = axis / MIDDLE * MIDDLE;
    double rows[TERMS][TERMS + LOW_RANK_NODES] = {{0}};
    for (int index = 0; index < count_from(fit, first); index++) {
        Terms product;
        int node = product_at(fit, first, index, axis, product);
        for (int r = 0; r < count; r++)
            rows[r][count + node] += (double)product[r] * sums[index][r];
    }
    for (int r = 0; r < count; r++) {
        for (int s = 0; s < count; s++) {
            rows[r][s] = 1;
            for (int other = 0; other < LOW_RANK_AXES; other++)
                rows[r][s] *= other == axis ? 1 : overlap(fit, other, r, s);
        }
        rows[r][r] += ridge * rows[r][r] + 1e-100;
    }
    // The matrix is positive definite, so it needs no pivoting.
    for (int r = 0; r < count; r++)
        for (int s = 0; s < count; s++)
            for (int k = count + nodes - 1; k >= r && s != r; k--)
                rows[s][k] -= rows[s][r] / rows[r][r] * rows[r][k];
    for (int r = 0; r < count; r++)
        for (int node = 0; node < nodes; node++)
            fit->factors[axis][node][r] = rows[r][count + node] / rows[r][r];
}

static void weigh(const LowRank *fit, float *samples) {
    for (int i = 0; i < count_from(fit, 0) * count_from(fit, MIDDLE); i++)
        for (int axis = 0, index = i; axis < LOW_RANK_AXES; index /= fit->sizes[axis++])
            samples[i] *= (float)fit->weights[axis][index % fit->sizes[axis]];
}

void low_rank_fit(LowRank *fit, float *samples) {
    weigh(fit, samples);
    memset(fit->factors, 0, sizeof fit->factors);
    uint32_t seed = 1;
    for (int axis = 0; axis < LOW_RANK_AXES; axis++)
        for (int node = 0; node < fit->sizes[axis]; node++)
            for (int r = 0; r < fit->term_count; r++)
                fit->factors[axis][node][r] = (seed = seed * 1664525 + 1013904223) * 0x1p-32;
    Terms sums[MOST_HALF];
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (int axis = 0; axis < LOW_RANK_AXES; axis++) {
            if (axis % MIDDLE == 0)
                contract(fit, samples, axis, sums);
            // A stiff start keeps the terms out of slow, narrow valleys.
            solve_axis(fit, axis, sums, RIDGE + 0.05 * pow(0.9, sweep));
        }
    }
    for (int axis = 0; axis < LOW_RANK_AXES; axis++)
        for (int node = 0; node < fit->sizes[axis]; node++)
            for (int r = 0; r < TERMS; r++)
                fit->factors[axis][node][r] /= fit->weights[axis][node];
}
