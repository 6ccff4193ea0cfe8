// The files that volumes' grids name, in memory.
#pragma once

#include "render/fog_maps.h"
#include "settings/settings.h"

typedef struct Grid Grid;

// By the places of Settings.grid_files. Start from zero. A copy shares the grids, as one of
// Profiles does.
typedef struct Grids {
    Grid *of[1 + BRUME_MAX_VOXEL_VOLUMES];
} Grids;

// Reads those that the settings name at their time, and that `grids` lacks. It frees none, so
// follow it with grids_release. `folder` is for scene.confine.
bool grids_prepare(Grids *grids, const Settings *settings, const char *folder, Error *error);
// Frees those that `kept` does not have, which may be NULL.
void grids_release(Grids *grids, const Grids *kept);
// The two together. After a failure `grids` is as it was.
bool grids_update(Grids *grids, const Settings *settings, const char *folder, Error *error);

// Whether a volume's grid is a numbered sequence of files.
bool grids_is_sequence(const Settings *settings, unsigned index);
// Each one once, in the order of their texels.
VoxelStack grids_stack(const Grids *grids);
// A volume's settings, with a VDB's own place where they give none.
VolumeSettings grids_placed_volume(const Grids *grids, const Settings *settings, unsigned index);
// Gives their voxels and that place to the volumes that resolve_volumes has put in `room`.
void grids_fill_volumes(const Grids *grids, const Settings *settings, BrumeVolume *room);
