#include "fog/pack_casters.h"

#include <math.h>
#include <stdlib.h>

// With up to this many volumes, each sample tries them all.
#define FEW_VOLUMES 8
// A larger volume than this many times the median would blur the shadows that it caches.
#define LARGEST_CACHED 3.0f

static float size_of(const BrumeShapeData *shape) {
    return hypotf(hypotf(shape->half_size[0], shape->half_size[1]), shape->half_size[2]) +
           shape->wisp_height;
}

static int ascending(const void *a, const void *b) {
    const float *first = a, *second = b;
    return (*first > *second) - (*first < *second);
}

static void choose_cached(BrumePacked *packed, BrumeVolumeData *volumes) {
    const BrumeFrameData *data = &packed->data;
    float sizes[BRUME_VOLUME_SLOTS];
    for (int i = 0; i < data->volume_count; i++)
        sizes[i] = size_of(&volumes[i].shape);
    qsort(sizes, (size_t)data->volume_count, sizeof *sizes, ascending);
    const float largest =
        data->volume_count > FEW_VOLUMES ? LARGEST_CACHED * sizes[data->volume_count / 2] : 0;

    uint32_t samples = 0;
    for (uint32_t i = 0; i < packed->layer_count; i++)
        samples |= brume_sun_feature(data, data->layers[i].albedo);
    for (int i = 0; i < data->volume_count && data->volume_count > 1; i++) {
        bool is_sunlit = brume_sun_feature(data, volumes[i].medium.albedo);
        bool is_cached = is_sunlit && size_of(&volumes[i].shape) <= largest;
        volumes[i].medium.is_cached = is_cached;
        packed->caches_shade |= is_cached;
        samples |= is_sunlit && !is_cached;
    }
    packed->features |= samples ? BRUME_FEATURE_VOLUME_SHADOWS : 0;
}

// About what share of the lamp's light meets the volume, and is stopped or let by.
static float share_met(const BrumeShapeData *shape, const BrumeLampData *lamp) {
    const float *const rows[3] = {shape->to_x, shape->to_y, shape->to_z}, *at = lamp->position;
    float gap = 0, size = size_of(shape);
    for (int i = 0; i < 3; i++) {
        float own = rows[i][0] * at[0] + rows[i][1] * at[1] + rows[i][2] * at[2] + rows[i][3];
        gap = hypotf(gap, fmaxf(fabsf(own) - fabsf(shape->half_size[i]) - shape->wisp_height, 0));
    }
    float depth = shape->extinction * size * fminf(fabsf(shape->rate) * size, 1);
    float sine = size / (size + gap);
    return gap < lamp->cull_range ? sine * sine * (depth < 0 ? 1 : depth / (1 + depth)) : 0;
}

// As BrumeLampData.casters holds them.
static float casters_of(const BrumeLampData *lamp, const BrumeVolumeData *volumes, int count) {
    float shares[BRUME_VOLUME_SLOTS];
    for (int i = 0; i < count; i++)
        shares[i] = share_met(&volumes[i].shape, lamp);
    for (int chosen = 0; chosen < BRUME_LAMP_CASTERS; chosen++) {
        int most = 0;
        for (int i = 1; i < count; i++)
            most = shares[i] > shares[most] ? i : most;
        shares[most] = shares[most] > 1e-4f ? -1 : shares[most];
    }
    int bytes = -1;
    for (int i = 0; i < count; i++)
        if (shares[i] < 0)
            bytes = bytes < 0 ? i * 0x10101 : bytes >> 8 | i << 16;
    return (float)bytes;
}

void brume_pack_casters(BrumePacked *packed, BrumeRecords *records) {
    const int count = packed->data.volume_count;
    if (count > 0 && packed->features & BRUME_FEATURE_DIMMING)
        choose_cached(packed, records->volumes);
    const bool is_shaded = count > 0 && packed->features & BRUME_FEATURE_LAMP_GLOW;
    for (int i = 0; i < packed->data.lamp_count; i++)
        records->lamps[i].casters =
            is_shaded ? casters_of(&records->lamps[i], records->volumes, count) : -1;
}
