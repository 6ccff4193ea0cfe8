#include "scene/land/heights.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { SWEEPS = 8, MOST_REACH = 16, MOST_LEVELS = 16 };

// The plane nearest to the known heights, by least squares: z + x column + y row.
static Vec3 fit_plane(const Heights *heights) {
    Vec3 sum = {0}, by_x = {0}, by_y = {0};
    double count = 0;
    for (size_t row = 0; row < heights->height; row++)
        for (size_t column = 0; column < heights->width; column++) {
            const Vec3 p = {(double)column, (double)row,
                            heights->values[row * heights->width + column]};
            if (p.z == NO_HEIGHT)
                continue;
            count++;
            sum = vec3_add(sum, p);
            by_x = vec3_step(by_x, p, p.x);
            by_y = vec3_step(by_y, p, p.y);
        }
    const Vec3 mean = vec3_scale(sum, 1 / fmax(count, 1));
    by_x = vec3_step(by_x, sum, -mean.x);
    by_y = vec3_step(by_y, sum, -mean.y);
    // So that samples along one line give a plane that is level across it.
    by_x.x += 1e-9 * (1 + by_x.x);
    by_y.y += 1e-9 * (1 + by_y.y);
    const Vec3 normal = vec3_cross(by_x, by_y);
    const double x = -normal.x / normal.z, y = -normal.y / normal.z;
    return vec3(x, y, mean.z - x * mean.x - y * mean.y);
}

static void add_plane(Heights *heights, Vec3 plane) {
    for (size_t row = 0; row < heights->height; row++)
        for (size_t column = 0; column < heights->width; column++) {
            float *z = &heights->values[row * heights->width + column];
            if (*z != NO_HEIGHT)
                *z = (float)(*z + plane.z + plane.x * (double)column + plane.y * (double)row);
        }
}

// Each coarse sample is the mean of those of its four that are known.
static void halve(const Heights *fine, Heights *coarse) {
    for (size_t row = 0; row < coarse->height; row++)
        for (size_t column = 0; column < coarse->width; column++) {
            float sum = 0, count = 0;
            for (size_t k = 0; k < 4; k++) {
                const size_t x = 2 * column + k % 2, y = 2 * row + k / 2;
                if (x < fine->width && y < fine->height &&
                    fine->values[y * fine->width + x] != NO_HEIGHT) {
                    sum += fine->values[y * fine->width + x];
                    count++;
                }
            }
            coarse->values[row * coarse->width + column] = count > 0 ? sum / count : NO_HEIGHT;
        }
}

// Starts each gap from the coarser level, and relaxes it toward the mean of its neighbours.
static void fill_level(Heights *fine, const Heights *coarse, bool *is_gap) {
    const size_t width = fine->width, height = fine->height;
    for (size_t row = 0, i = 0; row < height; row++)
        for (size_t column = 0; column < width; column++, i++) {
            is_gap[i] = fine->values[i] == NO_HEIGHT;
            if (is_gap[i])
                fine->values[i] = coarse->values[row / 2 * coarse->width + column / 2];
        }
    for (size_t sweep = 0; sweep < 2 * SWEEPS; sweep++)
        for (size_t row = 0; row < height; row++)
            for (size_t column = (row + sweep) % 2; column < width; column += 2) {
                float *z = &fine->values[row * width + column];
                if (is_gap[row * width + column])
                    *z = (*(z - (column > 0)) + z[column + 1 < width] + *(z - (row > 0) * width) +
                          z[(row + 1 < height) * width]) /
                         4;
            }
}

// Stretches a membrane over the gaps, from coarse to fine.
static bool fill_gaps(Heights *heights, Error *error) {
    Heights levels[MOST_LEVELS];
    levels[0] = *heights;
    size_t top = 0;
    bool *is_gap = memory_new(heights->width * heights->height, sizeof(bool), error);
    bool ok = is_gap != NULL;
    for (; ok && levels[top].width * levels[top].height > 1; top++) {
        Heights *coarse = &levels[top + 1];
        *coarse = (Heights){(levels[top].width + 1) / 2, (levels[top].height + 1) / 2};
        coarse->values = memory_new(coarse->width * coarse->height, sizeof(float), error);
        ok = coarse->values != NULL;
        if (ok)
            halve(&levels[top], coarse);
    }
    if (ok && levels[top].values[0] == NO_HEIGHT)
        levels[top].values[0] = 0;
    for (; top > 0; top--) {
        if (ok)
            fill_level(&levels[top - 1], &levels[top], is_gap);
        free(levels[top].values);
    }
    free(is_gap);
    return ok;
}

// Along `length` slices of `size` values each. Past an end the heights are mirrored through it,
// which carries a slope on.
static void blur_slices(float *restrict to, const float *restrict from, size_t length, size_t size,
                        const float *weights, int reach) {
    const int last = (int)length - 1;
    memset(to, 0, length * size * sizeof(float));
    for (int shift = -reach; shift <= reach; shift++) {
        const float weight = weights[abs(shift)];
        const int first = shift < 0 ? -shift : 0, end = shift > 0 ? last + 1 - shift : last + 1;
        for (ptrdiff_t i = first * (ptrdiff_t)size; i < end * (ptrdiff_t)size; i++)
            to[i] += weight * from[i + shift * (ptrdiff_t)size];
        for (int k = 0; k < abs(shift); k++) {
            const int at = shift < 0 ? k : last - k, edge = shift < 0 ? 0 : last;
            const float *mirrored = from + (size_t)(2 * edge - at - shift) * size;
            for (size_t i = 0; i < size; i++)
                to[(size_t)at * size + i] +=
                    weight * (2 * from[(size_t)edge * size + i] - mirrored[i]);
        }
    }
}

// A Gaussian times the parabola that makes its variance 0, so that it does not lower a round hill.
// Returns its reach.
static int make_kernel(float *weights, double blur, size_t length) {
    const int reach = (int)fmin(ceil(3.5 * blur), fmin(MOST_REACH, (double)length - 1));
    double bell[MOST_REACH + 1], moments[3] = {0};
    for (int k = 0; k <= reach; k++) {
        bell[k] = exp(-0.5 * k * k / (blur * blur));
        for (int n = 0; n < 3; n++)
            moments[n] += (k ? 2 : 1) * bell[k] * pow(k, 2 * n);
    }
    for (int k = 0; k <= reach; k++)
        weights[k] = (float)(bell[k] * (moments[2] - moments[1] * k * k) /
                             (moments[0] * moments[2] - moments[1] * moments[1]));
    return reach;
}

static bool smooth(Heights *heights, double blur, Error *error) {
    const size_t width = heights->width, height = heights->height;
    float *spare = memory_new(width * height, sizeof(float), error);
    if (!spare)
        return false;
    float weights[MOST_REACH + 1] = {0};
    int reach = make_kernel(weights, blur, width);
    for (size_t row = 0; row < height; row++)
        blur_slices(spare + row * width, heights->values + row * width, width, 1, weights, reach);
    reach = make_kernel(weights, blur, height);
    blur_slices(heights->values, spare, height, width, weights, reach);
    free(spare);
    return true;
}

bool heights_complete(Heights *heights, double blur, Error *error) {
    const Vec3 plane = fit_plane(heights);
    add_plane(heights, vec3_scale(plane, -1));
    const bool ok = fill_gaps(heights, error) && (blur <= 0 || smooth(heights, blur, error));
    add_plane(heights, plane);
    return ok;
}
