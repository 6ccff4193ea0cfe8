#include "workbench/placed.h"

#include "base/text.h"
#include "workbench/in_use.h"

Key placed_key(SectionId section, unsigned index) {
    return KEY_AT(section == SECTION_LAMP ? LAMP_POSITION : VOLUME_CENTER, index);
}

bool placed_exists(const Settings *settings, SectionId section, unsigned index) {
    return section == SECTION_LAMP ? settings_given(settings, placed_key(section, index))
                                   : settings_has_volume(settings, index);
}

unsigned placed_find(const Settings *settings, SectionId section, unsigned start, bool exists) {
    unsigned count = section_table[section].count;
    for (unsigned i = 0; i < count; i++)
        if (placed_exists(settings, section, (start + i) % count) == exists)
            return (start + i) % count;
    return count;
}

bool placed_find_free(const Settings *settings, SectionId section, unsigned *index, Error *error) {
    *index = placed_find(settings, section, 0, false);
    return *index < section_table[section].count ||
           fail(error, "a preset holds at most %u %ss", *index, section_table[section].name);
}

Vec3 placed_point(const Shot *shot, const Settings *settings, Key key) {
    double at[4];
    numbers_in_use(shot, settings, key, at);
    return vec3(at[0], at[1], at[2]);
}

SettingText placed_name(const Settings *settings, SectionId section, unsigned index) {
    const char *own = section == SECTION_LAMP     ? settings->lamp[index].name.text
                      : section == SECTION_VOLUME ? settings->volume[index].name.text
                                                  : "";
    const KeyName plain = section_name(section, index);
    SettingText name;
    text_printable(name.text, sizeof name.text, *own ? own : plain.text);
    return name;
}
