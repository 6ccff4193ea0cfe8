// A slot's 3D tables: the solution for every bounce, and the coarse tables of voxels.
#pragma once

#include "fog_pass/pass.h"

// Works out and uploads only what has changed. It records the tables' barriers, but not that of the
// uniforms. The slot already has the packed frame.
void brume_update_cubes(BrumePass *pass, VkCommandBuffer commands, BrumeSlot *slot,
                        const BrumeFrame *frame, const BrumeProblem *problem);
