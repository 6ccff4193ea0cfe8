// Which keys were given, and the checks that span several keys.
#include "settings/settings.h"

#include "base/memory.h"
#include "os/file.h"

bool settings_given(const Settings *settings, Key key) {
    return settings->given[key.id][key.index];
}

bool settings_has_section(const Settings *settings, SectionId section, unsigned index) {
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (setting_table[id].section == section && settings->given[id][index])
            return true;
    return false;
}

bool settings_has_volume(const Settings *settings, unsigned index) {
    return settings->given[VOLUME_CENTER][index] || settings->volume[index].grid;
}

void settings_add_layer(Settings *settings, unsigned index) {
    if (!settings->given[FOG_MODEL][index])
        settings->fog[index].model = BRUME_MODEL_EXPONENTIAL;
    settings->given[FOG_MODEL][index] = true;
}

bool settings_check_camera(const Settings *settings, Error *error) {
    if (settings_given(settings, KEY(CAMERA_EYE)) && settings_given(settings, KEY(CAMERA_TARGET)) &&
        vec3_length(vec3_sub(settings->camera.eye, settings->camera.target)) == 0)
        return fail_usage(error, "camera.eye and camera.target are the same point");
    return true;
}

bool settings_check(const Settings *settings, Error *error) {
    if (!settings_check_camera(settings, error))
        return false;
    const SettingId needed[] = {LAMP_POSITION, VOLUME_CENTER, VOLUME_SIZE};
    for (size_t k = 0; k < COUNT_OF(needed); k++) {
        SectionId section = setting_table[needed[k]].section;
        for (unsigned i = 0; i < section_table[section].count; i++)
            if (!settings_given(settings, KEY_AT(needed[k], i)) &&
                settings_has_section(settings, section, i) &&
                !(section == SECTION_VOLUME && settings->volume[i].grid)) // which may place it
                return fail_usage(error, "%s is not given, and every %s needs it",
                                  key_name(KEY_AT(needed[k], i)).text, section_table[section].name);
    }
    return true;
}

bool settings_may_read(const Settings *settings, const SettingFile *file, const char *folder,
                       Error *error) {
    bool confined = settings->scene.confine && file->from_preset;
    return file_check_named(file->path.text, confined ? folder : NULL, error);
}
