// What render, view and bench share: the settings, the files that they name, the device and the
// renderer. Every change is a transaction: after a failure the stage is as it was.
#pragma once

#include "app/arguments.h"
#include "app/settings/resolve.h"
#include "app/watch.h"
#include "render/renderer.h"

// Read the fields freely, and change them only through the functions below. It must not move.
typedef struct Stage {
    Gpu gpu;
    Renderer *renderer; // has the scene and the panorama; its size is the caller's to set
    Recipe recipe;
    Settings settings;
    Path scene_path; // "" for the built-in valley
    Scene *scene;
    Box bounds; // of the whole animation; never empty
    Profiles profiles;
    BrumeLamp *lamps;
    Watch watch;
    bool warned_of_sun;
} Stage;

// Checks the settings, loads the first operand (or the valley) while it makes the device, and obeys
// --save-preset. `gpu` is `arguments->gpu`, with whatever the command adds. `arguments` must
// outlive the stage. Call stage_close after a failure too.
bool stage_open(Stage *stage, const Arguments *arguments, const GpuOptions *gpu,
                const RendererDesc *renderer, Error *error);
// `ok` is the work's result so far. Returns it, or false if the validation layer said anything.
bool stage_close(Stage *stage, bool ok, Error *error);

// Takes an edited copy of the settings, and loads only what it changed: cheap enough for each frame
// of a dragged slider or a moving camera.
bool stage_set_settings(Stage *stage, const Settings *settings, Error *error);

// These two make the settings anew, from the preset and then the command line's flags.
bool stage_open_scene(Stage *stage, const char *path, Error *error);
bool stage_open_preset(Stage *stage, const char *file_or_look, Error *error);
// By its extension: a preset, a panorama, a profile for the first layer, or else a scene.
bool stage_open_file(Stage *stage, const char *path, Error *error);

// Whether a watched file was saved since it was read; this costs one stat a file.
bool stage_files_changed(const Stage *stage);
// Reads again what was saved. A profile alone leaves the settings as they are. After a failure,
// stage_files_changed is false until the next save.
bool stage_reload(Stage *stage, Error *error);

// Poses the scene `seconds` after scene.time. The frame points into the stage, and is good until
// the next call of any function here.
Frame stage_frame(Stage *stage, double seconds);
