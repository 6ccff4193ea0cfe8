// The densities and their means, in double: the twin of shaders/brume/fog.glsl.
#pragma once

#include "fog/common.h"

// A layer's density with its limits settled, so that no formula meets 0/0 or an overflow.
typedef struct BrumeMedium {
    BrumeModel model;
    double density;
    double rate; // linear S; rational S/2D; exponential S/D; height 1/falloff; custom cells/range
    const BrumeTable *table;
} BrumeMedium;

// Beyond `largest`, a density is held there and a rate gives way to its limiting model.
BrumeMedium brume_medium(const BrumeLayer *layer, double largest);

// BrumeEnd.fill of fog.glsl.
double brume_fill(const BrumeMedium *medium, double depth);
// Over a segment whose ends have these depths.
double brume_mean_density(const BrumeMedium *medium, double a, double b);
// The integral of the density from clear air to this depth.
double brume_column(const BrumeMedium *medium, double depth);

// One of a caller's layers, at our struct_size, and with a unit normal.
BrumeLayer brume_read_layer(const BrumeLayer *layers, size_t index);
