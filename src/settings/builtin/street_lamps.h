// Lamps for a scene that has none: two staggered rows along the open ground in view.
#pragma once

#include "settings/builtin/measures.h"

enum { STREET_LAMPS = 7 };

typedef struct StreetLamps {
    struct {
        Vec3 place;
        double intensity;
    } lamps[STREET_LAMPS + 1]; // the last may stand behind something
    size_t count;
    double mist_top;         // of a mist that would hold the rows
    double backlit_distance; // of that last lamp from the eye, or 0
} StreetLamps;

// The rows need only the depth samples, so an image gets them too.
StreetLamps street_lamps_place(const Subject *subject, const Measures *measures);
