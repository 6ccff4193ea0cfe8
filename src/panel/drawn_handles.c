// Draws the handles over the picture, with the outlines of volumes and the camera's path.
#include "panel/state.h"

#include "base/memory.h"
#include "settings/keyframes.h"
#include "workbench/placed.h"
#include "workbench/selection.h"

#define PATH_STEPS 24 // between two keys, unless that would make more than
#define PATH_MOST_STEPS 1000
#define OUTLINE_POINTS 48
#define INK_SHADE 0x0B0E12B0u // under every line, so that it shows against white fog too
#define INK_SUN 0xFFD666FFu
#define INK_LAMP 0xFFB866FFu

static const UiColor axis_colors[] = {0xF27A70FFu, 0x7FDB8FFFu, 0x72A8FAFFu};

typedef struct Pen {
    const Panel *panel;
    const Form *form;
    GizmoView view;
    Handle lit; // under the cursor, or held
} Pen;

static UiPoint point_of(Spot spot) {
    return (UiPoint){(float)spot.x, (float)spot.y};
}

static void stroke(const Pen *pen, const UiPoint *points, size_t count, float thick,
                   UiColor color) {
    ui_line(points, count, (thick + 1.6f) * pen->form->scale, WITH_ALPHA(INK_SHADE, 0x60));
    ui_line(points, count, thick * pen->form->scale, color);
}

static void dot(const Pen *pen, UiPoint at, float radius, UiColor color) {
    ui_disc(at, (radius + 1.5f) * pen->form->scale, INK_SHADE);
    ui_disc(at, radius * pen->form->scale, color);
}

static void hoop(const Pen *pen, UiPoint at, float radius, UiColor color) {
    UiPoint points[19];
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        float angle = (float)(PI / 8) * (float)i, out = radius * pen->form->scale;
        points[i] = (UiPoint){at.x + out * cosf(angle), at.y + out * sinf(angle)};
    }
    stroke(pen, points, COUNT_OF(points), 1.5f, color);
}

static void colored_line(const Pen *pen, Vec3 from, Vec3 to, float thick, UiColor color) {
    Spot ends[2];
    if (gizmo_project_line(&pen->view, from, to, ends))
        stroke(pen, (UiPoint[]){point_of(ends[0]), point_of(ends[1])}, 2, thick, color);
}

static void world_line(const Pen *pen, Vec3 from, Vec3 to) {
    colored_line(pen, from, to, 1, WITH_ALPHA(INK_TEXT, 0xC8));
}

static void world_ellipse(const Pen *pen, Vec3 centre, Vec3 a, Vec3 b) {
    Vec3 last = vec3_add(centre, a);
    for (int i = 1; i <= OUTLINE_POINTS; i++) {
        double angle = 2 * PI * i / OUTLINE_POINTS;
        Vec3 next = vec3_step(vec3_step(centre, a, cos(angle)), b, sin(angle));
        world_line(pen, last, next);
        last = next;
    }
}

static void outline(const Pen *pen, const VolumeSettings *volume) {
    Transform t = gizmo_volume_axes(volume);
    const Vec3 half[] = {vec3_scale(t.x, volume->size.x / 2), vec3_scale(t.y, volume->size.y / 2),
                         vec3_scale(t.z, volume->size.z / 2)};
    for (int axis = 0; axis < 3; axis++) {
        Vec3 along = half[axis], a = half[(axis + 1) % 3], b = half[(axis + 2) % 3];
        bool is_box = volume->shape == BRUME_SHAPE_BOX;
        if (volume->shape == BRUME_SHAPE_ELLIPSOID)
            world_ellipse(pen, t.origin, a, b);
        else if (!is_box && axis != 1)
            world_ellipse(pen, vec3_step(t.origin, half[1], axis - 1), half[0], half[2]);
        for (int i = 0; i < 4 && (is_box || (volume->shape == BRUME_SHAPE_CYLINDER && axis == 1));
             i++) {
            double angle = (i + (is_box ? 0.5 : 0)) * PI / 2, out = is_box ? sqrt(2) : 1;
            Vec3 middle = vec3_step(vec3_step(t.origin, a, out * cos(angle)), b, out * sin(angle));
            world_line(pen, vec3_sub(middle, along), vec3_add(middle, along));
        }
    }
}

