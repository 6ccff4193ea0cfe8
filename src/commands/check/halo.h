// The halo of one small source in even fog, against photons that are traced through it.
#pragma once

#include "commands/check/landscape.h"

// The source is a lamp, or else a spot of a surface. `off` is the error in rings from 1 to 20
// degrees round it, over their light. The landscape's pass must be one that spreads.
bool halo_error(Landscape *landscape, bool is_lamp, uint64_t seed, double *off, Error *error);
