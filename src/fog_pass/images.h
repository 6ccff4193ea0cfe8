// The host's images: checking them, and the set that holds them.
#pragma once

#include "fog_pass/pass.h"

// Gives the host's struct at our struct_size, with a viewport and an area that are not empty.
BrumeResult brume_read_images(const BrumePass *pass, const BrumeImages *given, bool spreads,
                              BrumeImages *images, BrumeError *error);
// One of the slot's sets, which holds these images until the slot's next update.
BrumeResult brume_image_set(BrumePass *pass, const BrumeImages *images, VkDescriptorSet *set,
                            BrumeError *error);
