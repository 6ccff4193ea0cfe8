#include "workbench/placing.h"

#include "workbench/object.h"
#include "workbench/opening.h"
#include "workbench/placed.h"
#include "workbench/selection.h"

#define SPOT_CONE 22 // degrees
// Shares of an object's longest side: the room that is left round it, so that its own surfaces lie
// inside the volume, and the least width, for a flat one.
#define FIT_MARGIN 0.01
#define FIT_THINNEST 0.1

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

static bool add_at(Workbench *bench, SectionId section, Vec3 place, double reach) {
    unsigned index;
    Error error;
    if (!placed_find_free(&bench->draft, section, &index, &error)) {
        workbench_report(bench, &error);
        return false;
    }
    Settings *settings = workbench_edit(bench, REDRAW_PICTURE);
    (section == SECTION_LAMP ? start_lamp : start_volume)(settings, index, place, reach);
    selection_take(bench, section, index, false);
    return true;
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

// Nearly level, and toward the eye but a little aside, since a beam shows best against the light.
static void make_spot(Workbench *bench, double reach) {
    const unsigned index = bench->in_hand[SECTION_LAMP];
    Settings *settings = workbench_edit(bench, REDRAW_PICTURE);
    Vec3 back = vec3_sub(workbench_camera(bench).eye, settings->lamp[index].position);
    back =
        vec3_rotate(vec3_unit(vec3(back.x, 0, back.z)), vec3(0, 1, 0), -0.7 * SPOT_CONE * PI / 180);
    settings_put_vec3(settings, KEY_AT(LAMP_DIRECTION, index), vec3(back.x, -0.1, back.z));
    settings_put(settings, KEY_AT(LAMP_CONE, index), SPOT_CONE);
    settings_put(settings, KEY_AT(LAMP_SOFTNESS, index), 0.6);
    settings_put_vec3(settings, KEY_AT(LAMP_COLOR, index), vec3(1, 0.9, 0.75));
    settings_put(settings, KEY_AT(LAMP_INTENSITY, index), 16 * reach * reach);
}

static void fit_volume(Workbench *bench, Vec3 surface) {
    const Camera camera = workbench_camera(bench);
    const Vec3 sight = camera.ortho_height > 0 ? camera_axes(&camera).forward
                                               : vec3_unit(vec3_sub(surface, camera.eye));
    ObjectBox box;
    Error error;
    if (!object_find(bench->shot.scene, surface, sight, &box, &error)) {
        workbench_report(bench, &error);
        return;
    }
    const double margin = 2 * FIT_MARGIN * vec3_max(box.size),
                 least = FIT_THINNEST * vec3_max(box.size);
    const Vec3 size = vec3(fmax(box.size.x + margin, least), fmax(box.size.y + margin, least),
                           fmax(box.size.z + margin, least));
    if (!selection_has(bench, SECTION_VOLUME, bench->in_hand[SECTION_VOLUME]) &&
        !add_at(bench, SECTION_VOLUME, box.center, cbrt(size.x * size.y * size.z)))
        return;
    const unsigned index = bench->in_hand[SECTION_VOLUME];
    Settings *settings = workbench_edit(bench, REDRAW_PICTURE);
    settings_put(settings, KEY_AT(VOLUME_SHAPE, index), BRUME_SHAPE_BOX);
    settings_put_vec3(settings, KEY_AT(VOLUME_CENTER, index), box.center);
    settings_put_vec3(settings, KEY_AT(VOLUME_SIZE, index), size);
    settings_put_vec3(settings, KEY_AT(VOLUME_ROTATION, index), vec3(0, box.turn, 0));
}

void placing_wait(Workbench *bench, Placing placing) {
    bench->placing = placing;
    workbench_say(bench, "Click %s in the picture, or press Escape.",
                  placing == PLACING_FIT ? "an object" : "a surface");
}

void placing_put(Workbench *bench, Placing placing, Vec3 surface) {
    const Camera camera = workbench_camera(bench);
    const double height = workbench_view_height(bench, surface);
    // Whether the surface is a floor or a wall, a lamp above it and toward the eye stands clear.
    const Vec3 clear =
        vec3_step(surface, vec3_sub(vec3(0, 1, 0), camera_axes(&camera).forward), height / 24);
    if (placing == PLACING_PLANE)
        move_plane(bench, surface);
    else if (placing == PLACING_FIT)
        fit_volume(bench, surface);
    else if (placing == PLACING_VOLUME)
        add_at(bench, SECTION_VOLUME, vec3_add(surface, vec3(0, height / 24, 0)), height / 6);
    else if (add_at(bench, SECTION_LAMP, clear, height / 12) && placing == PLACING_SPOT)
        make_spot(bench, height / 12);
}

bool placing_open_file(Workbench *bench, const char *path) {
    const unsigned index = placed_find(&bench->draft, SECTION_VOLUME, 0, false);
    if (!workbench_open_file(bench, path))
        return false;
    if (shot_file_kind(path) == SHOT_FILE_GRID && index < BRUME_MAX_VOLUMES)
        selection_take(bench, SECTION_VOLUME, index, false);
    return true;
}
