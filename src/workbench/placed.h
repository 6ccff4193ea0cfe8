// What lamps and volumes have in common. `section` is SECTION_LAMP or SECTION_VOLUME.
#pragma once

#include "shot/shot.h"

static inline bool section_is_placed(SectionId section) {
    return section == SECTION_LAMP || section == SECTION_VOLUME;
}

bool placed_exists(const Settings *settings, SectionId section, unsigned index);
// The first that exists, or else that does not, from `start` on and wrapping round; or the
// section's count.
unsigned placed_find(const Settings *settings, SectionId section, unsigned start, bool exists);
// The first that does not exist.
bool placed_find_free(const Settings *settings, SectionId section, unsigned *index, Error *error);
// The key that says where one is; and where that is, which a VDB may decide.
Key placed_key(SectionId section, unsigned index);
Vec3 placed_point(const Shot *shot, const Settings *settings, Key key);
// Its own name, or else its section's, as printable text. Any section will do.
SettingText placed_name(const Settings *settings, SectionId section, unsigned index);
