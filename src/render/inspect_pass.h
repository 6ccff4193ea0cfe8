// Aids to understanding: the frame's inner images, and the planes of the fog.
#pragma once

#include "gpu/resource.h"
#include "render/drawing.h"

bool inspect_pass(Drawing *drawing, const GpuImage *source, Error *error);
bool plane_pass(Drawing *drawing, Error *error);
