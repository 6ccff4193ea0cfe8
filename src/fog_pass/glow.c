#include "fog_pass/glow.h"

#include "fog/diffuse/shapes.h"
#include "fog/diffuse/sky.h"
#include "fog_pass/unproject.h"

#include <math.h>

void brume_begin_glow(BrumePass *pass, VkCommandBuffer commands, BrumeSlot *slot,
                      const BrumeFrame *frame, const BrumeProblem *problem) {
    BrumeHaloData *halos = &slot->halos;
    *halos = (BrumeHaloData){0};
    if (!(slot->frame.extras & BRUME_EXTRA_HALOS))
        return;
    for (uint32_t i = 0; i < slot->frame.phase_count; i++)
        halos->peak_width += (float)(pass->records.phases[i].peak_width / slot->frame.phase_count);
    if (!(slot->frame.features & (BRUME_FEATURE_MULTIPLE | BRUME_FEATURE_VOLUME_BOUNCES)))
        return;
    // The sky's shadows have taken the rest of that light out of the fog.
    halos->known = frame->sky_shadows ? fmaxf(1 - frame->sky_shadows->strength, 1e-6f) : 1;
    halos->ground = brume_clamped(problem->scattering.ground - brume_dot(problem->up, frame->eye),
                                  -BRUME_FAR, BRUME_FAR);
    brume_ground_light(&pass->solver, problem, halos->ground_light);
    for (uint32_t row = 0; row < BRUME_SKY_ROWS; row++) {
        BrumeVec4 texels[2 * BRUME_SKY_ROWS];
        brume_sky_row(&problem->scattering, row, BRUME_SKY_ROWS, texels);
        brume_upload(&pass->device, commands, &slot->resources.of[BRUME_RECORDS],
                     BRUME_SKY_AT * sizeof *texels + row * sizeof texels, texels, sizeof texels);
    }
}

BrumeHaloData brume_lay_glow(BrumeHaloData halos, const BrumeImages *images) {
    const double sides[2] = {images->viewport.extent.width, images->viewport.extent.height};
    const double most[2] = {BRUME_GLOW_COLUMNS, BRUME_GLOW_ROWS};
    const double stride = ceil(fmax(sides[0] / most[0], sides[1] / most[1]));
    const BrumeMatrix to_clip = brume_to_clip(images);
    for (int axis = 0; axis < 2; axis++) {
        // The image has two texels for each cell, and one to spare.
        double cells = ceil(sides[axis] / stride), texels = 2 * most[axis] + 1;
        double flip = axis == 1 && images->flip_y ? -1 : 1;
        for (int i = 0; i < 4; i++)
            (axis ? halos.to_v : halos.to_u)[i] =
                (float)((flip * to_clip.at[axis][i] + to_clip.at[3][i]) * sides[axis] / stride /
                        texels);
        halos.cells[axis] = (int)cells;
        halos.last[axis] = (float)((2 * cells - 0.5) / texels);
    }
    for (int i = 0; i < 4; i++)
        halos.to_w[i] = (float)to_clip.at[3][i];
    halos.cells[2] = (int)stride;
    halos.last[2] = 1;
    return halos;
}
