#include "workbench/in_use.h"

#include "settings/implied.h"

static void camera_numbers(Camera camera, SettingId id, double numbers[4]) {
    if (id <= CAMERA_UP)
        vec3_to_doubles((Vec3[]){camera.eye, camera.target, camera.up}[id - CAMERA_EYE], numbers);
    else
        numbers[0] = id == CAMERA_FOV ? camera.fov : camera.ortho_height;
}

static void volume_numbers(const Shot *shot, const Settings *settings, Key key, double numbers[4]) {
    const VolumeSettings volume = grids_placed_volume(&shot->grids, settings, key.index);
    vec3_to_doubles((Vec3[]){volume.center, volume.size, volume.rotation}[key.id - VOLUME_CENTER],
                    numbers);
}

void numbers_in_use(const Shot *shot, const Settings *settings, Key key, double numbers[4]) {
    settings_get_numbers(settings, key, numbers);
    if (key.id == VOLUME_VISIBILITY && numbers[0] < INFINITY)
        numbers[0] = VISIBILITY_DEPTH / resolve_volume(settings, key.index).density;
    if (!setting_table[key.id].automatic || settings_given(settings, key))
        return;
    if (setting_table[key.id].section == SECTION_CAMERA)
        camera_numbers(resolve_camera(settings, shot->scene, shot->bounds), key.id, numbers);
    else if (key.id == SUN_DIRECTION)
        vec3_to_doubles(resolve_sun(settings, shot->scene).direction, numbers);
    else if (key.id == SUN_IRRADIANCE)
        vec3_to_doubles(resolve_sun(settings, shot->scene).irradiance, numbers);
    else if (key.id == SCATTERING_GROUND)
        numbers[0] = resolve_ground(settings, shot->bounds).height;
    else if (key.id == FOG_FOLLOW_SMOOTHING && shot->land)
        numbers[0] = shot->land->smoothing;
    else if (key.id >= VOLUME_CENTER && key.id <= VOLUME_ROTATION)
        volume_numbers(shot, settings, key, numbers);
    else
        settings_get_implied(settings, key, numbers);
}
