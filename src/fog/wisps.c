// The numbers are those of docs/shapes.md.
#include "fog/wisps.h"

#include "fog/table.h"

#include <float.h>
#include <math.h>
#include <string.h>

BrumeResult brume_wisps_check(const BrumeWisps *wisps, BrumeError *error) {
    if (!brume_within(&wisps->height, 1, 0, DBL_MAX))
        return brume_refuse(error, "wisps.height must be finite and not negative");
    if (!brume_within(&wisps->size, 1, 0, DBL_MAX))
        return brume_refuse(error, "wisps.size must be finite and not negative");
    if (!brume_within(wisps->wind, 3, -DBL_MAX, DBL_MAX))
        return brume_refuse(error, "wisps.wind must be finite");
    return BRUME_OK;
}

double brume_wisp_size(const BrumeWisps *wisps) {
    double size = wisps->size > 0 ? wisps->size : wisps->height > 0 ? 5 * wisps->height : 1;
    return fmin(fmax(size, 1 / BRUME_FAR), BRUME_FAR);
}

// Where an octave's cell 0 lies on one axis, by Steele's SplitMix64.
static double seeded_offset(uint64_t seed, int index) {
    uint64_t bits = (seed * 16 + (uint64_t)index + 1) * 0x9e3779b97f4a7c15u;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9u;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebu;
    return (double)(bits >> 40) * 0x1p-24 * BRUME_NOISE_PERIOD;
}

// Each octave's place, within its period, before it is warped.
static void find_places(const BrumeWisps *wisps, const double point[3], double time,
                        double places[BRUME_OCTAVES][3]) {
    static const double turn[9] = {BRUME_TURN};
    double place[3], scale = 1 / (BRUME_LACUNARITY * brume_wisp_size(wisps));
    for (int i = 0; i < 3; i++)
        place[i] = fmin(fmax((point[i] - wisps->wind[i] * time) * scale, -1e100), 1e100);
    for (int octave = 0; octave < BRUME_OCTAVES; octave++) {
        double last[3];
        memcpy(last, place, sizeof last);
        for (int i = 0; i < 3; i++) {
            place[i] = (turn[i] * last[0] + turn[3 + i] * last[1] + turn[6 + i] * last[2]) *
                       (BRUME_LACUNARITY / 30);
            double periods = (place[i] + seeded_offset(wisps->seed, 3 * octave + i)) *
                             (1.0 / BRUME_NOISE_PERIOD);
            places[octave][i] = (periods - floor(periods)) * BRUME_NOISE_PERIOD;
        }
    }
}

static double smooth(double t) {
    return t * t * (3 - 2 * t);
}

// (4)
static double value_noise(const double place[3]) {
    static const uint32_t axes[3] = {BRUME_HASH_AXES};
    uint32_t terms[3][2];
    double weights[3][2], sum = 0;
    for (int i = 0; i < 3; i++) {
        double cell = floor(place[i]);
        weights[i][1] = smooth(place[i] - cell);
        weights[i][0] = 1 - weights[i][1];
        for (uint32_t side = 0; side < 2; side++)
            terms[i][side] = ((uint32_t)(int32_t)cell + side) % BRUME_NOISE_PERIOD * axes[i];
    }
    for (int corner = 0; corner < 8; corner++) {
        int x = corner & 1, y = corner >> 1 & 1, z = corner >> 2;
        uint32_t hash = (terms[0][x] ^ terms[1][y] ^ terms[2][z]) * BRUME_HASH_MIX;
        sum += ((hash ^ 0x80000000u) * 0x1p-31 - 1) * weights[0][x] * weights[1][y] * weights[2][z];
    }
    return sum;
}

// (5)
double brume_wisp_noise(const BrumeWisps *wisps, const double point[3], double time) {
    static const double weights[BRUME_OCTAVES] = {BRUME_OCTAVE_WEIGHTS}, warp[3] = {BRUME_WARP};
    double places[BRUME_OCTAVES][3], value = 0, sum = 0;
    find_places(wisps, point, time, places);
    for (int octave = 0; octave < BRUME_OCTAVES; octave++) {
        for (int i = 0; i < 3; i++)
            places[octave][i] += value * warp[i];
        value = value_noise(places[octave]);
        sum += weights[octave] * value;
    }
    return sum * (1.5 - 0.5 * sum * sum);
}

bool brume_is_wispy(const BrumeLayer *layer) {
    return layer->wisps.height > 0 && layer->model != BRUME_MODEL_OFF &&
           !(brume_model_info(layer->model)->traits & BRUME_TRAIT_NO_TOP);
}

// It reaches as far as the density changes: through a table, and up a falloff until 2% is left.
BrumeBand brume_band(const BrumeLayer *layer, const BrumeMedium *medium) {
    BrumeBand band = {layer->wisps.height, layer->wisps.height};
    if (medium->model == BRUME_MODEL_HEIGHT)
        band.highest += 4 / medium->rate;
    if (medium->table)
        band.deepest += fmin(medium->table->bottom, medium->table->range);
    return band;
}

// (6)
double brume_shifted_depth(const BrumeWisps *wisps, BrumeBand band, double depth,
                           const double point[3], double time) {
    double margin = fmin(band.deepest - depth, depth + band.highest) + wisps->height;
    if (!(margin > 0 && wisps->height > 0))
        return depth;
    return depth + wisps->height * smooth(fmin(margin / wisps->height, 1)) *
                       brume_wisp_noise(wisps, point, time);
}

BrumeWispData brume_pack_wisps(const BrumeWisps *wisps, BrumeBand band, const double eye[3],
                               double time) {
    BrumeWispData data = {.height = brume_clamped(wisps->height, 0, BRUME_FAR),
                          .size = (float)brume_wisp_size(wisps),
                          .highest = brume_clamped(band.highest, 0, BRUME_FAR),
                          .deepest = brume_clamped(band.deepest, 0, BRUME_FAR)};
    double places[BRUME_OCTAVES][3];
    find_places(wisps, eye, time, places);
    float *const octaves[BRUME_OCTAVES] = {data.first, data.second, data.third, data.fourth};
    for (int i = 0; i < BRUME_OCTAVES; i++)
        brume_copy_clamped(octaves[i], places[i], 0, BRUME_NOISE_PERIOD);
    return data;
}
