// Uploading a frame. The data travels inside the command buffer, so nothing is mapped or submitted.
#include "fog/pass.h"

#include <string.h>

static const VkPipelineStageFlags reading_stages =
    VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT;

static void upload(const BrumePass *pass, VkCommandBuffer commands, const BrumeSlot *slot,
                   size_t offset, const void *data, size_t size) {
    const size_t most = 65536; // in one vkCmdUpdateBuffer
    for (size_t done = 0; done < size; done += most)
        pass->vk.CmdUpdateBuffer(commands, slot->buffer, offset + done,
                                 size - done < most ? size - done : most,
                                 (const char *)data + done);
}

static void upload_plan(const BrumePass *pass, VkCommandBuffer commands, BrumeSlot *slot) {
    const BrumePlan *plan = &slot->plan;
    upload(pass, commands, slot, 0, &plan->data, sizeof plan->data);
    upload(pass, commands, slot, BRUME_LAMPS_OFFSET, pass->lamps,
           (size_t)plan->data.lamp_count * sizeof pass->lamps[0]);
    for (size_t i = 0; i < BRUME_MAX_LAYERS; i++) {
        const BrumeTable *table = plan->tables[i];
        if (table && table->hash != slot->table_hashes[i]) {
            upload(pass, commands, slot, BRUME_TABLES_OFFSET + i * BRUME_TABLE_SIZE, table->cells,
                   BRUME_TABLE_SIZE);
            slot->table_hashes[i] = table->hash;
        }
    }
}

static void record_barrier(const BrumePass *pass, VkCommandBuffer commands, const BrumeSlot *slot,
                           VkPipelineStageFlags stages) {
    VkBufferMemoryBarrier buffer = {VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER,
                                    .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
                                    .dstAccessMask =
                                        VK_ACCESS_UNIFORM_READ_BIT | VK_ACCESS_SHADER_READ_BIT,
                                    .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                    .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                    .buffer = slot->buffer,
                                    .size = VK_WHOLE_SIZE};
    VkImageMemoryBarrier image = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                  .dstAccessMask = VK_ACCESS_SHADER_READ_BIT,
                                  .newLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
                                  .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                  .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                  .image = slot->no_shadows,
                                  .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    pass->vk.CmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, stages, 0, 0, NULL, 1,
                                &buffer, slot->plan.shadow_view ? 0 : 1, &image);
}

static void bind_shadow_map(const BrumePass *pass, const BrumeSlot *slot) {
    VkDescriptorImageInfo image = {pass->sampler, slot->plan.shadow_view, slot->plan.shadow_layout};
    if (!image.imageView)
        image = (VkDescriptorImageInfo){pass->sampler, slot->no_shadows_view,
                                        VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    VkWriteDescriptorSet write = {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                  .dstSet = slot->surface_set,
                                  .dstBinding = 3,
                                  .descriptorCount = 1,
                                  .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                  .pImageInfo = &image};
    pass->vk.UpdateDescriptorSets(pass->desc.device, 1, &write, 0, NULL);
}

static BrumeResult check_slot_exists(const BrumePass *pass, uint32_t slot, BrumeError *error) {
    if (!pass)
        return brume_refuse(error, "pass is NULL");
    if (slot >= pass->desc.slot_count)
        return brume_refuse(error, "slot is %u, but slot_count is %u", (unsigned)slot,
                            (unsigned)pass->desc.slot_count);
    return BRUME_OK;
}

BrumeResult brume_check_slot(const BrumePass *pass, uint32_t slot, BrumeError *error) {
    BrumeResult result = check_slot_exists(pass, slot, error);
    if (result == BRUME_OK && !pass->slots[slot].is_updated)
        return brume_refuse(error, "slot %u has had no brume_pass_update", (unsigned)slot);
    return result;
}

BrumeResult brume_pass_update(BrumePass *pass, VkCommandBuffer commands, const BrumeFrame *frame,
                              BrumeError *error) {
    BrumeResult result = brume_check_struct(frame, "frame", error);
    if (result != BRUME_OK)
        return result;
    if (!commands)
        return brume_refuse(error, "commands is null");
    BrumeFrame own = {0};
    brume_read_struct(&own, sizeof own, frame, 0);
    BrumePlan plan;
    if ((result = check_slot_exists(pass, own.slot, error)) != BRUME_OK ||
        (result = brume_plan_frame(&own, &plan, pass->lamps, error)) != BRUME_OK)
        return result;

    BrumeSlot *slot = &pass->slots[own.slot];
    slot->plan = plan;
    slot->plan.data.brightest = brume_brightest(pass->desc.output_format);
    slot->is_updated = true;
    slot->image_sets_used = 0;
    if (own.upload_tables)
        memset(slot->table_hashes, 0, sizeof slot->table_hashes);
    bind_shadow_map(pass, slot);
    upload_plan(pass, commands, slot);
    record_barrier(pass, commands, slot,
                   pass->desc.compute_only ? VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT : reading_stages);
    return BRUME_OK;
}

VkDescriptorSetLayout brume_pass_surface_layout(const BrumePass *pass) {
    return pass ? pass->surface_layout : VK_NULL_HANDLE;
}

BrumeResult brume_pass_surface_binding(const BrumePass *pass, uint32_t slot,
                                       BrumeSurfaceBinding *binding, BrumeError *error) {
    BrumeResult result = brume_check_struct(binding, "binding", error);
    if (result != BRUME_OK || (result = brume_check_slot(pass, slot, error)) != BRUME_OK)
        return result;
    BrumeSurfaceBinding own = {binding->struct_size, pass->slots[slot].surface_set, {0}};
    memcpy(own.constants, pass->slots[slot].plan.constants, sizeof own.constants);
    memcpy(binding, &own, own.struct_size < sizeof own ? own.struct_size : sizeof own);
    return BRUME_OK;
}
