// The inside of a BrumeSolver.
#pragma once

#include "fog/diffuse/tables.h"
#include "fog/packed.h"

#include <brume/scattering.h>

struct BrumeSolver {
    // The solution. Its weights are left to whoever orders the layers.
    uint64_t hash; // of its problem; 0 for none yet
    BrumeDiffuseData data;
    BrumeDiffuseTables tables;

    // What brume_solve was last given.
    BrumeProblem problem;
    size_t layer_count;
    BrumeLayer layers[BRUME_MAX_LAYERS];
    size_t volume_count;
    BrumeVolume volumes[BRUME_MAX_VOLUMES];
    size_t phase_count;
    BrumePhase phases[BRUME_PHASE_SLOTS];
    const BrumeLand *land;
    double time;
    uint32_t bouncing;
    double sun_direction[3], sun_irradiance[3];

    // Room to work in.
    BrumeRecords records;
    BrumeTableBasis basis;
    BrumeSlab slab;
    BrumeOrdinates ordinates;
    BrumeMoments moments[BRUME_LEVELS];
};

// Brings the solution up to date with a problem that has layers.
void brume_solve_problem(BrumeSolver *solver, const BrumeProblem *problem);
