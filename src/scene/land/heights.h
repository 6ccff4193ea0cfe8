// Heights at the samples of a grid over a Relief, and the steps that make land of them.
#pragma once

#include "scene/land/relief.h"

#include <float.h>

#define NO_HEIGHT FLT_MAX

typedef struct Heights {
    size_t width, height; // 2 or more
    float *values;        // in rows; NO_HEIGHT where it is not known
} Heights;

// The top of the pieces that are at least `smoothing` wide, or where there is none, the lowest of
// the rest. The outer samples lie on the sides of `window`.
bool heights_draw(Heights *heights, const Relief *relief, Box window, double smoothing,
                  Error *error);

// Forgets the heights of what stands up in steps of more than `step`, and is too narrow to hold a
// square that reaches `radius` samples from its middle. Likewise for low ledges round the rim.
bool heights_forget_things(Heights *heights, size_t radius, double step, Error *error);

// Gives every sample a height that runs on from the known ones. Then smooths away what is finer
// than `blur` samples, unless that is 0. A plane stays as it is.
bool heights_complete(Heights *heights, double blur, Error *error);
