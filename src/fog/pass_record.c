// Recording the dispatch.
#include "fog/pass.h"

#include <stdio.h>
#include <string.h>

#define MAX_SIDE 65535 // the workgroups that every device can dispatch

static BrumeResult check_images(const BrumeImages *images, BrumeError *error) {
    if (!images->color || !images->output)
        return brume_refuse(error, "%s is required", images->color ? "output" : "color");
    if (!images->position == !images->depth)
        return brume_refuse(error, "give either position or depth");
    if (!images->transmittance != !images->inscatter)
        return brume_refuse(error, "transmittance and inscatter must be given together");
    VkExtent2D size = images->size;
    if (size.width == 0 || size.height == 0 || size.width > MAX_SIDE || size.height > MAX_SIDE)
        return brume_refuse(error, "size is %ux%u, but each side must be from 1 to %d",
                            (unsigned)size.width, (unsigned)size.height, MAX_SIDE);
    VkRect2D area = images->area;
    if (area.offset.x < 0 || area.offset.y < 0 ||
        (int64_t)area.offset.x + area.extent.width > size.width ||
        (int64_t)area.offset.y + area.extent.height > size.height)
        return brume_refuse(error, "area reaches outside size");
    return BRUME_OK;
}

static bool same_images(const VkDescriptorImageInfo *a, const VkDescriptorImageInfo *b) {
    for (size_t i = 0; i < BRUME_IMAGE_BINDINGS; i++)
        if (a[i].imageView != b[i].imageView || a[i].imageLayout != b[i].imageLayout)
            return false;
    return true;
}

static VkImageLayout input_layout(VkImageLayout layout) {
    return layout ? layout : VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
}

// A set that an earlier record of this frame has bound must not be written again.
static BrumeResult find_set(const BrumePass *pass, BrumeSlot *slot, const BrumeImages *images,
                            VkDescriptorSet *found, BrumeError *error) {
    VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
    const VkDescriptorImageInfo wanted[BRUME_IMAGE_BINDINGS] = {
        {pass->sampler, images->color, input_layout(images->color_layout)},
        {pass->sampler, images->depth ? images->depth : images->position,
         input_layout(images->depth ? images->depth_layout : images->position_layout)},
        {VK_NULL_HANDLE, images->output, general},
        {VK_NULL_HANDLE, images->transmittance ? images->transmittance : images->output, general},
        {VK_NULL_HANDLE, images->inscatter ? images->inscatter : images->output, general}};
    for (uint32_t i = 0; i < slot->image_sets_used; i++) {
        if (same_images(slot->image_sets[i].images, wanted)) {
            *found = slot->image_sets[i].set;
            return BRUME_OK;
        }
    }
    if (slot->image_sets_used == BRUME_MAX_IMAGE_SETS)
        return brume_refuse(error, "slot %u has had %d different sets of images since its update",
                            (unsigned)images->slot, BRUME_MAX_IMAGE_SETS);
    BrumeImageSet *set = &slot->image_sets[slot->image_sets_used++];
    memcpy(set->images, wanted, sizeof wanted);
    VkWriteDescriptorSet writes[BRUME_IMAGE_BINDINGS];
    for (uint32_t i = 0; i < BRUME_IMAGE_BINDINGS; i++)
        writes[i] = (VkWriteDescriptorSet){
            VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
            .dstSet = set->set,
            .dstBinding = i,
            .descriptorCount = 1,
            .descriptorType = i < BRUME_INPUTS ? VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER
                                               : VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
            .pImageInfo = &wanted[i]};
    pass->vk.UpdateDescriptorSets(pass->desc.device, BRUME_IMAGE_BINDINGS, writes, 0, NULL);
    *found = set->set;
    return BRUME_OK;
}

// A GPU's caches like square tiles. A CPU likes long rows, until rays read a shadow map.
static BrumeWorkgroup workgroup_for(const BrumePass *pass, const uint32_t *constants) {
    if (pass->workgroup.width)
        return pass->workgroup;
    if (!pass->is_cpu)
        return (BrumeWorkgroup){8, 8, 1};
    if (constants[BRUME_CONSTANT_CASCADES])
        return pass->largest_workgroup >= 1024 ? (BrumeWorkgroup){32, 32, 1}
                                               : (BrumeWorkgroup){16, 8, 1};
    bool is_plain = !constants[BRUME_CONSTANT_MIXED] && !constants[BRUME_CONSTANT_SUN] &&
                    !constants[BRUME_CONSTANT_GLOW] && pass->kernel != BRUME_KERNEL_MARCH;
    return (BrumeWorkgroup){128, 1, is_plain ? 4 : 1};
}

