// What the passes of one sample share.
#pragma once

#include "render/drawing.h"
#include "render/panorama.h"

// Works out the projection, the sides, the features and the cascades.
bool view_prepare(Drawing *drawing, Error *error);
// Fills the slot's View block.
void view_publish(const Drawing *drawing, const Panorama *panorama);
