#include "settings/implied.h"

#include "settings/resolve.h"

void settings_get_implied(const Settings *settings, Key key, double numbers[4]) {
    settings_get_numbers(settings, key, numbers);
    if (settings_given(settings, key))
        return;
    if (key.id == FOG_DIMMING && settings->fog[key.index].model == BRUME_MODEL_UNIFORM) {
        numbers[0] = 0;
    } else if (key.id == FILM_SIZE) {
        settings_get_numbers(settings, KEY(IMAGE_SIZE), numbers);
    } else if (key.id == VOLUME_MODEL) {
        numbers[0] = resolve_volume(settings, key.index).model;
    } else if (key.id == VOLUME_DENSITY) {
        numbers[0] = resolve_volume(settings, key.index).density;
    } else if (key.id == LAMP_CONE) {
        numbers[0] = resolve_lamp_cone(settings, key.index);
    } else if (key.id == LAMP_RADIUS) {
        numbers[0] = settings->lamps.radius;
    } else if (key.id == FOG_WISP_SIZE || key.id == VOLUME_WISP_SIZE) {
        const double size = resolve_wisp_size(settings, key);
        const Setting *setting = &setting_table[key.id];
        if (size > 0)
            numbers[0] = clamp(size, setting->low, setting->high);
    }
}
