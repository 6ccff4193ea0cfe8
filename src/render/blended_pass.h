// Blended surfaces and glass, far to near, each fragment fogged at its own position.
#pragma once

#include "render/drawing.h"

bool blended_pass(Drawing *drawing, Error *error);

// Whether some of them shine, in a frame with the glow. The pass then draws their own light,
// unfogged, and where they are, over copies of the opaque surfaces'.
bool blended_surfaces_glow(const Drawing *drawing);
bool glowing_pass(Drawing *drawing, Error *error);
