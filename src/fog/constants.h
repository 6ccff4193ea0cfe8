// The specialisation constants of a packed frame.
#pragma once

#include "fog/packed.h"

// What a shader does with the frame. Constants that it would not read stay 0, so that they make no
// needless pipelines.
typedef enum BrumeUse { BRUME_USE_FOG = 1, BRUME_USE_LIGHTING = 2 } BrumeUse;

// From BRUME_ID_MODEL_0 on.
typedef struct BrumeConstants {
    uint32_t models[BRUME_MAX_LAYERS];
    uint32_t features, cascades, is_orthographic;
    uint32_t is_software; // the pass sets this
    uint32_t extras;
} BrumeConstants;

// `uses` is a sum of BrumeUse.
BrumeConstants brume_constants(const BrumePacked *packed, unsigned uses);
