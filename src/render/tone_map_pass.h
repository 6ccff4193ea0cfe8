// Linear light to the screen or to an 8-bit picture, by a draw, which any swapchain accepts.
#pragma once

#include "gpu/resource.h"
#include "render/drawing.h"

bool tone_map_pass(Drawing *drawing, const GpuImage *source, const GpuImage *to, Error *error);
