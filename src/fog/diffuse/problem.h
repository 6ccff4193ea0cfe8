// All that the diffuse light depends on, taken from a frame.
#pragma once

#include "fog/medium.h"
#include "fog/packed.h"

typedef struct BrumeSlabLayer {
    BrumeMedium medium;
    double top; // the plane's height along `up`
    double extinction[3], albedo[3], anisotropy;
    double weight;           // its largest extinction
    const BrumePhase *phase; // of its droplets, or NULL
} BrumeSlabLayer;

typedef struct BrumeProblem {
    uint32_t layer_count;
    BrumeSlabLayer layers[BRUME_MAX_LAYERS]; // those that bounce
    double up[3], sunward[3], sideways[3];   // unit axes
    double sun_cosine, sun[3];               // no irradiance from below the horizon
    BrumeScattering scattering;
    uint64_t hash; // equal for equal problems, and never 0
} BrumeProblem;

// The frame has been packed. The problem points to its tables, its phases and its sky.
BrumeResult brume_read_problem(const BrumeFrame *frame, const BrumePacked *packed,
                               const BrumeRecords *records, BrumeProblem *problem,
                               BrumeError *error);

// The normal of the first layer that is on, or else +Y.
void brume_find_up(const BrumeLayer *layers, size_t layer_count, double up[3]);
// The weight of a layer that bounces.
double brume_layer_weight(const BrumeLayer *layer);
// The sum of each layer's column times its weight, at a height along `up`.
double brume_thickness_at(const BrumeProblem *problem, double height);
