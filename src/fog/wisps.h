// Wisps in double: the twin of shaders/brume/internal/wisps.glsl.
#pragma once

#include "fog/medium.h"

#include "brume/internal/shapes_layout.h"

BrumeResult brume_wisps_check(const BrumeWisps *wisps, BrumeError *error);
// With the default in place of 0.
double brume_wisp_size(const BrumeWisps *wisps);

// The depths between which a layer's shift is whole. It fades over one more height.
typedef struct BrumeBand {
    double highest, deepest; // above the plane, and below it
} BrumeBand;

bool brume_is_wispy(const BrumeLayer *layer);
BrumeBand brume_band(const BrumeLayer *layer, const BrumeMedium *medium);
// A layer's depth at a point that lies `depth` below its plane.
double brume_shifted_depth(const BrumeWisps *wisps, BrumeBand band, double depth,
                           const double point[3], double time);

BrumeWispData brume_pack_wisps(const BrumeWisps *wisps, BrumeBand band, const double eye[3],
                               double time);
