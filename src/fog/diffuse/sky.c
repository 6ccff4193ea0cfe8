#include "fog/diffuse/sky.h"

#include <math.h>

#define LEAST_COLUMNS 64u
#define LEAST_ROWS 32u
#define BRIGHTEST 1e15
// Blurs the azimuth by about 8 degrees, so that a sun in the panorama does not ring.
#define BLUR_MODES 10.0

typedef struct Sums {
    BrumeSkyModes light;
    double weights[BRUME_TERMS][2][BRUME_STREAMS]; // the same sums for a sky of 1
} Sums;

// Shares a patch's flux between the two streams nearest to it.
static void add_patch(const BrumeProblem *problem, const double direction[3], double area,
                      const float texel[3], Sums *sums) {
    const double *cosines = brume_stream_cosines;
    double up = brume_dot(direction, problem->up);
    if (up <= 0)
        return;
    int stream = 0;
    while (stream < BRUME_STREAMS - 2 && up > cosines[stream + 1])
        stream++;
    double t = fmin(fmax((up - cosines[stream]) / (cosines[stream + 1] - cosines[stream]), 0), 1);
    double x = brume_dot(direction, problem->sunward), y = brume_dot(direction, problem->sideways);
    double inverse = 1 / sqrt(x * x + y * y + 1e-300), wave[2] = {area * up, 0};
    for (int m = 0; m < BRUME_TERMS; m++) {
        for (int part = 0; part < 2; part++) {
            for (int side = 0; side < 2; side++) {
                double weight = wave[part] * (side ? t : 1 - t);
                sums->weights[m][part][stream + side] += weight;
                for (int c = 0; c < 3; c++)
                    sums->light.radiance[c][m][part][stream + side] += weight * texel[c];
            }
        }
        double turned = (wave[0] * x - wave[1] * y) * inverse;
        wave[1] = (wave[0] * y + wave[1] * x) * inverse;
        wave[0] = turned;
    }
}

// A small panorama's texels are cut into several patches.
static void add_panorama(const BrumeProblem *problem, Sums *sums) {
    const BrumeScattering *given = &problem->scattering;
    uint32_t across = (LEAST_COLUMNS - 1) / given->sky_width + 1;
    uint32_t down = (LEAST_ROWS - 1) / given->sky_height + 1;
    uint32_t columns = across * given->sky_width, rows = down * given->sky_height;
    for (uint32_t row = 0; row < rows; row++) {
        double polar = BRUME_PI * (row + 0.5) / rows, radius = sin(polar), y = cos(polar);
        const float *texels = given->sky + (size_t)4 * given->sky_width * (row / down);
        for (uint32_t column = 0; column < columns; column++) {
            double turn = 2 * BRUME_PI * ((column + 0.5) / columns - 0.5) - given->sky_rotation;
            add_patch(problem, (const double[]){radius * sin(turn), y, -radius * cos(turn)}, radius,
                      texels + (size_t)4 * (column / across), sums);
        }
    }
}

void brume_sky_modes(const BrumeProblem *problem, BrumeSkyModes *modes) {
    Sums sums = {0};
    if (problem->scattering.sky)
        add_panorama(problem, &sums);
    *modes = (BrumeSkyModes){0};
    for (int c = 0; c < 3; c++) {
        for (int i = 0; i < BRUME_STREAMS; i++) {
            double weight = sums.weights[0][0][i];
            double mean = weight > 0 ? sums.light.radiance[c][0][0][i] / weight : 1;
            double scale = fmin(problem->scattering.sky_color[c], BRIGHTEST / (mean + 1e-30));
            modes->radiance[c][0][0][i] = scale * mean;
            // Less the mean, so that an even sky has no other mode, however the patches fall.
            for (int m = 1; m < BRUME_TERMS && weight > 0; m++)
                for (int part = 0; part < 2; part++)
                    modes->radiance[c][m][part][i] =
                        2 * scale * exp(-m * m / (BLUR_MODES * BLUR_MODES)) / weight *
                        (sums.light.radiance[c][m][part][i] - mean * sums.weights[m][part][i]);
        }
    }
}

// The mean of the texels in a box, whose sides are shares of the panorama's.
static void mean_of(const BrumeScattering *given, double left, double top, double width,
                    double mean[3]) {
    const uint32_t across = 1 + (uint32_t)(width * given->sky_width * 0.99);
    const uint32_t down = 1 + (uint32_t)(2 * width * given->sky_height * 0.99);
    for (uint32_t y = 0; y < down; y++) {
        for (uint32_t x = 0; x < across; x++) {
            double u = left + width * (x + 0.5) / across, v = top + 2 * width * (y + 0.5) / down;
            size_t column = (size_t)((u - floor(u)) * given->sky_width) % given->sky_width;
            const float *texel =
                given->sky + 4 * ((size_t)(v * given->sky_height) * given->sky_width + column);
            for (int c = 0; c < 3; c++)
                mean[c] += texel[c] / ((double)across * down);
        }
    }
}

void brume_sky_row(const BrumeScattering *given, uint32_t row, uint32_t rows, BrumeVec4 *texels) {
    for (uint32_t column = 0; column < 2 * rows; column++) {
        double mean[3] = {0}, width = 0.5 / rows;
        if (given->sky)
            mean_of(given, column * width + given->sky_rotation / (2 * BRUME_PI),
                    (double)row / rows, width, mean);
        for (int c = 0; c < 3; c++)
            texels[column][c] =
                brume_clamped(given->sky_color[c] * (given->sky ? mean[c] : 1), 0, BRIGHTEST);
        texels[column][3] = 0;
    }
}
