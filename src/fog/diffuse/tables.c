// The numbers are those of docs/bounces.md.
#include "fog/diffuse/tables.h"

#include "fog/half.h"

#include <math.h>
#include <string.h>

enum { SIDE = BRUME_SOURCE_SIDE, HALF_SIDE = SIDE / 2 };

// What turns the light at one level into a table's.
typedef struct Kernel {
    float moments[BRUME_TERMS];
    float beam[BRUME_PEAK_ANGLES + 1]; // what the beam adds, by the angle from the sun
} Kernel;

// (8) Both take a place from -1 to 1, and invert brume_read_table's.
static double elevation_at(double place) {
    return atan2(place, 2) + asin(fmin(fmax(2 * place / sqrt(4 + place * place), -1), 1));
}

static double azimuth_at(double place) {
    double ahead = (2 - 3 * place) / (2 - place);
    return atan2(1 - fabs(ahead), ahead);
}

static double place_of(int index, int side) {
    return 2.0 * index / (side - 1) - 1;
}

static void init_directions(BrumeDirections *directions, int side) {
    directions->side = side;
    for (int m = 0; m < BRUME_TERMS; m++) {
        for (int row = 0; row < side; row++) {
            double values[BRUME_TERMS];
            brume_legendre(m, sin(elevation_at(place_of(row, side))), BRUME_TERMS, values);
            for (int l = 0; l < BRUME_TERMS; l++)
                directions->shapes[m][l][row] =
                    fabs(values[l]) > 1e-9 ? (float)((2 * l + 1) * values[l]) : 0;
        }
        for (int i = 0; i < side / 2; i++) {
            double angle = m * azimuth_at(place_of(side / 2 + i, side));
            directions->waves[m][0][i] = (float)cos(angle);
            directions->waves[m][1][i] = fabs(sin(angle)) > 1e-9 ? (float)sin(angle) : 0;
        }
    }
}

static double peak_cosine(int index) {
    double sine = (double)index / (BRUME_PEAK_ANGLES - 1);
    return 1 - 2 * sine * sine;
}

// A series fades out, since to cut it off would ring.
static float fade(int degree, int count) {
    return (float)exp(-pow(1.3 * degree / count, 5));
}

void brume_basis_init(BrumeTableBasis *basis) {
    init_directions(&basis->source, BRUME_SOURCE_SIDE);
    init_directions(&basis->irradiance, BRUME_IRRADIANCE_SIDE);
    for (int i = 0; i < BRUME_PEAK_ANGLES; i++) {
        double values[BRUME_PEAK_TERMS];
        brume_legendre(0, peak_cosine(i), BRUME_PEAK_TERMS, values);
        for (int l = 0; l < BRUME_PEAK_TERMS; l++)
            basis->peak_shapes[l][i] =
                (float)((2 * l + 1) / (4 * BRUME_PI) * values[l]) * fade(l, BRUME_PEAK_TERMS);
    }
    for (int l = 0; l < BRUME_TERMS; l++)
        basis->fades[l] = fade(l, BRUME_TERMS);
}

static void aim(BrumeDirections *directions, double sun_cosine) {
    for (int row = 0; row < directions->side; row++) {
        double elevation = elevation_at(place_of(row, directions->side));
        double level = sin(elevation) * sun_cosine;
        double spread = cos(elevation) * sqrt(1 - sun_cosine * sun_cosine);
        for (int i = 0; i < directions->side / 2; i++) {
            double cosine = level + spread * directions->waves[1][0][i];
            directions->from_sun[row][i] =
                (float)sqrt(fmin(fmax((1 - cosine) / 2, 0), 1)) * (BRUME_PEAK_ANGLES - 1);
        }
    }
}

void brume_basis_aim(BrumeTableBasis *basis, double sun_cosine) {
    aim(&basis->source, sun_cosine);
    aim(&basis->irradiance, sun_cosine);
}

static uint16_t stored(float light) {
    return brume_half(BRUME_STORED_ONE * sqrtf(light > 0 ? light : 0));
}

// (7) One channel of one level. Each sum runs over the larger table's size, which vectorises.
static void fill_level(const BrumeDirections *directions, const BrumeMoments *moments,
                       int mode_count, const Kernel *kernel, uint16_t *texels) {
    float modes[BRUME_TERMS][2][SIDE] = {0};
    for (int m = 0; m < mode_count; m++)
        for (int part = 0; part < 2; part++)
            for (int l = m; l < BRUME_TERMS; l++) {
                float moment = kernel->moments[l] * moments->at[m][part][l];
                for (int row = 0; row < SIDE; row++)
                    modes[m][part][row] += moment * directions->shapes[m][l][row];
            }
    ptrdiff_t side = directions->side;
    for (ptrdiff_t row = 0; row < side; row++) {
        float sums[2][HALF_SIDE] = {0};
        for (int part = 0; part < 2; part++)
            for (int m = 0; m < mode_count; m++)
                for (int i = 0; i < HALF_SIDE; i++)
                    sums[part][i] += modes[m][part][row] * directions->waves[m][part][i];
        for (ptrdiff_t i = 0; i < side / 2; i++) {
            float place = directions->from_sun[row][i];
            const float *beam = &kernel->beam[(int)place];
            sums[0][i] += beam[0] + (place - (float)(int)place) * (beam[1] - beam[0]);
        }
        uint16_t halves[2][HALF_SIDE], *middle = texels + 4 * (row * side + side / 2);
        for (int i = 0; i < HALF_SIDE; i++) {
            halves[0][i] = stored(sums[0][i] + sums[1][i]);
            halves[1][i] = stored(sums[0][i] - sums[1][i]);
        }
        for (ptrdiff_t i = 0; i < side / 2; i++) {
            middle[4 * i] = halves[0][i];
            middle[-4 * (i + 1)] = halves[1][i];
        }
    }
}

