// The sky's light as it enters the top of the fog.
#pragma once

#include "fog/diffuse/legendre.h"
#include "fog/diffuse/problem.h"

typedef struct BrumeSkyModes {
    // By channel, mode of the azimuth, cosine or sine, and stream.
    double radiance[3][BRUME_TERMS][2][BRUME_STREAMS];
} BrumeSkyModes;

void brume_sky_modes(const BrumeProblem *problem, BrumeSkyModes *modes);

// One row of the sky as a panorama of `rows` by twice that, with no rotation left.
void brume_sky_row(const BrumeScattering *given, uint32_t row, uint32_t rows, BrumeVec4 *texels);
