// Light as it leaves the sky and the opaque surfaces. The depth test gives each its own pixels.
#pragma once

#include "render/drawing.h"

bool sky_pass(Drawing *drawing, Error *error);
bool lighting_pass(Drawing *drawing, Error *error);
