#include "gpu/resource.h"

bool gpu_buffer_create(Gpu *gpu, GpuBuffer *buffer, const char *name, VkDeviceSize size,
                       VkBufferUsageFlags usage, GpuMemoryUse memory, Error *error) {
    *buffer = (GpuBuffer){.size = size};
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size ? size : 4, .usage = usage};
    bool ok = gpu_check_made(vkCreateBuffer(gpu->device, &info, NULL, &buffer->handle),
                             buffer->handle, "create a buffer", error);
    if (ok) {
        VkMemoryRequirements needs;
        vkGetBufferMemoryRequirements(gpu->device, buffer->handle, &needs);
        ok = gpu_allocate(gpu, &needs, memory, &buffer->allocation, error) &&
             gpu_check(vkBindBufferMemory(gpu->device, buffer->handle, buffer->allocation.memory,
                                          buffer->allocation.offset),
                       "bind a buffer's memory", error);
    }
    if (!ok) {
        gpu_buffer_destroy(gpu, buffer);
        return fail_within(error, "%s", name);
    }
    gpu_name(gpu, VK_OBJECT_TYPE_BUFFER, (uint64_t)buffer->handle, "%s", name);
    return true;
}

void gpu_buffer_destroy(Gpu *gpu, GpuBuffer *buffer) {
    if (buffer->handle)
        vkDestroyBuffer(gpu->device, buffer->handle, NULL);
    gpu_release(gpu, &buffer->allocation);
    *buffer = (GpuBuffer){0};
}

bool gpu_buffer_invalidate(Gpu *gpu, const GpuBuffer *buffer, Error *error) {
    // A mapped buffer has its memory to itself.
    const VkMappedMemoryRange range = {.sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE,
                                       .memory = buffer->allocation.memory,
                                       .size = VK_WHOLE_SIZE};
    return gpu_check(vkInvalidateMappedMemoryRanges(gpu->device, 1, &range), "read back memory",
                     error);
}

static bool view_create(Gpu *gpu, const GpuImage *image, VkImageViewType type, uint32_t first_layer,
                        const char *name, VkImageView *view, Error *error) {
    const VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image->handle,
        .viewType = type,
        .format = image->format,
        .subresourceRange = {gpu_format_aspect(image->format), 0, image->levels, first_layer,
                             type == VK_IMAGE_VIEW_TYPE_2D ? 1 : image->layers},
    };
    if (!gpu_check_made(vkCreateImageView(gpu->device, &info, NULL, view), *view,
                        "create an image view", error))
        return false;
    gpu_name(gpu, VK_OBJECT_TYPE_IMAGE_VIEW, (uint64_t)*view, "%s view", name);
    return true;
}

bool gpu_image_layer_view(Gpu *gpu, const GpuImage *image, uint32_t layer, const char *name,
                          VkImageView *view, Error *error) {
    return view_create(gpu, image, VK_IMAGE_VIEW_TYPE_2D, layer, name, view, error);
}

bool gpu_image_create(Gpu *gpu, GpuImage *image, const GpuImageDesc *desc, Error *error) {
    *image = (GpuImage){.format = desc->format,
                        .size = desc->size,
                        .levels = desc->levels ? desc->levels : 1,
                        .layers = desc->layers ? desc->layers : 1,
                        .depth = desc->depth ? desc->depth : 1};
    const VkPhysicalDeviceLimits *limits = &gpu->properties.limits;
    uint32_t most = desc->depth ? limits->maxImageDimension3D : limits->maxImageDimension2D;
    if (desc->depth > most)
        return fail(error, "%s: a depth of %u is beyond this device's limit of %u", desc->name,
                    desc->depth, most);
    if (desc->size.width > most || desc->size.height > most)
        return fail(error, "%s: the size %ux%u is beyond this device's limit of %u a side",
                    desc->name, desc->size.width, desc->size.height, most);
    const VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = desc->depth ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D,
        .format = desc->format,
        .extent = {desc->size.width, desc->size.height, image->depth},
        .mipLevels = image->levels,
        .arrayLayers = image->layers,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = desc->usage,
    };
    bool ok = gpu_check_made(vkCreateImage(gpu->device, &info, NULL, &image->handle), image->handle,
                             "create an image", error);
    if (ok) {
        VkMemoryRequirements needs;
        vkGetImageMemoryRequirements(gpu->device, image->handle, &needs);
        ok = gpu_allocate(gpu, &needs, GPU_MEMORY_DEVICE, &image->allocation, error) &&
             gpu_check(vkBindImageMemory(gpu->device, image->handle, image->allocation.memory,
                                         image->allocation.offset),
                       "bind an image's memory", error);
    }
    // An image that is only copied may not have a view.
    if (ok && desc->usage & ~(VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT))
        ok = view_create(gpu, image,
                         desc->depth    ? VK_IMAGE_VIEW_TYPE_3D
                         : desc->layers ? VK_IMAGE_VIEW_TYPE_2D_ARRAY
                                        : VK_IMAGE_VIEW_TYPE_2D,
                         0, desc->name, &image->view, error);
    if (!ok) {
        gpu_image_destroy(gpu, image);
        return fail_within(error, "%s", desc->name);
    }
    gpu_name(gpu, VK_OBJECT_TYPE_IMAGE, (uint64_t)image->handle, "%s", desc->name);
    return true;
}

