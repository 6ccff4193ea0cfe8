#include "panel/gizmo.h"

#include "panel/scale.h"
#include "render/projection.h"
#include "workbench/placed.h"

// In pixels of an ordinary screen.
#define ARROW 78
#define RING 46
#define EDGE 16
#define DOT_REACH 10
#define LINE_REACH 6

static double depth_of(const GizmoView *view, Vec3 point) {
    return vec3_dot(vec3_sub(point, view->camera.eye), camera_axes(&view->camera).forward);
}

double gizmo_pixel_at(const GizmoView *view, Vec3 point) {
    return camera_pixel_size(&view->camera, view->size) *
           (view->camera.ortho_height > 0 ? 1 : depth_of(view, point));
}

bool gizmo_project(const GizmoView *view, Vec3 point, Spot *spot) {
    CameraAxes axes = camera_axes(&view->camera);
    Vec3 way = vec3_sub(point, view->camera.eye);
    double pixel = gizmo_pixel_at(view, point);
    *spot = (Spot){view->size.width / 2.0 + vec3_dot(way, axes.right) / pixel,
                   view->size.height / 2.0 - vec3_dot(way, axes.up) / pixel};
    return pixel > 0 && fabs(spot->x) + fabs(spot->y) < 1e7;
}

bool gizmo_project_line(const GizmoView *view, Vec3 from, Vec3 to, Spot ends[2]) {
    double a = depth_of(view, from), b = depth_of(view, to), nearest = 1e-3 * fmax(a, b);
    if (view->camera.ortho_height == 0 && nearest > 0 && fmin(a, b) < nearest)
        *(a < b ? &from : &to) = vec3_step(from, vec3_sub(to, from), (nearest - a) / (b - a));
    return gizmo_project(view, from, &ends[0]) && gizmo_project(view, to, &ends[1]);
}

static Vec3 unit_axis(int axis) {
    return vec3(axis == 0, axis == 1, axis == 2);
}

// By a volume's angles from the one about `first` on.
static Vec3 turned(Vec3 v, Vec3 degrees, int first) {
    const double angles[] = {degrees.x, degrees.y, degrees.z};
    for (int axis = first; axis < 3; axis++)
        v = vec3_rotate(v, unit_axis(axis), angles[axis] * PI / 180);
    return v;
}

VolumeSettings gizmo_volume(const HandleSet *set, unsigned index) {
    return grids_placed_volume(&set->shot->grids, set->settings, index);
}

Transform gizmo_volume_axes(const VolumeSettings *volume) {
    return (Transform){turned(unit_axis(0), volume->rotation, 0),
                       turned(unit_axis(1), volume->rotation, 0),
                       turned(unit_axis(2), volume->rotation, 0), volume->center};
}

void gizmo_across(Vec3 way, Vec3 *first, Vec3 *second) {
    *first = vec3_unit(vec3_cross(way, unit_axis(fabs(way.y) < 0.9 ? 1 : 0)));
    *second = vec3_cross(way, *first);
}

static bool is_inside(const GizmoView *view, Spot spot) {
    double edge = EDGE * view->scale;
    return spot.x > view->low.x + edge && spot.x < view->high.x - edge &&
           spot.y > view->low.y + edge && spot.y < view->high.y - edge;
}

typedef struct Walk {
    const GizmoView *view;
    const HandleSet *set;
    HandleVisitor *visit;
    void *context;
} Walk;

static void offer_dot(const Walk *walk, Handle handle, HandleKind kind) {
    handle.kind = kind;
    handle.count = 1;
    if (gizmo_project(walk->view, handle.anchor, handle.points))
        walk->visit(walk->context, &handle);
}

// One that points at the eye could not be dragged.
static bool lies_across(const GizmoView *view, Vec3 anchor, Vec3 way) {
    Vec3 sight = view->camera.ortho_height > 0 ? camera_axes(&view->camera).forward
                                               : vec3_unit(vec3_sub(anchor, view->camera.eye));
    return vec3_length(vec3_cross(sight, way)) > 0.2;
}

