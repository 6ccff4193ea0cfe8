#include "fog/pack_layers.h"

#include "fog/diffuse/problem.h"
#include "fog/land.h"
#include "fog/layer.h"
#include "fog/medium.h"
#include "fog/table.h"
#include "fog/wisps.h"

#include <brume/scattering.h>

#include <math.h>
#include <string.h>

static bool same(const float a[3], const float b[3]) {
    return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

static bool is_black(const float color[3]) {
    return same(color, (const float[3]){0});
}

static BrumeLayerData layer_data(const BrumeLayer *layer, const BrumeMedium *medium,
                                 const BrumeFrame *frame, double sun_cosine) {
    double follow = brume_following(layer, frame->land), depth = brume_depth(layer, frame->eye);
    if (follow != 0)
        depth += follow * brume_land_height(frame->land, frame->eye);
    BrumeLayerData data = {
        .plane[3] = brume_clamped(-depth, -BRUME_FAR, BRUME_FAR),
        .droplets = (float)layer->droplets,
        .follow = (float)follow,
        .density = (float)medium->density,
        .rate = (float)medium->rate,
        .start = brume_clamped(layer->start, 0, BRUME_FAR),
        .max_opacity = brume_clamped(layer->max_opacity, 1e-9, 1),
        .anisotropy = brume_clamped(layer->anisotropy, -0.999, 0.999),
        .sun_dimming = sun_cosine > 0 ? brume_clamped(layer->dimming / sun_cosine, 0, 1e8) : 0,
        .dimming = brume_clamped(layer->dimming, 0, 1e8),
    };
    brume_copy_clamped(data.plane, layer->plane, -1, 1);
    brume_copy_clamped(data.color, layer->color, 0, BRUME_BRIGHTEST);
    brume_copy_clamped(data.extinction, layer->extinction, 0, 1e6);
    brume_copy_clamped(data.albedo, layer->albedo, 0, 1e3);
    if (medium->table) {
        data.top = (float)medium->table->top;
        data.bottom = brume_clamped(medium->table->bottom, 0, 10 * BRUME_FAR);
    }
    data.eye_fill = brume_clamped(brume_fill(medium, -data.plane[3]), 0, BRUME_LARGEST);
    data.eye_column = brume_clamped(brume_column(medium, -data.plane[3]), 0, 1e20);
    return data;
}

static uint32_t features_of(const BrumeLayerData *data, const BrumeLayerData *first) {
    return (data->dimming > 0 ? BRUME_FEATURE_DIMMING : 0) | brume_tint_feature(data->extinction) |
           (data->start > 0 ? BRUME_FEATURE_START : 0) |
           (data->max_opacity < 1 ? BRUME_FEATURE_MAX_OPACITY : 0) |
           (same(data->color, first->color) ? 0 : BRUME_FEATURE_MIXED);
}

// Its wisps, and its following the land.
static void add_shifts(BrumePacked *packed, uint32_t index, const BrumeLayer *layer,
                       const BrumeMedium *medium, const BrumeFrame *frame) {
    const BrumeWisps none = {0}, *wisps = brume_is_wispy(layer) ? &layer->wisps : &none;
    const bool follows = packed->data.layers[index].follow != 0;
    const bool is_shifted = wisps->height > 0 || follows;
    BrumeBand band = is_shifted ? brume_band(layer, medium) : (BrumeBand){0};
    packed->data.layers[index].wisps = brume_pack_wisps(wisps, band, frame->eye, frame->time);
    double density = brume_mean_density(medium, -band.highest, band.deepest);
    packed->billow_depths[index] =
        brume_clamped(density * brume_wisp_size(wisps), 0, BRUME_LARGEST);
    packed->features |= is_shifted ? BRUME_FIRST_WISPS << index : 0;
    const bool has_noise = wisps->height > 0 || frame->pinned_features & BRUME_FIRST_WISPS << index;
    if (follows)
        packed->extras |= (BRUME_FIRST_LAND | (has_noise ? 0 : BRUME_FIRST_SMOOTH)) << index;
}

static void add_layer(BrumePacked *packed, const BrumeLayer *layer, const BrumeMedium *medium,
                      const BrumeFrame *frame) {
    double sun[3];
    brume_normalize(frame->sun_direction, sun);
    double sun_cosine = brume_dot(layer->plane, sun);
    const BrumeModelRow *model = brume_model_row(medium->model);
    BrumeFrameData *all = &packed->data;
    uint32_t index = packed->layer_count++;
    BrumeLayerData *data = &all->layers[index];

    *data = layer_data(layer, medium, frame, sun_cosine);
    add_shifts(packed, index, layer, medium, frame);
    packed->models[index] = medium->model;
    packed->tables[index] = medium->table;
    packed->features |= features_of(data, &all->layers[0]);
    packed->lit_count += !is_black(data->albedo);
    if (data->dimming > 0 && (sun_cosine <= 0 || model->info.traits & BRUME_TRAIT_NO_TOP))
        all->sun_arrives = 0;
    all->stretch_depth = fminf(all->stretch_depth, model->stretch_depth);
}

// Moves a layer just inside the limits at which it would become another model. Clear air becomes
// any fog with no extinction.
static void hold_model(BrumeLayer *layer, BrumeModel limit) {
    const double most = BRUME_LARGEST / 10;
    const uint32_t both = BRUME_TRAIT_DENSITY | BRUME_TRAIT_SHARPNESS;
    if (limit == BRUME_MODEL_OFF) {
        layer->density = layer->sharpness = 1 / most;
        layer->dimming = 0;
        memset(layer->extinction, 0, sizeof layer->extinction);
    }
    layer->falloff = fmax(layer->falloff, 1 / most);
    if ((brume_model_info(layer->model)->traits & both) == both) {
        layer->density = fmax(fmin(layer->density, fmin(layer->sharpness, 1) * most), 1 / most);
        layer->sharpness =
            fmin(fmax(layer->sharpness, layer->density / most), layer->density * most);
    }
}

BrumeResult brume_pack_layers(const BrumeFrame *frame, BrumePacked *packed, BrumeError *error) {
    BrumeFrameData *all = &packed->data;
    all->sun_arrives = 1;
    all->stretch_depth = BRUME_THICKEST_STRETCH;
    BrumeResult result =
        frame->layer_count ? brume_check_struct(frame->layers, "layers", error) : BRUME_OK;
    uint32_t bouncing = frame->scattering && result == BRUME_OK
                            ? brume_bouncing_layers(frame->layers, frame->layer_count)
                            : 0;
    packed->features |= bouncing ? BRUME_FEATURE_MULTIPLE : 0;
    for (size_t i = 0; i < frame->layer_count && result == BRUME_OK; i++) {
        BrumeLayer layer = brume_unit_layer(&frame->layers[i]);
        if ((result = brume_layer_check(&layer, error)) != BRUME_OK) {
            brume_report_within(error, "layers", i);
            break;
        }
        if (layer.model != BRUME_MODEL_OFF && layer.follow > 0 && !frame->land)
            return brume_refuse(error, "layers[%zu].follow is above 0, but the frame has no land",
                                i);
        if (packed->named_model == BRUME_MODEL_OFF)
            packed->named_model = layer.model;
        BrumeMedium medium = brume_medium(&layer, BRUME_LARGEST);
        if (medium.model != layer.model && frame->pinned_features & BRUME_FEATURE_MODELS) {
            hold_model(&layer, medium.model);
            medium = brume_medium(&layer, BRUME_LARGEST);
        }
        if (medium.model == BRUME_MODEL_OFF)
            continue;
        all->diffuse.weights[packed->layer_count] =
            bouncing >> i & 1 ? (float)brume_layer_weight(&layer) : 0;
        add_layer(packed, &layer, &medium, frame);
    }
    double sun[3];
    if (all->sun_arrives > 0 && brume_normalize(frame->sun_direction, sun) > 0)
        brume_copy_clamped(all->sun_irradiance, frame->sun_irradiance, 0, BRUME_BRIGHTEST);
    for (uint32_t i = 0; i < packed->layer_count; i++)
        packed->features |= brume_sun_feature(all, all->layers[i].albedo);
    return result;
}
