// Every dispatch that a record may run, in order. One more is a shader and a row of the table.
#pragma once

#include "fog/packed.h"
#include "fog_pass/resources.h"
#include "fog_pass/shaders.h"

typedef enum BrumeDispatchId {
    BRUME_DISPATCH_GLOW_SOURCES,
    BRUME_DISPATCH_GLOW_MERGE,
    BRUME_DISPATCH_GLOW_WIDE,
    BRUME_DISPATCH_GLOW_NEAR,
    BRUME_DISPATCH_GLOW_FINISH,
    BRUME_DISPATCH_OUTLINES,
    BRUME_DISPATCH_TILES,
    BRUME_DISPATCH_FOG,
    BRUME_DISPATCH_FOUR_ROWS,
    BRUME_DISPATCH_PIXELS,
    BRUME_DISPATCH_SHADE,
    BRUME_DISPATCH_GRID,
    BRUME_DISPATCH_FILTER,
    BRUME_DISPATCH_FROM_GRID,
    BRUME_DISPATCH_COUNT_UNMATCHED,
    BRUME_DISPATCH_UNMATCHED,
    BRUME_DISPATCH_SLICES,
    BRUME_DISPATCH_RESOLVE,
    BRUME_DISPATCH_COUNT
} BrumeDispatchId;

// What one record is asked for.
typedef struct BrumeJob {
    const BrumeDevice *device;
    const BrumePacked *frame;
    const BrumeImages *images; // with a viewport and an area that are not empty
    BrumeGridLayout grid;
    bool culls, fogs;
    uint32_t samples;
    const BrumeHaloData *halos; // NULL, unless it spreads surfaces' light and does nothing else
} BrumeJob;

typedef struct BrumeLaunch {
    VkExtent3D invocations; // none, if the job does not need this dispatch
    VkExtent2D group;
    bool is_indirect; // BRUME_UNMATCHED says how many
    VkRect2D area;    // if not the images' own
    // For the glow: it runs for this level, and then for `finer` more, each twice as wide.
    int level, finer;
} BrumeLaunch;

// A multisampled record goes through the table twice: for every pixel's far surface, and then for
// the near ones on outlines.
enum { BRUME_FAR_ROUND = 1, BRUME_NEAR_ROUND = 2 };

typedef struct BrumeDispatchRow {
    const char *name;  // for BrumeImages.after_dispatch
    const char *label; // NULL for "Fog (<model>)"
    BrumeShaderId shader;
    BrumeResourceId target; // what it fills
    BrumeLaunch (*launch)(const BrumeJob *job);
    uint32_t rounds;    // a sum of those in which it runs
    uint32_t sampling;  // for sample.comp and gather.comp
    bool reads_samples; // of the host's multisampled images
} BrumeDispatchRow;

extern const BrumeDispatchRow brume_dispatch_table[BRUME_DISPATCH_COUNT];

typedef struct BrumeLabel {
    char text[32];
} BrumeLabel;

BrumeLabel brume_dispatch_label(BrumeDispatchId id, BrumeModel model);
