#include "panel/grab.h"

#include "panel/scale.h"
#include "workbench/placed.h"

#include <string.h>

// Toward a vanishing point, a drag stops at so many times the handle's distance.
#define FARTHEST 20

Grab grab_begin(const GizmoView *view, const HandleSet *set, const Handle *handle, Spot cursor,
                double gain) {
    Grab grab = {*handle, *view, cursor, gain};
    if (handle->section == SECTION_FOG) {
        memcpy(grab.plane, set->settings->fog[handle->index].plane, sizeof grab.plane);
    } else if (handle->section == SECTION_LAMP) {
        grab.place = set->settings->lamp[handle->index].position;
    } else if (handle->section == SECTION_VOLUME) {
        const VolumeSettings volume = gizmo_volume(set, handle->index);
        grab.place = volume.center;
        grab.size = volume.size;
        grab.rotation = volume.rotation;
    }
    return grab;
}

// How far the picture of `point` goes as that moves by `way`, for a small move.
static Spot rate_at(const GizmoView *view, Vec3 point, Vec3 way) {
    double step = gizmo_pixel_at(view, point);
    Spot from, to;
    if (!gizmo_project(view, point, &from) ||
        !gizmo_project(view, vec3_step(point, way, step), &to))
        return (Spot){0, 0};
    return (Spot){(to.x - from.x) / step, (to.y - from.y) / step};
}

// The distance along the handle's way that keeps it under the cursor.
static double slide(const Grab *grab, Spot drag) {
    const Handle *handle = &grab->handle;
    const GizmoView *view = &grab->view;
    double pixel = gizmo_pixel_at(view, handle->anchor);
    Spot rate = rate_at(view, handle->anchor, handle->way);
    double square = rate.x * rate.x + rate.y * rate.y;
    // A plane seen from straight above rises as the cursor does.
    if (square * pixel * pixel < 0.04)
        return -drag.y * pixel * (handle->way.y < 0 ? -1 : 1);
    double along = (drag.x * rate.x + drag.y * rate.y) / square;
    // In perspective, a distance s shows as s / (1 + s * recession).
    double recession = gizmo_pixel_at(view, vec3_step(handle->anchor, handle->way, pixel));
    recession = (recession / pixel - 1) / pixel;
    return along / fmax(1 - along * recession, 1.0 / FARTHEST);
}

static Vec3 across_picture(const Grab *grab, Spot drag) {
    CameraAxes axes = camera_axes(&grab->view.camera);
    double pixel = gizmo_pixel_at(&grab->view, grab->handle.anchor);
    return vec3_step(vec3_scale(axes.right, drag.x * pixel), axes.up, -drag.y * pixel);
}

// In radians: the drag along the ring's tangent where it was taken, on the side toward the eye.
static double turn(const Grab *grab, Spot drag) {
    const Handle *handle = &grab->handle;
    Vec3 first, second, taken = {0};
    gizmo_across(handle->way, &first, &second);
    Vec3 forward = camera_axes(&grab->view.camera).forward;
    double least = INFINITY;
    for (size_t i = 0; i < handle->count; i++) {
        Vec3 out = vec3_rotate(first, handle->way, 2 * PI * (double)i / (RING_POINTS - 1));
        double distance =
            hypot(handle->points[i].x - grab->start.x, handle->points[i].y - grab->start.y) +
            2 * grab->view.scale * vec3_dot(out, forward);
        if (distance < least) {
            least = distance;
            taken = out;
        }
    }
    Spot rate = rate_at(&grab->view, vec3_step(handle->anchor, taken, handle->length),
                        vec3_cross(handle->way, taken));
    double speed = hypot(rate.x, rate.y);
    double radius = handle->length / gizmo_pixel_at(&grab->view, handle->anchor);
    return speed > 0 ? (drag.x * rate.x + drag.y * rate.y) / speed / radius : 0;
}

static Vec3 added_on(Vec3 v, int axis, double amount) {
    return vec3_step(v, vec3(axis == 0, axis == 1, axis == 2), amount);
}

static void move_plane(const Grab *grab, Spot drag, Settings *settings) {
    const Handle *handle = &grab->handle;
    Vec3 normal = vec3(grab->plane[0], grab->plane[1], grab->plane[2]);
    double plane[4];
    if (handle->kind == HANDLE_RING) {
        normal = vec3_rotate(normal, handle->way, turn(grab, drag));
        plane[3] = 0 - vec3_dot(normal, handle->anchor);
    } else {
        plane[3] = grab->plane[3] - slide(grab, drag) * vec3_length(normal);
    }
    vec3_to_doubles(normal, plane);
    settings_put_numbers(settings, KEY_AT(FOG_PLANE, handle->index), plane);
}

static void move_sun(const Grab *grab, Spot drag, Settings *settings) {
    const Handle *handle = &grab->handle;
    const GizmoView *view = &grab->view;
    Vec3 origin, toward;
    camera_ray(&view->camera, view->size, handle->points[0].x + drag.x,
               handle->points[0].y + drag.y, &origin, &toward);
    if (handle->is_outside) {
        Angles angles = angles_of(handle->way);
        double degrees = fmax(view->camera.fov, 50) / view->size.height;
        toward = angles_direction((Angles){angles.bearing + drag.x * degrees,
                                           clamp(angles.elevation - drag.y * degrees, -90, 90)});
    }
    settings_put_vec3(settings, KEY(SUN_DIRECTION), toward);
}

static void stretch(const Grab *grab, Spot drag, Settings *settings) {
    const Handle *handle = &grab->handle;
    double width = vec3_dot(grab->size, added_on(vec3(0, 0, 0), handle->axis, 1));
    double least = fmin(width, gizmo_pixel_at(&grab->view, handle->anchor));
    double growth = fmax(slide(grab, drag), least - width);
    settings_put_vec3(settings, KEY_AT(VOLUME_SIZE, handle->index),
                      added_on(grab->size, handle->axis, growth));
    settings_put_vec3(settings, KEY_AT(VOLUME_CENTER, handle->index),
                      vec3_step(grab->place, handle->way, growth / 2));
}

void grab_move(const Grab *grab, Spot cursor, Settings *settings) {
    const Handle *handle = &grab->handle;
    Spot drag = {(cursor.x - grab->start.x) * grab->gain, (cursor.y - grab->start.y) * grab->gain};
    Key place = placed_key(handle->section, handle->index);
    if (handle->section == SECTION_FOG)
        move_plane(grab, drag, settings);
    else if (handle->section == SECTION_SUN)
        move_sun(grab, drag, settings);
    else if (handle->kind == HANDLE_BODY)
        settings_put_vec3(settings, place, vec3_add(grab->place, across_picture(grab, drag)));
    else if (handle->kind == HANDLE_ARROW)
        settings_put_vec3(settings, place, vec3_step(grab->place, handle->way, slide(grab, drag)));
    else if (handle->kind == HANDLE_FACE)
        stretch(grab, drag, settings);
    else if (handle->kind == HANDLE_RING)
        settings_put_vec3(settings, KEY_AT(VOLUME_ROTATION, handle->index),
                          added_on(grab->rotation, handle->axis, turn(grab, drag) * 180 / PI));
    else
        settings_put_vec3(
            settings, KEY_AT(LAMP_DIRECTION, handle->index),
            vec3_unit(vec3_step(across_picture(grab, drag), handle->way, handle->length)));
}
