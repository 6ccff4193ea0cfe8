// Checks a frame, and settles all that is the same for every pixel.
#pragma once

#include "fog/packed.h"

// Of its shadows it reads only which there are: `cascades` is how many the sun's map has.
BrumeResult brume_pack_frame(const BrumeFrame *frame, uint32_t cascades, BrumePacked *packed,
                             BrumeRecords *records, BrumeError *error);
