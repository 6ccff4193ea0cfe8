#include "render/fog_maps.h"

#include "base/half.h"
#include "base/memory.h"
#include "gpu/transfer.h"
#include "render/fog_library.h"

#include <stdlib.h>
#include <string.h>

bool fog_land_create(const LandMap *map, Vec3 up, BrumeLand **land, Error *error) {
    BrumeLandDesc desc = {sizeof desc, map->width, map->height, map->heights};
    vec3_to_doubles(map->origin, desc.origin);
    vec3_to_doubles(map->u_step, desc.u_step);
    vec3_to_doubles(map->v_step, desc.v_step);
    vec3_to_doubles(up, desc.up);
    BrumeError cause;
    return fog_check(brume_land_create(&desc, land, &cause), &cause, error);
}

static bool replace_image(Gpu *gpu, GpuImage *image, GpuImageDesc desc, const void *texels,
                          size_t size, Error *error) {
    GpuImage made = {0};
    desc.usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    bool ok = gpu_image_create(gpu, &made, &desc, error) &&
              gpu_upload_image(gpu, &made, texels, size, GPU_USE_SAMPLED, error);
    gpu_image_destroy(gpu, ok ? image : &made);
    if (ok)
        *image = made;
    return ok;
}

static void describe(FogMaps *maps) {
    const GpuImage *voxels = &maps->voxels;
    maps->given =
        (BrumeMaps){sizeof maps->given, .land = maps->land.view, .voxels = voxels->view,
                    .voxels_size = {voxels->size.width, voxels->size.height, voxels->depth}};
}

bool fog_maps_set_land(Gpu *gpu, FogMaps *maps, const LandMap *land, Error *error) {
    const GpuImageDesc desc = {"land", VK_FORMAT_R32_SFLOAT, {land->width, land->height}};
    bool ok = replace_image(gpu, &maps->land, desc, land->heights,
                            sizeof(float) * land->width * land->height, error);
    describe(maps);
    return ok;
}

bool fog_maps_hold(const FogMaps *maps, const VoxelStack *stack) {
    return memcmp(maps->serials, stack->serials, sizeof maps->serials) == 0;
}

static void fill_slices(const Voxels *voxels, VkExtent2D size, uint16_t *texels) {
    const float *value = voxels->values;
    for (size_t z = 0; z < voxels->size[2]; z++)
        for (size_t y = 0; y < voxels->size[1]; y++)
            for (size_t x = 0; x < voxels->size[0]; x++, value++)
                texels[(z * size.height + y) * size.width + x] =
                    *value > 0 ? half_from_float(*value) : 0;
}

bool fog_maps_set_voxels(Gpu *gpu, FogMaps *maps, const VoxelStack *stack, Error *error) {
    GpuImageDesc desc = {"the volumes' grids", VK_FORMAT_R16_SFLOAT, {1, 1}};
    for (size_t i = 0; i < stack->count; i++) {
        const uint32_t *size = stack->items[i]->size;
        desc.size.width = size[0] > desc.size.width ? size[0] : desc.size.width;
        desc.size.height = size[1] > desc.size.height ? size[1] : desc.size.height;
        desc.depth += size[2];
    }
    const size_t slice = (size_t)desc.size.width * desc.size.height;
    desc.depth += desc.depth == 0;
    uint16_t *texels = memory_new(slice * desc.depth, sizeof *texels, error);
    if (!texels)
        return false;
    for (size_t i = 0, z = 0; i < stack->count; z += stack->items[i++]->size[2])
        fill_slices(stack->items[i], desc.size, texels + slice * z);
    bool ok =
        replace_image(gpu, &maps->voxels, desc, texels, slice * desc.depth * sizeof *texels, error);
    free(texels);
    if (ok)
        memcpy(maps->serials, stack->serials, sizeof maps->serials);
    describe(maps);
    return ok;
}

void fog_maps_destroy(Gpu *gpu, FogMaps *maps) {
    gpu_image_destroy(gpu, &maps->land);
    gpu_image_destroy(gpu, &maps->voxels);
    *maps = (FogMaps){0};
}