// (9) Of the light that has scattered but still travels with the beam, at this degree.
static double beside_beam(const BrumeProblem *problem, const BrumeSlab *slab, int node, int channel,
                          int degree, double direct) {
    double depth = 0;
    for (uint32_t i = 0; i < problem->layer_count; i++) {
        const BrumeSlabLayer *layer = &problem->layers[i];
        double kept = degree < 0 ? 0 : layer->albedo[channel] * slab->peak[i][degree];
        depth += layer->extinction[channel] * slab->columns[node][i] * (1 - kept);
    }
    depth /= problem->sun_cosine;
    return depth < 35 ? exp(-depth) - direct : 0;
}

// Each layer's phase function counts by how much it scatters in the cells on either side.
static void mix_phases(const BrumeProblem *problem, const BrumeSlab *slab, int node, int channel,
                       double moments[BRUME_PEAK_TERMS]) {
    const double *above = slab->columns[node > 0 ? node - 1 : 0];
    const double *below = slab->columns[node < BRUME_CELLS ? node + 1 : node];
    memset(moments, 0, BRUME_PEAK_TERMS * sizeof *moments);
    for (uint32_t i = 0; i < problem->layer_count; i++) {
        const BrumeSlabLayer *layer = &problem->layers[i];
        double share =
            layer->extinction[channel] * layer->albedo[channel] * (below[i] - above[i]) + 1e-100;
        for (int l = 0; l < BRUME_PEAK_TERMS; l++)
            moments[l] += share * slab->gathered[i][l];
    }
    for (int l = BRUME_PEAK_TERMS - 1; l >= 0; l--)
        moments[l] /= moments[0];
}

static Kernel phase_kernel(const BrumeProblem *problem, const BrumeSlab *slab,
                           const BrumeTableBasis *basis, int node, int channel, double sun) {
    Kernel kernel = {0};
    double moments[BRUME_PEAK_TERMS], direct = beside_beam(problem, slab, node, channel, -1, 0);
    mix_phases(problem, slab, node, channel, moments);
    for (int l = 0; l < BRUME_PEAK_TERMS && fabs(moments[l]) + fabs(moments[l | 1]) > 1e-7; l++) {
        if (l < BRUME_TERMS)
            kernel.moments[l] = (float)moments[l] * basis->fades[l];
        double beam = sun * moments[l] * beside_beam(problem, slab, node, channel, l, direct);
        for (int i = 0; i < BRUME_PEAK_ANGLES && fabs(beam) > 1e-18; i++)
            kernel.beam[i] += (float)beam * basis->peak_shapes[l][i];
    }
    return kernel;
}

// The cosine about a surface's normal, over pi.
static Kernel cosine_kernel(double beam) {
    Kernel kernel = {{1, 2.0f / 3, 0.25f}};
    for (int l = 4; l < BRUME_TERMS; l += 2)
        kernel.moments[l] = kernel.moments[l - 2] * (float)(3 - l) / (float)(l + 2);
    for (int i = 0; i < BRUME_PEAK_ANGLES && beam > 1e-18; i++)
        kernel.beam[i] = (float)(beam * fmax(peak_cosine(i), 0) / BRUME_PI);
    return kernel;
}

void brume_fill_tables(const BrumeProblem *problem, const BrumeSlab *slab,
                       const BrumeTableBasis *basis, const BrumeMoments moments[BRUME_LEVELS],
                       int channel, double sun, BrumeDiffuseTables *tables) {
    for (int level = 0; level < BRUME_LEVELS; level++) {
        int node = level * BRUME_CELLS_A_LEVEL;
        Kernel kernel = phase_kernel(problem, slab, basis, node, channel, sun);
        fill_level(&basis->source, &moments[level], slab->mode_count, &kernel,
                   (uint16_t *)tables->source[level] + channel);
        double direct = beside_beam(problem, slab, node, channel, -1, 0);
        kernel = cosine_kernel(sun * beside_beam(problem, slab, node, channel, 0, direct));
        fill_level(&basis->irradiance, &moments[level], BRUME_LEAST_MODES, &kernel,
                   (uint16_t *)tables->irradiance[level] + channel);
    }
}

static double along(const float axis[3], const double direction[3]) {
    return axis[0] * direction[0] + axis[1] * direction[1] + axis[2] * direction[2];
}

void brume_read_table(const BrumeDiffuseData *data, const uint16_t *texels, int side,
                      const double direction[3], double thickness, double light[3]) {
    double ahead = along(data->sunward, direction), aside = along(data->sideways, direction);
    double size = fabs(ahead) + fabs(aside) + 1e-30;
    const double places[3] = {0.5 + copysign((size - ahead) / (3 * size - ahead), aside),
                              0.5 + along(data->up, direction) / (2 + hypot(ahead, aside)),
                              brume_level_at(data, thickness)};
    const int counts[3] = {side, side, BRUME_LEVELS};
    double roots[3] = {0};
    for (int corner = 0; corner < 8; corner++) {
        double weight = 1;
        size_t index = 0;
        for (int axis = 2; axis >= 0; axis--) {
            double place = fmin(fmax(places[axis], 0), 1) * (counts[axis] - 1);
            int first = (int)fmin(place, counts[axis] - 2), step = corner >> axis & 1;
            weight *= step ? place - first : 1 - (place - first);
            index = index * (size_t)counts[axis] + (size_t)(first + step);
        }
        for (int c = 0; c < 3; c++)
            roots[c] += weight * brume_from_half(texels[4 * index + c]);
    }
    for (int c = 0; c < 3; c++)
        light[c] = roots[c] * roots[c] * data->unit[c];
}
