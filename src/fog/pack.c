#include "fog/pack.h"

#include "fog/pack_casters.h"
#include "fog/pack_lamps.h"
#include "fog/pack_land.h"
#include "fog/pack_layers.h"
#include "fog/pack_phases.h"
#include "fog/pack_volumes.h"
#include "fog/volume.h"

#include <float.h>
#include <math.h>

#define DEFAULT_SHAFT_SAMPLES 16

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
        {"time", &frame->time, 1, -DBL_MAX},
        {"mirror", frame->mirror, 4, -DBL_MAX},
    };
    for (size_t i = 0; i < BRUME_COUNT_OF(fields); i++)
        if (!brume_within(fields[i].values, fields[i].count, fields[i].least, DBL_MAX))
            return brume_refuse(error, "%s must be finite%s", fields[i].name,
                                fields[i].least == 0 ? " and not negative" : "");
    if (!(frame->sky_distance >= 0))
        return brume_refuse(error, "sky_distance must not be negative");
    if (!brume_within(&frame->negligible_irradiance, 1, 0, DBL_MAX))
        return brume_refuse(error, "negligible_irradiance must be finite and not negative");
    if ((unsigned)frame->quality > BRUME_QUALITY_EVERY_PIXEL)
        return brume_refuse(error, "quality is %d, which is no BrumeQuality", (int)frame->quality);
    if (frame->pinned_features & ~brume_features())
        return brume_refuse(error, "pinned_features has 0x%x, which this library lacks",
                            (unsigned)(frame->pinned_features & ~brume_features()));
    return BRUME_OK;
}

static void pack_shafts(const BrumeFrame *frame, uint32_t cascades, BrumePacked *packed) {
    BrumeFrameData *data = &packed->data;
    packed->sets_shaft_samples = frame->shaft_samples > 0;
    data->shaft_samples =
        frame->shaft_samples ? (int32_t)frame->shaft_samples : DEFAULT_SHAFT_SAMPLES;
    if (frame->pinned_features & BRUME_FEATURE_SHAFTS)
        packed->cascade_count = BRUME_MAX_CASCADES;
    else if (packed->features & BRUME_FEATURE_SUN)
        packed->cascade_count = cascades;
    packed->features |= packed->cascade_count ? BRUME_FEATURE_SHAFTS : 0;
}

static void pack_view(const BrumeFrame *frame, BrumePacked *packed) {
    BrumeFrameData *data = &packed->data;
    double unit[3];
    packed->is_orthographic = brume_normalize(frame->ortho_direction, unit) > 0;
    brume_copy_clamped(data->ortho_direction, unit, -1, 1);
    brume_normalize(frame->sun_direction, unit);
    brume_copy_clamped(data->sun_direction, unit, -1, 1);
    data->sky_distance =
        brume_clamped(frame->sky_distance > 0 ? frame->sky_distance : BRUME_FAR, 0, BRUME_FAR);
    packed->features |= data->sky_distance < (float)BRUME_FAR ? BRUME_FEATURE_SKY_DISTANCE : 0;
    packed->quality = frame->quality ? frame->quality : BRUME_QUALITY_MEDIUM;
    packed->sample_index = frame->sample_index;
    // Steps of the golden ratio stay evenly spread, however many frames are averaged.
    data->jitter = (float)fmod(frame->sample_index * 0.6180339887498949, 1);
    data->wisp_step = packed->quality == BRUME_QUALITY_LOW    ? 1.4f
                      : packed->quality == BRUME_QUALITY_HIGH ? 0.4f
                                                              : 1;
}

static void pack_mirror(const BrumeFrame *frame, BrumePacked *packed) {
    double normal[3], length = brume_normalize(frame->mirror, normal);
    if (length == 0)
        return;
    float *plane = packed->data.mirror;
    brume_copy_clamped(plane, normal, -1, 1);
    plane[3] = brume_clamped(brume_dot(normal, frame->eye) + frame->mirror[3] / length, -BRUME_FAR,
                             BRUME_FAR);
    packed->extras |= BRUME_EXTRA_MIRROR;
}

