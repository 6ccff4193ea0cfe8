#include "fog/pack_volumes.h"

#include "fog/segment.h"
#include "fog/voxels.h"
#include "fog/wisps.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double least_half(const BrumeBody *body) {
    return fmin(fmin(body->half[0], body->half[1]), body->half[2]);
}

// The shader has the exponential and the rational model. The others are the first one's limits.
// Returns the density far inside.
static double pack_medium(const BrumeBody *body, BrumeShapeData *data) {
    const BrumeMedium *medium = &body->medium;
    double deepest = least_half(body) + body->volume.wisps.height;
    double sharpest = 1e6 / least_half(body), softest = 1e-5 / deepest;
    bool is_linear = medium->model == BRUME_MODEL_LINEAR;
    double rate = is_linear                               ? softest
                  : medium->model == BRUME_MODEL_CONSTANT ? sharpest
                                                          : medium->rate;
    data->rate = brume_clamped(rate, 1e-30, fmin(sharpest, BRUME_LARGEST));
    data->rate *= medium->model == BRUME_MODEL_RATIONAL ? -1.0f : 1.0f;
    return is_linear ? medium->rate / softest : medium->density;
}

double brume_cube_density(const BrumeBody *body) {
    BrumeShapeData data;
    const double density = pack_medium(body, &data);
    return density * fmin(fabsf(data.rate) * sqrt(brume_dot(body->half, body->half)), 1) *
           body->volume.voxels->filled;
}

static void pack_shape(const BrumeBody *body, const double eye[3], BrumeShapeData *data) {
    double away[3];
    for (int i = 0; i < 3; i++)
        away[i] = fmin(fmax(eye[i] - body->volume.center[i], -BRUME_FAR / 10), BRUME_FAR / 10);
    // A float cannot tell anything smaller from nothing, and would overflow on it.
    double least = fmax(1e-9 * sqrt(brume_dot(away, away)), 1e-12);
    float *const rows[3] = {data->to_x, data->to_y, data->to_z};
    for (int i = 0; i < 3; i++) {
        brume_copy_clamped(rows[i], body->axes[i], -1, 1);
        rows[i][3] = (float)brume_dot(body->axes[i], away);
        data->half_size[i] = brume_clamped(body->half[i], least, BRUME_FAR / 10);
        data->half_size[i] *= body->is_round[i] ? -1.0f : 1.0f;
    }
}

// The integral of the density along the line through the centre, without wisps.
static double column_through(BrumeBody body, const double direction[3]) {
    enum { STEPS = 16 };
    double unit[3], chord[2] = {0, HUGE_VAL}, sum = 0, last = least_half(&body);
    body.volume.wisps.height = 0;
    if (brume_normalize(direction, unit) == 0 ||
        !brume_body_chord(&body, body.volume.center, unit, chord))
        return 0;
    for (int step = 1; step <= STEPS; step++) {
        double point[3];
        for (int i = 0; i < 3; i++)
            point[i] = body.volume.center[i] + unit[i] * chord[1] * step / STEPS;
        double depth = brume_body_depth(&body, point);
        sum += brume_mean_density(&body.medium, last, depth);
        last = depth;
    }
    return 2 * sum * chord[1] / STEPS;
}

static BrumeVolumeData volume_data(const BrumeBody *body, const BrumeFrame *frame) {
    const BrumeVolume *volume = &body->volume;
    BrumeVolumeData data = {
        .wisps = brume_pack_wisps(&volume->wisps, (BrumeBand){0}, frame->eye, frame->time)};
    BrumeShapeData *shape = &data.shape;
    pack_shape(body, frame->eye, shape);
    shape->wisp_height = data.wisps.height;
    shape->wisp_size = data.wisps.size;
    double density = pack_medium(body, shape);
    data.medium.filled = volume->voxels ? volume->voxels->filled : 1;
    if (volume->carve) {
        shape->extinction =
            -brume_clamped(density / fmin(volume->density, BRUME_LARGEST), 1e-30, BRUME_LARGEST);
        return data;
    }
    double densest = 0;
    for (int c = 0; c < 3; c++)
        densest = fmax(densest, fmin(volume->extinction[c], 1e6));
    shape->extinction = brume_clamped(density * densest, 0, BRUME_LARGEST);
    shape->dimming = brume_clamped(volume->dimming, 0, 100);

    BrumeMediumData *medium = &data.medium;
    for (int c = 0; c < 3; c++)
        medium->tint[c] = densest > 0 ? brume_clamped(volume->extinction[c] / densest, 0, 1) : 1;
    medium->anisotropy = brume_clamped(volume->anisotropy, -0.999, 0.999);
    medium->droplets = (float)volume->droplets;
    brume_copy_clamped(medium->albedo, volume->albedo, 0, 1e3);
    brume_copy_clamped(medium->color, volume->color, 0, BRUME_BRIGHTEST);
    if (frame->scattering)
        medium->thickness = brume_clamped(
            column_through(*body, frame->sun_direction) / density * medium->filled, 0, BRUME_FAR);
    return data;
}

