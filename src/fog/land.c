#include "fog/land.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// Of the cosine between two axes, which may have been typed with a few digits.
#define SQUARE 1e-3

static BrumeResult check_desc(const BrumeLandDesc *desc, const double up[3], BrumeError *error) {
    if (desc->width < 2 || desc->height < 2 || desc->width > BRUME_MAX_LAND_SIDE ||
        desc->height > BRUME_MAX_LAND_SIDE)
        return brume_refuse(error, "the land is %ux%u, but each side must be from 2 to %d",
                            (unsigned)desc->width, (unsigned)desc->height, BRUME_MAX_LAND_SIDE);
    if (!desc->heights)
        return brume_refuse(error, "heights is NULL");
    if (!brume_within(desc->origin, 3, -DBL_MAX, DBL_MAX) ||
        !brume_within(desc->up, 3, -DBL_MAX, DBL_MAX))
        return brume_refuse(error, "origin and up must be finite");
    double u[3], v[3];
    const double steps[2] = {brume_normalize(desc->u_step, u), brume_normalize(desc->v_step, v)};
    if (!brume_within(steps, 2, 1 / BRUME_FAR, BRUME_FAR))
        return brume_refuse(error, "u_step and v_step must be finite and not zero");
    if (fabs(brume_dot(u, v)) + fabs(brume_dot(u, up)) + fabs(brume_dot(v, up)) > SQUARE)
        return brume_refuse(error, "u_step, v_step and up must be at right angles");
    for (size_t i = 0; i < (size_t)desc->width * desc->height; i++)
        if (!(fabsf(desc->heights[i]) <= BRUME_FAR))
            return brume_refuse(error, "heights must be finite: sample %zu, %zu", i % desc->width,
                                i / desc->width);
    return BRUME_OK;
}

static void measure(BrumeLand *land, const double steps[2]) {
    const size_t strides[2] = {1, land->size[0]};
    double squares = DBL_MIN, fourths = 0, steepest = 0;
    land->lowest = land->highest = land->heights[0];
    for (size_t i = 0; i < (size_t)land->size[0] * land->size[1]; i++) {
        const size_t place[2] = {i % land->size[0], i / land->size[0]};
        double own = land->heights[i], slope = 0;
        land->lowest = own < land->lowest ? own : land->lowest;
        land->highest = own > land->highest ? own : land->highest;
        for (int axis = 0; axis < 2; axis++) {
            if (place[axis] == 0)
                continue;
            double rise = own - land->heights[i - strides[axis]];
            slope += rise * rise / (steps[axis] * steps[axis]);
            if (place[axis] == land->size[axis] - 1)
                continue;
            double bend =
                (land->heights[i + strides[axis]] - own - rise) / (steps[axis] * steps[axis]);
            squares += bend * bend;
            fourths += bend * bend * bend * bend;
        }
        steepest = slope > steepest ? slope : steepest;
    }
    land->steepest = sqrt(steepest);
    // Weighted by itself, so that a flat sea does not hide an island's.
    land->curvature = sqrt(fourths / squares);
}

BrumeResult brume_land_create(const BrumeLandDesc *desc, BrumeLand **land, BrumeError *error) {
    if (!land)
        return brume_refuse(error, "land is NULL");
    *land = NULL;
    BrumeResult result = brume_check_struct(desc, "desc", error);
    if (result != BRUME_OK)
        return result;
    double up[3];
    if (brume_normalize(desc->up, up) == 0)
        up[1] = 1;
    if ((result = check_desc(desc, up, error)) != BRUME_OK)
        return result;
    const size_t bytes = sizeof(float) * desc->width * desc->height;
    BrumeLand *made = brume_allocate(sizeof *made + bytes, error);
    if (!made)
        return BRUME_ERROR_MEMORY;
    made->size[0] = desc->width;
    made->size[1] = desc->height;
    memcpy(made->origin, desc->origin, sizeof made->origin);
    memcpy(made->up, up, sizeof up);
    memcpy(made->heights, desc->heights, bytes);
    double steps[2];
    for (int axis = 0; axis < 2; axis++) {
        steps[axis] = brume_normalize(axis ? desc->v_step : desc->u_step, made->to_map[axis]);
        for (int i = 0; i < 3; i++)
            made->to_map[axis][i] /= steps[axis];
    }
    made->cell = fmin(steps[0], steps[1]);
    made->width = hypot(steps[0] * (desc->width - 1), steps[1] * (desc->height - 1));
    measure(made, steps);
    *land = made;
    return BRUME_OK;
}

void brume_land_destroy(BrumeLand *land) {
    free(land);
}

double brume_land_height(const BrumeLand *land, const double point[3]) {
    double offset[3], within[2];
    size_t first[2];
    for (int i = 0; i < 3; i++)
        offset[i] = point[i] - land->origin[i];
    for (int axis = 0; axis < 2; axis++) {
        double place = fmin(fmax(brume_dot(land->to_map[axis], offset), 0), land->size[axis] - 1);
        first[axis] = (size_t)fmin(place, land->size[axis] - 2);
        within[axis] = place - (double)first[axis];
    }
    const float *near = land->heights + first[1] * land->size[0] + first[0];
    const float *far = near + land->size[0];
    double a = near[0] + within[0] * ((double)near[1] - near[0]);
    double b = far[0] + within[0] * ((double)far[1] - far[0]);
    return brume_dot(land->origin, land->up) + a + within[1] * (b - a);
}

double brume_following(const BrumeLayer *layer, const BrumeLand *land) {
    bool has_boundary = layer->model != BRUME_MODEL_OFF &&
                        !(brume_model_info(layer->model)->traits & BRUME_TRAIT_NO_TOP);
    return land && has_boundary ? layer->follow * brume_dot(layer->plane, land->up) : 0;
}
