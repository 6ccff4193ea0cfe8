#include "workbench/placing.h"

Key placing_key(SectionId section, unsigned index) {
    return KEY_AT(section == SECTION_LAMP ? LAMP_POSITION : VOLUME_CENTER, index);
}

bool placing_exists(const Settings *settings, SectionId section, unsigned index) {
    return section == SECTION_LAMP ? settings_given(settings, placing_key(section, index))
                                   : settings_has_volume(settings, index);
}

unsigned placing_find(const Settings *settings, SectionId section, unsigned start, bool exists) {
    unsigned count = section_table[section].count;
    for (unsigned i = 0; i < count; i++)
        if (placing_exists(settings, section, (start + i) % count) == exists)
            return (start + i) % count;
    return count;
}

// Bright enough to show in daylight.
static void start_lamp(Settings *settings, unsigned index, Vec3 position, double reach) {
    settings_put_vec3(settings, KEY_AT(LAMP_POSITION, index), position);
    settings_put_vec3(settings, KEY_AT(LAMP_COLOR, index), vec3(1, 0.7, 0.4));
    settings_put(settings, KEY_AT(LAMP_INTENSITY, index), 3 * reach * reach);
}

// A soft bank that hides most of what is behind its middle. It takes the first layer's light, which
// suits the hour of the day.
static void start_volume(Settings *settings, unsigned index, Vec3 center, double height) {
    double density = 2.5 / height;
    settings_put_vec3(settings, KEY_AT(VOLUME_CENTER, index), center);
    settings_put_vec3(settings, KEY_AT(VOLUME_SIZE, index), vec3(2 * height, height, 2 * height));
    settings_put(settings, KEY_AT(VOLUME_SHAPE, index), BRUME_SHAPE_ELLIPSOID);
    settings_put(settings, KEY_AT(VOLUME_DENSITY, index), density);
    settings_put(settings, KEY_AT(VOLUME_SHARPNESS, index), 5 * density / height);
    settings_put_vec3(settings, KEY_AT(VOLUME_COLOR, index), settings->fog[0].color);
    settings_put_vec3(settings, KEY_AT(VOLUME_ALBEDO, index), settings->fog[0].albedo);
    settings_put(settings, KEY_AT(VOLUME_ANISOTROPY, index), settings->fog[0].anisotropy);
}

static void add_at(Workbench *bench, SectionId section, Vec3 place, double reach) {
    unsigned index = placing_find(&bench->draft, section, 0, false);
    if (index == section_table[section].count) {
        workbench_say(bench, "A preset holds at most %u %ss", index, section_table[section].name);
        return;
    }
    Settings *settings = workbench_edit(bench, REDRAW_PICTURE);
    (section == SECTION_LAMP ? start_lamp : start_volume)(settings, index, place, reach);
    bench->in_hand[section] = index;
}

void placing_add(Workbench *bench, SectionId section) {
    Camera camera = workbench_camera(bench);
    Vec3 place = vec3_step(camera.eye, vec3_sub(camera.target, camera.eye), 0.75);
    add_at(bench, section, place, workbench_view_height(bench, place) / 6);
}

static void move_plane(Workbench *bench, Vec3 through) {
    Key key = KEY_AT(FOG_PLANE, bench->in_hand[SECTION_FOG]);
    double plane[4];
    settings_get_numbers(&bench->draft, key, plane);
    plane[3] = 0 - vec3_dot(vec3(plane[0], plane[1], plane[2]), through);
    settings_put_numbers(workbench_edit(bench, REDRAW_PICTURE), key, plane);
}

void placing_put(Workbench *bench, SectionId section, Vec3 surface) {
    if (section == SECTION_FOG) {
        move_plane(bench, surface);
        return;
    }
    Camera camera = workbench_camera(bench);
    double reach = workbench_view_height(bench, surface) / (section == SECTION_LAMP ? 12 : 6);
    // Whether the surface is a floor or a wall, a lamp above it and toward the eye stands clear.
    Vec3 lift = vec3(0, section == SECTION_LAMP ? 0.5 : 0.25, 0);
    if (section == SECTION_LAMP)
        lift = vec3_step(lift, camera_axes(&camera).forward, -0.5);
    add_at(bench, section, vec3_step(surface, lift, reach), reach);
}
