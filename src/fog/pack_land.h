// The land as the shaders read it.
#pragma once

#include "fog/packed.h"

// The layers have been packed.
void brume_pack_land(const BrumeFrame *frame, BrumePacked *packed);
