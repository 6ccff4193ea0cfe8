#pragma once

#include "fog/packed.h"
#include "fog/volume.h"

// After the layers.
BrumeResult brume_pack_volumes(const BrumeFrame *frame, BrumePacked *packed,
                               BrumeVolumeData *volumes, BrumeError *error);

// The density that is 1 to the shaders.
double brume_packed_density(const BrumeBody *body);