static void offer_arrow(const Walk *walk, Handle handle, int axis, Vec3 way) {
    const GizmoView *view = walk->view;
    handle.kind = HANDLE_ARROW;
    handle.axis = axis;
    handle.way = way;
    handle.length = ARROW * view->scale * gizmo_pixel_at(view, handle.anchor);
    handle.count = 2;
    if (lies_across(view, handle.anchor, way) &&
        gizmo_project_line(view, handle.anchor, vec3_step(handle.anchor, way, handle.length),
                           handle.points))
        walk->visit(walk->context, &handle);
}

static void offer_ring(const Walk *walk, Handle handle, int axis, Vec3 way) {
    handle.kind = HANDLE_RING;
    handle.axis = axis;
    handle.way = way;
    handle.length = RING * walk->view->scale * gizmo_pixel_at(walk->view, handle.anchor);
    Vec3 first, second;
    gizmo_across(way, &first, &second);
    for (handle.count = 0; handle.count < RING_POINTS; handle.count++) {
        Vec3 out = vec3_rotate(first, way, 2 * PI * (double)handle.count / (RING_POINTS - 1));
        if (!gizmo_project(walk->view, vec3_step(handle.anchor, out, handle.length),
                           &handle.points[handle.count]))
            return;
    }
    walk->visit(walk->context, &handle);
}

// Each ring changes one of the three angles, as a gimbal's does.
static void offer_volume(const Walk *walk, Handle body) {
    const VolumeSettings volume = gizmo_volume(walk->set, body.index);
    const double size[] = {volume.size.x, volume.size.y, volume.size.z};
    for (int axis = 0; axis < 3; axis++)
        offer_ring(walk, body, axis, turned(unit_axis(axis), volume.rotation, axis + 1));
    for (int side = 0; side < 6; side++) {
        Handle face = body;
        face.axis = side / 2;
        face.way = vec3_scale(turned(unit_axis(face.axis), volume.rotation, 0), side % 2 ? -1 : 1);
        face.anchor = vec3_step(body.anchor, face.way, size[face.axis] / 2);
        if (lies_across(walk->view, face.anchor, face.way))
            offer_dot(walk, face, HANDLE_FACE);
    }
}

static void offer_aim(const Walk *walk, Handle aim) {
    const Settings *settings = walk->set->settings;
    aim.way = vec3_unit(settings->lamp[aim.index].direction);
    aim.length = 1.5 * ARROW * walk->view->scale * gizmo_pixel_at(walk->view, aim.anchor);
    aim.anchor = vec3_step(aim.anchor, aim.way, aim.length);
    if (resolve_lamp_cone(settings, aim.index) > 0)
        offer_dot(walk, aim, HANDLE_AIM);
}

static void offer_placed(const Walk *walk, SectionId section, unsigned index) {
    const HandleSet *set = walk->set;
    const Vec3 at = placed_point(set->shot, set->settings, placed_key(section, index));
    const Handle body = {.section = section, .index = index, .anchor = at};
    if (set->active == section && set->in_hand[section] == index &&
        gizmo_pixel_at(walk->view, body.anchor) > 0) {
        for (int axis = 0; axis < 3; axis++)
            offer_arrow(walk, body, axis, unit_axis(axis));
        (section == SECTION_VOLUME ? offer_volume : offer_aim)(walk, body);
    }
    offer_dot(walk, body, HANDLE_BODY);
}

static Vec3 onto_plane(const double plane[4], Vec3 point) {
    Vec3 normal = vec3(plane[0], plane[1], plane[2]);
    return vec3_step(point, normal,
                     -(vec3_dot(normal, point) + plane[3]) / vec3_dot(normal, normal));
}

// Beside what the camera looks at; or else nearer or farther, where the plane is in sight.
static bool find_plane_anchor(const GizmoView *view, const double plane[4], Vec3 *anchor) {
    static const double shares[] = {1, 0.5, 2, 0.25, 4, 0.1, 10, 30};
    const Camera *camera = &view->camera;
    double across = view->low.x + 0.72 * (view->high.x - view->low.x) - view->size.width / 2.0;
    for (size_t i = 0; i < sizeof shares / sizeof shares[0]; i++) {
        Vec3 ahead = vec3_step(camera->eye, vec3_sub(camera->target, camera->eye), shares[i]);
        *anchor = onto_plane(plane, vec3_step(ahead, camera_axes(camera).right,
                                              across * gizmo_pixel_at(view, ahead)));
        Spot spot;
        if (gizmo_project(view, *anchor, &spot) && is_inside(view, spot))
            return true;
    }
    return false;
}

