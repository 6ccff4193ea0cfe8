#include "fog/pack_lamps.h"

#include <float.h>
#include <math.h>

#define DEFAULT_SAMPLES 8
// For one ray. Some drivers end a shader's loops after 65,535 turns in all.
#define MOST_SAMPLES 32768

static BrumeResult check_lamp(const BrumeLamp *lamp, BrumeError *error) {
    const double pi = 3.14159265358979323846;
    if (!brume_within(lamp->position, 3, -DBL_MAX, DBL_MAX))
        return brume_refuse(error, "position must be finite");
    if (!brume_within(lamp->intensity, 3, 0, DBL_MAX))
        return brume_refuse(error, "intensity must be finite and not negative");
    if (!(lamp->range >= 0))
        return brume_refuse(error, "range must not be negative");
    if (!brume_within(&lamp->radius, 1, 0, DBL_MAX))
        return brume_refuse(error, "radius must be finite and not negative");
    if (!brume_within(&lamp->outer_cone, 1, 0, pi + 1e-6))
        return brume_refuse(error, "outer_cone must be from 0 to pi");
    if (lamp->outer_cone == 0)
        return BRUME_OK;
    if (!brume_within(&lamp->inner_cone, 1, 0, lamp->outer_cone))
        return brume_refuse(error, "inner_cone must be from 0 to outer_cone");
    double axis[3], length = brume_normalize(lamp->direction, axis);
    if (!(length > 0 && length <= DBL_MAX))
        return brume_refuse(error, "direction must be finite and not zero");
    return BRUME_OK;
}

static BrumeLampData lamp_data(const BrumeLamp *lamp, const double eye[3]) {
    BrumeLampData data = {.radius2 = brume_clamped(lamp->radius * lamp->radius, 0, 1e28),
                          .cos_outer = -2,
                          .cone_scale = 1};
    for (int c = 0; c < 3; c++)
        data.position[c] =
            brume_clamped(lamp->position[c] - eye[c], -BRUME_FAR / 10, BRUME_FAR / 10);
    brume_copy_clamped(data.intensity, lamp->intensity, 0, BRUME_LARGEST);
    if (lamp->range > 0)
        data.inverse_range2 = brume_clamped(1 / lamp->range / lamp->range, 0, BRUME_LARGEST);
    if (lamp->outer_cone > 0) {
        double axis[3];
        brume_normalize(lamp->direction, axis);
        brume_copy_clamped(data.axis, axis, -1, 1);
        data.cos_outer = (float)cos(lamp->outer_cone);
        data.cone_scale = (float)(1 / fmax(cos(lamp->inner_cone) - cos(lamp->outer_cone), 1e-6));
    }
    return data;
}

// Where each lamp with no range gives its share of the negligible irradiance. Fog only dims it.
static double cull_range(const BrumeLamp *lamp, const BrumeFrame *frame) {
    double intensity = fmax(lamp->intensity[0], fmax(lamp->intensity[1], lamp->intensity[2]));
    double share = frame->negligible_irradiance / (double)frame->lamp_count;
    return lamp->range > 0 ? lamp->range : share > 0 ? sqrt(intensity / share) : HUGE_VAL;
}

static int32_t pairs_of_samples(const BrumeFrame *frame, int32_t glows) {
    int32_t pairs = (int32_t)(frame->lamp_samples ? frame->lamp_samples + 1 : DEFAULT_SAMPLES) / 2;
    // With shadows, each sample has a loop of its own.
    int32_t most = frame->lamp_shadows ? MOST_SAMPLES / 4 : MOST_SAMPLES;
    return 2 * pairs * glows > most ? most / 2 / glows : pairs;
}

BrumeResult brume_pack_lamps(const BrumeFrame *frame, BrumePacked *packed, BrumeLampData *lamps,
                             BrumeError *error) {
    BrumeFrameData *data = &packed->data;
    data->lamp_count = (int32_t)frame->lamp_count;
    data->lamp_pairs = pairs_of_samples(frame, data->lamp_count * (int32_t)packed->lit_count);
    packed->sets_lamp_samples = frame->lamp_samples > 0;
    data->lamp_jitter = frame->sample_index > 0;
    if (frame->lamp_count == 0)
        return BRUME_OK;
    BrumeResult result = brume_check_struct(frame->lamps, "lamps", error);
    for (size_t i = 0; i < frame->lamp_count && result == BRUME_OK; i++) {
        const BrumeLamp *lamp = &frame->lamps[i];
        if ((result = check_lamp(lamp, error)) != BRUME_OK) {
            brume_report_within(error, "lamps", i);
            break;
        }
        lamps[i] = lamp_data(lamp, frame->eye);
        lamps[i].cull_range = brume_clamped(cull_range(lamp, frame), 0, 10 * BRUME_FAR);
        packed->features |= (lamps[i].cull_range < BRUME_FAR ? BRUME_FEATURE_TILES : 0) |
                            (lamp->outer_cone > 0 ? BRUME_FEATURE_SPOTS : 0);
    }
    packed->features |= BRUME_FEATURE_LAMPS | (packed->lit_count > 0 ? BRUME_FEATURE_LAMP_GLOW : 0);
    return result;
}
