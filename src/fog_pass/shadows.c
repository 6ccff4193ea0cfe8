#include "fog_pass/shadows.h"

#include "fog_pass/matrices.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

_Static_assert(BRUME_LAMP_MAP_SLOTS == BRUME_MAX_LAMP_MAPS &&
                   BRUME_SKY_MAPS == BRUME_SKY_DIRECTIONS &&
                   BRUME_SKY_BALLS == BRUME_MAX_SKY_CASCADES,
               "the public header and the shaders disagree");

static bool are_within(const float *values, size_t count, float low, float high) {
    for (size_t i = 0; i < count; i++)
        if (!(values[i] >= low && values[i] <= high))
            return false;
    return true;
}

static bool are_finite(const float *values, size_t count) {
    return are_within(values, count, (float)-BRUME_LARGEST, (float)BRUME_LARGEST);
}

static BrumeResult check_sun(const BrumeShadowMap *map, BrumeError *error) {
    BrumeResult result = brume_check_struct(map, "shadow_map", error);
    if (result != BRUME_OK)
        return result;
    if (!map->view == !map->view_2d)
        return brume_refuse(error, map->view ? "give either shadow_map.view or view_2d"
                                             : "shadow_map.view is null");
    if (map->view_2d && (map->cascade_count > 1 || map->tint))
        return brume_refuse(
            error, "shadow_map.view_2d holds one cascade and takes no tint: give an array as view");
    if (map->cascade_count < 1 || map->cascade_count > BRUME_MAX_CASCADES)
        return brume_refuse(error, "shadow_map.cascade_count is %u, not from 1 to %d",
                            (unsigned)map->cascade_count, BRUME_MAX_CASCADES);
    for (uint32_t c = 0; c < map->cascade_count && result == BRUME_OK; c++) {
        char name[48];
        (void)snprintf(name, sizeof name, "shadow_map.to_shadow[%u]", (unsigned)c);
        result = are_within(map->to_shadow[c], 16, -FLT_MAX, FLT_MAX)
                     ? brume_check_affine(map->to_shadow[c], name, error)
                     : brume_refuse(error, "%s is not finite", name);
    }
    return result;
}

static void pack_sun(const BrumeShadowMap *map, BrumeShadowData *data) {
    enum { U = 12, V = 13 }; // of the translation
    for (uint32_t c = 0; c < BRUME_MAX_CASCADES; c++) {
        for (int i = 0; i < 16 && c < map->cascade_count; i++)
            data->to_shadow[c][i] = map->to_shadow[c][i] - (i == U || i == V ? 0.5f : 0);
        if (c >= map->cascade_count)
            data->to_shadow[c][U] = 2; // no point lies in it
    }
    data->shadow_sign = map->reversed ? -1 : 1;
}

static BrumeResult check_lamps(const BrumeLampShadows *lamps, BrumeError *error) {
    BrumeResult result = brume_check_struct(lamps, "lamp_shadows", error);
    if (result != BRUME_OK)
        return result;
    if (lamps->map_count > BRUME_MAX_LAMP_MAPS)
        return brume_refuse(error, "lamp_shadows.map_count is %zu, above %d", lamps->map_count,
                            BRUME_MAX_LAMP_MAPS);
    if (!lamps->view)
        return brume_refuse(error, "lamp_shadows.view is null");
    return lamps->map_count ? brume_check_struct(lamps->maps, "lamp_shadows.maps", error)
                            : BRUME_OK;
}

