// What render, view and bench share: the settings, the files that they name, the device and the
// renderer. Every change is a transaction: after a failure the shot is as it was.
#pragma once

#include "render/renderer.h"
#include "settings/grids.h"
#include "settings/resolve.h"
#include "shot/scene_land.h"
#include "shot/source.h"
#include "shot/watch.h"

typedef struct Change Change;

// Read the fields freely, and change them only through the functions below. It must not move.
typedef struct Shot {
    Gpu gpu;
    Renderer *renderer; // has the scene and the panorama; its size is the caller's to set
    Recipe recipe;
    Settings settings;
    Path scene_path; // "" for the built-in valley
    Scene *scene;
    Box bounds; // of the whole animation; never empty
    Profiles profiles;
    Grids grids;
    SceneLand *land; // NULL until a layer follows it
    FogMaps maps;
    const SceneLand *mapped_land; // that `maps` holds
    BrumeLamp *lamps;
    BrumeVolume *volumes;
    Watch watch;
    FogWarnings warned;
    bool is_exposed; // false for an EXR, which keeps the true light
    // If the caller sets this, a change that needs a scene succeeds at once and loads it on a
    // thread. The shot stays as it was, and in use, until shot_finish_loading.
    bool loads_aside;
    Change *loading; // or NULL
} Shot;

// Checks the settings, and loads the scene while it makes the device. Call shot_close after a
// failure too.
bool shot_open(Shot *shot, const ShotSource *source, const GpuOptions *gpu,
               const RendererDesc *renderer, Error *error);
// `ok` is the work's result so far. Returns it, or false if the validation layer said anything.
bool shot_close(Shot *shot, bool ok, Error *error);

// Takes an edited copy of the settings, and loads only what it changed: cheap enough for each frame
// of a dragged slider or a moving camera.
bool shot_set_settings(Shot *shot, const Settings *settings, Error *error);

// Sets scene.time, which the keys in time follow.
bool shot_seek(Shot *shot, double time, Error *error);

// Whether the camera is sound at each of `count` frames, so that a film need not stop partway.
bool shot_check_frames(const Shot *shot, double start, double fps, int count, Error *error);

// These two make the settings anew, from the preset and then the command line's flags.
bool shot_open_scene(Shot *shot, const char *path, Error *error);
bool shot_open_preset(Shot *shot, const char *file_or_name, Error *error);
// Likewise, but fitted to the camera and the moment of `view`, which it keeps.
bool shot_fit_preset(Shot *shot, const BuiltinPreset *preset, const Settings *view, Error *error);
// Goes back to an earlier state, and loads only what differs.
bool shot_restore(Shot *shot, const Path *scene, const Path *preset, const Settings *settings,
                  Error *error);

typedef enum ShotFile {
    SHOT_FILE_OTHER,
    SHOT_FILE_SCENE,
    SHOT_FILE_PRESET,
    SHOT_FILE_PANORAMA,
    SHOT_FILE_PROFILE,
    SHOT_FILE_GRID
} ShotFile;

// By its extension.
ShotFile shot_file_kind(const char *path);
// A profile is for the first layer, a grid makes a volume, and any other file is tried as a scene.
bool shot_open_file(Shot *shot, const char *path, Error *error);

// These four are for a shot that is `loading`. The last waits, and ends that either way.
const char *shot_loading_name(const Shot *shot);
double shot_loading_share(const Shot *shot);
bool shot_has_loaded(const Shot *shot);
bool shot_finish_loading(Shot *shot, Error *error);

// Whether a watched file was saved since it was read; this costs one stat a file.
bool shot_files_changed(const Shot *shot);
// Reads again what was saved. A profile alone leaves the settings as they are. After a failure,
// shot_files_changed is false until the next save.
bool shot_reload(Shot *shot, Error *error);

// Poses the scene at scene.time. The frame points into the shot, and is good until
// the next call of any function here.
Frame shot_frame(Shot *shot);
