// Every bounce in a packed frame. The solution for level layers knows nothing of wisps and volumes.
#pragma once

#include "fog/diffuse/solver.h"

// If the frame has scattering, gives it its tables' layout, the relief of its wisps and the diffuse
// light of its volumes. `solved` is that layout from an earlier solution; if NULL, this solves.
void brume_light_frame(BrumeSolver *solver, const BrumeProblem *problem,
                       const BrumeDiffuseData *solved, const BrumeFrame *frame, BrumePacked *packed,
                       BrumeVolumeData *volumes);

// The light that the level ground sends up, under the layers of a problem that has been solved.
void brume_ground_light(const BrumeSolver *solver, const BrumeProblem *problem, float light[3]);
