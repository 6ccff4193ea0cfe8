#include "app/settings/recipe.h"

#include "app/settings/preset.h"
#include "app/text/suggest.h"
#include "os/system.h"

const Look *recipe_look(const Recipe *recipe) {
    return recipe->preset.text[0] ? look_find(recipe->preset.text) : look_at(0);
}

static bool read_file(const char *path, Settings *settings, Error *error) {
    if (system_status(path).kind != FILE_ABSENT || *path_extension(path) || path_name(path) != path)
        return preset_read(path, settings, error);
    Suggestion suggestion = {.typed = path};
    for (size_t i = 0; look_at(i); i++)
        suggestion_offer(&suggestion, look_at(i)->name);
    return fail_usage(error, "%s: is neither a file nor a built-in preset%s", path,
                      suggestion.hint[0] ? suggestion.hint : "; --help lists those");
}

bool recipe_settings(const Recipe *recipe, const Subject *subject, Settings *settings,
                     Error *error) {
    const Look *look = recipe_look(recipe);
    if (look) {
        settings_init(settings);
        if (subject)
            look->apply(subject, settings);
    } else if (!read_file(recipe->preset.text, settings, error)) {
        return false;
    }
    for (size_t i = 0; i < recipe->override_count; i++)
        if (!settings_set_text(settings, recipe->overrides[i].key, recipe->overrides[i].text,
                               error))
            return false;
    // A flag may change a lamp that the look has yet to place.
    if (look && !subject && look != look_at(0))
        return true;
    return settings_check(settings, error) ||
           (!look && fail_within(error, "%s", recipe->preset.text));
}
