// The sun's depth maps. What stands still is drawn again only when its cascade or the sun has
// moved. What moves is drawn over a copy of that. Blended surfaces tint the light in maps of their
// own.
#pragma once

#include "render/drawing.h"
#include "render/layered_image.h"

typedef struct SunShadows {
    LayeredImage all;   // with blended casters, as many layers again for the depth of those
    LayeredImage still; // without what moves; only once something does
    LayeredImage tint;  // what blended casters let through
    // What the maps hold.
    CascadePlan drawn;
    uint64_t drawn_pose;
    size_t drawn_moving_count;
    VkRect2D moving_areas[SHADOW_CASCADES]; // where the two maps may differ
    VkRect2D sheer_areas[SHADOW_CASCADES];  // where the tint may not be white
    BrumeShadowMap for_fog;                 // of the latest frame
} SunShadows;

// Chooses the maps that the frame needs, and fills `for_fog`.
bool sun_shadows_prepare(const Drawing *drawing, SunShadows *shadows, Error *error);
// Draws those that are out of date, with its own barriers and labels.
bool sun_shadow_pass(Drawing *drawing, SunShadows *shadows, Error *error);
void sun_shadows_destroy(Gpu *gpu, SunShadows *shadows);

// The pixels whose sunlight may have come through a blended surface.
VkRect2D tinted_area(const Drawing *drawing);
