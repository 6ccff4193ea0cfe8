// Puts keys back to the defaults that the table spells.
#include "settings/store.h"

#include <string.h>

void settings_reset(Settings *settings, Key key) {
    const Setting *setting = &setting_table[key.id];
    if (setting->is_alias) {
        if (key.id != SKY_COLOR)
            settings_reset(settings, key_behind(key));
        return;
    }
    bool is_fog = setting->section == SECTION_FOG;
    bool stays_off = is_fog && !settings->given[FOG_MODEL][key.index];
    const char *blank = !setting_number_count(setting) ? ""
                        : setting->type == TYPE_SIZE   ? "1x1"
                        : setting->low > 0             ? "1, 1, 1"
                                                       : "0, 0, 0";
    Error unused; // a test shows that every default is valid
    settings_set_text(settings, key, setting->initial ? setting->initial : blank, &unused);
    settings->given[key.id][key.index] = key.id == FOG_MODEL;
    if (key.id == FOG_MODEL)
        settings->fog[key.index].companion_model = BRUME_MODEL_OFF;
    if (stays_off) {
        settings->fog[key.index].model = BRUME_MODEL_OFF;
        settings->given[FOG_MODEL][key.index] = false;
    }
}

void settings_reset_section(Settings *settings, SectionId section, unsigned index) {
    if (section == SECTION_FOG)
        settings->given[FOG_MODEL][index] = false;
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (setting_table[id].section == section)
            settings_reset(settings, KEY_AT(id, index));
}

void settings_init(Settings *settings) {
    memset(settings, 0, sizeof *settings);
    for (SectionId section = 0; section < SECTION_COUNT; section++)
        settings_reset_section(settings, section, 0);
    for (size_t i = 1; i < BRUME_MAX_LAYERS; i++)
        settings->fog[i] = settings->fog[0];
    for (size_t i = 1; i < BRUME_MAX_VOLUMES; i++)
        settings->volume[i] = settings->volume[0];
    for (size_t i = 1; i < SETTINGS_MAX_LAMPS; i++)
        settings->lamp[i] = settings->lamp[0];
}
