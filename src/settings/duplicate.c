#include "settings/duplicate.h"

#include "settings/keyframes.h"
#include "settings/store.h"

static bool copy_key(Settings *settings, Key from, Key to, Error *error) {
    if (setting_table[from.id].type == TYPE_FILE) {
        const SettingFile *file = settings_file(settings, from);
        return settings_put_file(settings, to, file->path.text, file->from_preset, error);
    }
    if (!setting_number_count(&setting_table[from.id])) {
        settings_put_text(settings, to, (const char *)settings + key_offset(from));
        return true;
    }
    double numbers[4];
    settings_get_numbers(settings, from, numbers);
    settings_put_numbers(settings, to, numbers);
    size_t count;
    keyframes_of(settings, from, &count);
    for (size_t i = 0; i < count; i++) {
        Keyframe copy = keyframes_of(settings, from, &count)[i]; // which each new one may move
        copy.key.index = to.index;
        if (!keyframes_set(settings, copy, error))
            return false;
    }
    return true;
}

bool settings_duplicate(Settings *settings, SectionId section, unsigned from, unsigned to,
                        Error *error) {
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (setting_table[id].section == section && settings_given(settings, KEY_AT(id, from)) &&
            !copy_key(settings, KEY_AT(id, from), KEY_AT(id, to), error))
            return false;
    return true;
}

void settings_carry(Settings *settings, Key key, Vec3 place) {
    const Setting *setting = &setting_table[key.id];
    size_t count, first = (size_t)(keyframes_of(settings, key, &count) - settings->keyframes.items);
    if (!count) {
        settings_put_vec3(settings, key, place);
        return;
    }
    double now[4], goal[3];
    settings_get_numbers(settings, key, now);
    vec3_to_doubles(place, goal);
    for (size_t i = first; i < first + count; i++) {
        double *numbers = settings->keyframes.items[i].numbers;
        for (int k = 0; k < 3; k++)
            numbers[k] = clamp(numbers[k] + goal[k] - now[k], setting->low, setting->high);
    }
    keyframes_follow(settings, settings->scene.time);
}
