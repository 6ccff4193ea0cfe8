// The host's shadow maps: checks them, and packs what shaders need in order to read them.
#pragma once

#include "fog/pack.h"

#include <brume/vulkan.h>

// One that the frame lacks has no view.
typedef struct BrumeShadows {
    BrumeShadowMap sun;
    BrumeLampShadows lamps;
    BrumeSkyShadows sky;
    BrumeShadowData data;
} BrumeShadows;

BrumeResult brume_read_shadows(const BrumeFrame *frame, BrumeShadows *shadows, BrumeError *error);
// After brume_pack_frame. Gives the lamps their maps, and turns on the features that are needed.
BrumeResult brume_pack_shadows(const BrumeShadows *shadows, BrumePacked *packed,
                               BrumeRecords *records, BrumeError *error);
