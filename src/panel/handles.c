// Gives the handles the mouse.
#include "panel/state.h"

#include "workbench/in_use.h"
#include "workbench/placed.h"
#include "workbench/selection.h"

#define FINE_GAIN 0.1
#define SLACK 2 // pixels that a click may slip, and still only pick

bool handles_are_shown(const Panel *panel) {
    return !panel->bench->hides_handles && !panel->bench->filming.count;
}

GizmoView handles_view(const Panel *panel) {
    UiBox room = panel->free_room;
    return (GizmoView){workbench_camera(panel->bench),
                       panel->bench->size,
                       {room.x, room.y},
                       {room.x + room.width, room.y + room.height},
                       panel->scale};
}

HandleSet handles_set(const Panel *panel) {
    const Workbench *bench = panel->bench;
    return (HandleSet){&bench->shot,
                       &bench->draft,
                       bench->in_hand,
                       bench->page,
                       panel->is_open[FOLD_PLANE],
                       panel->grab.handle.kind ? &panel->grab.handle : NULL};
}

Handle handles_pointed_at(const Panel *panel) {
    if (!handles_are_shown(panel) || panel->bench->placing != PLACING_NOTHING || ui_wants_mouse())
        return (Handle){HANDLE_NONE};
    GizmoView view = handles_view(panel);
    HandleSet set = handles_set(panel);
    return gizmo_pick(&view, &set, panel->cursor);
}

// The rest of the selection moves and aims with it.
static void drag(Panel *panel) {
    Workbench *bench = panel->bench;
    const Handle *handle = &panel->grab.handle;
    const bool leads = section_is_placed(handle->section) && handle->kind != HANDLE_FACE &&
                       handle->kind != HANDLE_RING;
    const Key key = handle->kind == HANDLE_AIM ? KEY_AT(LAMP_DIRECTION, handle->index)
                                               : placed_key(handle->section, handle->index);
    double before[4];
    numbers_in_use(&bench->shot, &bench->draft, key, before);
    grab_move(&panel->grab, panel->cursor, workbench_edit(bench, REDRAW_PICTURE));
    if (leads)
        selection_follow(bench, key, before);
}

bool handles_take(Panel *panel, const Event *event) {
    Workbench *bench = panel->bench;
    Grab *grab = &panel->grab;
    bool is_left = event->kind == EVENT_BUTTON && event->code == GLFW_MOUSE_BUTTON_LEFT;
    if (!grab->handle.kind) {
        Handle handle = is_left && event->action == GLFW_PRESS ? handles_pointed_at(panel)
                                                               : (Handle){HANDLE_NONE};
        if (!handle.kind)
            return false;
        if (event->modifiers & GLFW_MOD_CONTROL && handle.kind == HANDLE_BODY &&
            section_is_placed(handle.section)) {
            selection_toggle(bench, handle.section, handle.index);
            return true;
        }
        GizmoView view = handles_view(panel);
        HandleSet set = handles_set(panel);
        *grab = grab_begin(&view, &set, &handle, panel->cursor,
                           event->modifiers & GLFW_MOD_SHIFT ? FINE_GAIN : 1);
        panel->has_dragged = false;
        selection_take(bench, handle.section, handle.index,
                       selection_has(bench, handle.section, handle.index));
    } else if (is_left) {
        if (!panel->has_dragged && grab->handle.kind == HANDLE_BODY)
            selection_take(bench, grab->handle.section, grab->handle.index, false);
        grab->handle.kind = HANDLE_NONE;
    } else if (event->kind == EVENT_MOVE) {
        panel->has_dragged |=
            hypot(event->x - grab->start.x, event->y - grab->start.y) > SLACK * panel->scale;
        if (panel->has_dragged)
            drag(panel);
        bench->is_moving |= panel->has_dragged;
    }
    return true;
}
