#include "fog/frame.h"

#include "fog/medium.h"
#include "fog/table.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define FAR 1e15 // BRUME_FAR in fog.glsl
#define BRIGHTEST 1e12
#define DEFAULT_SHAFT_SAMPLES 16
#define DEFAULT_LAMP_SAMPLES 8
// For one ray. Some drivers end a shader's loops after 65,535 turns in all.
#define MOST_LAMP_SAMPLES 32768

static float clamped(double value, double low, double high) {
    return (float)fmin(fmax(value, low), high);
}

static void copy_clamped(float to[3], const double from[3], double low, double high) {
    for (int c = 0; c < 3; c++)
        to[c] = clamped(from[c], low, high);
}

static bool same(const float a[3], const float b[3]) {
    return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

static bool is_black(const float color[3]) {
    return same(color, (const float[3]){0});
}

static BrumeResult check_frame(const BrumeFrame *frame, BrumeError *error) {
    if (frame->layer_count > BRUME_MAX_LAYERS)
        return brume_refuse(error, "layer_count is %zu, above %d", frame->layer_count,
                            BRUME_MAX_LAYERS);
    if (frame->lamp_count > BRUME_MAX_LAMPS)
        return brume_refuse(error, "lamp_count is %zu, above %d", frame->lamp_count,
                            BRUME_MAX_LAMPS);
    if (frame->shaft_samples > BRUME_MAX_SAMPLES || frame->lamp_samples > BRUME_MAX_SAMPLES)
        return brume_refuse(error, "shaft_samples and lamp_samples must be at most %d",
                            BRUME_MAX_SAMPLES);
    const struct {
        const char *name;
        const double *values;
        size_t count;
        double least;
    } fields[] = {
        {"eye", frame->eye, 3, -DBL_MAX},
        {"ortho_direction", frame->ortho_direction, 3, -DBL_MAX},
        {"sun_direction", frame->sun_direction, 3, -DBL_MAX},
        {"sun_irradiance", frame->sun_irradiance, 3, 0},
    };
    for (size_t i = 0; i < BRUME_COUNT_OF(fields); i++)
        if (!brume_within(fields[i].values, fields[i].count, fields[i].least, DBL_MAX))
            return brume_refuse(error, "%s must be finite%s", fields[i].name,
                                fields[i].least == 0 ? " and not negative" : "");
    if (!(frame->sky_distance >= 0))
        return brume_refuse(error, "sky_distance must not be negative");
    return BRUME_OK;
}

static BrumeLayerData layer_data(const BrumeLayer *layer, const BrumeMedium *medium,
                                 const BrumeFrame *frame, double sun_cosine) {
    BrumeLayerData data = {
        .plane[3] = clamped(-brume_depth(layer, frame->eye), -FAR, FAR),
        .density = (float)medium->density,
        .rate = (float)medium->rate,
        .start = clamped(layer->start, 0, FAR),
        .max_opacity = clamped(layer->max_opacity, 1e-9, 1),
        .anisotropy = clamped(layer->anisotropy, -0.999, 0.999),
        .sun_dimming = sun_cosine > 0 ? clamped(layer->dimming / sun_cosine, 0, 1e8) : 0,
        .dimming = clamped(layer->dimming, 0, 1e8),
    };
    copy_clamped(data.plane, layer->plane, -1, 1);
    copy_clamped(data.color, layer->color, 0, BRIGHTEST);
    copy_clamped(data.extinction, layer->extinction, 0, 1e6);
    copy_clamped(data.albedo, layer->albedo, 0, 1e3);
    for (int c = 0; c < 3; c++)
        data.sunlight[c] = clamped(data.albedo[c] * frame->sun_irradiance[c], 0, BRIGHTEST);
    if (medium->model == BRUME_MODEL_CUSTOM) {
        data.top = (float)layer->table->top;
        data.bottom = clamped(layer->table->bottom, 0, 10 * FAR);
    }
    data.eye_fill = clamped(brume_fill(medium, -data.plane[3]), 0, BRUME_LARGEST);
    data.eye_column = clamped(brume_column(medium, -data.plane[3]), 0, 1e20);
    return data;
}

// Puts a layer that is on at `index`, and turns on what it needs.
static void add_layer(BrumePlan *plan, size_t index, const BrumeLayer *layer,
                      const BrumeMedium *medium, const BrumeFrame *frame) {
    double sun[3];
    brume_normalize(frame->sun_direction, sun);
    double sun_cosine = brume_dot(layer->plane, sun);
    BrumeFrameData *all = &plan->data;
    BrumeLayerData *data = &all->layers[index];
    *data = layer_data(layer, medium, frame, sun_cosine);

    uint32_t *constants = plan->constants;
    constants[BRUME_CONSTANT_MODEL + index] = medium->model;
    constants[BRUME_CONSTANT_SUN] |= !is_black(data->sunlight) && brume_dot(sun, sun) > 0;
    constants[BRUME_CONSTANT_DIMS] |= data->dimming > 0;
    constants[BRUME_CONSTANT_TINTED] |=
        data->extinction[0] != data->extinction[1] || data->extinction[0] != data->extinction[2];
    constants[BRUME_CONSTANT_STARTS] |= data->start > 0;
    constants[BRUME_CONSTANT_CAPS] |= data->max_opacity < 1;
    constants[BRUME_CONSTANT_MIXED] |= !same(data->color, all->layers[0].color);
    if (!is_black(data->albedo))
        all->lit_layers[all->lit_count++] = (int32_t)index;
    if (data->dimming > 0 && (sun_cosine <= 0 || medium->model == BRUME_MODEL_UNIFORM))
        all->sun_arrives = 0;
    if (medium->model == BRUME_MODEL_CUSTOM)
        plan->tables[index] = layer->table;
    // A piece's ends say less about what lies between them.
    if (medium->model == BRUME_MODEL_CUSTOM || medium->model == BRUME_MODEL_HEIGHT)
        all->piece_depth =
            fminf(all->piece_depth, medium->model == BRUME_MODEL_CUSTOM ? 0.2f : 0.5f);
}

static BrumeResult plan_layers(const BrumeFrame *frame, BrumePlan *plan, BrumeError *error) {
    if (frame->layer_count == 0)
        return BRUME_OK;
    BrumeResult result = brume_check_struct(frame->layers, "layers", error);
    size_t count = 0;
    for (size_t i = 0; i < frame->layer_count && result == BRUME_OK; i++) {
        BrumeLayer layer = brume_read_layer(frame->layers, i);
        if ((result = brume_layer_check(&layer, error)) != BRUME_OK) {
            brume_report_within(error, "layers", i);
            break;
        }
        if (plan->named_model == BRUME_MODEL_OFF)
            plan->named_model = layer.model;
        BrumeMedium medium = brume_medium(&layer, BRUME_LARGEST);
        if (medium.model != BRUME_MODEL_OFF)
            add_layer(plan, count++, &layer, &medium, frame);
    }
    plan->constants[BRUME_CONSTANT_SUN] &= plan->data.sun_arrives > 0;
    plan->constants[BRUME_CONSTANT_MIXED] |= count > 1 && plan->constants[BRUME_CONSTANT_SUN];
    memcpy(plan->data.common_color, plan->data.layers[0].color, sizeof plan->data.common_color);
    return result;
}

static BrumeResult check_lamp(const BrumeLamp *lamp, BrumeError *error) {
    const double pi = 3.14159265358979323846;
    if (!brume_within(lamp->position, 3, -DBL_MAX, DBL_MAX))
        return brume_refuse(error, "position must be finite");
    if (!brume_within(lamp->intensity, 3, 0, DBL_MAX))
        return brume_refuse(error, "intensity must be finite and not negative");
    if (!(lamp->range >= 0))
        return brume_refuse(error, "range must not be negative");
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
    BrumeLampData data = {.cone_scale = 1, .cos_outer = -2};
    for (int c = 0; c < 3; c++)
        data.position[c] = clamped(lamp->position[c] - eye[c], -FAR / 10, FAR / 10);
    copy_clamped(data.intensity, lamp->intensity, 0, BRUME_LARGEST);
    if (lamp->range > 0)
        data.inverse_range2 = clamped(1 / lamp->range / lamp->range, 0, BRUME_LARGEST);
    if (lamp->outer_cone > 0) {
        double axis[3];
        brume_normalize(lamp->direction, axis);
        copy_clamped(data.axis, axis, -1, 1);
        data.cos_outer = (float)cos(lamp->outer_cone);
        data.cone_scale = (float)(1 / fmax(cos(lamp->inner_cone) - cos(lamp->outer_cone), 1e-6));
    }
    return data;
}

static BrumeResult plan_lamps(const BrumeFrame *frame, BrumePlan *plan, BrumeLampData *lamps,
                              BrumeError *error) {
    if (frame->lamp_count == 0)
        return BRUME_OK;
    BrumeResult result = brume_check_struct(frame->lamps, "lamps", error);
    for (size_t i = 0; i < frame->lamp_count && result == BRUME_OK; i++) {
        BrumeLamp lamp = {0};
        brume_read_struct(&lamp, sizeof lamp, frame->lamps, i);
        if ((result = check_lamp(&lamp, error)) != BRUME_OK) {
            brume_report_within(error, "lamps", i);
            break;
        }
        lamps[i] = lamp_data(&lamp, frame->eye);
        plan->constants[BRUME_CONSTANT_SPOTS] |= lamp.outer_cone > 0;
    }
    plan->data.lamp_count = (int32_t)frame->lamp_count;
    plan->constants[BRUME_CONSTANT_LAMPS] = true;
    plan->constants[BRUME_CONSTANT_GLOW] = plan->data.lit_count > 0;
    return result;
}

static BrumeResult plan_shadows(const BrumeShadowMap *given, BrumePlan *plan, BrumeError *error) {
    BrumeResult result = brume_check_struct(given, "shadow_map", error);
    if (result != BRUME_OK)
        return result;
    BrumeShadowMap map = {0};
    brume_read_struct(&map, sizeof map, given, 0);
    if (!map.view)
        return brume_refuse(error, "shadow_map.view is null");
    if (map.cascade_count < 1 || map.cascade_count > BRUME_MAX_CASCADES)
        return brume_refuse(error, "shadow_map.cascade_count is %u, not from 1 to %d",
                            (unsigned)map.cascade_count, BRUME_MAX_CASCADES);
    for (uint32_t c = 0; c < map.cascade_count; c++) {
        for (int i = 0; i < 16; i++) {
            if (!isfinite(map.to_shadow[c][i]))
                return brume_refuse(error, "shadow_map.to_shadow[%u] is not finite", (unsigned)c);
            plan->data.to_shadow[c][i] = map.to_shadow[c][i] - (i == 12 || i == 13 ? 0.5f : 0);
        }
    }
    if (!plan->constants[BRUME_CONSTANT_SUN])
        return BRUME_OK;
    plan->constants[BRUME_CONSTANT_CASCADES] = map.cascade_count;
    plan->data.shadow_sign = map.reversed ? -1 : 1;
    plan->shadow_view = map.view;
    plan->shadow_layout = map.layout ? map.layout : VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
    return BRUME_OK;
}

static void plan_view(const BrumeFrame *frame, BrumePlan *plan) {
    BrumeFrameData *data = &plan->data;
    double unit[3];
    plan->constants[BRUME_CONSTANT_ORTHO] = brume_normalize(frame->ortho_direction, unit) > 0;
    copy_clamped(data->ortho_direction, unit, -1, 1);
    brume_normalize(frame->sun_direction, unit);
    copy_clamped(data->sun_direction, unit, -1, 1);
    data->sky_distance =
        frame->sky_distance > 0 ? clamped(frame->sky_distance, 0, FAR) : (float)FAR;
    plan->constants[BRUME_CONSTANT_NEAR_SKY] = data->sky_distance < (float)FAR;

    uint32_t lamp_samples = frame->lamp_samples ? frame->lamp_samples : DEFAULT_LAMP_SAMPLES;
    int32_t pairs = (int32_t)(lamp_samples + 1) / 2, glows = data->lamp_count * data->lit_count;
    data->lamp_pairs =
        2 * pairs * glows > MOST_LAMP_SAMPLES ? MOST_LAMP_SAMPLES / 2 / glows : pairs;
    data->shaft_samples =
        frame->shaft_samples ? (int32_t)frame->shaft_samples : DEFAULT_SHAFT_SAMPLES;
    // Steps of the golden ratio stay evenly spread, however many frames are averaged.
    data->jitter = (float)fmod(frame->sample_index * 0.6180339887498949, 1);
    data->lamp_jitter = frame->sample_index > 0;
}

BrumeResult brume_plan_frame(const BrumeFrame *frame, BrumePlan *plan, BrumeLampData *lamps,
                             BrumeError *error) {
    *plan = (BrumePlan){.data = {.sun_arrives = 1, .piece_depth = 1.6f}};
    BrumeResult result = check_frame(frame, error);
    if (result == BRUME_OK)
        result = plan_layers(frame, plan, error);
    if (result == BRUME_OK)
        result = plan_lamps(frame, plan, lamps, error);
    if (result == BRUME_OK && frame->shadow_map)
        result = plan_shadows(frame->shadow_map, plan, error);
    if (result == BRUME_OK)
        plan_view(frame, plan);
    return result;
}
