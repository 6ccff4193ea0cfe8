// The density models in double, and their table: the twin of shaders/brume/fog.glsl.
#pragma once

#include "fog/common.h"

// A layer's density with its limits settled, so that no formula meets 0/0 or an overflow.
typedef struct BrumeMedium {
    BrumeModel model;
    double density;          // D
    double rate;             // scales depth to the y of the model's formula
    const BrumeTable *table; // NULL unless the model reads one
} BrumeMedium;

// The most optical depth in the first stretch of a march; see docs/lighting.md.
#define BRUME_THICKEST_STRETCH 1.6f

typedef struct BrumeModelRow {
    BrumeModelInfo info;
    // Sets the rate. Past `largest` or its inverse, sets the model that is the limit there.
    void (*settle)(const BrumeLayer *layer, double largest, BrumeMedium *medium);
    // BrumeEnd.fill of fog.glsl; NULL if the shader keeps none.
    double (*fill)(const BrumeMedium *medium, double depth);
    // The mean density between two depths, where 0 <= a <= b.
    double (*mean_below)(const BrumeMedium *medium, double a, double b);
    float stretch_depth; // less where a stretch's ends say less about what lies between them
    // For fog above the plane; otherwise NULL. The mean, where a <= b <= 0, and the column.
    double (*mean_above)(const BrumeMedium *medium, double a, double b);
    double (*column_above)(const BrumeMedium *medium, double depth);
} BrumeModelRow;

// NULL past the last model.
const BrumeModelRow *brume_model_row(BrumeModel model);
