// Seeded random fog, lights and rays, in a scene of about 100 units.
#pragma once

#include "commands/check/fixture.h"

typedef enum Feature {
    WITH_SUN = 1,
    WITH_SHADOWS = 2,
    WITH_LAMPS = 4,
    WITH_TINT = 8,    // an extinction for each channel
    WITH_LIMITS = 16, // start and max_opacity
    WITH_ORTHO = 32,
    WITH_BOUNCES = 64, // in the first two layers, which are then level
    WITH_WISPS = 128,  // on the first layer and the first volume, which then dim nothing
    WITH_VOLUMES = 256,
    WITH_CARVING = 512,     // by the last volume
    WITH_ONE_VOLUME = 1024, // of those, only the first
    WITH_DROPLETS = 2048,   // in the first layer
    // maps.h adds these two:
    WITH_LAND = 4096,   // which the first layer follows, and then dims nothing
    WITH_VOXELS = 8192, // in the first volume
} Feature;

// What decides the shader's variant. The rest is drawn at random.
typedef struct Kind {
    BrumeModel models[BRUME_MAX_LAYERS];
    unsigned features;
} Kind;

enum { SETUP_LAMPS = 3, SETUP_VOLUMES = 4 };

// `frame` points into it, so it must not move.
typedef struct Setup {
    BrumeFrame frame;
    BrumeLayer layers[BRUME_MAX_LAYERS];
    BrumeLamp lamps[SETUP_LAMPS];
    BrumeVolume volumes[SETUP_VOLUMES];
    BrumeShadowMap shadow_map;
    BrumeScattering scattering;
    FixtureShadows shadows;
    FixturePixels colors, positions;
} Setup;

// A smooth sheet that lies a few units below its plane.
bool setup_table(BrumeTable **table, Error *error);

// The seed's remainders also pick the hard cases: a sun at the horizon or below it, and an eye on
// the plane. Among the rays are a level one, one straight at the sun, and the sky.
void setup_draw(Setup *setup, Kind kind, uint64_t seed, const BrumeTable *table,
                VkImageView shadow_view);