static void arrow_head(const Pen *pen, UiPoint from, UiPoint tip, float size, UiColor color) {
    float length = hypotf(tip.x - from.x, tip.y - from.y);
    float x = (tip.x - from.x) / length * size * pen->form->scale;
    float y = (tip.y - from.y) / length * size * pen->form->scale;
    stroke(pen, (UiPoint[]){{tip.x - x - y, tip.y - y + x}, tip, {tip.x - x + y, tip.y - y - x}}, 3,
           2, color);
}

static void draw_sun(const Pen *pen, UiPoint at, UiColor color) {
    float scale = pen->form->scale;
    for (int i = 0; i < 8; i++) {
        float x = scale * cosf((float)(i * PI / 4)), y = scale * sinf((float)(i * PI / 4));
        stroke(pen, (UiPoint[]){{at.x + 8 * x, at.y + 8 * y}, {at.x + 12 * x, at.y + 12 * y}}, 2,
               1.5f, color);
    }
    dot(pen, at, 4.5f, color);
}

static void draw_body(const Pen *pen, const Handle *handle, bool is_lit) {
    UiPoint at = point_of(handle->points[0]);
    float scale = pen->form->scale;
    if (selection_has(pen->panel->bench, handle->section, handle->index))
        hoop(pen, at, 10.5f, INK_TEXT);
    if (handle->section == SECTION_SUN) {
        draw_sun(pen, at, is_lit ? INK_TEXT : INK_SUN);
    } else if (handle->section == SECTION_FOG) {
        UiColor color = is_lit ? INK_TEXT : INK_ACCENT;
        arrow_head(pen, at, (UiPoint){at.x, at.y - 13 * scale}, 4, color);
        arrow_head(pen, at, (UiPoint){at.x, at.y + 13 * scale}, 4, color);
        stroke(pen, (UiPoint[]){{at.x - 16 * scale, at.y}, {at.x + 16 * scale, at.y}}, 2, 1.5f,
               color);
        dot(pen, at, 4, color);
    } else if (handle->section == SECTION_LAMP) {
        hoop(pen, at, 6.5f, is_lit ? INK_TEXT : INK_LAMP); // which lets its glow show
    } else {
        dot(pen, at, 5, is_lit ? INK_TEXT : INK_ACCENT);
    }
}

static bool same_handle(const Handle *a, const Handle *b) {
    return a->kind == b->kind && a->section == b->section && a->index == b->index &&
           a->axis == b->axis && (a->kind != HANDLE_FACE || vec3_dot(a->way, b->way) > 0);
}

static void draw_handle(void *context, const Handle *handle) {
    const Pen *pen = context;
    bool is_lit = same_handle(handle, &pen->lit);
    UiColor color = is_lit ? INK_TEXT : axis_colors[handle->axis];
    UiPoint points[RING_POINTS] = {{0}};
    for (size_t i = 0; i < handle->count; i++)
        points[i] = point_of(handle->points[i]);
    if (handle->count > 1)
        stroke(pen, points, handle->count, handle->kind == HANDLE_RING ? 1.5f : 2, color);
    if (handle->kind == HANDLE_ARROW) {
        arrow_head(pen, points[0], points[1], 5, color);
    } else if (handle->kind == HANDLE_FACE) {
        float half = form_pixels(pen->form, 4), rim = form_pixels(pen->form, 5);
        ui_fill((UiBox){points->x - rim, points->y - rim, 2 * rim, 2 * rim}, 2, INK_SHADE);
        ui_fill((UiBox){points->x - half, points->y - half, 2 * half, 2 * half}, 1, color);
    } else if (handle->kind == HANDLE_AIM) {
        world_line(pen, vec3_step(handle->anchor, handle->way, -handle->length), handle->anchor);
        dot(pen, points[0], 3.5f, is_lit ? INK_TEXT : INK_LAMP);
    } else if (handle->kind == HANDLE_BODY) {
        draw_body(pen, handle, is_lit);
    }
}

