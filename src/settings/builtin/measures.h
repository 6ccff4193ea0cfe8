// The lengths and directions that a built-in preset uses, all taken from what the camera sees.
#pragma once

#include "settings/builtin/depth_samples.h"

typedef struct Measures {
    DepthSamples samples;
    Vec3 eye, ahead;          // `ahead` is a level unit vector
    double floor, relief;     // the lowest ground in view, and how far above it the rest reaches
    double headroom;          // of the eye above the floor; the relief, if the eye is not above it
    double near, middle, far; // distances
    bool is_deep;             // a landscape or a street, not an object seen from outside
    bool is_indoors;          // most of the air in view has a roof over it
} Measures;

void measures_take(const Subject *subject, Measures *measures);

// The share of the air in view that has no roof over it. `scene` may be NULL.
double measures_openness(const Measures *measures, const Scene *scene);

// About the share of light that the scene's surfaces give back, and above 0. `scene` may be NULL.
double measures_paleness(const Scene *scene);

// The height below which `share` of the view lies, kept within reason for a flat scene and, by
// `share` of its headroom, below the eye.
double measures_level(const Measures *measures, double share);

// The density at which exponential fog, below `top` and thickening over `depth`, has this optical
// depth along the foggier of the rays that enter it.
double measures_density(const Measures *measures, double top, double depth, double optical_depth);
