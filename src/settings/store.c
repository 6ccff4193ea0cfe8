#include "settings/store.h"

#include "base/text.h"

#include <string.h>

void settings_mark_given(Settings *settings, Key key) {
    if (setting_table[key.id].section == SECTION_FOG)
        settings_add_layer(settings, key.index);
    settings->given[key.id][key.index] = true;
}

void settings_write_field(Settings *settings, Key key, const double *numbers) {
    const Setting *setting = &setting_table[key.id];
    size_t count = setting_number_count(setting);
    void *place = (char *)settings + key_offset(key);
    if (setting->type == TYPE_SWITCH)
        *(bool *)place = numbers[0] != 0;
    else if (setting_is_whole(setting))
        for (size_t i = 0; i < count; i++)
            ((int *)place)[i] = (int)lround(numbers[i]);
    else
        memcpy(place, numbers, count * sizeof *numbers);
}

void settings_put_text(Settings *settings, Key key, const char *text) {
    SettingText kept = {{0}};
    text_copy(kept.text, sizeof kept.text, text);
    memcpy((char *)settings + key_offset(key), &kept, setting_text_room(&setting_table[key.id]));
    settings_mark_given(settings, key);
}

// Returns the place of its file, which is 0 for none, or if there is no room.
static unsigned move_grid(Settings *settings, VolumeSettings *volume, bool has_file) {
    memset(&settings->grid_files[volume->grid], 0, sizeof *settings->grid_files);
    volume->grid = 0;
    for (unsigned i = BRUME_MAX_VOXEL_VOLUMES; has_file && i > 0; i--)
        volume->grid = settings->grid_files[i].path.text[0] ? volume->grid : i;
    return volume->grid;
}

bool settings_put_file(Settings *settings, Key key, const char *path, bool from_preset,
                       Error *error) {
    const char *initial = setting_table[key.id].initial;
    SettingFile kept = {.from_preset = from_preset};
    text_copy(kept.path.text, sizeof kept.path.text, !*path && initial ? initial : path);
    if (key.id != VOLUME_GRID)
        memcpy((char *)settings + key_offset(key), &kept, sizeof kept);
    else if (move_grid(settings, &settings->volume[key.index], *path))
        memcpy(&settings->grid_files[settings->volume[key.index].grid], &kept, sizeof kept);
    else if (*path)
        return fail_usage(error, "%s: at most %d volumes can have a grid", key_name(key).text,
                          BRUME_MAX_VOXEL_VOLUMES);
    settings_mark_given(settings, key);
    return true;
}
