// The one table from which every barrier of the program follows.
#include "gpu/internal.h"

typedef struct Scope {
    VkPipelineStageFlags2 stages;
    VkAccessFlags2 reads, writes;
    VkImageLayout layout;
} Scope;

static Scope scope_of(GpuUse use) {
    const VkPipelineStageFlags2 depth_tests =
        VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT;
    const VkPipelineStageFlags2 pixel_shaders =
        VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT | VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT;
    switch (use) {
    case GPU_USE_COPY_FROM:
        return (Scope){VK_PIPELINE_STAGE_2_TRANSFER_BIT, VK_ACCESS_2_TRANSFER_READ_BIT, 0,
                       VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL};
    case GPU_USE_COPY_TO:
        return (Scope){VK_PIPELINE_STAGE_2_TRANSFER_BIT, 0, VK_ACCESS_2_TRANSFER_WRITE_BIT,
                       VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL};
    case GPU_USE_COLOR_TARGET:
        return (Scope){
            VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT, VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT,
            VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    case GPU_USE_DEPTH_TARGET:
        return (Scope){depth_tests, VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT,
                       VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT,
                       VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
    case GPU_USE_DEPTH_TEST:
        return (Scope){depth_tests, VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT, 0,
                       VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL};
    case GPU_USE_SAMPLED:
        return (Scope){pixel_shaders, VK_ACCESS_2_SHADER_READ_BIT, 0,
                       VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    case GPU_USE_STORAGE:
        return (Scope){VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT, VK_ACCESS_2_SHADER_READ_BIT,
                       VK_ACCESS_2_SHADER_WRITE_BIT, VK_IMAGE_LAYOUT_GENERAL};
    case GPU_USE_GEOMETRY:
        return (Scope){VK_PIPELINE_STAGE_2_VERTEX_INPUT_BIT,
                       VK_ACCESS_2_VERTEX_ATTRIBUTE_READ_BIT | VK_ACCESS_2_INDEX_READ_BIT};
    case GPU_USE_UNIFORM:
        return (Scope){pixel_shaders | VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT,
                       VK_ACCESS_2_UNIFORM_READ_BIT};
    case GPU_USE_HOST_READ:
        return (Scope){VK_PIPELINE_STAGE_2_HOST_BIT, VK_ACCESS_2_HOST_READ_BIT};
    case GPU_USE_PRESENT:
        // The stage at which a submission waits for the swapchain, so the two chain.
        return (Scope){VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT, 0, 0,
                       VK_IMAGE_LAYOUT_PRESENT_SRC_KHR};
    case GPU_USE_NONE:
        break;
    }
    return (Scope){VK_PIPELINE_STAGE_2_NONE, 0, 0, VK_IMAGE_LAYOUT_UNDEFINED};
}

static bool is_repeated_read(GpuUse from, GpuUse to) {
    return from == to && !scope_of(to).writes;
}

VkImageAspectFlags gpu_format_aspect(VkFormat format) {
    bool depth = format == VK_FORMAT_D16_UNORM || format == VK_FORMAT_X8_D24_UNORM_PACK32 ||
                 format == VK_FORMAT_D32_SFLOAT;
    return depth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
}

static void image_barrier(VkCommandBuffer commands, const GpuImage *image, Scope from, Scope to) {
    const VkImageMemoryBarrier2 barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = from.stages,
        .srcAccessMask = from.writes,
        .dstStageMask = to.stages,
        .dstAccessMask = to.reads | to.writes,
        .oldLayout = from.layout,
        .newLayout = to.layout,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image->handle,
        .subresourceRange = {gpu_format_aspect(image->format), 0, VK_REMAINING_MIP_LEVELS, 0,
                             VK_REMAINING_ARRAY_LAYERS},
    };
    vkCmdPipelineBarrier2(commands, &(VkDependencyInfo){.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                                        .imageMemoryBarrierCount = 1,
                                                        .pImageMemoryBarriers = &barrier});
}

void gpu_image_use(VkCommandBuffer commands, GpuImage *image, GpuUse use) {
    if (!is_repeated_read(image->use, use))
        image_barrier(commands, image, scope_of(image->use), scope_of(use));
    image->use = use;
}

void gpu_image_overwrite(VkCommandBuffer commands, GpuImage *image, GpuUse use) {
    Scope from = scope_of(image->use);
    from.layout = VK_IMAGE_LAYOUT_UNDEFINED;
    image_barrier(commands, image, from, scope_of(use));
    image->use = use;
}

void gpu_buffer_use(VkCommandBuffer commands, GpuBuffer *buffer, GpuUse use) {
    Scope from = scope_of(buffer->use), to = scope_of(use);
    const VkBufferMemoryBarrier2 barrier = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2,
        .srcStageMask = from.stages,
        .srcAccessMask = from.writes,
        .dstStageMask = to.stages,
        .dstAccessMask = to.reads | to.writes,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .buffer = buffer->handle,
        .size = VK_WHOLE_SIZE,
    };
    if (buffer->use != GPU_USE_NONE && !is_repeated_read(buffer->use, use))
        vkCmdPipelineBarrier2(commands,
                              &(VkDependencyInfo){.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                                  .bufferMemoryBarrierCount = 1,
                                                  .pBufferMemoryBarriers = &barrier});
    buffer->use = use;
}
