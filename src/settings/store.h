// For this folder only: where a key's value lies in Settings.
#pragma once

#include "settings/settings.h"

static inline size_t key_offset(Key key) {
    const Setting *setting = &setting_table[key.id];
    return setting->offset + key.index * section_table[setting->section].stride;
}

static inline const SettingFile *settings_file(const Settings *settings, Key key) {
    if (key.id == VOLUME_GRID)
        return &settings->grid_files[settings->volume[key.index].grid];
    return (const SettingFile *)((const char *)settings + key_offset(key));
}

// In bytes, with the terminator.
static inline size_t setting_text_room(const Setting *setting) {
    return setting->type == TYPE_FILE   ? sizeof(Path)
           : setting->type == TYPE_NAME ? sizeof(SettingName)
                                        : sizeof(SettingText);
}

static inline bool setting_is_whole(const Setting *setting) {
    return setting->type <= TYPE_SIZE;
}

// The key that a height or a visibility stands for.
static inline Key key_behind(Key alias) {
    SettingId density = alias.id == FOG_VISIBILITY ? FOG_DENSITY : VOLUME_DENSITY;
    return KEY_AT(alias.id == FOG_HEIGHT ? FOG_PLANE : density, alias.index);
}

// A level plane is easier to edit as a height.
static inline bool plane_is_a_height(const double plane[4]) {
    return plane[0] == 0 && plane[1] == 1 && plane[2] == 0 &&
           fabs(plane[3]) <= setting_table[FOG_HEIGHT].high;
}

// These two refuse what is out of range, naming the key.
bool settings_check_numbers(Key key, const double *numbers, Error *error);
bool settings_parse_numbers(Key key, const char *text, double numbers[4], Error *error);
void setting_write_numbers(const Setting *setting, const double *numbers, char *text, size_t size);

void settings_mark_given(Settings *settings, Key key);
// Writes the field and nothing else.
void settings_write_field(Settings *settings, Key key, const double *numbers);
// These two take text that is known to fit.
void settings_put_text(Settings *settings, Key key, const char *text);
// It fails if too many volumes have a grid.
bool settings_put_file(Settings *settings, Key key, const char *path, bool from_preset,
                       Error *error);
