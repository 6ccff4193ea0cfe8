#pragma once

#include "fog/common.h"

// The same layer, with a unit normal.
BrumeLayer brume_unit_layer(const BrumeLayer *given);