void gpu_image_destroy(Gpu *gpu, GpuImage *image) {
    if (image->handle) {
        vkDestroyImageView(gpu->device, image->view, NULL);
        vkDestroyImage(gpu->device, image->handle, NULL);
    }
    gpu_release(gpu, &image->allocation);
    *image = (GpuImage){0};
}

bool gpu_format_is_srgb(VkFormat format) {
    return format == VK_FORMAT_R8G8B8A8_SRGB || format == VK_FORMAT_B8G8R8A8_SRGB ||
           format == VK_FORMAT_A8B8G8R8_SRGB_PACK32;
}

bool gpu_format_supports(const Gpu *gpu, VkFormat format, VkFormatFeatureFlags features) {
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(gpu->physical, format, &properties);
    return (properties.optimalTilingFeatures & features) == features;
}

static VkBufferImageCopy first_level(const GpuImage *image, VkRect2D area, VkDeviceSize offset) {
    return (VkBufferImageCopy){
        .bufferOffset = offset,
        .imageSubresource = {gpu_format_aspect(image->format), 0, 0, image->layers},
        .imageOffset = {area.offset.x, area.offset.y, 0},
        .imageExtent = {area.extent.width, area.extent.height, 1}};
}

void gpu_copy_to_image(VkCommandBuffer commands, const GpuBuffer *from, VkDeviceSize offset,
                       GpuImage *to) {
    VkBufferImageCopy region = first_level(to, (VkRect2D){.extent = to->size}, offset);
    gpu_image_overwrite(commands, to, GPU_USE_COPY_TO);
    vkCmdCopyBufferToImage(commands, from->handle, to->handle, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                           1, &region);
}

void gpu_copy_area_to_buffer(VkCommandBuffer commands, GpuImage *from, VkRect2D area,
                             GpuBuffer *to) {
    VkBufferImageCopy region = first_level(from, area, 0);
    gpu_image_use(commands, from, GPU_USE_COPY_FROM);
    gpu_buffer_use(commands, to, GPU_USE_COPY_TO);
    vkCmdCopyImageToBuffer(commands, from->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, to->handle,
                           1, &region);
    gpu_buffer_use(commands, to, GPU_USE_HOST_READ);
}

void gpu_copy_to_buffer(VkCommandBuffer commands, GpuImage *from, GpuBuffer *to) {
    gpu_copy_area_to_buffer(commands, from, (VkRect2D){.extent = from->size}, to);
}

void gpu_copy_image(VkCommandBuffer commands, GpuImage *from, GpuImage *to) {
    const VkImageSubresourceLayers all = {gpu_format_aspect(from->format), .layerCount = 1};
    const VkImageCopy region = {.srcSubresource = all,
                                .dstSubresource = all,
                                .extent = {from->size.width, from->size.height, 1}};
    gpu_image_use(commands, from, GPU_USE_COPY_FROM);
    gpu_image_overwrite(commands, to, GPU_USE_COPY_TO);
    vkCmdCopyImage(commands, from->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, to->handle,
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
}
