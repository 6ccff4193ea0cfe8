// The phase function of water droplets, by Mie's series. docs/glow.md derives it.
#pragma once

#include "brume/internal/frame_layout.h"
#include "fog/common.h"

#define BRUME_MIE_BINS 88
#define BRUME_PHASE_MOMENTS 96

// The light that droplets scatter to each of a table's angles, in narrow ranges of their size over
// the wavelength. Each range is found when it is first needed. Start from zero.
typedef struct BrumeMie {
    bool is_known[BRUME_MIE_BINS];
    float intensities[BRUME_MIE_BINS][BRUME_PHASE_TEXELS];
} BrumeMie;

typedef struct BrumePhase {
    double diameter;
    BrumeVec4 texels[BRUME_PHASE_TEXELS];
    double moments[BRUME_PHASE_MOMENTS]; // Legendre's, of green light
    // As two lobes: the share that diffraction barely turns, its width, and the rest's mean cosine.
    double peak, peak_width, anisotropy;
} BrumePhase;

// Does nothing if `phase` has that diameter already.
void brume_find_phase(BrumeMie *mie, double diameter, BrumePhase *phase);
// As the shaders read it.
void brume_read_phase(const BrumePhase *phase, double cosine, double value[3]);