static void offer_plane(const Walk *walk) {
    const HandleSet *set = walk->set;
    Handle body = {.section = SECTION_FOG, .index = set->in_hand[SECTION_FOG], .axis = 1};
    const FogSettings *fog = &set->settings->fog[body.index];
    body.way = vec3_unit(vec3(fog->plane[0], fog->plane[1], fog->plane[2]));
    if (fog->model == BRUME_MODEL_OFF || fog->model == BRUME_MODEL_UNIFORM)
        return;
    if (set->held && set->held->section == SECTION_FOG)
        body.anchor = onto_plane(fog->plane, set->held->anchor);
    else if (!find_plane_anchor(walk->view, fog->plane, &body.anchor))
        return;
    for (int axis = 0; set->active == SECTION_FOG && set->tilts && axis < 3; axis += 2)
        offer_ring(walk, body, axis, unit_axis(axis));
    offer_dot(walk, body, HANDLE_BODY);
}

static void offer_sun(const Walk *walk) {
    const GizmoView *view = walk->view;
    Vec3 toward = vec3_unit(resolve_sun(walk->set->settings, walk->set->shot->scene).direction);
    Handle sun = {HANDLE_BODY, SECTION_SUN, .way = toward, .count = 1};
    GizmoView from_origin = *view;
    from_origin.camera.target = camera_axes(&view->camera).forward;
    from_origin.camera.eye = vec3(0, 0, 0);
    Spot *spot = sun.points;
    sun.is_outside = view->camera.ortho_height > 0 || !gizmo_project(&from_origin, toward, spot) ||
                     !is_inside(view, *spot);
    if (sun.is_outside) {
        Angles own = angles_of(toward), ahead = angles_of(from_origin.camera.target);
        double pixels = view->size.height / view->camera.fov, edge = EDGE * view->scale;
        spot->x = view->size.width / 2.0 + remainder(own.bearing - ahead.bearing, 360) * pixels;
        spot->y = view->size.height / 2.0 - (own.elevation - ahead.elevation) * pixels;
        *spot = (Spot){clamp(spot->x, view->low.x + edge, view->high.x - edge),
                       clamp(spot->y, view->low.y + edge, view->high.y - edge)};
    }
    walk->visit(walk->context, &sun);
}

void gizmo_visit(const GizmoView *view, const HandleSet *set, HandleVisitor *visit, void *context) {
    const Walk walk = {view, set, visit, context};
    offer_plane(&walk);
    offer_sun(&walk);
    const SectionId sections[] = {SECTION_VOLUME, SECTION_LAMP};
    for (size_t s = 0; s < 2; s++)
        for (unsigned i = 0; i < section_table[sections[s]].count; i++)
            if (placed_exists(set->settings, sections[s], i))
                offer_placed(&walk, sections[s], i);
}

typedef struct Nearest {
    Spot cursor;
    double scale, distance; // as a share of a handle's reach, and one more for a line
    Handle handle;
} Nearest;

static double distance_to_line(Spot at, Spot from, Spot to) {
    double x = to.x - from.x, y = to.y - from.y, square = x * x + y * y;
    double share =
        square > 0 ? clamp(((at.x - from.x) * x + (at.y - from.y) * y) / square, 0, 1) : 0;
    return hypot(at.x - from.x - share * x, at.y - from.y - share * y);
}

// A dot wins over a line that passes through it.
static void keep_nearest(void *context, const Handle *handle) {
    Nearest *nearest = context;
    bool is_line = handle->count > 1;
    for (size_t i = is_line; i < handle->count; i++) {
        double share =
            distance_to_line(nearest->cursor, handle->points[i - is_line], handle->points[i]) /
            (nearest->scale * (is_line ? LINE_REACH : DOT_REACH));
        if (share < 1 && share + is_line <= nearest->distance) {
            nearest->distance = share + is_line;
            nearest->handle = *handle;
        }
    }
}

Handle gizmo_pick(const GizmoView *view, const HandleSet *set, Spot cursor) {
    Nearest nearest = {cursor, view->scale, INFINITY};
    gizmo_visit(view, set, keep_nearest, &nearest);
    return nearest.handle;
}
