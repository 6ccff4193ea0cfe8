// Blended surfaces and glass, far to near, each fragment fogged at its own position.
#pragma once

#include "render/drawing.h"

bool blended_pass(Drawing *drawing, Error *error);
