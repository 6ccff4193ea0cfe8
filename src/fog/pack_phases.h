// The tables of a frame's droplets.
#pragma once

#include "fog/packed.h"

// The layers and the volumes have been packed, and hold their diameters where this puts the tables'
// numbers.
BrumeResult brume_pack_phases(BrumePacked *packed, BrumeRecords *records, BrumeError *error);

// The table that a packed frame has for a diameter, or NULL.
const BrumePhase *brume_phase_of(const BrumePhase *phases, size_t count, double diameter);
