// Where the handles lie in the picture. It needs no ImGui.
#pragma once

#include "shot/shot.h"

#define RING_POINTS 41

// In the picture's pixels.
typedef struct Spot {
    double x, y;
} Spot;

typedef struct GizmoView {
    Camera camera;
    VkExtent2D size;
    Spot low, high; // the corners of the part that the panel leaves free
    double scale;   // of the screen
} GizmoView;

// False if it is behind the eye.
bool gizmo_project(const GizmoView *view, Vec3 point, Spot *spot);
// Cuts off what is behind the eye, and is false if that is all.
bool gizmo_project_line(const GizmoView *view, Vec3 from, Vec3 to, Spot ends[2]);

typedef enum HandleKind {
    HANDLE_NONE,
    HANDLE_BODY,  // moves it across the picture; or, of a plane, along its normal
    HANDLE_ARROW, // moves it along `way`
    HANDLE_RING,  // turns it about `way`
    HANDLE_FACE,  // moves one side of a volume, and leaves the opposite one
    HANDLE_AIM,   // points a spot light
} HandleKind;

typedef struct Handle {
    HandleKind kind;
    SectionId section;
    unsigned index;
    int axis;
    Vec3 anchor, way;
    double length;            // of an arrow, or a ring's radius
    Spot points[RING_POINTS]; // a dot, or a line
    size_t count;
    bool is_outside; // a sun that is out of sight, and shown at the edge
} Handle;

// Every lamp and volume has a dot, and so have the sun and the plane in hand.
typedef struct HandleSet {
    const Shot *shot;
    const Settings *settings;
    const unsigned *in_hand; // for each section
    SectionId active;        // the one in hand of this section has all its handles
    bool tilts;              // the plane's include rings
    const Handle *held;      // NULL, or the one that is being dragged
} HandleSet;

typedef void HandleVisitor(void *context, const Handle *handle);
void gizmo_visit(const GizmoView *view, const HandleSet *set, HandleVisitor *visit, void *context);
// HANDLE_NONE if none is near.
Handle gizmo_pick(const GizmoView *view, const HandleSet *set, Spot cursor);

// A volume's own axes, as unit vectors, and its centre.
Transform gizmo_volume_axes(const VolumeSettings *volume);
// Where it is in the picture, which a VDB may decide.
VolumeSettings gizmo_volume(const HandleSet *set, unsigned index);
// Two unit vectors across `way`; the second is a quarter turn on from the first.
void gizmo_across(Vec3 way, Vec3 *first, Vec3 *second);
// How much of the scene a pixel spans at this point.
double gizmo_pixel_at(const GizmoView *view, Vec3 point);
