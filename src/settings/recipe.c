#include "settings/recipe.h"

#include "os/inputs.h"
#include "os/system.h"
#include "settings/preset.h"
#include "settings/store.h"
#include "text/suggest.h"

const BuiltinPreset *recipe_builtin(const Recipe *recipe) {
    return recipe->preset.text[0] ? builtin_preset_find(recipe->preset.text) : builtin_preset_at(0);
}

bool override_apply(Override override, Settings *settings, Error *error) {
    if (override.key.id != FOG_MODEL)
        return settings_set_text(settings, override.key, override.text, error);
    int earlier = settings->fog[override.key.index].model;
    if (!settings_set_text(settings, override.key, override.text, error))
        return false;
    builtin_preset_follow_model(settings, override.key.index, earlier);
    return true;
}

static bool read_file(const char *path, Settings *settings, Error *error) {
    if (system_status(path).kind != FILE_ABSENT || *path_extension(path) || path_name(path) != path)
        return preset_read(path, settings, error);
    Suggestion suggestion = {.typed = path};
    for (size_t i = 0; builtin_preset_at(i); i++)
        suggestion_offer(&suggestion, builtin_preset_at(i)->name);
    return fail_usage(error, "%s: is neither a file nor a built-in preset%s", path,
                      suggestion.hint[0] ? suggestion.hint : "; --help lists those");
}

// No output may replace them, even if this run does not need them.
static bool note_files(const Settings *settings, Error *error) {
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        for (unsigned i = 0; i < section_table[setting_table[id].section].count; i++)
            if (setting_table[id].type == TYPE_FILE &&
                !inputs_note(settings_file(settings, KEY_AT(id, i))->path.text, error))
                return false;
    return true;
}

// A height in a flag is the plane's own, unless a flag says to follow the land too. Mist that is
// told to follow it less stays where it was over the low ground.
static void keep_level(const Recipe *recipe, Settings *settings) {
    bool has_plane = false, has_follow = false;
    for (size_t i = 0; i < recipe->override_count; i++) {
        const Key key = recipe->overrides[i].key;
        has_plane |= key.index == 0 && (key.id == FOG_PLANE || key.id == FOG_HEIGHT);
        has_follow |= key.index == 0 && key.id == FOG_FOLLOW;
    }
    FogSettings *fog = &settings->fog[0];
    if (fog->suggested.follows && has_plane && !has_follow)
        fog->follow = 0;
    else if (fog->suggested.follows && !has_plane)
        fog->plane[3] -= (1 - fog->follow) * fog->suggested.land;
}

bool recipe_settings(const Recipe *recipe, const Subject *subject, Settings *settings,
                     Error *error) {
    const BuiltinPreset *builtin = recipe_builtin(recipe);
    if (builtin) {
        settings_init(settings);
        if (subject)
            builtin->apply(subject, settings);
    } else if (!read_file(recipe->preset.text, settings, error)) {
        return false;
    }
    for (size_t i = 0; i < recipe->override_count; i++)
        if (!override_apply(recipe->overrides[i], settings, error))
            return false;
    if (builtin)
        keep_level(recipe, settings);
    if (!note_files(settings, error))
        return false;
    // A flag may change a lamp that the preset has yet to place.
    if (builtin && !subject && builtin != builtin_preset_at(0))
        return true;
    return settings_check(settings, error) ||
           (!builtin && fail_within(error, "%s", recipe->preset.text));
}
