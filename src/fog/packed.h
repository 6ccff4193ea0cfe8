// A frame as the shaders read it.
#pragma once

#include "brume/internal/layout.h"
#include "fog/droplets.h"

#include <brume/frame.h>

#define BRUME_TEXELS(type) (sizeof(type) / sizeof(BrumeVec4))
_Static_assert(BRUME_TEXELS(BrumeLayerData) == BRUME_LAYER_TEXELS &&
                   BRUME_TEXELS(BrumeFrameData) == BRUME_FRAME_TEXELS &&
                   BRUME_TEXELS(BrumeLampData) == BRUME_LAMP_TEXELS &&
                   BRUME_TEXELS(BrumeVolumeData) == BRUME_VOLUME_TEXELS &&
                   BRUME_TEXELS(BrumeShapeData) == BRUME_MEDIUM_AT &&
                   BRUME_TEXELS(BrumeMediumData) == BRUME_WISPS_AT - BRUME_MEDIUM_AT &&
                   BRUME_TEXELS(BrumeWispData) == BRUME_VOXELS_AT - BRUME_WISPS_AT &&
                   BRUME_TEXELS(BrumeLampMapData) == BRUME_LAMP_MAP_TEXELS,
               "the shaders read other texels");
_Static_assert(BRUME_LAMP_SLOTS == BRUME_MAX_LAMPS, "the shaders have room for other lamps");
_Static_assert(BRUME_VOLUME_SLOTS == BRUME_MAX_VOLUMES, "the shaders have room for other volumes");
_Static_assert(BRUME_PHASE_SLOTS == BRUME_MAX_DROPLET_SIZES, "the shaders have other phases");

// The second word of features, which cannot be pinned. features.glsl has the same bits.
typedef enum BrumeExtra {
    BRUME_EXTRA_DROPLETS = 0x1,
    BRUME_EXTRA_LAMP_BOUNCES = 0x2,
    BRUME_EXTRA_HALOS = 0x4,
    BRUME_EXTRA_VOXELS = 0x8,
    BRUME_EXTRA_LAND = 0xF0,    // a bit for each layer that follows it,
    BRUME_EXTRA_SMOOTH = 0xF00, // and for each of those that has no wisps
    BRUME_EXTRA_MIRROR = 0x1000
} BrumeExtra;

#define BRUME_FIRST_LAND 0x10u
#define BRUME_FIRST_SMOOTH 0x100u

typedef struct BrumePacked {
    BrumeFrameData data;
    double eye[3];
    // Of the layers that are on, with their limits settled.
    uint32_t layer_count;
    BrumeModel models[BRUME_MAX_LAYERS];
    const BrumeTable *tables[BRUME_MAX_LAYERS];
    uint32_t lit_count;                    // those with an albedo
    float billow_depths[BRUME_MAX_LAYERS]; // across one of a layer's wisps, before the extinction
    BrumeModel named_model; // of the first layer that is not off, as the host gave it
    uint32_t features;      // a sum of BrumeFeature
    uint32_t extras;        // and one of BrumeExtra
    uint32_t phase_count;
    // The frame's volumes that have voxels, in the order of their coarse tables.
    uint32_t voxel_count, voxel_volumes[BRUME_MAX_VOXEL_VOLUMES];
    uint32_t cascade_count;
    bool is_orthographic;
    bool has_lit_volume;
    bool caches_shade;    // for some volume
    BrumeQuality quality; // not the default
    uint32_t sample_index;
    bool sets_shaft_samples, sets_lamp_samples;
} BrumePacked;

// Apart from the rest, since they are large. Shaders find those in use one after another.
typedef struct BrumeRecords {
    BrumeLampData lamps[BRUME_LAMP_SLOTS];
    BrumeVolumeData volumes[BRUME_VOLUME_SLOTS];
    BrumeLampMapData maps[BRUME_LAMP_MAP_SLOTS];
    BrumePhase phases[BRUME_PHASE_SLOTS];
    BrumeMie mie; // which they are made of
} BrumeRecords;

#define BRUME_FIRST_WISPS 0x8000000u // the first layer's bit of BRUME_FEATURE_WISPS
#define BRUME_FEATURES_OF_SHAPES (BRUME_FEATURE_WISPS | BRUME_FEATURE_VOLUMES)

static inline bool brume_carves(const BrumeShapeData *shape) {
    return shape->extinction < 0;
}

static inline uint32_t brume_tint_feature(const float extinction[3]) {
    bool is_tinted = extinction[0] != extinction[1] || extinction[0] != extinction[2];
    return is_tinted ? BRUME_FEATURE_TINT : 0;
}

static inline uint32_t brume_sun_feature(const BrumeFrameData *data, const float albedo[3]) {
    const float *sun = data->sun_irradiance;
    return albedo[0] * sun[0] + albedo[1] * sun[1] + albedo[2] * sun[2] > 0 ? BRUME_FEATURE_SUN : 0;
}