// Adds the pinned features, and those that others imply.
static void close_features(uint32_t pinned, BrumePacked *packed) {
    uint32_t features =
        packed->features | (pinned & ~(uint32_t)(BRUME_FEATURE_MULTIPLE | BRUME_FEATURE_SUN_TINT));
    features &= ~(uint32_t)BRUME_FEATURE_GRID;
    features |= packed->quality != BRUME_QUALITY_EVERY_PIXEL ? BRUME_FEATURE_GRID : 0;
    features |= features & BRUME_FEATURE_TILES ? BRUME_FEATURE_LAMPS : 0;
    if (features &
        (BRUME_FEATURE_CARVING | BRUME_FEATURE_VOLUME_WISPS | BRUME_FEATURE_RATIONAL_VOLUMES |
         BRUME_FEATURE_VOLUME_BOUNCES | BRUME_FEATURE_VOLUME_SHADOWS))
        features |= BRUME_FEATURE_VOLUMES;
    features |= features & BRUME_FEATURE_VOLUMES ? BRUME_FEATURE_TILES : 0;
    for (uint32_t i = packed->layer_count; i < BRUME_MAX_LAYERS; i++)
        features &= ~(BRUME_FIRST_WISPS << i);
    features |=
        features & (BRUME_FEATURE_SHAFTS | BRUME_FEATURE_VOLUME_SHADOWS) ? BRUME_FEATURE_SUN : 0;
    features |=
        features & (BRUME_FEATURE_LAMP_GLOW | BRUME_FEATURE_LAMP_SHADOWS) ? BRUME_FEATURE_LAMPS : 0;
    const uint32_t lit = BRUME_FEATURE_SUN | BRUME_FEATURE_MULTIPLE | BRUME_FEATURE_LAMP_GLOW |
                         BRUME_FEATURE_SKY_SHADOWS;
    features |= features & lit ? BRUME_FEATURE_MIXED : 0;
    if (packed->layer_count < 2)
        features &= ~(uint32_t)BRUME_FEATURE_MIXED;
    packed->features = features & ~(uint32_t)BRUME_FEATURE_MODELS;
}

BrumeResult brume_pack_frame(const BrumeFrame *frame, uint32_t cascades, BrumePacked *packed,
                             BrumeRecords *records, BrumeError *error) {
    *packed = (BrumePacked){.eye = {frame->eye[0], frame->eye[1], frame->eye[2]}};
    BrumeResult result = check_frame(frame, error);
    if (result != BRUME_OK || (result = brume_pack_layers(frame, packed, error)) != BRUME_OK ||
        (result = brume_pack_volumes(frame, packed, records->volumes, error)) != BRUME_OK ||
        (result = brume_pack_phases(packed, records, error)) != BRUME_OK ||
        (result = brume_pack_lamps(frame, packed, records->lamps, error)) != BRUME_OK)
        return result;
    brume_pack_casters(packed, records);
    pack_shafts(frame, cascades, packed);
    pack_view(frame, packed);
    pack_mirror(frame, packed);
    brume_pack_land(frame, packed);
    packed->features |= frame->sky_shadows ? BRUME_FEATURE_SKY_SHADOWS : 0;
    close_features(frame->pinned_features, packed);
    if (frame->glow && packed->features & BRUME_FEATURE_LAMP_GLOW)
        packed->extras |= BRUME_EXTRA_LAMP_BOUNCES;
    if (frame->glow && (packed->lit_count > 0 || packed->has_lit_volume))
        packed->extras |= BRUME_EXTRA_HALOS;
    return BRUME_OK;
}

BrumeResult brume_frame_check(const BrumeFrame *frame, BrumeError *error) {
    BrumeResult result = brume_check_struct(frame, "frame", error);
    if (result != BRUME_OK)
        return result;
    const BrumeFrame fog = {sizeof fog, .layers = frame->layers, .layer_count = frame->layer_count,
                            .time = frame->time, .land = frame->land};
    BrumePacked unused = {0};
    if ((result = check_frame(&fog, error)) != BRUME_OK ||
        (result = brume_pack_layers(&fog, &unused, error)) != BRUME_OK)
        return result;
    return brume_check_volumes(frame->volumes, frame->volume_count, error);
}
