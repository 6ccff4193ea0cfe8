// Turning edits into keys in time, as pure functions of the settings.
#pragma once

#include "settings/keyframes.h"

bool keying_has_camera(const Settings *settings);

// Makes the setting's present value its key at `time`. If it stood still until then, at `earlier`,
// it goes on doing so up to the key before, so that the shot so far stays as it was.
bool keying_set(Settings *settings, Key key, double time, const double earlier[4], Error *error);

// Of the keys at this moment alone: the later ones keep theirs. The field is left as it is.
bool keying_set_ease(Settings *settings, double time, Ease ease, Error *error);

// `edited` is `keyed` without its keys, and with some edits. This gives the keys back, and sets one
// for each edit of a setting that has any. A camera that has keys goes back to them.
bool keying_fold(Settings *edited, const Settings *keyed, bool *has_set_key, Error *error);

bool keying_same(const double a[4], const double b[4]);
