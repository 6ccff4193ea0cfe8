// Uploading a frame. The data travels inside the command buffer, so nothing is mapped or submitted.
#pragma once

#include "fog_pass/pass.h"
#include "fog_pass/shadows.h"

// A frame, checked and packed.
typedef struct BrumeUpdate {
    BrumeShadows shadows;
    BrumeMaps maps;
    BrumePacked packed;
    BrumeProblem problem;
} BrumeUpdate;

// Checks and packs. Its lamps and volumes go to the pass's `records`.
BrumeResult brume_read_update(BrumePass *pass, const BrumeFrame *frame, BrumeUpdate *update,
                              BrumeError *error);
