// The built-in scene: a mountain valley at dawn, in metres, the same on every run.
#pragma once

#include "scene/scene.h"

// Release with scene_destroy(). On failure `scene` is left zeroed.
bool valley_build(Scene *scene, Error *error);