static BrumeVariant variant_for(const BrumePass *pass, const BrumePlan *plan,
                                const BrumeImages *images) {
    BrumeVariant variant = {workgroup_for(pass, plan->constants),
                            pass->kernel,
                            images->depth != VK_NULL_HANDLE,
                            images->inscatter != VK_NULL_HANDLE,
                            {0}};
    memcpy(variant.surface, plan->constants, sizeof variant.surface);
    // What only surfaces use would make needless pipelines.
    variant.surface[BRUME_CONSTANT_DIMS] = variant.surface[BRUME_CONSTANT_LAMPS] = false;
    variant.surface[BRUME_CONSTANT_SPOTS] &= variant.surface[BRUME_CONSTANT_GLOW];
    return variant;
}

static BrumePush push_for(const BrumePlan *plan, const BrumeImages *images) {
    VkRect2D area = images->area;
    if (area.extent.width == 0 || area.extent.height == 0)
        area = (VkRect2D){.extent = images->size};
    BrumePush push = {.density = plan->data.layers[0].density,
                      .area = {area.offset.x, area.offset.y,
                               area.offset.x + (int32_t)area.extent.width - 1,
                               area.offset.y + (int32_t)area.extent.height - 1}};
    memcpy(push.plane, plan->data.layers[0].plane, sizeof push.plane);
    return push;
}

static void dispatch(const BrumePass *pass, VkCommandBuffer commands, const BrumeSlot *slot,
                     BrumeWorkgroup workgroup, VkPipeline pipeline, VkDescriptorSet images,
                     const BrumePush *push) {
    const BrumeFunctions *vk = &pass->vk;
    if (pass->desc.begin_label) {
        char name[32];
        (void)snprintf(name, sizeof name, "Fog (%s)", brume_model_name(slot->plan.named_model));
        VkDebugUtilsLabelEXT label = {VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, .pLabelName = name};
        pass->desc.begin_label(commands, &label);
    }
    VkDescriptorSet sets[] = {slot->surface_set, images};
    vk->CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vk->CmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pass->pipeline_layout, 0,
                              BRUME_COUNT_OF(sets), sets, 0, NULL);
    vk->CmdPushConstants(commands, pass->pipeline_layout, VK_SHADER_STAGE_COMPUTE_BIT, 0,
                         sizeof *push, push);
    uint32_t last_x = (uint32_t)(push->area[2] - push->area[0]);
    uint32_t last_y = (uint32_t)(push->area[3] - push->area[1]);
    vk->CmdDispatch(commands, last_x / workgroup.width + 1,
                    last_y / (workgroup.height * workgroup.rows) + 1, 1);
    if (pass->desc.end_label)
        pass->desc.end_label(commands);
}

BrumeResult brume_pass_record(BrumePass *pass, VkCommandBuffer commands, const BrumeImages *images,
                              BrumeError *error) {
    BrumeResult result = brume_check_struct(images, "images", error);
    if (result != BRUME_OK)
        return result;
    if (!commands)
        return brume_refuse(error, "commands is null");
    BrumeImages own = {0};
    brume_read_struct(&own, sizeof own, images, 0);
    if ((result = brume_check_slot(pass, own.slot, error)) != BRUME_OK ||
        (result = check_images(&own, error)) != BRUME_OK)
        return result;

    BrumeSlot *slot = &pass->slots[own.slot];
    BrumePush push = push_for(&slot->plan, &own);
    BrumeVariant variant = variant_for(pass, &slot->plan, &own);
    VkPipeline pipeline;
    VkDescriptorSet set;
    if (own.depth)
        result = brume_unproject(&own, slot->plan.data.ortho_direction, &push, error);
    if (result != BRUME_OK ||
        (result = brume_get_pipeline(pass, &variant, &pipeline, error)) != BRUME_OK ||
        (result = find_set(pass, slot, &own, &set, error)) != BRUME_OK)
        return result;
    dispatch(pass, commands, slot, variant.workgroup, pipeline, set, &push);
    return BRUME_OK;
}
