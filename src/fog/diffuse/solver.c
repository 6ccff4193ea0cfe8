#include "fog/diffuse/solver.h"

#include "fog/diffuse/sky.h"
#include "fog/layer.h"
#include "fog/pack.h"
#include "fog/volume.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

BrumeResult brume_solver_create(BrumeSolver **solver, BrumeError *error) {
    if (!solver)
        return brume_refuse(error, "solver is NULL");
    *solver = brume_allocate(sizeof **solver, error);
    return *solver ? BRUME_OK : BRUME_ERROR_MEMORY;
}

void brume_solver_destroy(BrumeSolver *solver) {
    free(solver);
}

// Light is solved in units of its brightest source, so that any light fits half floats.
static void solve_channel(BrumeSolver *solver, const BrumeProblem *problem,
                          const BrumeSkyModes *sky, int channel) {
    BrumeOrdinates *ordinates = &solver->ordinates;
    double unit = fmax(problem->sun[channel], 1e-25);
    for (int i = 0; i < BRUME_STREAMS; i++)
        unit = fmax(unit, sky->radiance[channel][0][0][i]);
    for (int m = 0; m < BRUME_TERMS; m++)
        for (int part = 0; part < 2; part++)
            for (int i = 0; i < BRUME_STREAMS; i++)
                ordinates->sky[m][part][i] = sky->radiance[channel][m][part][i] / unit;
    ordinates->sun = problem->sun[channel] / unit;
    ordinates->sun_cosine = problem->sun_cosine;
    ordinates->ground_albedo = problem->scattering.ground_color[channel];
    brume_scale_cells(problem, &solver->slab, channel, ordinates->cells);
    brume_solve_ordinates(ordinates, solver->slab.mode_count, solver->moments);
    brume_fill_tables(problem, &solver->slab, &solver->basis, solver->moments, channel,
                      ordinates->sun, &solver->tables);
    solver->data.unit[channel] = (float)(unit / (BRUME_STORED_ONE * BRUME_STORED_ONE));
}

void brume_solve_problem(BrumeSolver *solver, const BrumeProblem *problem) {
    if (solver->hash == problem->hash)
        return;
    if (solver->hash == 0)
        brume_basis_init(&solver->basis);
    solver->hash = problem->hash;
    brume_copy_clamped(solver->data.up, problem->up, -1, 1);
    brume_copy_clamped(solver->data.sunward, problem->sunward, -1, 1);
    brume_copy_clamped(solver->data.sideways, problem->sideways, -1, 1);
    brume_cut_slab(problem, &solver->slab, &solver->data);
    brume_basis_aim(&solver->basis, problem->sun_cosine);
    BrumeSkyModes sky;
    brume_sky_modes(problem, &sky);
    for (int channel = 0; channel < 3; channel++)
        solve_channel(solver, problem, &sky, channel);
}

BrumeResult brume_solve(BrumeSolver *solver, const BrumeFrame *frame, BrumeError *error) {
    if (!solver)
        return brume_refuse(error, "solver is NULL");
    BrumeResult result = brume_check_struct(frame, "frame", error);
    if (result != BRUME_OK)
        return result;
    BrumeFrame own = *frame;
    own.lamp_count = 0;
    BrumePacked checked;
    BrumeProblem problem;
    if ((result = brume_pack_frame(&own, 0, &checked, &solver->records, error)) != BRUME_OK ||
        (result = brume_read_problem(&own, &checked, &solver->records, &problem, error)) !=
            BRUME_OK)
        return result;
    if (problem.layer_count)
        brume_solve_problem(solver, &problem);

    solver->problem = problem;
    solver->problem.scattering.sky = NULL;
    solver->layer_count = own.layer_count;
    for (size_t i = 0; i < own.layer_count; i++)
        solver->layers[i] = brume_unit_layer(&own.layers[i]);
    solver->volume_count = own.volume_count;
    for (size_t i = 0; i < own.volume_count; i++)
        solver->volumes[i] = own.volumes[i];
    solver->phase_count = checked.phase_count;
    memcpy(solver->phases, solver->records.phases, checked.phase_count * sizeof *solver->phases);
    solver->land = own.land;
    solver->time = own.time;
    solver->bouncing = problem.layer_count ? brume_bouncing_layers(own.layers, own.layer_count) : 0;
    bool has_sun = brume_normalize(own.sun_direction, solver->sun_direction) > 0;
    for (int c = 0; c < 3; c++)
        solver->sun_irradiance[c] = has_sun ? own.sun_irradiance[c] * checked.data.sun_arrives : 0;
    return BRUME_OK;
}
