// The bulbs of lamps that have a radius, on each side that has the glow. They are drawn after that
// has been spread, since a lamp's light glows already.
#pragma once

#include "render/drawing.h"

bool has_bulbs(const Drawing *drawing);
bool bulb_pass(Drawing *drawing, Error *error);
