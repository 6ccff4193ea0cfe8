// The integral of one layer's or one volume's density along a segment, in double.
#pragma once

#include "fog/volume.h"

#include <brume/land.h>

typedef struct BrumeSegment {
    double origin[3], unit[3], length;
    double time;
    const BrumeVolume *volumes; // of which those that carve count
    size_t volume_count;
    const BrumeLand *land; // or NULL
} BrumeSegment;

// Sets the origin, the direction and the length.
void brume_segment_between(BrumeSegment *segment, const double from[3], const double to[3]);

// From the distance `start` on, where the plane's depth goes from `near` to `far` over the whole
// segment. The layer has a unit normal. With no wisps, land or carving, this is the closed form.
double brume_layer_column(const BrumeLayer *layer, const BrumeSegment *segment, double near,
                          double far, double start);
// The optical depth whose opacity is M (1 - exp(-g / M)).
double brume_capped(double g, double max_opacity);

double brume_body_column(const BrumeBody *body, const BrumeSegment *segment);
