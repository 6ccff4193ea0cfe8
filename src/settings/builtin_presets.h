// The built-in presets. Each is sized to what the camera sees, so that it suits any scene.
#pragma once

#include "settings/builtin/subject.h"
#include "settings/settings.h"

typedef struct BuiltinPreset {
    const char *name, *summary;
    // Starts from the fixed defaults. The command line's flags are applied afterwards.
    void (*apply)(const Subject *subject, Settings *settings);
} BuiltinPreset;

// NULL past the last. The first is the default.
const BuiltinPreset *builtin_preset_at(size_t index);
// Ignores case. NULL if there is none of this name.
const BuiltinPreset *builtin_preset_find(const char *name);

// Call this after the user has changed a layer's model from `earlier`. If a built-in preset made
// the fog, its density then suits the new model, and its other layers go off and on with the first.
void builtin_preset_follow_model(Settings *settings, unsigned layer, int earlier);

// For where there is no land to follow: makes a built-in preset's layer level again.
void builtin_preset_level(Settings *settings);
