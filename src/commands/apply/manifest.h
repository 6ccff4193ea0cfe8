// The JSON record of what each image of a run was given. Whenever the run stops, every row is true
// of its image: a row leaves the file before its image is replaced, and the new one follows it.
#pragma once

#include "commands/apply/pairs.h"
#include "commands/apply/vary.h"
#include "os/file.h"
#include "os/lock.h"
#include "text/json.h"

// TASK_LABEL is for an output that is there, but of which no manifest says how it was made.
typedef enum Task { TASK_NONE, TASK_MAKE, TASK_LABEL } Task;

// What is known of one pair.
typedef struct Record {
    Task task; // that is still to do
    bool has_output;
    bool is_stale; // the output is that of a run with other settings
    json_t *row;   // of the output that is there, or NULL
} Record;

// Set the first two, and leave the rest zero.
typedef struct Manifest {
    const Pairs *pairs;
    const Variations *variations;
    Record *records; // one for each pair
    Path path;
    size_t stem_length; // of the path, less a shard's part and the extension
    bool is_asked_for;  // by --vary or --manifest
    bool is_kept;       // asked for, or else there already
    json_t *heading;    // "seed", "vary" and "call", and the earlier rows of images with no pair
    size_t horizon;     // the pairs before it may be replaced
    Bytes earlier;      // the file as it was
    FileLock lock;      // shows that a run is at work
} Manifest;

// Chooses the path and each pair's task. Each shard has a file of its own. `settings` are those
// that the preset and the flags give.
bool manifest_plan(Manifest *manifest, const Arguments *arguments, const ApplyOptions *options,
                   const Settings *settings, Error *error);
void manifest_destroy(Manifest *manifest);

// A pair's files and draws. Release it with json_decref().
json_t *manifest_row(const Variations *variations, const Pair *pair, Settings *scratch,
                     Error *error);
// Adds what apply chose for the pair, and what came of that.
bool manifest_row_label(json_t *row, const Settings *settings, const Fitted *fitted,
                        double visibility, Error *error);
bool manifest_row_has_label(const json_t *row);
// Spells the row's paths as this run does.
bool manifest_row_name(json_t *row, const Pair *pair);

// Runs that share a folder take turns to read and write its manifests.
FileLock manifest_take_turn(const Manifest *manifest);
// For the run whose turn it is.
bool manifest_write(Manifest *manifest, Error *error);
// Call it before a pair's files are written. Pairs must come in order.
bool manifest_make_way(Manifest *manifest, size_t pair, Error *error);
// Gives up the tasks that are left. With `restores`, the file becomes what it was.
bool manifest_finish(Manifest *manifest, bool restores, Error *error);
