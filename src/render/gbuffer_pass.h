// Opaque surfaces write their position, normal and material. Their largest triangles first write
// depth alone, which spares shading most of what ends up hidden.
#pragma once

#include "render/drawing.h"

bool occluder_pass(Drawing *drawing, Error *error);
bool gbuffer_pass(Drawing *drawing, Error *error);
