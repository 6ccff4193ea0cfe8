// Depth maps: the files that hold them, and what turns their numbers into distances.
#pragma once

#include "image/image.h"

#include <math.h>

typedef enum DepthSampleKind { DEPTH_FLOATS, DEPTH_BYTES, DEPTH_INTEGERS } DepthSampleKind;

// Top row first. As read, the values are the file's own; integers are not scaled.
typedef struct DepthMap {
    uint32_t width, height;
    float *values;
    DepthSampleKind sample_kind; // as they were stored
    unsigned orientation;        // its own EXIF's, by which depth_read turns it; 0 for none
    Margins margins;
} DepthMap;

bool depth_create(DepthMap *map, uint64_t width, uint64_t height, Error *error);
void depth_destroy(DepthMap *map);

// The border's values go on beyond it.
static inline float depth_at(const DepthMap *map, int64_t x, int64_t y) {
    x = x < 0 ? 0 : x < map->width ? x : map->width - 1;
    y = y < 0 ? 0 : y < map->height ? y : map->height - 1;
    return map->values[y * map->width + x];
}

// EXR, PFM, NumPy's .npy, PNG or any other grey image, told apart by content. `channel` picks an
// EXR's channel or layer, and may be NULL. The errors of depth_read name the file.
bool depth_decode(const uint8_t *bytes, size_t size, const char *channel, DepthMap *map,
                  Error *error);
bool depth_read(const char *path, const char *channel, DepthMap *map, Error *error);

// A Position pass: the X, Y and Z of an EXR's layer, or a .npy of (rows, columns, 3). `layer` may
// be NULL.
bool positions_read(const char *path, const char *layer, DepthMap axes[3], Error *error);

// Applies an EXIF orientation, 1 to 8.
bool depth_orient(DepthMap *map, unsigned orientation, Error *error);

// Cuts the map or repeats its border, so that its margins are the image's at its own scale. One
// that has none, and has the shape of the image with its margins, stays.
bool depth_match_margins(DepthMap *map, const Image *image, Error *error);

// A stored value from this one up is a renderer's background.
#define DEPTH_HUGE 1e9f

typedef struct DepthEncoding {
    bool is_inverse;      // distance = scale / (value + offset); otherwise scale * (value + offset)
    double scale, offset; // within the range of a float
    double sky_from;      // a distance; may be INFINITY
    bool zero_is_value;   // otherwise a stored 0 is no measurement, nor an integer's 65535
} DepthEncoding;

// Afterwards each value is a distance above 0, INFINITY for the sky, or NaN where it is missing.
void depth_to_distances(DepthMap *map, const DepthEncoding *encoding);

bool depth_has_holes(const DepthMap *map);
// Makes each NaN the sky.
void depth_holes_to_sky(DepthMap *map);
// Gives each NaN the nearest value that is not one, or INFINITY if there is none.
bool depth_fill_holes(DepthMap *map, Error *error);

// Of the finite distances, to three digits; 0 if there are none.
bool depth_median(const DepthMap *map, double *median, Error *error);

// Whether the map is a picture of that size scaled, but for the rounding of its sides.
bool depth_has_shape(const DepthMap *map, uint32_t width, uint32_t height);
// The value under the centre of a pixel of a picture of that size.
float depth_under(const DepthMap *map, size_t x, size_t y, uint32_t width, uint32_t height);

// Resamples distances to the image's size, and refuses another shape. Across a silhouette nothing
// is blended: a pixel takes the side that its colour resembles. Holes stay holes.
bool depth_fit_to_image(DepthMap *map, const Image *image, Error *error);
