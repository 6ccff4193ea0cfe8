// What one frame in flight owns.
#pragma once

#include "gpu/commands.h"
#include "gpu/pipeline.h"
#include "gpu/timer.h"
#include "render/stats.h"

#define MEAN_COUNT 4
#define MAX_MARKS 64

// The uses of an image-to-image descriptor set within one frame. The first are for the means.
enum { FILTER_INSPECT = MEAN_COUNT, FILTER_TONE_MAP, FILTER_COUNT };

typedef struct Slot {
    uint32_t index; // below FRAMES_IN_FLIGHT
    GpuCommands commands;
    GpuCommands spare; // made for the first frame that takes several submissions
    GpuTimer timer;
    Pass marked[MAX_MARKS]; // whose time ends at each of its marks
    GpuBuffer view;
    VkDescriptorSet frame_set, filter_sets[FILTER_COUNT];
    RenderStats stats;
    bool has_stats;
} Slot;

bool slot_create(Gpu *gpu, Slot *slot, uint32_t index, const GpuSets *frame_sets,
                 const GpuSets *filter_sets, Error *error);
void slot_destroy(Gpu *gpu, Slot *slot);
// Gives the time since the last mark to a pass.
void slot_mark_time(Slot *slot, Pass pass);
// Waits for its frame. If that drew a sample, its stats follow `latest`.
bool slot_finish(Gpu *gpu, Slot *slot, RenderStats *latest, Error *error);
