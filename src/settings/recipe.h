// Where settings come from: a preset file or a built-in one, and then the command line's flags.
#pragma once

#include "settings/builtin_presets.h"

typedef struct Override {
    Key key;
    const char *text;
} Override;

// As settings_set_text, but the rest of a built-in preset follows a change of model.
bool override_apply(Override override, Settings *settings, Error *error);

typedef struct Recipe {
    Path preset; // a file, or a built-in preset's name; "" is the default one
    const Override *overrides;
    size_t override_count;
    bool outside_buffers; // no setting, so that no preset can turn it on
} Recipe;

// NULL if the preset is a file.
const BuiltinPreset *recipe_builtin(const Recipe *recipe);

// Gives checked settings. Without a subject a built-in preset is left out, which leaves the fixed
// defaults and the flags: enough to find mistakes early, and to learn how to load the scene.
bool recipe_settings(const Recipe *recipe, const Subject *subject, Settings *settings,
                     Error *error);
