#include "image/depth.h"

#include "base/memory.h"
#include "image/float_bits.h"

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
#define NEAREST 1e-12f
#define FARTHEST 1e15

void depth_to_distances(DepthMap *map, const DepthEncoding *encoding) {
    float scale = (float)encoding->scale, offset = (float)encoding->offset;
    float sky_from = (float)fmin(encoding->sky_from, FARTHEST);
    float unmeasured = encoding->zero_is_value ? NAN : 0;
    // Some depth cameras mark their holes so.
    float largest = map->sample_kind == DEPTH_INTEGERS && !encoding->zero_is_value ? 65535 : NAN;
    // No disparity is infinite: stereo data sets mark their holes so.
    bool is_inverse = encoding->is_inverse;
    float huge = is_inverse ? NAN : INFINITY;
    float *values = map->values;
    // Later lines overrule earlier ones. With no branch, the loop vectorises.
    for (size_t i = 0, count = (size_t)map->width * map->height; i < count; i++) {
        float stored = values[i], value = stored + offset;
        float distance = is_inverse ? scale / value : scale * value;
        float result = distance > NEAREST ? distance : NEAREST;
        result = distance >= 0 ? result : NAN;
        result = stored == largest ? NAN : result;
        result = fabsf(distance) >= sky_from ? INFINITY : result;
        result = fabsf(stored) >= DEPTH_HUGE ? huge : result;
        values[i] = stored == unmeasured ? NAN : result;
    }
}

bool depth_has_holes(const DepthMap *map) {
    int found = 0;
    for (size_t i = 0, count = (size_t)map->width * map->height; i < count; i++)
        found |= isnan(map->values[i]);
    return found;
}

void depth_holes_to_sky(DepthMap *map) {
    float *values = map->values;
    for (size_t i = 0, count = (size_t)map->width * map->height; i < count; i++)
        values[i] = isnan(values[i]) ? INFINITY : values[i];
}

bool depth_orient(DepthMap *map, unsigned orientation, Error *error) {
    bool transposed = orientation >= 5;
    DepthMap upright;
    if (!depth_create(&upright, transposed ? map->height : map->width,
                      transposed ? map->width : map->height, error))
        return false;
    pixels_orient(map->values, map->width, map->height, sizeof(float), orientation, upright.values);
    upright.sample_kind = map->sample_kind;
    upright.orientation = map->orientation;
    depth_destroy(map);
    *map = upright;
    return true;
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