static uint32_t features_of(const BrumeVolumeData *data, const BrumePacked *packed,
                            const BrumeFrame *frame) {
    const BrumeShapeData *shape = &data->shape;
    const BrumeMediumData *medium = &data->medium;
    const float albedo = medium->albedo[0] + medium->albedo[1] + medium->albedo[2];
    return BRUME_FEATURE_VOLUMES | brume_sun_feature(&packed->data, medium->albedo) |
           (albedo > 0 && frame->lamp_count ? BRUME_FEATURE_LAMP_GLOW : 0) |
           (albedo > 0 && frame->scattering ? BRUME_FEATURE_VOLUME_BOUNCES : 0) |
           (brume_carves(shape) ? BRUME_FEATURE_CARVING : 0) |
           (shape->dimming > 0 ? BRUME_FEATURE_DIMMING : 0) | brume_tint_feature(medium->tint) |
           (shape->wisp_height > 0 ? BRUME_FEATURE_VOLUME_WISPS : 0) |
           (shape->rate < 0 ? BRUME_FEATURE_RATIONAL_VOLUMES : 0);
}

// The pass fills in the rest, since it knows the image. Returns whether there was room.
static bool add_voxels(BrumePacked *packed, uint32_t index, const BrumeBody *body,
                       BrumeVoxelData *data) {
    if (packed->voxel_count == BRUME_MAX_VOXEL_VOLUMES)
        return false;
    data->cube = (float)(BRUME_FIRST_VOXEL_CUBE + packed->voxel_count);
    for (int i = 0; i < 3; i++) {
        data->first[i] = (float)body->volume.first_texel[i];
        data->count[i] = (float)body->volume.texel_count[i];
    }
    packed->voxel_volumes[packed->voxel_count++] = index;
    packed->extras |= BRUME_EXTRA_VOXELS;
    return true;
}

static float distance2(const BrumeShapeData *data) {
    return data->to_x[3] * data->to_x[3] + data->to_y[3] * data->to_y[3] +
           data->to_z[3] * data->to_z[3];
}

// Those that carve come before the rest. Ties go by the bytes, so that the caller's order never
// shows.
static int nearer_first(const void *a, const void *b) {
    int carves = brume_carves(b) - brume_carves(a);
    if (carves)
        return carves;
    float first = distance2(a), second = distance2(b);
    return first != second ? (first > second) - (first < second)
                           : memcmp(a, b, sizeof(BrumeVolumeData));
}

static bool has_fog(const BrumeFrame *frame, const BrumePacked *packed) {
    bool has_some = packed->layer_count > 0;
    for (size_t i = 0; i < frame->volume_count && !has_some; i++)
        has_some = !frame->volumes[i].carve &&
                   brume_body(&frame->volumes[i]).medium.model != BRUME_MODEL_OFF;
    return has_some;
}

BrumeResult brume_pack_volumes(const BrumeFrame *frame, BrumePacked *packed,
                               BrumeVolumeData *volumes, BrumeError *error) {
    BrumeResult result = brume_check_volumes(frame->volumes, frame->volume_count, error);
    if (result != BRUME_OK || !has_fog(frame, packed))
        return result;
    size_t count = 0;
    for (size_t i = 0; i < frame->volume_count; i++) {
        const BrumeBody body = brume_body(&frame->volumes[i]);
        if (body.medium.model == BRUME_MODEL_OFF)
            continue;
        volumes[count] = volume_data(&body, frame);
        if (body.volume.voxels && !add_voxels(packed, (uint32_t)i, &body, &volumes[count].voxels))
            return brume_refuse(error, "more than %d volumes have voxels", BRUME_MAX_VOXEL_VOLUMES);
        const float *albedo = volumes[count].medium.albedo;
        packed->has_lit_volume |= albedo[0] + albedo[1] + albedo[2] > 0;
        packed->features |= features_of(&volumes[count++], packed, frame);
    }
    qsort(volumes, count, sizeof *volumes, nearer_first);
    packed->data.volume_count = (int)count;
    return BRUME_OK;
}
