#include "workbench/opening.h"

#include "settings/preset.h"

#include <string.h>

static void take_snapshot(const Workbench *bench, Snapshot *snapshot) {
    memset(snapshot, 0, sizeof *snapshot);
    snapshot->settings = bench->shot.settings;
    settings_reset(&snapshot->settings, KEY(SCENE_TIME));
    settings_reset(&snapshot->settings, KEY(IMAGE_SIZE));
    snapshot->scene = bench->shot.scene_path;
    snapshot->preset = bench->shot.recipe.preset;
    snapshot->home_camera = bench->home_camera;
}

void workbench_checkpoint(Workbench *bench) {
    workbench_apply(bench);
    if (bench->shot.loading)
        return;
    Snapshot snapshot;
    take_snapshot(bench, &snapshot);
    Error error;
    if (!history_record(&bench->history, &snapshot, &error))
        workbench_report(bench, &error);
}

// Takes up settings that the shot has got from elsewhere than the draft.
static void adopt(Workbench *bench) {
    bench->is_glancing = bench->keeps_earlier = false;
    bench->redraw = REDRAW_PICTURE;
    workbench_revert(bench);
    workbench_put_size(bench);
    workbench_apply(bench);
    bench->earlier = bench->shot.settings;
}

static void adopt_preset(Workbench *bench) {
    adopt(bench);
    bench->home_camera = workbench_camera(bench);
    bench->has_own_camera = false;
    bench->selection = (Selection){0};
    bench->is_playing = !bench->starts_paused && !bench->shot.settings.keyframes.count &&
                        !settings_given(&bench->draft, KEY(SCENE_TIME));
}

static void adopt_preset_keeping_view(Workbench *bench) {
    Camera own = workbench_camera(bench), home = bench->home_camera;
    bool had_own = bench->has_own_camera, was_playing = bench->is_playing;
    double time = bench->draft.scene.time;
    adopt_preset(bench);
    if (had_own && camera_same(home, bench->home_camera))
        workbench_set_camera(bench, own);
    workbench_apply(bench);
    if (!settings_given(&bench->draft, KEY(SCENE_TIME))) {
        settings_put(workbench_edit(bench, REDRAW_PICTURE), KEY(SCENE_TIME), time);
        bench->is_playing = was_playing;
    }
    workbench_apply(bench);
    bench->earlier = bench->shot.settings;
}

// The shot has taken a change, now or once its scene has loaded.
static void arrive(Workbench *bench, Arrival arrival) {
    bench->arrival = bench->shot.loading ? arrival : ARRIVAL_EDIT;
    if (bench->shot.loading)
        return;
    if (arrival == ARRIVAL_PRESET || arrival == ARRIVAL_RECOVERY)
        adopt_preset(bench);
    else if (arrival == ARRIVAL_PRESET_IN_VIEW)
        adopt_preset_keeping_view(bench);
    else
        adopt(bench);
    if (arrival == ARRIVAL_UNDO || arrival == ARRIVAL_REDO) {
        bench->home_camera = bench->history.now.home_camera;
        bench->has_own_camera = !camera_same(workbench_camera(bench), bench->home_camera);
    }
    recovery_follow_scene(&bench->recovery, bench->shot.scene_path.text);
    if (arrival == ARRIVAL_PRESET || arrival == ARRIVAL_PRESET_IN_VIEW)
        recovery_mark_opened(&bench->recovery, &bench->shot.settings);
    if (arrival == ARRIVAL_RECOVERY)
        recovery_answer(&bench->recovery, true);
}

bool workbench_open(Workbench *bench, const ShotSource *source, const GpuOptions *gpu,
                    Error *error) {
    memset(bench, 0, sizeof *bench);
    if (!shot_open(&bench->shot, source, gpu, &(RendererDesc){0}, error))
        return false;
    bench->shot.loads_aside = true;
    bench->starts_paused = bench->shot.gpu.properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
    arrive(bench, ARRIVAL_PRESET);
    take_snapshot(bench, &bench->history.now);
    return true;
}

bool workbench_close(Workbench *bench, bool ok, Error *error) {
    if (bench->shot.scene) {
        workbench_apply(bench);
        recovery_keep(&bench->recovery, &bench->shot.settings);
    }
    film_abandon(&bench->filming.film);
    history_destroy(&bench->history);
    return shot_close(&bench->shot, ok, error);
}

static bool prepare(Workbench *bench) {
    workbench_checkpoint(bench);
    recovery_keep(&bench->recovery, &bench->shot.settings);
    if (bench->shot.loading)
        workbench_say(bench, "A scene is still loading");
    return !bench->shot.loading;
}

static bool open_with(Workbench *bench, bool (*open)(Shot *, const char *, Error *),
                      const char *name, Arrival arrival) {
    Error error;
    if (!prepare(bench))
        return false;
    if (!open(&bench->shot, name, &error)) {
        workbench_report(bench, &error);
        return false;
    }
    bench->notice = (Notice){0};
    arrive(bench, arrival);
    return true;
}

