// The lamps and volumes that are moved, edited, duplicated and removed together. The one in hand on
// the page of lamps or of volumes is always among them, and on other pages they are left alone.
#pragma once

#include "workbench/workbench.h"

bool selection_has(const Workbench *bench, SectionId section, unsigned index);
unsigned selection_count(const Workbench *bench);

// Takes it in hand and opens its page. If it `joins` the others, they stay selected.
void selection_take(Workbench *bench, SectionId section, unsigned index, bool joins);
// Adds it, or leaves it out.
void selection_toggle(Workbench *bench, SectionId section, unsigned index);
// Makes the rule above hold, after a change of the page or of what exists.
void selection_settle(Workbench *bench);

// The draft's `key`, of the one in hand, has just been changed from `before`. The others move by as
// much if it is a place, and otherwise those of its kind take the new value.
void selection_follow(Workbench *bench, Key key, const double before[4]);
// The copies stand beside them, and are then the selection.
void selection_duplicate(Workbench *bench);
void selection_remove(Workbench *bench);
