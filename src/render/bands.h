// A heavy frame goes to the device in bands of rows, over several submissions.
#pragma once

#include "render/drawing.h"
#include "render/stats.h"

// Calls `draw` with the sides cut to each band, and submits between bands. Ordinary frames
// are one band. For PASS_LIGHTING, PASS_FOG and PASS_BLENDED, after fog_update, and outside any
// label.
bool draw_in_bands(Drawing *drawing, Pass pass, bool (*draw)(Drawing *, Error *), Error *error);
// Submits what has been recorded, if that is over half of what a submission may be. Not in a label.
bool bands_pause(Drawing *drawing, Error *error);
// Returns to the caller's command buffer.
bool bands_finish(Drawing *drawing, Error *error);
