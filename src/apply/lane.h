// The device that fogs pictures, and one thread's use of it.
#pragma once

#include "apply/picture.h"
#include "apply/tile_pass.h"
#include "render/sky_light.h"
#include "settings/grids.h"
#include "settings/resolve.h"

// Start from zero. Create `gpu`, and then open the rest.
typedef struct FogDevice {
    Gpu gpu;
    Mutex *lock;
    TilePass *tile_pass;
    FogWarnings warned; // under the lock
} FogDevice;

bool fog_device_open(FogDevice *device, unsigned lane_count, Error *error);
// Destroys `gpu` too, and answers as gpu_destroy does.
bool fog_device_destroy(FogDevice *device, Error *error);

// Start from zero, and set the first two.
typedef struct FogLane {
    FogDevice *device;
    unsigned index;
    Profiles profiles;
    Grids grids;
    FogMaps maps;
    Path sky_path; // of `sky`
    SkyLight sky;
    BrumeLamp lamps[SETTINGS_MAX_LAMPS];
    BrumeVolume volumes[BRUME_MAX_VOLUMES];
} FogLane;

// The frame points into the lane, and lasts until its next one. With scene.confine, the files that
// a preset names must lie inside `folder`.
bool fog_lane_frame(FogLane *lane, const Settings *settings, const Camera *camera,
                    const char *folder, Frame *frame, Error *error);
void fog_lane_destroy(FogLane *lane);

// How far off, straight ahead and level, 5% of a thing's contrast is left in green. May be
// INFINITY.
double visibility_at_eye(const Frame *frame);
