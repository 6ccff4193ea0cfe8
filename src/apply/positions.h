// A Position pass, as distances and directions from the eye.
#pragma once

#include "apply/rays.h"

// Turns coordinates in which Z is up so that Y is.
#define FROM_Z_UP ((Transform){{1, 0, 0}, {0, 0, -1}, {0, 1, 0}})

// Makes `distances`, with NaN where a position is missing, and `directions` as Rays takes them.
// Pixels with no position need rays too, so the perspective camera that fits the others replaces
// `camera` and `lens`. An orthographic camera is kept, and there are no directions. It
// fails if pixels that show need that camera, and none fits.
bool positions_to_distances(const DepthMap axes[3], const DepthEncoding *encoding, bool is_z_up,
                            const Image *image, Camera *camera, Lens *lens, DepthMap *distances,
                            float **directions, Error *error);
