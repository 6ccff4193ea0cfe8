// What the renderer draws for itself, besides what renderer.h offers.
#pragma once

#include "render/renderer.h"

// Only the positions, at the pixels' centres. The colours stay as they are.
bool renderer_draw_positions(Renderer *renderer, const Frame *frame, Error *error);
