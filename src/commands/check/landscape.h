// A whole picture, large enough for the coarse grid: ground, a wall, thin poles and the sky.
#pragma once

#include "base/vector.h"
#include "commands/check/setup.h"

enum {
    LANDSCAPE_WIDTH = 968,
    LANDSCAPE_HEIGHT = 544,
    LANDSCAPE_PIXELS = LANDSCAPE_WIDTH * LANDSCAPE_HEIGHT
};

typedef struct Landscape {
    Fixture fixture;
    float (*positions)[4], (*pixels)[4];
} Landscape;

// `desc` is for RGBA32F, and is given the picture's size. Call landscape_destroy after a failure
// too.
bool landscape_create(Landscape *landscape, Gpu *gpu, BrumePassDesc desc, Error *error);
void landscape_destroy(Landscape *landscape);

// Where a pixel is on the screen, which is 1 tall: to the right of its middle, and above.
Vec3 landscape_across(size_t pixel);
// Draws the positions for the set-up's kind of camera, and uploads them and its shadows.
bool landscape_draw(Landscape *landscape, const Setup *setup, Error *error);
// Runs the pass once for each of `images`, and reads the inscatter into `pixels`.
bool landscape_fog(Landscape *landscape, const BrumeFrame *frame, const BrumeImages *images,
                   size_t count, Error *error);

// The mean error of `pixels` over the mean light, at random ones: anywhere, and beside an outline.
typedef struct LandscapeError {
    double anywhere, at_outlines;
    double worst; // of all those pixels, over the mean light or a brighter pixel's own
} LandscapeError;

LandscapeError landscape_error(const Landscape *landscape, const Setup *setup);