static void name_lit(const Pen *pen) {
    static const char *const verbs[] = {[HANDLE_BODY] = "move",
                                        [HANDLE_ARROW] = "slide",
                                        [HANDLE_RING] = "turn",
                                        [HANDLE_FACE] = "stretch",
                                        [HANDLE_AIM] = "aim"};
    const Handle *lit = &pen->lit;
    char text[sizeof(SettingText) + 32];
    snprintf(text, sizeof text, "%s %s%s", verbs[lit->kind],
             placed_name(&pen->panel->bench->draft, lit->section, lit->index).text,
             lit->is_outside ? " (out of sight)" : "");
    const Form *form = pen->form;
    UiPoint at = point_of(pen->panel->cursor);
    UiBox box = {0, roundf(at.y) + form_pixels(form, 16),
                 ui_text_size(FONT_SMALL, 0, text).x + form_pixels(form, 14),
                 form_pixels(form, 19)};
    box.x = roundf(fminf(at.x + form_pixels(form, 12), (float)pen->view.high.x - box.width));
    ui_fill(box, box.height / 2, INK_CARD);
    form_write(box, FONT_SMALL, ALIGN_CENTRE, INK_TEXT, text);
}

static Vec3 eye_at(const Settings *keyed, double time) {
    double at[4];
    keyframes_value(keyed, KEY(CAMERA_EYE), time, at);
    return vec3(at[0], at[1], at[2]);
}

// The eye itself has no place in its own picture.
static bool project_apart(const Pen *pen, Vec3 point, UiPoint *at) {
    Spot spot;
    const bool is_seen = gizmo_project(&pen->view, point, &spot) &&
                         vec3_length(vec3_sub(point, pen->view.camera.eye)) >
                             1e-6 * workbench_radius(pen->panel->bench);
    *at = point_of(spot);
    return is_seen;
}

// With a diamond for each key, and a dot that points at its target for the present moment.
static void camera_path(const Pen *pen) {
    const Settings *keyed = &pen->panel->bench->shot.settings;
    size_t count;
    const Keyframe *keys = keyframes_of(keyed, KEY(CAMERA_EYE), &count);
    if (!count)
        return;
    const int steps = (int)clamp(PATH_MOST_STEPS / (double)count, 1, PATH_STEPS);
    Vec3 last = eye_at(keyed, 0);
    for (size_t i = 0; i + 1 < count; i++) {
        for (int step = 1; step <= steps; step++) {
            const Vec3 next =
                eye_at(keyed, keys[i].time + (keys[i + 1].time - keys[i].time) * step / steps);
            colored_line(pen, last, next, 1.5f, INK_KEY);
            last = next;
        }
    }
    UiPoint at;
    for (size_t i = 0; i < count; i++) {
        if (project_apart(pen, eye_at(keyed, keys[i].time), &at)) {
            form_diamond(pen->form, at, 7.5f, INK_SHADE);
            form_diamond(pen->form, at, 5.5f, INK_KEY);
        }
    }
    const Shot *shot = &pen->panel->bench->shot;
    const Camera now = resolve_camera(keyed, shot->scene, shot->bounds);
    if (project_apart(pen, now.eye, &at)) {
        world_line(pen, now.eye,
                   vec3_step(now.eye, camera_axes(&now).forward,
                             40 * pen->view.scale * gizmo_pixel_at(&pen->view, now.eye)));
        dot(pen, at, 3, INK_TEXT);
    }
}

void handles_draw(const Panel *panel, const Form *form) {
    const Workbench *bench = panel->bench;
    if (!handles_are_shown(panel))
        return;
    HandleSet set = handles_set(panel);
    Pen pen = {panel, form, handles_view(panel), set.held ? *set.held : handles_pointed_at(panel)};
    if (!bench->is_playing)
        camera_path(&pen);
    for (unsigned i = 0; i < BRUME_MAX_VOLUMES; i++) {
        if (selection_has(bench, SECTION_VOLUME, i)) {
            const VolumeSettings volume = gizmo_volume(&set, i);
            outline(&pen, &volume);
        }
    }
    gizmo_visit(&pen.view, &set, draw_handle, &pen);
    if (pen.lit.kind && !set.held)
        name_lit(&pen);
}
