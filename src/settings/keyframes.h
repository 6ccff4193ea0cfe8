// Keys in time. A setting that has any has one at 0, and its field in Settings always holds its
// value at scene.time. Putting a plain value into it drops them.
#pragma once

#include "settings/settings.h"

// A number, a point, a direction, a colour, a plane or the ease; but not the time or a film's rate.
bool setting_can_change(const Setting *setting);

bool keyframes_has(const Settings *settings, Key key);
// The time of the last key of a setting that has any.
double keyframes_last_of(const Settings *settings, Key key);
// A setting's keys, in order.
const Keyframe *keyframes_of(const Settings *settings, Key key, size_t *count);
// Of a setting that has any.
void keyframes_value(const Settings *settings, Key key, double time, double numbers[4]);
// That of the keys at this moment.
Ease keyframes_ease(const Settings *settings, double time);
// Writes the values at `time` into the fields.
void keyframes_follow(Settings *settings, double time);

// Of a point that has keys: its mean from 0 to scene.time.
Vec3 keyframes_mean(const Settings *settings, Key key);
// Of a number that has keys: the first of them that is not 0, if any.
double keyframes_first_nonzero(const Settings *settings, Key key);
// The weight that keys of 0 have in a number at scene.time.
double keyframes_share_of_zero(const Settings *settings, Key key);

// The nearest moment with a key on that side, or else an infinity.
double keyframes_after(const Settings *settings, double time);
double keyframes_before(const Settings *settings, double time);
// The last one, or 0.
double keyframes_end(const Settings *settings);
bool keyframes_at(const Settings *settings, double time);

// Adds or replaces one, whose numbers are in range. Set a setting's key at 0 first. This and the
// next two leave the fields as they are.
bool keyframes_set(Settings *settings, Keyframe keyframe, Error *error);
void keyframes_drop(Settings *settings, Key key);
// Every key of one moment, to another that lies between its neighbours.
void keyframes_move(Settings *settings, double from, double to);
// Every key of a moment after 0. A setting that has no other goes back to its value at 0.
void keyframes_remove(Settings *settings, double time);
