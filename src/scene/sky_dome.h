// A game's scene often holds its own sky: a glowing dome or box round everything else.
#pragma once

#include "scene/scene.h"

// Sets `is_sky` on the instances that make one up, if any do, and takes them out of the bounds.
void scene_find_sky_dome(Scene *scene);
