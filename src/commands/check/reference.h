// The fog by brute force, in double, to hold the shaders against.
#pragma once

#include "base/vector.h"
#include "commands/check/fixture.h"

#include <brume/scattering.h>

// The integral of brume_density along a segment. It uses no antiderivative.
double reference_optical_depth(const BrumeLayer *layer, Vec3 from, Vec3 to);

typedef struct Reference {
    double transmittance[3], inscatter[3];
} Reference;

// Sums the light that each short step scatters toward the eye. `position` is a pixel of the pass's
// input, and `shadows` holds the frame's shadow map, if it has one. Only the optical depths come
// from the library, whose own check is reference_optical_depth. Steps suit scenes of about 100
// units.
Reference reference_pixel(const BrumeFrame *frame, const float position[4], const float *shadows);

// The same by brume_ray_light, which has every bounce and droplets, and no shadows or lamps.
Reference reference_bounced(const BrumeSolver *solver, const BrumeFrame *frame,
                            const float position[4]);

// A lamp's irradiance at a point, before the fog.
double reference_lamp_falloff(const BrumeLamp *lamp, Vec3 point);