static BrumeResult check_sky(const BrumeSkyShadows *sky, BrumeError *error) {
    BrumeResult result = brume_check_struct(sky, "sky_shadows", error);
    if (result != BRUME_OK)
        return result;
    if (!are_within(&sky->strength, 1, 0, 1))
        return brume_refuse(error, "sky_shadows.strength must be from 0 to 1");
    if (!are_finite(sky->up, 3) || !are_finite(&sky->turn, 1) || !are_finite(&sky->peer_radius, 1))
        return brume_refuse(error, "sky_shadows.up, turn and peer_radius must be finite");
    if (sky->cascade_count < 1 || sky->cascade_count > BRUME_MAX_SKY_CASCADES)
        return brume_refuse(error, "sky_shadows.cascade_count is %u, not from 1 to %d",
                            (unsigned)sky->cascade_count, BRUME_MAX_SKY_CASCADES);
    for (uint32_t c = 0; c < sky->cascade_count; c++) {
        const float *ball = sky->balls[c], *core = sky->cores[c];
        if (!are_finite(ball, 4) || ball[3] < 1 / BRUME_LARGEST)
            return brume_refuse(
                error, "sky_shadows.balls[%u] must be finite, with a radius above 0", (unsigned)c);
        float apart = hypotf(hypotf(core[0] - ball[0], core[1] - ball[1]), core[2] - ball[2]);
        if (core[3] != 0 && !(core[3] >= 1 / BRUME_LARGEST && apart + core[3] <= 1.01f * ball[3]))
            return brume_refuse(
                error, "sky_shadows.cores[%u] must lie within its ball, or have a radius of 0",
                (unsigned)c);
        if (!are_within(&sky->fades[c], 1, 0, 1))
            return brume_refuse(error, "sky_shadows.fades[%u] must be from 0 to 1", (unsigned)c);
    }
    return BRUME_OK;
}

static BrumeSkyBall ball_data(const BrumeSkyShadows *sky, uint32_t c) {
    // In sixteenths of a step along the spiral: each ball's directions halve a gap between others.
    static const float phases[BRUME_SKY_BALLS] = {9, 1, 13, 5, 11, 3, 15, 7};
    const float *ball = sky->balls[c], *core = sky->cores[c][3] > 0 ? sky->cores[c] : ball;
    return (BrumeSkyBall){.centre = {ball[0], ball[1], ball[2]},
                          .scale = 1 / ball[3],
                          .core = {core[0], core[1], core[2]},
                          .core_scale = 1 / core[3],
                          .phase = phases[c] / 16,
                          .weight = 1 - sky->fades[c],
                          .first_layer = (float)(c * BRUME_SKY_DIRECTIONS)};
}

// Smallest first, by insertion.
static void pack_balls(const BrumeSkyShadows *sky, BrumeSkyBall balls[BRUME_SKY_BALLS]) {
    for (uint32_t c = 0; c < sky->cascade_count; c++) {
        const BrumeSkyBall ball = ball_data(sky, c);
        uint32_t at = c;
        for (; at > 0 && balls[at - 1].scale < ball.scale; at--)
            balls[at] = balls[at - 1];
        balls[at] = ball;
    }
    for (uint32_t c = 1; c < sky->cascade_count; c++)
        balls[c].is_peer =
            balls[c].scale == balls[c - 1].scale || balls[c].scale * sky->peer_radius > 1;
}

// With +Y up and no turn, east is +X and south +Z.
static BrumeSkyShadowData sky_data(const BrumeSkyShadows *sky) {
    double up[3], east[3] = {0};
    if (brume_normalize((const double[]){sky->up[0], sky->up[1], sky->up[2]}, up) == 0)
        up[1] = 1;
    east[fabs(up[0]) < 0.9 ? 0 : 1] = 1;
    double rise = brume_dot(east, up);
    brume_normalize(
        (const double[]){east[0] - rise * up[0], east[1] - rise * up[1], east[2] - rise * up[2]},
        east);
    double cosine = cos((double)sky->turn), sine = sin((double)sky->turn);
    BrumeSkyShadowData data = {.east[3] = sky->strength, .up[3] = (float)sky->cascade_count};
    for (int i = 0; i < 3; i++) {
        int next = (i + 1) % 3, last = (i + 2) % 3;
        double south = east[next] * up[last] - east[last] * up[next];
        data.east[i] = (float)(cosine * east[i] + sine * south);
        data.up[i] = (float)up[i];
        data.south[i] = (float)(cosine * south - sine * east[i]);
    }
    pack_balls(sky, data.balls);
    return data;
}

