// A scene on the device, with what the renderer has found out about it.
#pragma once

#include "render/cascades.h"
#include "render/clearance.h"
#include "render/materials.h"
#include "render/meshes.h"

typedef struct DrawItem {
    uint32_t instance, primitive;
    bool mirrored, is_large, is_ahead;
    float distance;
} DrawItem;

// Instances of one primitive that one call draws.
typedef struct Batch {
    uint32_t primitive, first, count;
    uint32_t large_count; // up to the last one that fills much of the view
    bool mirrored;
    int rank; // a lower one is drawn first, whatever its distance
    float distance;
    bool is_ahead; // of the near plane, wholly, so that the camera is outside every closed part
} Batch;

// Culled and sorted. Each batch's `first` counts from the start of the items.
typedef struct DrawList {
    DrawItem *items;
    Batch *batches;
    size_t item_count, batch_count;
} DrawList;

// An instance of triangles.
typedef struct Caster {
    uint32_t instance, primitive;
    bool is_blended, glows;
    Box box; // less the eye, in the latest frame that drew a shadow
} Caster;

typedef struct DeviceScene {
    const Scene *source;
    Meshes meshes;
    Materials materials;
    bool has_emission; // on an opaque surface, which needs the G-buffer's fourth image
    double brightest_emission;
    bool has_lit_surfaces, has_gloss, has_blended_surfaces;
    bool has_blended_emission;
    GpuBuffer instances[FRAMES_IN_FLIGHT];
    // For an animated scene: where each instance began, and whether it has been seen to move.
    uint64_t first_pose;
    Transform *first_poses;
    bool *moves;
    size_t moving_count;
    bool blended_moves;
    Caster *casters; // in the order of their primitives
    size_t caster_count;
    bool has_blended_casters;
    Clearance clearance;
    // What the camera sees, found once for all the samples of a frame. No instance is in both
    // lists, so `blended` lies in the rest of `opaque`'s arrays.
    DrawList opaque, blended;
    Nearness nearest;
    Batch *batches; // of the list that is being drawn
} DeviceScene;

// `blank` stands in for absent textures. Destroy it after a failure too.
bool device_scene_create(Gpu *gpu, DeviceScene *scene, const Scene *source, const GpuImage *blank,
                         Error *error);
void device_scene_destroy(Gpu *gpu, DeviceScene *scene);
// Marks the instances that the current pose has moved.
void device_scene_note_motion(DeviceScene *scene);
