// Creating, resizing and destroying a pass.
#include "fog_pass/pass.h"

#include "fog_pass/output_format.h"

#include <stdlib.h>

#define MAX_SLOTS 64

static bool draws(const BrumePassDesc *desc) {
    return desc->render_pass || desc->rendering;
}

// Headers before Vulkan 1.3 lack the struct, which then goes to the driver unchecked.
static BrumeResult check_rendering(const void *given, BrumeError *error) {
#ifdef VK_VERSION_1_3
    const VkPipelineRenderingCreateInfo *rendering = given;
    if (rendering->sType != VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO)
        return brume_refuse(error, "rendering is not a VkPipelineRenderingCreateInfo");
    if (rendering->colorAttachmentCount != 1)
        return brume_refuse(error, "rendering has %u colour attachments, but must have one",
                            (unsigned)rendering->colorAttachmentCount);
    if (rendering->viewMask)
        return brume_refuse(error, "rendering has a viewMask: draw each view by itself");
#else
    (void)given, (void)error;
#endif
    return BRUME_OK;
}

static BrumeResult check_target(const BrumePassDesc *desc, BrumeError *error) {
    if (desc->samples > VK_SAMPLE_COUNT_8_BIT || (desc->samples & (desc->samples - 1)))
        return brume_refuse(error, "samples is %u, not 1, 2, 4 or 8", (unsigned)desc->samples);
    if (desc->samples > 1 &&
        !(desc->samples & desc->properties->limits.sampledImageDepthSampleCounts))
        return brume_refuse(error,
                            "samples is %u, which the device's sampledImageDepthSampleCounts lacks",
                            (unsigned)desc->samples);
    if (desc->render_pass && desc->rendering)
        return brume_refuse(error, "give either render_pass or rendering");
    if (draws(desc) && desc->compute_only)
        return brume_refuse(error, "a compute_only pass cannot draw, so takes no render pass");
    BrumeResult result = desc->rendering ? check_rendering(desc->rendering, error) : BRUME_OK;
    if (result != BRUME_OK || (draws(desc) && !desc->output_format))
        return result;
    return brume_check_format(desc->output_format, error);
}

static BrumeResult check_desc(const BrumePassDesc *desc, BrumeError *error) {
    const char *missing = !desc->device                 ? "device"
                          : !desc->get_device_proc_addr ? "get_device_proc_addr"
                          : !desc->properties           ? "properties"
                          : !desc->memory_properties    ? "memory_properties"
                                                        : NULL;
    if (missing)
        return brume_refuse(error, "%s is required", missing);
    if (desc->properties->apiVersion < VK_API_VERSION_1_1)
        return brume_refuse(error, "properties.apiVersion is below Vulkan 1.1");
    if (desc->slot_count > MAX_SLOTS)
        return brume_refuse(error, "slot_count is %u, above %d", (unsigned)desc->slot_count,
                            MAX_SLOTS);
    if (desc->voxel_volumes > BRUME_MAX_VOXEL_VOLUMES)
        return brume_refuse(error, "voxel_volumes is %u, above %d", (unsigned)desc->voxel_volumes,
                            BRUME_MAX_VOXEL_VOLUMES);
    if (!desc->begin_label != !desc->end_label)
        return brume_refuse(error, "begin_label and end_label must be given together");
    return check_target(desc, error);
}

static BrumeResult create_slot(const BrumePass *pass, BrumeSlot *slot, BrumeError *error) {
    const BrumeDevice *device = &pass->device;
    const BrumeDescriptors *descriptors = &pass->descriptors;
    BrumeResult result =
        brume_resources_create(device, BRUME_OWNER_SLOT, &pass->sizes, &slot->resources, error);
    if (result == BRUME_OK)
        result = brume_set_allocate(device, descriptors, BRUME_SET_FRAME, &slot->frame_set, error);
    if (result == BRUME_OK)
        result = brume_set_allocate(device, descriptors, BRUME_SET_OWN, &slot->halo_set, error);
    for (size_t i = 0; i < BRUME_MAX_IMAGE_SETS && result == BRUME_OK; i++)
        result = brume_set_allocate(device, descriptors, BRUME_SET_IMAGES, &slot->image_sets[i].set,
                                    error);
    if (result != BRUME_OK)
        return result;
    brume_set_write(device, BRUME_SET_FRAME, slot->frame_set, &slot->resources);
    brume_set_write_samplers(device, descriptors, slot->frame_set);
    return BRUME_OK;
}

