// An image and its depth as they were stored, and what makes a distance of that for each pixel.
#pragma once

#include "apply/rays.h"

typedef enum DepthKind { DEPTH_Z, DEPTH_RANGE, DEPTH_DISPARITY, DEPTH_POSITION } DepthKind;
typedef enum Holes { HOLES_SKY, HOLES_FILL, HOLES_REFINE, HOLES_COMPLETE } Holes;

typedef struct DepthReading {
    DepthKind kind;
    DepthEncoding encoding; // `kind` decides is_inverse
    Holes holes;
    bool has_no_sky; // so none is looked for
    bool is_z_up;    // of positions
} DepthReading;

// Start from zero. A map that was not given is empty.
typedef struct Picture {
    Image image;
    DepthMap depth;
    DepthMap positions[3];       // in place of `depth`
    DepthMap sky_mask, bad_mask; // set where above half of their largest value
    Camera camera;
    Lens lens;
    float *directions; // see Rays
} Picture;

// Afterwards `depth` has the image's size, and holds distances above 0 or INFINITY for the sky. The
// other maps are used up. Positions replace all of the camera but its eye.
bool picture_prepare(Picture *picture, const DepthReading *reading, Error *error);
void picture_destroy(Picture *picture);

Rays picture_rays(const Picture *picture);
