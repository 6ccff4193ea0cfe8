// The lamps' depth maps. The atlas has a layer for each face of a cube, and a lamp has the same
// tile in all six. A face is drawn again only when the lamp, or something that it sees, has moved.
#pragma once

#include "render/drawing.h"
#include "render/lamp_choice.h"
#include "render/layered_image.h"

// What a lamp's map depends on, besides the scene.
typedef struct LampCube {
    Vec3 position, axis;
    double spread; // the tangent of half a spot's one face; 0 for all six
    double near, fixture_radius;
} LampCube;

typedef struct LampTile {
    LampCube cube;
    double reach;
    uint64_t used, pose; // when it was last needed, by the clock; and last brought up to date
    bool is_drawn, has_motion[6];
} LampTile;

typedef struct LampShadows {
    LayeredImage atlas;
    uint32_t tiles_across;
    size_t moving_count;
    uint64_t clock;
    LampTile tiles[MOST_SHADOW_LAMPS];
    BrumeLampMap maps[MOST_SHADOW_LAMPS];
    BrumeLampShadows for_fog; // of the latest frame; it has no view if that had none
} LampShadows;

// Chooses the maps that the frame needs, and fills `for_fog`.
bool lamp_shadows_prepare(Drawing *drawing, LampShadows *shadows, Error *error);
// Draws those that are out of date, with its own barriers and labels.
bool lamp_shadow_pass(Drawing *drawing, LampShadows *shadows, Error *error);
void lamp_shadows_destroy(Gpu *gpu, LampShadows *shadows);
