#include "workbench/timeline.h"

#include "workbench/in_use.h"
#include "workbench/keying.h"

static bool drifts(const WispSettings *wisps) {
    return wisps->height > 0 && vec3_length(wisps->wind) > 0;
}

bool timeline_can_play(const Workbench *bench) {
    const Settings *settings = &bench->draft;
    bool moves = bench->shot.scene->duration > 0 || bench->shot.settings.keyframes.count;
    for (unsigned i = 0; i < BRUME_MAX_LAYERS; i++)
        moves |= settings->fog[i].model != BRUME_MODEL_OFF && drifts(&settings->fog[i].wisps);
    for (unsigned i = 0; i < BRUME_MAX_VOLUMES; i++)
        moves |= drifts(&settings->volume[i].wisps) ||
                 (grids_is_sequence(settings, i) && settings->volume[i].grid_fps > 0);
    return moves;
}

static void go_to(Workbench *bench, double time) {
    workbench_apply(bench);
    // Past the last key the camera has no path to follow, and may be on its way to the next.
    bench->is_glancing &= time > keyframes_end(&bench->shot.settings);
    settings_put(workbench_edit(bench, REDRAW_PICTURE), KEY(SCENE_TIME), time);
    workbench_apply(bench);
    if (!bench->keeps_earlier)
        bench->earlier = bench->shot.settings;
}

// Stops on a round figure, which a key may then take.
void timeline_play(Workbench *bench, bool plays) {
    if (bench->is_playing && !plays)
        go_to(bench, round(bench->draft.scene.time * 100) / 100);
    bench->is_playing = plays && timeline_can_play(bench);
    if (plays && !bench->is_playing)
        workbench_say(bench, "Nothing moves yet: set keys, or give wisps a wind");
}

// Keys play round and round. A scene's animation loops by itself, and the wind must not.
void timeline_advance(Workbench *bench, double seconds) {
    if (bench->is_playing)
        workbench_apply(bench);
    bench->is_playing = bench->is_playing && timeline_can_play(bench);
    if (!bench->is_playing)
        return;
    double time = bench->draft.scene.time, end = keyframes_end(&bench->shot.settings);
    go_to(bench, end == 0 ? time + seconds : time < end ? fmin(time + seconds, end) : 0);
    bench->is_moving = true;
}

void timeline_seek(Workbench *bench, double time) {
    bench->is_playing = false;
    if (time != bench->draft.scene.time)
        go_to(bench, time);
}

void timeline_seek_key(Workbench *bench, int way) {
    double time = (way < 0 ? keyframes_before : keyframes_after)(&bench->shot.settings,
                                                                 bench->draft.scene.time);
    if (time < INFINITY)
        timeline_seek(bench, fmax(time, 0));
}

// An edit of a setting that has keys is a key already, but for the camera's. What has been added
// since is there from the start.
static bool has_changed(const Workbench *bench, Key key, double earlier[4]) {
    const Setting *setting = &setting_table[key.id];
    const Settings *keyed = &bench->shot.settings;
    if (!settings_given(&bench->draft, key) || !setting_can_change(setting))
        return false;
    bool follows_path = setting->section == SECTION_CAMERA && keying_has_camera(keyed);
    if (!follows_path && (keyframes_has(keyed, key) || keyed->scene.time == 0))
        return false;
    double now[4];
    settings_get_numbers(&bench->draft, key, now);
    numbers_in_use(&bench->shot, follows_path ? keyed : &bench->earlier, key, earlier);
    return !keying_same(now, earlier) &&
           (section_table[setting->section].count == 1 ||
            settings_has_section(&bench->earlier, setting->section, key.index));
}

bool timeline_has_changes(const Workbench *bench) {
    double earlier[4];
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        for (unsigned i = 0; i < section_table[setting_table[id].section].count; i++)
            if (has_changed(bench, KEY_AT(id, i), earlier))
                return true;
    return false;
}

// The draft with its keys, for workbench_replace.
static Settings *keyed_draft(Workbench *bench) {
    workbench_apply(bench);
    bench->draft.keyframes = bench->shot.settings.keyframes;
    return &bench->draft;
}

static bool key_changes(Workbench *bench, double time, Error *error) {
    Settings *settings = keyed_draft(bench);
    double earlier[4];
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        for (unsigned i = 0; i < section_table[setting_table[id].section].count; i++)
            if (has_changed(bench, KEY_AT(id, i), earlier) &&
                !keying_set(settings, KEY_AT(id, i), time, earlier, error))
                return false;
    if (keyframes_at(settings, time))
        return true;
    // With nothing changed, the key holds the picture until here. Any setting can mark it.
    Key mark = KEY(settings_given(settings, KEY(CAMERA_EYE)) ? CAMERA_EYE : IMAGE_EXPOSURE);
    settings_get_numbers(settings, mark, earlier);
    settings->given[mark.id][0] = true;
    return keying_set(settings, mark, time, earlier, error);
}

void timeline_set_key(Workbench *bench) {
    workbench_apply(bench);
    bench->is_playing = false;
    double time = bench->draft.scene.time;
    bench->keeps_earlier = time == 0 && !bench->shot.settings.keyframes.count;
    Error error;
    if (bench->keeps_earlier) {
        bench->earlier = bench->draft;
        workbench_say(bench, "The shot starts here. Go to a later time, change it, and set a key.");
    } else if (key_changes(bench, time, &error)) {
        bench->is_glancing = false;
        workbench_say(bench, "Set the key at %g s", time);
        workbench_replace(bench);
    } else {
        workbench_report(bench, &error);
        workbench_revert(bench);
    }
}

static bool is_on_later_key(Workbench *bench) {
    workbench_apply(bench);
    double time = bench->draft.scene.time;
    return time > 0 && keyframes_at(&bench->shot.settings, time);
}

void timeline_remove_key(Workbench *bench) {
    if (!is_on_later_key(bench))
        return;
    bench->is_glancing = false;
    bench->draft = bench->shot.settings;
    // The next key may have its ease from this one. Without room for its own, it takes another's.
    Error unused;
    if (keyframes_has(&bench->draft, KEY(SCENE_EASE)))
        keying_set_ease(&bench->draft, bench->draft.scene.time, EASE_NONE, &unused);
    keyframes_remove(&bench->draft, bench->draft.scene.time);
    workbench_replace(bench);
    bench->earlier = bench->shot.settings;
}

void timeline_ease_key(Workbench *bench, Ease ease) {
    workbench_apply(bench);
    bench->draft = bench->shot.settings;
    Error error;
    if (keying_set_ease(&bench->draft, bench->draft.scene.time, ease, &error)) {
        workbench_replace(bench);
    } else {
        workbench_report(bench, &error);
        workbench_revert(bench);
    }
}

void timeline_move_key(Workbench *bench, double to) {
    const Settings *keyed = &bench->shot.settings;
    double from = bench->draft.scene.time;
    if (!is_on_later_key(bench) || to == from || to <= keyframes_before(keyed, from) ||
        to >= keyframes_after(keyed, from) || to > setting_table[SCENE_TIME].high)
        return;
    bench->draft = *keyed;
    keyframes_move(&bench->draft, from, to);
    settings_put(&bench->draft, KEY(SCENE_TIME), to);
    workbench_replace(bench);
}
