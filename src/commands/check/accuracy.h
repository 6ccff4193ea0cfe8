// The accuracy tests: the shaders against brute force in double, on seeded random set-ups.
#pragma once

#include "commands/check/setup.h"

typedef enum Measure {
    MEASURE_OPTICAL_DEPTH, // relative, over segments from steep to exactly level
    MEASURE_TRANSMITTANCE, // absolute
    MEASURE_MEAN_TRANSMITTANCE,
    // The gathered light. An error is a share of the set-up's mean, or of a brighter pixel's own.
    MEASURE_WORST_PIXEL,
    MEASURE_MEAN_PIXEL,
    MEASURE_PICTURE, // that mean on the coarse grid; at outlines, two thirds of it
    MEASURE_WORST_OF_PICTURE,
    MEASURE_HALO, // of a lamp if the kind has lamps, and otherwise of a surface
} Measure;

#define ACCURACY_KINDS 8

typedef struct AccuracyTest {
    const char *name, *what;
    Measure measure;
    double bound;               // as the docs state it
    unsigned frames;            // that are averaged
    Kind kinds[ACCURACY_KINDS]; // up to the first with no layer
} AccuracyTest;

// NULL past the last.
const AccuracyTest *accuracy_test_at(size_t index);

// The worst error over `setups` set-ups of each kind. A NaN counts as infinite.
bool accuracy_test_run(Fixture *fixture, const AccuracyTest *test, unsigned setups, double *worst,
                       Error *error);
