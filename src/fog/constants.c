#include "fog/constants.h"

#define OF_LAMPS (BRUME_FEATURE_SPOTS | BRUME_FEATURE_LAMP_SHADOWS)
#define ONLY_FOR_LIGHTING (BRUME_FEATURE_LAMPS | BRUME_FEATURE_DIMMING)
#define ONLY_FOR_FOG                                                                             \
    (BRUME_FEATURE_SHAFTS | BRUME_FEATURE_LAMP_GLOW | BRUME_FEATURE_MIXED | BRUME_FEATURE_GRID | \
     BRUME_FEATURE_SHADOW_MAP_2D | BRUME_FEATURE_FITTED | BRUME_FEATURE_SUN_TINT |               \
     BRUME_FEATURE_VOLUME_SHADOWS)

uint32_t brume_features(void) {
    return BRUME_FEATURE_WISPS | (2 * BRUME_FEATURE_VOLUME_BOUNCES - 1);
}

BrumeConstants brume_constants(const BrumePacked *packed, unsigned uses) {
    const uint32_t features = packed->features;
    uint32_t unread = uses & BRUME_USE_FOG ? 0 : ONLY_FOR_FOG;
    if (!(uses & BRUME_USE_LIGHTING)) {
        unread |= ONLY_FOR_LIGHTING;
        if (!(features & BRUME_FEATURE_LAMP_GLOW))
            unread |= OF_LAMPS | (features & BRUME_FEATURE_VOLUMES ? 0 : BRUME_FEATURE_TILES);
    }
    BrumeConstants constants = {.features = features & ~unread, .extras = packed->extras};
    if (!(uses & BRUME_USE_FOG))
        constants.extras &=
            ~(uint32_t)(BRUME_EXTRA_LAMP_BOUNCES | BRUME_EXTRA_HALOS | BRUME_EXTRA_MIRROR);
    for (uint32_t i = 0; i < BRUME_MAX_LAYERS; i++)
        constants.models[i] = packed->models[i];
    if (uses & BRUME_USE_FOG) {
        constants.cascades = packed->cascade_count;
        constants.is_orthographic = packed->is_orthographic;
    }
    return constants;
}