BrumeResult brume_read_shadows(const BrumeFrame *frame, BrumeShadows *shadows, BrumeError *error) {
    *shadows = (BrumeShadows){0};
    BrumeResult result = frame->shadow_map ? check_sun(frame->shadow_map, error) : BRUME_OK;
    if (result == BRUME_OK && frame->lamp_shadows)
        result = check_lamps(frame->lamp_shadows, error);
    if (result == BRUME_OK && frame->sky_shadows)
        result = check_sky(frame->sky_shadows, error);
    if (result != BRUME_OK)
        return result;
    if (frame->sky_shadows && !frame->sky_shadows->view)
        return brume_refuse(error, "sky_shadows.view is null");
    shadows->sun = frame->shadow_map ? *frame->shadow_map : shadows->sun;
    shadows->lamps = frame->lamp_shadows ? *frame->lamp_shadows : shadows->lamps;
    shadows->sky = frame->sky_shadows ? *frame->sky_shadows : shadows->sky;
    pack_sun(&shadows->sun, &shadows->data);
    shadows->data.sky = sky_data(&shadows->sky);
    return BRUME_OK;
}

static BrumeResult check_map(const BrumeLampMap *map, int lamp_count, BrumeError *error) {
    if (map->lamp >= (uint32_t)lamp_count)
        return brume_refuse(error, "lamp is %u, and the frame has %d", (unsigned)map->lamp,
                            lamp_count);
    if (!are_within(&map->strength, 1, 0, 1))
        return brume_refuse(error, "strength must be from 0 to 1");
    if (!are_finite(map->to_cube, 9) || !are_finite(map->corner, 3) || !are_finite(map->step, 3))
        return brume_refuse(error, "to_cube, corner and step must be finite");
    if (!are_finite(map->depth, 2) || map->depth[1] == 0)
        return brume_refuse(error, "depth must be finite, and depth[1] not 0");
    if (!are_within(map->size, 2, 1e-6f, 1))
        return brume_refuse(error, "size must be above 0 and at most 1");
    return BRUME_OK;
}

static BrumeLampMapData map_data(const BrumeLampMap *map) {
    BrumeLampMapData data = {.step = {map->step[0], map->step[1], map->step[2]},
                             .strength = map->strength,
                             .far_depth = map->depth[0],
                             .depth_scale = map->depth[1],
                             .width = map->size[0],
                             .height = map->size[1]};
    float *rows[] = {data.to_x, data.to_y, data.to_z};
    bool is_identity = are_within(map->to_cube, 9, 0, 0);
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++)
            rows[row][column] =
                is_identity ? (float)(row == column) : map->to_cube[3 * column + row];
        rows[row][3] = map->corner[row];
    }
    return data;
}

BrumeResult brume_pack_shadows(const BrumeShadows *shadows, BrumePacked *packed,
                               BrumeRecords *records, BrumeError *error) {
    for (size_t i = 0; i < shadows->lamps.map_count; i++) {
        const BrumeLampMap map = shadows->lamps.maps[i];
        BrumeResult result = check_map(&map, packed->data.lamp_count, error);
        if (result == BRUME_OK && records->lamps[map.lamp].map > 0)
            result = brume_refuse(error, "lamp is %u, which has a map already", (unsigned)map.lamp);
        if (result != BRUME_OK) {
            brume_report_within(error, "lamp_shadows.maps", i);
            return result;
        }
        records->maps[i] = map_data(&map);
        records->lamps[map.lamp].map = (float)(i + 1);
    }
    // A pin says only which kind to expect while there is no map.
    if (shadows->sun.view || shadows->sun.view_2d)
        packed->features &= ~(uint32_t)(BRUME_FEATURE_SHADOW_MAP_2D | BRUME_FEATURE_FITTED);
    if (packed->features & BRUME_FEATURE_SHAFTS)
        packed->features |= (shadows->sun.view_2d ? BRUME_FEATURE_SHADOW_MAP_2D : 0) |
                            (shadows->sun.fitted ? BRUME_FEATURE_FITTED : 0);
    if (shadows->sun.tint && packed->features & BRUME_FEATURE_SHAFTS)
        packed->features |= BRUME_FEATURE_SUN_TINT;
    if (shadows->lamps.view && packed->features & BRUME_FEATURE_LAMPS)
        packed->features |= BRUME_FEATURE_LAMP_SHADOWS;
    return BRUME_OK;
}

