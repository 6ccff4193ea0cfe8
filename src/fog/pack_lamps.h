#pragma once

#include "fog/packed.h"

// Checks the frame's lamps, and packs them. The layers are packed already.
BrumeResult brume_pack_lamps(const BrumeFrame *frame, BrumePacked *packed, BrumeLampData *lamps,
                             BrumeError *error);
