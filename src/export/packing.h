// The frame as the library packs it, from which an exported shader takes its constants.
#pragma once

#include "base/error.h"
#include "base/vector.h"
#include "fog/packed.h"

#include <brume/lit.h>

typedef struct Packing {
    BrumePacker *packer;
    BrumeLitFrame lit;   // of the last frame
    BrumeFrameData data; // the same
} Packing;

bool packing_create(Packing *packing, Error *error);
void packing_destroy(Packing *packing);
bool packing_run(Packing *packing, const BrumeFrame *frame, Error *error);
// Whether any of its fog has an albedo.
bool frame_scatters(const BrumeFrame *frame);
// The first layer's normal, or Y.
Vec3 frame_up(const BrumeFrame *frame);
// A unit vector at this cosine from frame_up, on the side of the frame's sun.
Vec3 frame_sun_at(const BrumeFrame *frame, double cosine);
