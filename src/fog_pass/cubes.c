#include "fog_pass/cubes.h"

_Static_assert(BRUME_SOURCE_SIDE == BRUME_CUBE_SIDE && BRUME_LEVELS == BRUME_CUBE_SIDE,
               "the tables of every bounce do not fit their cubes");

// Either way it waits for the copies so far, so that the staging buffer can be used again.
static void change_layout(const BrumePass *pass, VkCommandBuffer commands, BrumeSlot *slot,
                          VkImageLayout layout) {
    const VkAccessFlags copies = VK_ACCESS_TRANSFER_READ_BIT | VK_ACCESS_TRANSFER_WRITE_BIT;
    const VkPipelineStageFlags stages =
        VK_PIPELINE_STAGE_TRANSFER_BIT | pass->device.reading_stages;
    const VkMemoryBarrier staged = {VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                    .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
                                    .dstAccessMask = copies};
    const VkImageMemoryBarrier image = {
        VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = layout == VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL
                             ? VK_ACCESS_TRANSFER_WRITE_BIT
                             : VK_ACCESS_SHADER_READ_BIT,
        .oldLayout = slot->cubes.layout,
        .newLayout = layout,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = slot->resources.of[BRUME_CUBES].image,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    pass->device.vk.CmdPipelineBarrier(commands, stages, stages, 0, 1, &staged, 0, NULL, 1, &image);
    slot->cubes.layout = layout;
}

static void upload_cube(const BrumePass *pass, VkCommandBuffer commands, BrumeSlot *slot,
                        int32_t cube, uint32_t side, const void *texels) {
    const BrumeResource *staging = &pass->own.of[BRUME_CUBE_STAGING];
    const VkImageLayout copied = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    change_layout(pass, commands, slot, copied);
    brume_upload(&pass->device, commands, staging, 0, texels,
                 sizeof(uint16_t[4]) * side * side * BRUME_CUBE_SIDE);
    change_layout(pass, commands, slot, copied);
    const VkBufferImageCopy whole = {
        .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
        .imageOffset = {cube % 4 * BRUME_CUBE_SIDE, cube / 4 * BRUME_CUBE_SIDE, 0},
        .imageExtent = {side, side, BRUME_CUBE_SIDE}};
    pass->device.vk.CmdCopyBufferToImage(commands, staging->buffer,
                                         slot->resources.of[BRUME_CUBES].image, copied, 1, &whole);
}

// A filter reads the texels beside a cube too, with no weight, and they must be numbers.
static void clear_cubes(const BrumePass *pass, VkCommandBuffer commands, BrumeSlot *slot) {
    const VkImageSubresourceRange whole = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
    change_layout(pass, commands, slot, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    pass->device.vk.CmdClearColorImage(commands, slot->resources.of[BRUME_CUBES].image,
                                       slot->cubes.layout, &(VkClearColorValue){0}, 1, &whole);
    slot->cubes.is_cleared = true;
}

void brume_update_cubes(BrumePass *pass, VkCommandBuffer commands, BrumeSlot *slot,
                        const BrumeFrame *frame, const BrumeProblem *problem) {
    const bool bounces = slot->frame.features & BRUME_FEATURE_MULTIPLE;
    if ((bounces || slot->frame.voxel_count) && !slot->cubes.is_cleared)
        clear_cubes(pass, commands, slot);
    if (bounces && slot->cubes.diffuse_hash != problem->hash) {
        const BrumeDiffuseTables *tables = &pass->solver.tables;
        upload_cube(pass, commands, slot, BRUME_SOURCE_CUBE, BRUME_SOURCE_SIDE, tables->source);
        upload_cube(pass, commands, slot, BRUME_IRRADIANCE_CUBE, BRUME_IRRADIANCE_SIDE,
                    tables->irradiance);
        slot->diffuse = pass->solver.data;
        slot->cubes.diffuse_hash = problem->hash;
    }
    for (uint32_t i = 0; i < slot->frame.voxel_count; i++) {
        const BrumeVolume *volume = &frame->volumes[slot->frame.voxel_volumes[i]];
        const BrumeVoxelLight light = brume_voxel_light(volume, frame);
        if (slot->cubes.voxel_hashes[i] == light.hash)
            continue;
        brume_fill_voxel_cube(&light, pass->voxel_cube);
        upload_cube(pass, commands, slot, BRUME_FIRST_VOXEL_CUBE + (int32_t)i, BRUME_CUBE_SIDE,
                    pass->voxel_cube->texels);
        slot->cubes.voxel_hashes[i] = light.hash;
    }
    // A descriptor must be valid even where a constant turns its use off.
    if (slot->cubes.layout != brume_resource_layout(BRUME_CUBES))
        change_layout(pass, commands, slot, brume_resource_layout(BRUME_CUBES));
}
