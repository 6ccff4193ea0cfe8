// The fog, through the library's public header, as any other engine would call it.
#pragma once

#include "render/drawing.h"
#include "render/targets.h"

// One that the frame does not have has no view.
typedef struct FogShadows {
    const BrumeShadowMap *sun;
    const BrumeLampShadows *lamps;
    const BrumeSkyShadows *sky;
} FogShadows;

// Uploads each side's fog, and fills its bindings.
bool fog_update(Drawing *drawing, FogShadows shadows, Error *error);
bool fog_cull_lamps(Drawing *drawing, Error *error);
// The glow of these two targets, for every side.
bool fog_spread(Drawing *drawing, Target color, Target position, Error *error);
bool fog_pass(Drawing *drawing, uint32_t side, Error *error);
