#pragma once

#include "fog/packed.h"

// After the layers.
BrumeResult brume_pack_volumes(const BrumeFrame *frame, BrumePacked *packed,
                               BrumeVolumeData *volumes, BrumeError *error);
