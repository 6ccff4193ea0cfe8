#include "fog_pass/maps.h"

#include <math.h>

// The most samples across a volume, at the default quality.
#define MOST_SAMPLES 96

// Returns whether they lie within the image.
static bool place_voxels(BrumeVolumeData *volume, VkExtent3D image, float quality) {
    BrumeVoxelData *voxels = &volume->voxels;
    const float sides[3] = {(float)image.width, (float)image.height, (float)image.depth};
    const bool is_whole = voxels->count[0] * voxels->count[1] * voxels->count[2] == 0;
    float cell = INFINITY, longest = 0;
    bool fits = true;
    for (int i = 0; i < 3; i++) {
        voxels->count[i] = is_whole ? sides[i] : voxels->count[i];
        fits &= voxels->count[i] > 0 && voxels->first[i] + voxels->count[i] <= sides[i];
        float width = 2 * fabsf(volume->shape.half_size[i]);
        cell = fminf(cell, width / voxels->count[i]);
        longest = fmaxf(longest, width);
    }
    voxels->step = fmaxf(cell, longest / MOST_SAMPLES) * quality;
    return fits;
}

BrumeResult brume_read_maps(const BrumeFrame *frame, const BrumeSizes *sizes,
                            const BrumePacked *packed, BrumeRecords *records, BrumeMaps *maps,
                            BrumeError *error) {
    BrumeResult result = frame->maps ? brume_check_struct(frame->maps, "maps", error) : BRUME_OK;
    if (result != BRUME_OK)
        return result;
    *maps = frame->maps ? *frame->maps : (BrumeMaps){0};
    if (packed->extras & BRUME_EXTRA_LAND && !maps->land)
        return brume_refuse(error, "a layer follows the land, so maps.land is required");
    if (packed->voxel_count > sizes->voxel_volumes)
        return brume_refuse(error, "%u volumes have voxels, but the pass's voxel_volumes is %u",
                            (unsigned)packed->voxel_count, (unsigned)sizes->voxel_volumes);
    if (packed->voxel_count && !maps->voxels)
        return brume_refuse(error, "a volume has voxels, so maps.voxels is required");
    for (int i = 0; i < packed->data.volume_count; i++) {
        BrumeVolumeData *volume = &records->volumes[i];
        int cube = (int)volume->voxels.cube;
        if (cube && !place_voxels(volume, maps->voxels_size, packed->data.wisp_step))
            return brume_refuse(error, "volumes[%u]'s texels reach outside maps.voxels_size",
                                (unsigned)packed->voxel_volumes[cube - BRUME_FIRST_VOXEL_CUBE]);
    }
    return BRUME_OK;
}
