#include "image/depth.h"

#include "base/memory.h"
#include "image/codecs.h"

#include <stdlib.h>
#include <string.h>

bool depth_create(DepthMap *map, uint64_t width, uint64_t height, Error *error) {
    *map = (DepthMap){0};
    if (!image_check_size(width, height, error))
        return false;
    float *values = memory_new(width * height, sizeof *values, error);
    if (values)
        *map = (DepthMap){(uint32_t)width, (uint32_t)height, values};
    return values != NULL;
}

void depth_destroy(DepthMap *map) {
    free(map->values);
    *map = (DepthMap){0};
}

// Within these, the squares and inverses of distances are ordinary floats.
#define NEAREST 1e-12
#define FARTHEST 1e15

static float to_distance(float stored, const DepthEncoding *encoding, float missing) {
    if (stored == 0 || isnan(stored))
        return missing;
    // No disparity is infinite: stereo data sets mark their holes so.
    if (fabsf(stored) >= DEPTH_HUGE)
        return encoding->is_inverse ? missing : INFINITY;
    double value = stored + encoding->offset;
    if (encoding->is_inverse && value == 0)
        return INFINITY;
    double distance = encoding->is_inverse ? encoding->scale / value : encoding->scale * value;
    if (distance < 0)
        return missing;
    if (distance >= encoding->sky_from || distance >= FARTHEST)
        return INFINITY;
    return (float)(distance > NEAREST ? distance : NEAREST);
}

bool depth_to_distances(DepthMap *map, const DepthEncoding *encoding, Error *error) {
    float missing = encoding->fill_holes ? NAN : INFINITY;
    for (size_t i = 0, count = (size_t)map->width * map->height; i < count; i++)
        map->values[i] = to_distance(map->values[i], encoding, missing);
    return !encoding->fill_holes || depth_fill_holes(map, error);
}

// Positive floats sort as their bits do, so a histogram of the top bits finds the median.
bool depth_median(const DepthMap *map, double *median, Error *error) {
    enum { DROPPED_BITS = 13, BIN_COUNT = 1 << (32 - DROPPED_BITS) };
    uint32_t *bins = memory_new(BIN_COUNT, sizeof *bins, error);
    if (!bins)
        return false;
    size_t finite = 0;
    for (size_t i = 0, count = (size_t)map->width * map->height; i < count; i++) {
        if (isfinite(map->values[i])) {
            bins[float_to_bits(map->values[i]) >> DROPPED_BITS]++;
            finite++;
        }
    }
    uint32_t bin = 0;
    for (size_t seen = bins[0]; 2 * seen < finite;)
        seen += bins[++bin];
    free(bins);
    *median = float_from_bits(bin << DROPPED_BITS);
    return true;
}