// What it has made when it fails is left for brume_pass_destroy.
static BrumeResult create_objects(BrumePass *pass, const BrumePassDesc *desc, BrumeError *error) {
    const uint32_t counts[] = {[BRUME_SET_FRAME] = pass->slot_count,
                               [BRUME_SET_IMAGES] = pass->slot_count * BRUME_MAX_IMAGE_SETS + 1,
                               [BRUME_SET_OWN] = BRUME_DISPATCH_COUNT + pass->slot_count};
    BrumeResult result = brume_descriptors_create(&pass->device, counts, &pass->descriptors, error);
    pass->pipelines = (BrumePipelines){pass->descriptors.pipeline_layout, desc->pipeline_cache,
                                       pass->sizes.output_format, desc->shaders};
    for (uint32_t i = 0; i < pass->slot_count && result == BRUME_OK; i++)
        result = create_slot(pass, &pass->slots[i], error);
    for (size_t id = 0; id < BRUME_DISPATCH_COUNT && result == BRUME_OK; id++)
        result = brume_set_allocate(&pass->device, &pass->descriptors, BRUME_SET_OWN,
                                    &pass->own_sets[id], error);
    if (result == BRUME_OK)
        result = brume_set_allocate(&pass->device, &pass->descriptors, BRUME_SET_IMAGES,
                                    &pass->no_images, error);
    if (result == BRUME_OK && desc->voxel_volumes &&
        !(pass->voxel_cube = brume_allocate(sizeof *pass->voxel_cube, error)))
        result = BRUME_ERROR_MEMORY;
    if (result == BRUME_OK && draws(desc))
        result = brume_draw_create(&pass->device, &pass->descriptors, desc, &pass->draw, error);
    return result == BRUME_OK ? brume_pass_resize(pass, desc->largest_size, error) : result;
}

BrumeResult brume_pass_create(const BrumePassDesc *desc, BrumePass **pass, BrumeError *error) {
    if (!pass)
        return brume_refuse(error, "pass is NULL");
    *pass = NULL;
    BrumeResult result = brume_check_struct(desc, "desc", error);
    if (result != BRUME_OK)
        return result;
    BrumePassDesc own = *desc;
    own.shaders = own.shaders ? own.shaders : brume_plain_shaders();
    own.samples = own.samples ? own.samples : VK_SAMPLE_COUNT_1_BIT;
    if ((result = check_desc(&own, error)) != BRUME_OK)
        return result;

    uint32_t slot_count = own.slot_count ? own.slot_count : 2;
    BrumePass *made = brume_allocate(sizeof *made + slot_count * sizeof(BrumeSlot), error);
    if (!made)
        return BRUME_ERROR_MEMORY;
    made->slot_count = slot_count;
    made->has_output_format = own.output_format != VK_FORMAT_UNDEFINED;
    made->holds_srgb = own.holds_srgb;
    made->sizes =
        (BrumeSizes){.samples = own.samples,
                     .draws = draws(&own),
                     .spreads = own.spreads,
                     .voxel_volumes = own.voxel_volumes,
                     .output_format = made->has_output_format ? own.output_format
                                                              : VK_FORMAT_R16G16B16A16_SFLOAT};
    made->begin_label = own.begin_label;
    made->end_label = own.end_label;
    if ((result = brume_device_open(&made->device, &own, error)) != BRUME_OK)
        free(made);
    else if ((result = create_objects(made, &own, error)) != BRUME_OK)
        brume_pass_destroy(made);
    else
        *pass = made;
    return result;
}