BrumeResult brume_shadow_matrix(const float to_clip[16], VkBool32 flip_y, const double eye[3],
                                float to_shadow[16], BrumeError *error) {
    if (!to_clip || !eye || !to_shadow)
        return brume_refuse(error, "%s is NULL", !to_clip ? "to_clip" : !eye ? "eye" : "to_shadow");
    if (!are_finite(to_clip, 16) || !brume_within(eye, 3, -BRUME_LARGEST, BRUME_LARGEST))
        return brume_refuse(error, "to_clip and eye must be finite");
    BrumeResult result = brume_check_affine(to_clip, "to_clip", error);
    if (result != BRUME_OK)
        return result;
    if (!(to_clip[15] > 0))
        return brume_refuse(error, "to_clip[15] must be above 0");
    // The eye is added in double, since far from the origin it nearly cancels the translation.
    const double w = to_clip[15], scales[] = {0.5 / w, (flip_y ? -0.5 : 0.5) / w, 1 / w};
    for (int row = 0; row < 3; row++) {
        const double axis[] = {to_clip[row], to_clip[4 + row], to_clip[8 + row]};
        double at_eye = to_clip[12 + row] + brume_dot(axis, eye);
        for (int column = 0; column < 3; column++)
            to_shadow[4 * column + row] = (float)(scales[row] * axis[column]);
        to_shadow[12 + row] = (float)(scales[row] * at_eye + (row < 2 ? 0.5 : 0));
        to_shadow[4 * row + 3] = 0;
    }
    to_shadow[15] = 1;
    return BRUME_OK;
}

// The same axes as brume_in_sky_map's.
BrumeResult brume_sky_projection(const BrumeSkyShadows *sky, uint32_t layer, float to_clip[16],
                                 BrumeError *error) {
    BrumeResult result = check_sky(sky, error);
    if (result != BRUME_OK)
        return result;
    if (!to_clip)
        return brume_refuse(error, "to_clip is NULL");
    if (layer >= sky->cascade_count * BRUME_SKY_DIRECTIONS)
        return brume_refuse(error, "layer is %u, and the cascades have %u", (unsigned)layer,
                            (unsigned)sky->cascade_count * BRUME_SKY_DIRECTIONS);
    const BrumeSkyShadowData data = sky_data(sky);
    const BrumeSkyBall ball = ball_data(sky, layer / BRUME_SKY_DIRECTIONS);
    double rise = (layer % BRUME_SKY_DIRECTIONS + (double)ball.phase) / BRUME_SKY_DIRECTIONS;
    double run = sqrt(1 - rise * rise), deeper = -1 / (BRUME_SKY_REACH + 1);
    double azimuth = 2 * acos(-1) * BRUME_SKY_WINDINGS * rise, east = cos(azimuth),
           south = sin(azimuth);
    const double rows[3][3] = {{-south, 0, east},
                               {-rise * east, run, -rise * south},
                               {deeper * run * east, deeper * rise, deeper * run * south}};
    memset(to_clip, 0, sizeof(float[16]));
    for (int row = 0; row < 3; row++) {
        double offset = row == 2 ? -deeper * BRUME_SKY_REACH : 0;
        for (int i = 0; i < 3; i++) {
            double entry = ball.scale * (rows[row][0] * data.east[i] + rows[row][1] * data.up[i] +
                                         rows[row][2] * data.south[i]);
            to_clip[4 * i + row] = (float)entry;
            offset -= entry * ball.centre[i];
        }
        to_clip[12 + row] = (float)offset;
    }
    to_clip[15] = 1;
    return BRUME_OK;
}
