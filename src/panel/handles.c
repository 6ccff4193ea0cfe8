// Draws the handles over the picture, and gives them the mouse.
#include "panel/state.h"

#include "base/memory.h"
#include "workbench/placing.h"

#define FINE_GAIN 0.1
#define SLACK 2 // pixels that a click may slip, and still only pick
#define OUTLINE_POINTS 48
#define INK_SHADE 0x0B0E12B0u // under every line, so that it shows against white fog too
#define INK_SUN 0xFFD666FFu
#define INK_LAMP 0xFFB866FFu

static const UiColor axis_colors[] = {0xF27A70FFu, 0x7FDB8FFFu, 0x72A8FAFFu};

static bool is_shown(const Workbench *bench) {
    return bench->shows_panel && !bench->hides_handles && !bench->filming.count;
}

static GizmoView view_of(const Panel *panel) {
    UiBox room = panel->free_room;
    return (GizmoView){workbench_camera(panel->bench),
                       panel->bench->size,
                       {room.x, room.y},
                       {room.x + room.width, room.y + room.height},
                       panel->scale};
}

static HandleSet set_of(const Panel *panel) {
    const Workbench *bench = panel->bench;
    return (HandleSet){&bench->shot,
                       &bench->draft,
                       bench->in_hand,
                       panel->page,
                       panel->is_open[FOLD_PLANE],
                       panel->grab.handle.kind ? &panel->grab.handle : NULL};
}

static Handle pointed_at(const Panel *panel) {
    if (!is_shown(panel->bench) || panel->bench->placing != PLACING_NOTHING || ui_wants_mouse())
        return (Handle){HANDLE_NONE};
    GizmoView view = view_of(panel);
    HandleSet set = set_of(panel);
    return gizmo_pick(&view, &set, panel->cursor);
}

bool handles_take(Panel *panel, const Event *event) {
    Workbench *bench = panel->bench;
    Grab *grab = &panel->grab;
    bool is_left = event->kind == EVENT_BUTTON && event->code == GLFW_MOUSE_BUTTON_LEFT;
    if (!grab->handle.kind) {
        Handle handle =
            is_left && event->action == GLFW_PRESS ? pointed_at(panel) : (Handle){HANDLE_NONE};
        if (!handle.kind)
            return false;
        GizmoView view = view_of(panel);
        HandleSet set = set_of(panel);
        *grab = grab_begin(&view, &set, &handle, panel->cursor,
                           event->modifiers & GLFW_MOD_SHIFT ? FINE_GAIN : 1);
        panel->has_dragged = false;
        panel->page = handle.section;
        bench->in_hand[handle.section] = handle.index;
    } else if (is_left) {
        grab->handle.kind = HANDLE_NONE;
    } else if (event->kind == EVENT_MOVE) {
        panel->has_dragged |=
            hypot(event->x - grab->start.x, event->y - grab->start.y) > SLACK * panel->scale;
        if (panel->has_dragged)
            grab_move(grab, panel->cursor, workbench_edit(bench, REDRAW_PICTURE));
        bench->is_moving |= panel->has_dragged;
    }
    return true;
}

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

static void world_line(const Pen *pen, Vec3 from, Vec3 to) {
    Spot ends[2];
    if (gizmo_project_line(&pen->view, from, to, ends))
        stroke(pen, (UiPoint[]){point_of(ends[0]), point_of(ends[1])}, 2, 1,
               WITH_ALPHA(INK_TEXT, 0xC8));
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
    char text[96];
    snprintf(text, sizeof text, "%s %s%s", verbs[lit->kind],
             section_name(lit->section, lit->index).text, lit->is_outside ? " (out of sight)" : "");
    const Form *form = pen->form;
    UiPoint at = point_of(pen->panel->cursor);
    UiBox box = {0, roundf(at.y) + form_pixels(form, 16),
                 ui_text_size(FONT_SMALL, 0, text).x + form_pixels(form, 14),
                 form_pixels(form, 19)};
    box.x = roundf(fminf(at.x + form_pixels(form, 12), (float)pen->view.high.x - box.width));
    ui_fill(box, box.height / 2, INK_CARD);
    form_write(box, FONT_SMALL, ALIGN_CENTRE, INK_TEXT, text);
}

void handles_draw(const Panel *panel, const Form *form) {
    const Workbench *bench = panel->bench;
    if (!is_shown(bench))
        return;
    HandleSet set = set_of(panel);
    Pen pen = {panel, form, view_of(panel), set.held ? *set.held : pointed_at(panel)};
    const unsigned index = bench->in_hand[SECTION_VOLUME];
    const VolumeSettings volume = gizmo_volume(&set, index);
    if (panel->page == SECTION_VOLUME && placing_exists(&bench->draft, SECTION_VOLUME, index))
        outline(&pen, &volume);
    gizmo_visit(&pen.view, &set, draw_handle, &pen);
    if (pen.lit.kind && !set.held)
        name_lit(&pen);
}
