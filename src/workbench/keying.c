#include "workbench/keying.h"

#include <string.h>

bool keying_has_camera(const Settings *settings) {
    for (SettingId id = CAMERA_EYE; id <= CAMERA_ORTHO_HEIGHT; id++)
        if (keyframes_has(settings, KEY(id)))
            return true;
    return false;
}

bool keying_same(const double a[4], const double b[4]) {
    return a[0] == b[0] && a[1] == b[1] && a[2] == b[2] && a[3] == b[3];
}

static bool put(Settings *settings, Key key, double time, const double numbers[4], Error *error) {
    Keyframe keyframe = {time, key};
    memcpy(keyframe.numbers, numbers, sizeof keyframe.numbers);
    return keyframes_set(settings, keyframe, error);
}

bool keying_set(Settings *settings, Key key, double time, const double earlier[4], Error *error) {
    bool is_new = !keyframes_has(settings, key);
    if (is_new && time == 0)
        return true;
    double now[4], previous = keyframes_before(settings, time);
    settings_get_numbers(settings, key, now);
    if (is_new && !put(settings, key, 0, earlier, error))
        return false;
    bool stood_still = previous > keyframes_last_of(settings, key);
    return (!stood_still || put(settings, key, previous, earlier, error)) &&
           put(settings, key, time, now, error);
}

bool keying_fold(Settings *edited, const Settings *keyed, bool *has_set_key, Error *error) {
    edited->keyframes = keyed->keyframes;
    if (keying_has_camera(keyed)) {
        edited->camera = keyed->camera;
        for (SettingId id = CAMERA_EYE; id <= CAMERA_ORTHO_HEIGHT; id++)
            edited->given[id][0] = keyed->given[id][0];
    }
    *has_set_key = false;
    for (size_t i = 0; i < keyed->keyframes.count; i++) {
        const Keyframe *first = &keyed->keyframes.items[i];
        if (first->time != 0)
            continue;
        double now[4], earlier[4];
        settings_get_numbers(edited, first->key, now);
        settings_get_numbers(keyed, first->key, earlier);
        if (!settings_given(edited, first->key)) {
            keyframes_drop(edited, first->key);
        } else if (!keying_same(now, earlier)) {
            *has_set_key = true;
            if (!keying_set(edited, first->key, keyed->scene.time, earlier, error))
                return false;
        }
    }
    return true;
}

bool keying_set_ease(Settings *settings, double time, Ease ease, Error *error) {
    const Key key = KEY(SCENE_EASE);
    const double next = keyframes_after(settings, time);
    const double moments[] = {0, time, next};
    const Ease eases[] = {keyframes_ease(settings, 0), ease, keyframes_ease(settings, next)};
    settings->given[SCENE_EASE][0] = true;
    for (size_t i = 0; i < 3 && isfinite(moments[i]); i++)
        if (!put(settings, key, moments[i], (const double[4]){eases[i]}, error))
            return false;
    return true;
}
