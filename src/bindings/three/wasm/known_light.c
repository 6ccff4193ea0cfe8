#include "known_light.h"

#include "fog/diffuse/shapes.h"
#include "fog/diffuse/sky.h"
#include "fog/pack.h"

// A packer shows none of its own.
static BrumeSolver solver;
static BrumeRecords records;
static BrumeVec4 sky[BRUME_SKY_ROWS][2 * BRUME_SKY_ROWS];

static void solve(const BrumeProblem *problem, KnownLight *light) {
    if (problem->layer_count)
        brume_solve_problem(&solver, problem);
    brume_ground_light(&solver, problem, light->ground_light);
    for (uint32_t row = 0; row < BRUME_SKY_ROWS; row++)
        brume_sky_row(&problem->scattering, row, BRUME_SKY_ROWS, sky[row]);
    light->sky_version++;
}

bool find_known_light(const BrumeFrame *frame, KnownLight *light, BrumeError *error) {
    static uint64_t solved;
    light->has_halos = false;
    light->sky = **sky;
    light->known = light->peak_width = 0;
    if (!frame->glow)
        return true;
    BrumePacked packed;
    BrumeProblem problem;
    if (brume_pack_frame(frame, 0, &packed, &records, error) != BRUME_OK ||
        brume_read_problem(frame, &packed, &records, &problem, error) != BRUME_OK)
        return false;
    light->has_halos = (packed.extras & BRUME_EXTRA_HALOS) != 0;
    for (uint32_t i = 0; i < packed.phase_count; i++)
        light->peak_width += (float)(records.phases[i].peak_width / packed.phase_count);
    if (!(packed.features & (BRUME_FEATURE_MULTIPLE | BRUME_FEATURE_VOLUME_BOUNCES)))
        return true;
    light->known = 1;
    light->ground = brume_clamped(problem.scattering.ground - brume_dot(problem.up, frame->eye),
                                  -BRUME_FAR, BRUME_FAR);
    if (problem.hash != solved)
        solve(&problem, light);
    solved = problem.hash;
    return true;
}
