// From a pixel and its depth to a position. The host's matrices are inverted here, in double.
#pragma once

#include "fog/packed.h"

#include <brume/vulkan.h>

// Fills `far_depth` and `unproject`. `ortho_direction` is zero for a perspective.
BrumeResult brume_unproject(const BrumeImages *images, const BrumePacked *frame, BrumePush *push,
                            BrumeError *error);

typedef struct BrumeMatrix {
    double at[4][4]; // row, then column
} BrumeMatrix;

// Without the view's translation, since positions are less the eye.
BrumeMatrix brume_to_clip(const BrumeImages *images);
