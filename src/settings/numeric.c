// Settings as numbers: their storage, their ranges, and the keys that stand for others.
#include "settings/store.h"

#include "settings/keyframes.h"
#include "text/numbers.h"

#include <string.h>

static double highest(const Setting *setting) {
    if (setting->type != TYPE_CHOICE)
        return setting->high;
    int last = 0;
    while (setting->choice(last + 1))
        last++;
    return last;
}

static void get_alias(const Settings *settings, Key key, double numbers[4]) {
    if (key.id == SKY_COLOR) {
        vec3_to_doubles(settings->sky.horizon, numbers);
    } else if (key.id == FOG_HEIGHT) { // where the plane crosses the Y axis
        const double *plane = settings->fog[key.index].plane;
        numbers[0] = plane[1] != 0 ? 0 - plane[3] / plane[1] : 0;
    } else {
        double density = key.id == FOG_VISIBILITY ? settings->fog[key.index].density
                                                  : settings->volume[key.index].density;
        numbers[0] = density > 0 ? VISIBILITY_DEPTH / density : INFINITY;
    }
}

void settings_get_numbers(const Settings *settings, Key key, double numbers[4]) {
    const Setting *setting = &setting_table[key.id];
    const void *place = (const char *)settings + key_offset(key);
    size_t count = setting_number_count(setting);
    memset(numbers, 0, 4 * sizeof *numbers);
    if (setting->is_alias)
        get_alias(settings, key, numbers);
    else if (setting->type == TYPE_SWITCH)
        numbers[0] = *(const bool *)place;
    else if (setting_is_whole(setting))
        for (size_t i = 0; i < count; i++)
            numbers[i] = ((const int *)place)[i];
    else
        memcpy(numbers, place, count * sizeof *numbers);
}

static void put_alias(Settings *settings, Key key, const double *numbers) {
    if (key.id == SKY_COLOR) {
        for (SettingId id = SKY_ZENITH; id <= SKY_GROUND; id++)
            settings_put_numbers(settings, KEY(id), numbers);
        settings_put(settings, KEY(SKY_SUN_GLOW), 0);
        settings_put(settings, KEY(SKY_FOLLOWS_SUN), false);
        settings_put(settings, KEY(SKY_CLOUDS), 0);
        settings->sky.image = (SettingFile){0};
        settings->given[SKY_IMAGE][0] = false;
    } else if (key.id == FOG_HEIGHT) {
        const double plane[4] = {0, 1, 0, 0 - numbers[0]};
        settings_put_numbers(settings, key_behind(key), plane);
    } else {
        settings_put(settings, key_behind(key), VISIBILITY_DEPTH / numbers[0]);
    }
}

static bool is_word(const Setting *setting, double number) {
    return setting->word && number == setting->word_value;
}

// A direction too short to normalise counts as none.
static bool lacks_direction(const Setting *setting, const double *numbers) {
    return (setting->type == TYPE_DIRECTION || setting->type == TYPE_PLANE) &&
           vec3_length(vec3(numbers[0], numbers[1], numbers[2])) < 1e-30;
}

void settings_put_numbers(Settings *settings, Key key, const double *numbers) {
    const Setting *setting = &setting_table[key.id];
    size_t count = setting_number_count(setting);
    double kept[4] = {0};
    for (size_t i = 0; i < count; i++) {
        if (isnan(numbers[i]))
            return;
        kept[i] = is_word(setting, numbers[i]) ? numbers[i]
                                               : clamp(numbers[i], setting->low, highest(setting));
    }
    if (lacks_direction(setting, kept))
        return;
    if (setting->is_alias) {
        put_alias(settings, key, kept);
        return;
    }
    settings_mark_given(settings, key);
    keyframes_drop(settings, key);
    if (key.id == SCENE_TIME)
        keyframes_follow(settings, kept[0]);
    settings_write_field(settings, key, kept);
}

void settings_put(Settings *settings, Key key, double number) {
    const double numbers[4] = {number, number, number, number};
    settings_put_numbers(settings, key, numbers);
}

void settings_put_vec3(Settings *settings, Key key, Vec3 v) {
    const double numbers[4] = {v.x, v.y, v.z, 0};
    settings_put_numbers(settings, key, numbers);
}

static bool check_number(const Setting *setting, double number, Error *error) {
    if (is_word(setting, number) || (number >= setting->low && number <= highest(setting) &&
                                     (!setting_is_whole(setting) || number == floor(number))))
        return true;
    char takes[160];
    setting_describe(setting, takes, sizeof takes);
    return fail_usage(error, "%s is not allowed; it takes %s", number_text(number).text, takes);
}

bool settings_check_numbers(Key key, const double *numbers, Error *error) {
    const Setting *setting = &setting_table[key.id];
    bool ok = true;
    for (size_t i = 0; ok && i < setting_number_count(setting); i++)
        ok = check_number(setting, numbers[i], error);
    if (ok && lacks_direction(setting, numbers))
        ok = fail_usage(error, "its %s cannot be 0, 0, 0",
                        setting->type == TYPE_PLANE ? "normal" : "direction");
    if (ok && key.id == PRESET_FORMAT && numbers[0] > PRESET_VERSION)
        ok = fail_usage(error, "format %.0f is for a newer brume; this one reads up to format %d",
                        numbers[0], PRESET_VERSION);
    return ok || fail_within(error, "%s", key_name(key).text);
}

bool settings_set_numbers(Settings *settings, Key key, const double *numbers, Error *error) {
    if (!settings_check_numbers(key, numbers, error))
        return false;
    settings_put_numbers(settings, key, numbers);
    return true;
}
