// How the volumes' shade reaches other fog. docs/shapes.md has the method.
#pragma once

#include "fog/packed.h"

// After the layers, the volumes and the lamps have been packed.
void brume_pack_casters(BrumePacked *packed, BrumeRecords *records);
