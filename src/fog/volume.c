// The numbers are those of docs/shapes.md.
#include "fog/volume.h"

#include "fog/layer.h"
#include "fog/voxels.h"

#include <float.h>
#include <math.h>
#include <string.h>

// The fields that the two share.
static BrumeLayer as_layer(const BrumeVolume *volume) {
    BrumeLayer layer = BRUME_LAYER_INIT;
    layer.model = volume->model;
    layer.density = volume->density;
    layer.sharpness = volume->sharpness;
    memcpy(layer.color, volume->color, sizeof layer.color);
    memcpy(layer.extinction, volume->extinction, sizeof layer.extinction);
    memcpy(layer.albedo, volume->albedo, sizeof layer.albedo);
    layer.anisotropy = volume->anisotropy;
    layer.dimming = volume->dimming;
    layer.wisps = volume->wisps;
    layer.droplets = volume->droplets;
    return layer;
}

static double quaternion_length(const double q[4]) {
    return hypot(hypot(q[0], q[1]), hypot(q[2], q[3]));
}

BrumeResult brume_volume_check(const BrumeVolume *volume, BrumeError *error) {
    BrumeResult result = brume_check_struct(volume, "the volume", error);
    if (result != BRUME_OK)
        return result;
    if ((unsigned)volume->model > BRUME_MODEL_EXPONENTIAL)
        return brume_refuse(error, "model must be off, constant, linear, rational or exponential");
    if (volume->model == BRUME_MODEL_OFF)
        return BRUME_OK;
    if ((unsigned)volume->shape > BRUME_SHAPE_CYLINDER)
        return brume_refuse(error, "shape is %d, which is no BrumeShape", (int)volume->shape);
    if (!brume_within(volume->center, 3, -DBL_MAX, DBL_MAX))
        return brume_refuse(error, "center must be finite");
    if (!brume_within(volume->size, 3, DBL_MIN, DBL_MAX))
        return brume_refuse(error, "size must be finite and above 0");
    double length = quaternion_length(volume->rotation);
    if (!brume_within(&length, 1, DBL_MIN, DBL_MAX))
        return brume_refuse(error, "rotation must be finite and not zero");
    const BrumeLayer layer = as_layer(volume);
    return brume_layer_check(&layer, error);
}

BrumeResult brume_check_volumes(const BrumeVolume *volumes, size_t count, BrumeError *error) {
    if (count > BRUME_MAX_VOLUMES)
        return brume_refuse(error, "volume_count is %zu, above %d", count, BRUME_MAX_VOLUMES);
    BrumeResult result = count ? brume_check_struct(volumes, "volumes", error) : BRUME_OK;
    for (size_t i = 0; i < count && result == BRUME_OK; i++)
        if ((result = brume_volume_check(&volumes[i], error)) != BRUME_OK)
            brume_report_within(error, "volumes", i);
    return result;
}

static void find_axes(const double rotation[4], double axes[3][3]) {
    double length = quaternion_length(rotation), w = rotation[3] / length, v[3];
    for (int i = 0; i < 3; i++)
        v[i] = rotation[i] / length;
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        axes[i][i] = 1 - 2 * (v[j] * v[j] + v[k] * v[k]);
        axes[i][j] = 2 * (v[i] * v[j] + w * v[k]);
        axes[i][k] = 2 * (v[i] * v[k] - w * v[j]);
    }
}

BrumeBody brume_body(const BrumeVolume *volume) {
    BrumeBody body = {*volume, .radius = HUGE_VAL};
    if (volume->model == BRUME_MODEL_OFF || (volume->carve && volume->density == 0))
        return body;
    const BrumeLayer layer = as_layer(volume);
    body.medium = brume_medium(&layer, BRUME_LARGEST);
    find_axes(volume->rotation, body.axes);
    for (int i = 0; i < 3; i++) {
        body.half[i] = fmin(fmax(volume->size[i] / 2, 1 / BRUME_LARGEST), BRUME_FAR);
        body.is_round[i] = volume->shape == BRUME_SHAPE_ELLIPSOID ||
                           (volume->shape == BRUME_SHAPE_CYLINDER && i != 1);
        body.radius = fmin(body.radius, body.is_round[i] ? body.half[i] : HUGE_VAL);
    }
    return body;
}

static void in_own_axes(const BrumeBody *body, const double point[3], double own[3]) {
    double offset[3];
    for (int i = 0; i < 3; i++)
        offset[i] = point[i] - body->volume.center[i];
    for (int i = 0; i < 3; i++)
        own[i] = brume_dot(body->axes[i], offset);
}

// (1)
double brume_body_depth(const BrumeBody *body, const double point[3]) {
    double q[3], depth = HUGE_VAL, round = 0;
    in_own_axes(body, point, q);
    for (int i = 0; i < 3; i++) {
        if (body->is_round[i])
            round += (q[i] / body->half[i]) * (q[i] / body->half[i]);
        else
            depth = fmin(depth, body->half[i] - fabs(q[i]));
    }
    return fmin(depth, body->radius * (1 - sqrt(round)));
}

double brume_body_voxel(const BrumeBody *body, const double point[3]) {
    if (!body->volume.voxels)
        return 1;
    double place[3];
    in_own_axes(body, point, place);
    for (int i = 0; i < 3; i++)
        place[i] = 0.5 + 0.5 * place[i] / body->half[i];
    return brume_voxels_read(body->volume.voxels, place);
}

double brume_body_cell(const BrumeBody *body) {
    double cell = HUGE_VAL;
    for (int i = 0; i < 3 && body->volume.voxels; i++)
        cell = fmin(cell, 2 * body->half[i] / body->volume.voxels->size[i]);
    return cell;
}

double brume_volume_depth(const BrumeVolume *volume, const double point[3]) {
    BrumeVolume own = *volume;
    own.model = BRUME_MODEL_CONSTANT;
    own.carve = 0;
    const BrumeBody body = brume_body(&own);
    return brume_body_depth(&body, point);
}

bool brume_body_chord(const BrumeBody *body, const double origin[3], const double unit[3],
                      double between[2]) {
    double q[3], u[3] = {0}, v[3] = {0}, margin = body->volume.wisps.height;
    in_own_axes(body, origin, q);
    for (int i = 0; i < 3; i++) {
        double d = brume_dot(body->axes[i], unit);
        if (body->is_round[i]) {
            u[i] = q[i] / body->half[i];
            v[i] = d / body->half[i];
            continue;
        }
        double ahead = d < 0 ? -q[i] : q[i], slope = fmax(fabs(d), 1e-100);
        between[0] = fmax(between[0], (-body->half[i] - margin - ahead) / slope);
        between[1] = fmin(between[1], (body->half[i] + margin - ahead) / slope);
    }
    double curvature = fmax(brume_dot(v, v), 1e-200), nearest = -brume_dot(u, v) / curvature;
    for (int i = 0; i < 3; i++)
        u[i] += nearest * v[i];
    double outer = 1 + margin / body->radius;
    double half = sqrt(fmax(outer * outer - brume_dot(u, u), 0) / curvature);
    between[0] = fmax(between[0], nearest - half);
    between[1] = fmin(between[1], nearest + half);
    return between[0] < between[1];
}