// The camera, its home and the playing go on as they were.
static bool fit_preset(Workbench *bench, const BuiltinPreset *preset) {
    Error error;
    if (!prepare(bench))
        return false;
    if (!shot_fit_preset(&bench->shot, preset, &bench->draft, &error)) {
        workbench_report(bench, &error);
        return false;
    }
    bench->notice = (Notice){0};
    bench->has_own_camera |= bench->is_glancing;
    arrive(bench, ARRIVAL_EDIT);
    recovery_mark_opened(&bench->recovery, &bench->shot.settings);
    return true;
}

bool workbench_open_preset(Workbench *bench, const char *file_or_name) {
    const BuiltinPreset *builtin = builtin_preset_find(file_or_name);
    return builtin ? fit_preset(bench, builtin)
                   : open_with(bench, shot_open_preset, file_or_name, ARRIVAL_PRESET_IN_VIEW);
}

// A dropped preset is a view that someone saved, and so brings its camera.
bool workbench_open_file(Workbench *bench, const char *path) {
    ShotFile kind = shot_file_kind(path);
    bool is_part =
        kind == SHOT_FILE_PANORAMA || kind == SHOT_FILE_PROFILE || kind == SHOT_FILE_GRID;
    if (!open_with(bench, shot_open_file, path, is_part ? ARRIVAL_EDIT : ARRIVAL_PRESET))
        return false;
    if (!bench->shot.loading)
        workbench_say(bench, "Opened %s", path_name(path));
    return true;
}

static void finish_loading(Workbench *bench) {
    Arrival arrival = bench->arrival;
    Error error;
    workbench_apply(bench);
    recovery_keep(&bench->recovery, &bench->shot.settings);
    bench->has_news = true;
    bench->arrival = ARRIVAL_EDIT;
    if (shot_finish_loading(&bench->shot, &error)) {
        arrive(bench, arrival);
        return;
    }
    workbench_report(bench, &error);
    if (arrival == ARRIVAL_UNDO || arrival == ARRIVAL_REDO)
        history_step(&bench->history, arrival == ARRIVAL_UNDO ? 1 : -1);
}

static void reload(Workbench *bench) {
    Shot *shot = &bench->shot;
    prepare(bench);
    bool reads_preset = watched_changed(&shot->watch.preset, 1) ||
                        watched_changed(shot->watch.failed_profiles, BRUME_MAX_LAYERS);
    Error error;
    if (!shot_reload(shot, &error)) {
        workbench_report(bench, &error);
        bench->notice.until = INFINITY; // the message stays until the file is mended
        return;
    }
    if (reads_preset)
        arrive(bench, ARRIVAL_PRESET_IN_VIEW);
    bench->redraw = REDRAW_PICTURE;
    workbench_say(bench, "Reloaded the %s", reads_preset ? "preset" : "profile");
}

void workbench_poll_files(Workbench *bench) {
    Shot *shot = &bench->shot;
    if (shot->loading && shot_has_loaded(shot))
        finish_loading(bench);
    else if (!shot->loading && shot_files_changed(shot))
        reload(bench);
    recovery_keep_in_time(&bench->recovery, &shot->settings);
}

bool workbench_can_undo(const Workbench *bench, int way) {
    const History *history = &bench->history;
    Snapshot snapshot;
    take_snapshot(bench, &snapshot);
    bool is_new = history_differs(history, &snapshot);
    return way < 0 ? history->done || is_new || bench->is_glancing
                   : history->done < history->count && !is_new;
}

void workbench_undo(Workbench *bench, int way) {
    if (!prepare(bench))
        return;
    if (way < 0 && bench->is_glancing) {
        workbench_end_glance(bench);
        return;
    }
    if (!history_step(&bench->history, way)) {
        workbench_say(bench, "There is nothing to %s", way < 0 ? "undo" : "redo");
        return;
    }
    const Snapshot *snapshot = &bench->history.now;
    Settings settings = snapshot->settings;
    if (settings_given(&bench->draft, KEY(SCENE_TIME)))
        settings_put(&settings, KEY(SCENE_TIME), bench->draft.scene.time);
    Error error;
    if (shot_restore(&bench->shot, &snapshot->scene, &snapshot->preset, &settings, &error)) {
        bench->notice = (Notice){0};
        arrive(bench, way < 0 ? ARRIVAL_UNDO : ARRIVAL_REDO);
    } else {
        workbench_report(bench, &error);
        history_step(&bench->history, -way);
    }
}

void workbench_recover(Workbench *bench) {
    if (!prepare(bench))
        return;
    Shot *shot = &bench->shot;
    const Recovery *recovery = &bench->recovery;
    const Path *scene = recovery->offer_scene.text[0] ? &recovery->offer_scene : &shot->scene_path;
    Settings settings;
    Error error;
    bool ok = preset_read(recovery->offer.text, &settings, &error);
    if (ok && bench->draft.scene.confine)
        settings_put(&settings, KEY(SCENE_CONFINE), true);
    if (ok && shot_restore(shot, scene, &shot->recipe.preset, &settings, &error))
        arrive(bench, ARRIVAL_RECOVERY);
    else
        workbench_report(bench, &error);
}
