// What a drag of a handle does to the settings. It needs no ImGui.
#pragma once

#include "panel/gizmo.h"

// All as it was when the button went down, so that a drag back undoes a drag.
typedef struct Grab {
    Handle handle; // HANDLE_NONE while nothing is held
    GizmoView view;
    Spot start;
    double gain; // 1, or less for a fine drag
    double plane[4];
    Vec3 place, size, rotation;
} Grab;

Grab grab_begin(const GizmoView *view, const HandleSet *set, const Handle *handle, Spot cursor,
                double gain);
void grab_move(const Grab *grab, Spot cursor, Settings *settings);
