// What the dispatches of surfaces' glow need to know, besides the frame.
#pragma once

#include "fog_pass/pass.h"

// At an update: finds the light that every bounce holds already, and uploads the sky's.
void brume_begin_glow(BrumePass *pass, VkCommandBuffer commands, BrumeSlot *slot,
                      const BrumeFrame *frame, const BrumeProblem *problem);
// Lays the cells over the viewport of some images, whose matrices have been checked.
BrumeHaloData brume_lay_glow(BrumeHaloData halos, const BrumeImages *images);
