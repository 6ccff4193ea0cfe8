// Gets the renderer ready for a sample, before any command is recorded.
#pragma once

#include "render/drawing.h"
#include "render/renderer.h"

// For the frame that renderer_begin has begun.
Drawing drawing_of(Renderer *renderer, const Frame *frame, uint32_t sample, uint32_t count);
// Pre-exposes the frame, culls, chooses the shadow maps, and makes and binds the images that it
// needs.
bool drawing_prepare(Renderer *renderer, Drawing *drawing, Error *error);
