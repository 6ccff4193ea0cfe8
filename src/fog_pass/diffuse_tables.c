#include "fog_pass/diffuse_tables.h"

static const struct {
    BrumeResourceId id;
    size_t offset;
} tables[] = {{BRUME_SOURCE_TABLE, offsetof(BrumeDiffuseTables, source)},
              {BRUME_IRRADIANCE_TABLE, offsetof(BrumeDiffuseTables, irradiance)}};

// From nothing or from a copy, to a copy or to the shaders.
static void change_layouts(const BrumeDevice *device, VkCommandBuffer commands,
                           const BrumeSlot *slot, VkImageLayout from, VkImageLayout to) {
    bool for_copy = to == VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    VkMemoryBarrier staged = {VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                              .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
                              .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT};
    VkImageMemoryBarrier images[BRUME_COUNT_OF(tables)];
    for (size_t i = 0; i < BRUME_COUNT_OF(tables); i++)
        images[i] = (VkImageMemoryBarrier){
            VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
            .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
            .dstAccessMask = for_copy ? VK_ACCESS_TRANSFER_WRITE_BIT : VK_ACCESS_SHADER_READ_BIT,
            .oldLayout = from,
            .newLayout = to,
            .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
            .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
            .image = slot->resources.of[tables[i].id].image,
            .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    device->vk.CmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT | device->reading_stages,
                                  for_copy ? VK_PIPELINE_STAGE_TRANSFER_BIT
                                           : device->reading_stages,
                                  0, for_copy, &staged, 0, NULL, BRUME_COUNT_OF(tables), images);
}

static void upload_tables(const BrumePass *pass, VkCommandBuffer commands, const BrumeSlot *slot) {
    const BrumeDevice *device = &pass->device;
    const BrumeResource *staging = &pass->own.of[BRUME_DIFFUSE_STAGING];
    const VkImageLayout copied = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    // Another slot's copy may still be reading it.
    const VkMemoryBarrier reuse = {VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                   .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
                                   .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT};
    device->vk.CmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT,
                                  VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 1, &reuse, 0, NULL, 0, NULL);
    brume_upload(device, commands, staging, 0, &pass->solver.tables, sizeof pass->solver.tables);
    change_layouts(device, commands, slot, VK_IMAGE_LAYOUT_UNDEFINED, copied);
    for (size_t i = 0; i < BRUME_COUNT_OF(tables); i++) {
        VkBufferImageCopy whole = {tables[i].offset,
                                   .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                   .imageExtent = brume_resource_table[tables[i].id].size};
        device->vk.CmdCopyBufferToImage(commands, staging->buffer,
                                        slot->resources.of[tables[i].id].image, copied, 1, &whole);
    }
    change_layouts(device, commands, slot, copied, brume_resource_layout(BRUME_OWNER_SLOT));
}

void brume_update_diffuse(BrumePass *pass, VkCommandBuffer commands, BrumeSlot *slot,
                          const BrumeProblem *problem) {
    if (!(slot->frame.features & BRUME_FEATURE_MULTIPLE)) {
        // A descriptor must be valid even where a constant turns its use off.
        if (!slot->diffuse_hash)
            change_layouts(&pass->device, commands, slot, VK_IMAGE_LAYOUT_UNDEFINED,
                           brume_resource_layout(BRUME_OWNER_SLOT));
        return;
    }
    if (slot->diffuse_hash != problem->hash) {
        upload_tables(pass, commands, slot);
        slot->diffuse = pass->solver.data;
        slot->diffuse_hash = problem->hash;
    }
}
