// The sky's shadows on opaque surfaces, on a coarse grid that the lighting reads.
#pragma once

#include "render/drawing.h"

// Fills TARGET_SKY_CELLS from the G-buffer, with its own barriers between its steps.
bool sky_cells_pass(Drawing *drawing, Error *error);
