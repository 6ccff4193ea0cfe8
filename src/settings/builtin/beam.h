// Finds the light that throws the plainest beam through the air in view.
#pragma once

#include "settings/builtin/measures.h"

typedef enum BeamSource {
    BEAM_OWN_SUN,
    BEAM_SUN,
    BEAM_LAMP // no sun can reach the air in view
} BeamSource;

typedef struct Beam {
    BeamSource source;
    Vec3 toward; // the light
    double gain; // 1, or more for a thin beam, which needs a stronger sun to show
    Vec3 lamp;
    double length; // from the lamp to what it lights
} Beam;

// `own_sun` stays if it throws a beam. It may be NULL.
Beam beam_find(const Subject *subject, const Measures *measures, const Light *own_sun);
