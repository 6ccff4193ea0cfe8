// Copying a lamp or a volume.
#pragma once

#include "settings/settings.h"

// With its keys in time, to an index that is free. It fails if there is no room for those or for
// its grid, and then leaves a part of the copy.
bool settings_duplicate(Settings *settings, SectionId section, unsigned from, unsigned to,
                        Error *error);
// Moves a point to `place`, and its keys in time by as much.
void settings_carry(Settings *settings, Key key, Vec3 place);
