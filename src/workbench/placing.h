// New lamps and volumes, sized to the view so that they show at once. A new one is then in hand.
#pragma once

#include "workbench/workbench.h"

// Before the camera's target. `section` is SECTION_LAMP or SECTION_VOLUME.
void placing_add(Workbench *bench, SectionId section);
// Leaves it to the next click on a surface.
void placing_wait(Workbench *bench, Placing placing);
// On a surface that the camera sees. PLACING_FIT makes a new volume only if none is selected.
void placing_put(Workbench *bench, Placing placing, Vec3 surface);
// As workbench_open_file, and a grid's new volume is then in hand.
bool placing_open_file(Workbench *bench, const char *path);
