#include "gpu/transfer.h"

#include "gpu/commands.h"
#include "gpu/internal.h"

#include <string.h>

typedef struct Transfer {
    GpuBuffer staging;
    GpuCommands commands;
} Transfer;

static bool transfer_begin(Gpu *gpu, Transfer *transfer, size_t size, GpuMemoryUse memory,
                           Error *error) {
    *transfer = (Transfer){0};
    return gpu_buffer_create(gpu, &transfer->staging, "staging", size,
                             VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                             memory, error) &&
           gpu_commands_create(gpu, &transfer->commands, "transfer", error) &&
           gpu_commands_begin(gpu, &transfer->commands, error);
}

// Runs what was recorded, if `ok`, and copies the staging buffer to `result`, if there is one.
static bool transfer_end(Gpu *gpu, Transfer *transfer, bool ok, void *result, Error *error) {
    ok = ok && gpu_commands_finish(gpu, &transfer->commands, error) &&
         (!result || gpu_buffer_invalidate(gpu, &transfer->staging, error));
    if (ok && result)
        memcpy(result, transfer->staging.allocation.mapped, (size_t)transfer->staging.size);
    gpu_commands_destroy(gpu, &transfer->commands);
    gpu_buffer_destroy(gpu, &transfer->staging);
    return ok;
}

bool gpu_upload_range(Gpu *gpu, GpuBuffer *buffer, VkDeviceSize offset, const void *data,
                      size_t size, GpuUse use, Error *error) {
    if (size == 0)
        return true;
    Transfer transfer;
    bool ok = transfer_begin(gpu, &transfer, size, GPU_MEMORY_UPLOAD, error);
    if (ok) {
        VkCommandBuffer commands = transfer.commands.buffer;
        memcpy(transfer.staging.allocation.mapped, data, size);
        gpu_buffer_use(commands, buffer, GPU_USE_COPY_TO);
        vkCmdCopyBuffer(commands, transfer.staging.handle, buffer->handle, 1,
                        &(VkBufferCopy){.dstOffset = offset, .size = size});
        gpu_buffer_use(commands, buffer, use);
    }
    return transfer_end(gpu, &transfer, ok, NULL, error);
}

bool gpu_upload_buffer(Gpu *gpu, GpuBuffer *buffer, const void *data, size_t size, GpuUse use,
                       Error *error) {
    return gpu_upload_range(gpu, buffer, 0, data, size, use, error);
}

VkExtent2D gpu_level_size(VkExtent2D size, uint32_t level) {
    uint32_t width = size.width >> level, height = size.height >> level;
    return (VkExtent2D){width ? width : 1, height ? height : 1};
}

static VkDeviceSize level_texels(const GpuImage *image, uint32_t level) {
    VkExtent2D size = gpu_level_size(image->size, level);
    return (VkDeviceSize)size.width * size.height * image->layers * image->depth;
}

bool gpu_upload_image(Gpu *gpu, GpuImage *image, const void *pixels, size_t size, GpuUse use,
                      Error *error) {
    VkDeviceSize texels = level_texels(image, 0), offset = 0;
    for (uint32_t level = 1; level < image->levels; level++)
        texels += level_texels(image, level);
    Transfer transfer;
    bool ok = transfer_begin(gpu, &transfer, size, GPU_MEMORY_UPLOAD, error);
    if (ok) {
        VkCommandBuffer commands = transfer.commands.buffer;
        memcpy(transfer.staging.allocation.mapped, pixels, size);
        gpu_image_overwrite(commands, image, GPU_USE_COPY_TO);
        for (uint32_t level = 0; level < image->levels; level++) {
            VkExtent2D extent = gpu_level_size(image->size, level);
            const VkBufferImageCopy region = {
                .bufferOffset = offset,
                .imageSubresource = {gpu_format_aspect(image->format), level, 0, image->layers},
                .imageExtent = {extent.width, extent.height, image->depth}};
            vkCmdCopyBufferToImage(commands, transfer.staging.handle, image->handle,
                                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
            offset += level_texels(image, level) * (size / texels);
        }
        gpu_image_use(commands, image, use);
    }
    return transfer_end(gpu, &transfer, ok, NULL, error);
}

bool gpu_download_buffer(Gpu *gpu, GpuBuffer *buffer, void *data, size_t size, Error *error) {
    if (size == 0)
        return true;
    Transfer transfer;
    bool ok = transfer_begin(gpu, &transfer, size, GPU_MEMORY_READBACK, error);
    if (ok) {
        VkCommandBuffer commands = transfer.commands.buffer;
        gpu_buffer_use(commands, buffer, GPU_USE_COPY_FROM);
        gpu_buffer_use(commands, &transfer.staging, GPU_USE_COPY_TO);
        vkCmdCopyBuffer(commands, buffer->handle, transfer.staging.handle, 1,
                        &(VkBufferCopy){.size = size});
        gpu_buffer_use(commands, &transfer.staging, GPU_USE_HOST_READ);
    }
    return transfer_end(gpu, &transfer, ok, data, error);
}

bool gpu_download_area(Gpu *gpu, GpuImage *image, VkRect2D area, void *pixels, size_t size,
                       Error *error) {
    Transfer transfer;
    bool ok = transfer_begin(gpu, &transfer, size, GPU_MEMORY_READBACK, error);
    if (ok)
        gpu_copy_area_to_buffer(transfer.commands.buffer, image, area, &transfer.staging);
    return transfer_end(gpu, &transfer, ok, pixels, error);
}

bool gpu_download_image(Gpu *gpu, GpuImage *image, void *pixels, size_t size, Error *error) {
    return gpu_download_area(gpu, image, (VkRect2D){.extent = image->size}, pixels, size, error);
}
