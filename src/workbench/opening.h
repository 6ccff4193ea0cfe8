// What replaces the workbench's settings as a whole: a file, a preset, a reload, undo and redo.
#pragma once

#include "workbench/workbench.h"

// Call workbench_close afterwards, after a failure too.
bool workbench_open(Workbench *bench, const ShotSource *source, const GpuOptions *gpu,
                    Error *error);
// As shot_close. It keeps any unsaved changes.
bool workbench_close(Workbench *bench, bool ok, Error *error);

// A built-in preset keeps the view, and is fitted to it. With a file, a camera that the user has
// moved stays, unless the new preset's differs from the old one's.
bool workbench_open_preset(Workbench *bench, const char *file_or_name);
// A scene, a preset, a panorama, a profile or a grid. A scene goes on loading after this returns.
bool workbench_open_file(Workbench *bench, const char *path);
// Takes up a scene that has loaded, and any watched file that was saved.
void workbench_poll_files(Workbench *bench);

// Ends a step of the history, if anything has changed. Call it as the user starts something new.
void workbench_checkpoint(Workbench *bench);
// `way` is -1 to undo, and 1 to redo.
void workbench_undo(Workbench *bench, int way);
bool workbench_can_undo(const Workbench *bench, int way);

// Takes the offer of an earlier run's unsaved changes.
void workbench_recover(Workbench *bench);
