// The accuracy tests: the shaders against brute force in double, on seeded random set-ups.
#pragma once

#include "app/check/setup.h"

typedef enum Measure {
    MEASURE_OPTICAL_DEPTH, // relative, over segments from steep to exactly level
    MEASURE_TRANSMITTANCE, // absolute
    // The gathered light. An error is a share of the set-up's mean, or of a brighter pixel's own.
    MEASURE_WORST_PIXEL,
    MEASURE_MEAN_PIXEL,
} Measure;

#define TRIAL_KINDS 8

typedef struct Trial {
    const char *name, *what;
    Measure measure;
    double bound;            // as docs/fog.md and docs/lighting.md state it
    unsigned frames;         // that are averaged
    Kind kinds[TRIAL_KINDS]; // up to the first with no layer
} Trial;

// NULL past the last.
const Trial *trial_at(size_t index);

// The worst error over `setups` set-ups of each kind. A NaN counts as infinite.
bool trial_run(Jig *jig, const Trial *trial, unsigned setups, double *worst, Error *error);
