// The sky's depth maps: one from each direction, for each ball. Balls are fixed in the world and
// move in steps, so most frames draw none. A frame of few samples leaves out what moves, or each
// pose would draw them all.
#pragma once

#include "render/drawing.h"
#include "render/layered_image.h"
#include "render/sky_balls.h"

typedef struct SkyShadows {
    LayeredImage maps;
    Ball balls[BRUME_MAX_SKY_CASCADES];
    bool is_drawn[BRUME_MAX_SKY_CASCADES];
    uint64_t pose; // 1 more than the serial of the pose that they hold; 0 without what moves
    size_t moving_count;
    double clearance;        // of the eye, at the first sample
    BrumeSkyShadows for_fog; // of the latest frame; it has no view if that had none
} SkyShadows;

// Chooses the maps that the frame needs, and fills `for_fog`.
bool sky_shadows_prepare(Drawing *drawing, SkyShadows *shadows, Error *error);
// Draws those that are out of date, with its own barriers and labels.
bool sky_shadow_pass(Drawing *drawing, SkyShadows *shadows, Error *error);
void sky_shadows_destroy(Gpu *gpu, SkyShadows *shadows);
