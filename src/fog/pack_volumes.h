#pragma once

#include "fog/packed.h"
#include "fog/volume.h"

// After the layers.
BrumeResult brume_pack_volumes(const BrumeFrame *frame, BrumePacked *packed,
                               BrumeVolumeData *volumes, BrumeError *error);

// The density that is 1 in the table of a volume with voxels. It is about the most that a soft edge
// reaches, so that the rest fit in halves.
double brume_cube_density(const BrumeBody *body);
