// The inside of a BrumeLand.
#pragma once

#include "fog/common.h"

#include <brume/land.h>

struct BrumeLand {
    uint32_t size[2];
    double origin[3], up[3];
    double to_map[2][3];    // from an offset to a number of samples
    double cell, width;     // the lesser step, and the map's diagonal
    double lowest, highest; // of `heights`
    double steepest;        // its slope
    double curvature;       // where it bends
    float heights[];
};

// The depth that a layer with a unit normal gains for each unit of the land's height. `land` may be
// NULL.
double brume_following(const BrumeLayer *layer, const BrumeLand *land);
