// Antialiasing as the mean of whole jittered frames, so that the fog is right for every sample.
#pragma once

#include "render/drawing.h"

// Adds the image that is `which` after TARGET_FOGGED to its mean.
bool accumulate_pass(Drawing *drawing, int which, Error *error);
