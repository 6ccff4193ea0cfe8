// The host's images of the land and of voxels.
#pragma once

#include "fog_pass/pass.h"

// Checks that a packed frame has those that it needs, and tells its volumes where their voxels are.
BrumeResult brume_read_maps(const BrumeFrame *frame, const BrumeSizes *sizes,
                            const BrumePacked *packed, BrumeRecords *records, BrumeMaps *maps,
                            BrumeError *error);
