// The workbench's time: playing, going to a moment, and the keys.
#pragma once

#include "workbench/workbench.h"

// Whether anything changes with time: keys, an animation, wisps in a wind, or a numbered grid.
bool timeline_can_play(const Workbench *bench);
void timeline_play(Workbench *bench, bool plays);
// Moves the time on, if it is playing.
void timeline_advance(Workbench *bench, double seconds);
// Both pause. The second goes to the key before for -1, or after for 1.
void timeline_seek(Workbench *bench, double time);
void timeline_seek_key(Workbench *bench, int way);

// Whether timeline_set_key has something new to keep.
bool timeline_has_changes(const Workbench *bench);
// Keys whatever has changed since the time was last moved.
void timeline_set_key(Workbench *bench);
// These act on the key at the present moment, which then moves with it.
void timeline_remove_key(Workbench *bench);
void timeline_ease_key(Workbench *bench, Ease ease);
void timeline_move_key(Workbench *bench, double to);