static void bind_own_resources(BrumePass *pass) {
    const BrumeDevice *device = &pass->device;
    for (size_t id = 0; id < BRUME_DISPATCH_COUNT; id++) {
        VkImageView target = pass->own.of[brume_dispatch_table[id].target].view;
        brume_set_write(device, BRUME_SET_OWN, pass->own_sets[id], &pass->own);
        // A descriptor must be valid even where a constant turns its use off.
        brume_set_write_target(device, pass->own_sets[id],
                               target ? target : pass->own.of[BRUME_SAMPLES].view);
    }
    for (BrumeResourceId id = 0; id < BRUME_RESOURCE_COUNT; id++)
        if (brume_resource_table[id].owner == BRUME_OWNER_HOST)
            brume_set_write_image(device, pass->no_images, id, pass->own.of[BRUME_NO_IMAGE].view,
                                  VK_IMAGE_LAYOUT_GENERAL);
    for (uint32_t i = 0; i < pass->slot_count; i++) {
        BrumeSlot *slot = &pass->slots[i];
        brume_set_write(device, BRUME_SET_FRAME, slot->frame_set, &pass->own);
        brume_set_write(device, BRUME_SET_OWN, slot->halo_set, &pass->own);
        brume_set_write_target(device, slot->halo_set, slot->resources.of[BRUME_HALOS].view);
        slot->is_updated = false;
    }
}

static BrumeResult check_size(const BrumePass *pass, VkExtent2D largest_size, BrumeError *error) {
    if (largest_size.width > BRUME_MAX_SIDE || largest_size.height > BRUME_MAX_SIDE ||
        !largest_size.width != !largest_size.height)
        return brume_refuse(error, "largest_size is %ux%u, but must be 0x0 or up to %d on a side",
                            (unsigned)largest_size.width, (unsigned)largest_size.height,
                            BRUME_MAX_SIDE);
    const uint32_t bytes = brume_kept_bytes(&pass->sizes);
    if (bytes && !largest_size.width)
        return brume_refuse(error, "largest_size is required, to draw or for several samples");
    if ((uint64_t)bytes * largest_size.width * largest_size.height > pass->device.largest_buffer)
        return brume_refuse(
            error,
            "largest_size is %ux%u, which at %u bytes a pixel is above the device's "
            "maxStorageBufferRange",
            (unsigned)largest_size.width, (unsigned)largest_size.height, (unsigned)bytes);
    return BRUME_OK;
}

BrumeResult brume_pass_resize(BrumePass *pass, VkExtent2D largest_size, BrumeError *error) {
    if (!pass)
        return brume_refuse(error, "pass is NULL");
    BrumeResult result = check_size(pass, largest_size, error);
    if (result != BRUME_OK)
        return result;
    BrumeSizes sizes = pass->sizes;
    sizes.largest = largest_size;
    BrumeResources made;
    result = brume_resources_create(&pass->device, BRUME_OWNER_PASS, &sizes, &made, error);
    brume_resources_destroy(&pass->device, result == BRUME_OK ? &pass->own : &made);
    if (result == BRUME_OK) {
        pass->own = made;
        pass->sizes = sizes;
        bind_own_resources(pass);
    }
    return result;
}

void brume_pass_destroy(BrumePass *pass) {
    if (!pass)
        return;
    brume_pipelines_destroy(&pass->device, &pass->pipelines);
    brume_draw_destroy(&pass->device, &pass->draw);
    brume_descriptors_destroy(&pass->device, &pass->descriptors);
    brume_resources_destroy(&pass->device, &pass->own);
    for (uint32_t i = 0; i < pass->slot_count; i++)
        brume_resources_destroy(&pass->device, &pass->slots[i].resources);
    free(pass->voxel_cube);
    free(pass);
}

BrumeResult brume_check_slot_exists(const BrumePass *pass, uint32_t slot, BrumeError *error) {
    if (!pass)
        return brume_refuse(error, "pass is NULL");
    if (slot >= pass->slot_count)
        return brume_refuse(error, "slot is %u, but slot_count is %u", (unsigned)slot,
                            (unsigned)pass->slot_count);
    return BRUME_OK;
}

BrumeResult brume_check_slot(const BrumePass *pass, uint32_t slot, BrumeError *error) {
    BrumeResult result = brume_check_slot_exists(pass, slot, error);
    if (result == BRUME_OK && !pass->slots[slot].is_updated)
        return brume_refuse(error, "slot %u has had no brume_pass_update", (unsigned)slot);
    return result;
}
