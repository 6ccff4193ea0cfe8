#include "fog/pack_land.h"

#include "fog/land.h"

#include <math.h>

// (2) of docs/land.md: the density times the depth by which a stretch may miss the land.
#define TOLERANCE 0.004

// What a layer's fog reaches within the land's relief.
static double density_of(const BrumeLayerData *layer, BrumeModel model, double relief) {
    const float *extinction = layer->extinction;
    double density = model == BRUME_MODEL_LINEAR ? layer->rate * relief / 4 : layer->density;
    return density * fmaxf(extinction[0], fmaxf(extinction[1], extinction[2]));
}

void brume_pack_land(const BrumeFrame *frame, BrumePacked *packed) {
    const BrumeLand *land = frame->land;
    if (!(packed->extras & BRUME_EXTRA_LAND))
        return;
    BrumeLandData *data = &packed->data.land;
    double away[3];
    for (int i = 0; i < 3; i++)
        away[i] = frame->eye[i] - land->origin[i];
    for (int axis = 0; axis < 2; axis++) {
        float *row = axis ? data->to_v : data->to_u;
        brume_copy_clamped(row, land->to_map[axis], -BRUME_FAR, BRUME_FAR);
        row[3] = brume_clamped(brume_dot(land->to_map[axis], away), -BRUME_FAR, BRUME_FAR);
    }
    data->last_u = (float)(land->size[0] - 1);
    data->last_v = (float)(land->size[1] - 1);
    double offset = brume_dot(land->origin, land->up) - brume_land_height(land, frame->eye);
    data->offset = (float)offset;
    data->lowest = (float)(land->lowest + offset);
    data->highest = (float)(land->highest + offset);
    data->steepest = (float)land->steepest;

    double error = 1 / BRUME_LARGEST; // in density times depth, for a step of 1
    for (uint32_t i = 0; i < packed->layer_count; i++) {
        const BrumeLayerData *layer = &packed->data.layers[i];
        double density = density_of(layer, packed->models[i], land->highest - land->lowest);
        error = fmax(error, fabsf(layer->follow) * density * land->curvature / 12);
    }
    double step = fmin(fmax(sqrt(TOLERANCE / error), land->width / 400), land->width / 32);
    data->step = (float)step * packed->data.wisp_step;
    data->growth = 0.02f * packed->data.wisp_step;
}
