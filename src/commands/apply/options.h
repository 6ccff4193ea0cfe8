// The flags of `brume apply`, checked.
#pragma once

#include "apply/composite.h"
#include "commands/apply/dataset.h"
#include "commands/arguments.h"

#define APPLY_MAX_JOBS TILE_PASS_MAX_LANES

// The map's shape decides, unless a flag does.
typedef enum Turn { TURN_AUTOMATIC = -1, TURN_UPRIGHT, TURN_STORED } Turn;

// Text that was not given is NULL, and a number 0.
typedef struct ApplyOptions {
    const char *image, *depth, *output;
    const char *sky_mask, *bad_mask, *cameras;
    const char *layer, *depth_channel, *manifest;
    const char *extension; // from --format
    const Dataset *dataset;
    DatasetPlaces places; // what the data set's layout gave of the paths above
    DepthReading reading;
    bool has_scale; // from a flag, so that a stereo rig's own is not used
    Lens lens;
    int transfer, depth_turn; // a Transfer and a Turn
    double fps;
    int bits, jobs, seed;
    unsigned shard, shard_count; // from 1; 1/1 is the whole batch
    bool soft_edges, aovs, estimates_color, resume, skip_unpaired, outside_buffers;
} ApplyOptions;
