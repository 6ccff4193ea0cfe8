// One pair, from its files to its output.
#pragma once

#include "commands/apply/cameras.h"
#include "commands/apply/manifest.h"

// What all the workers of a run read.
typedef struct Workshop {
    const ApplyOptions *options;
    Variations variations;
    Setup setup;
    Cameras *cameras;
    Path preset_folder;
    bool makes_folders, counts_time, makes_labels;
    FogDevice device;
} Workshop;

// Start from zero, and set `shop` and the lane's first two.
typedef struct Worker {
    Workshop *shop;
    FogLane lane;
    // Of the pair in hand.
    Draws draws;
    Take take;
    DepthReading reading;
    Settings settings;
    Fitted fitted;
    bool is_broken; // the failure was not the pair's, and would meet every other pair too
} Worker;

// Finds the pair's camera and its draws by `name`, which may be NULL as for vary_draw. It gives an
// empty picture that camera.
bool worker_aim(Worker *worker, const Pair *pair, const char *name, Picture *picture, Error *error);
// After worker_aim: reads and prepares the picture.
bool worker_load(Worker *worker, const Pair *pair, Picture *picture, Error *error);

// Uses up the picture, which may be empty. `*row` is for the manifest, if there is one. It stays
// NULL for an output that was to be labelled, and is not what this run would have made.
bool worker_run(Worker *worker, const Pair *pair, Task task, Picture *picture, json_t **row,
                Error *error);
