// Buffers and images. Each remembers its last use, from which the next barrier follows.
// Every destroy function is safe on a zeroed struct.
#pragma once

#include "gpu/memory.h"

typedef enum GpuUse {
    GPU_USE_NONE,
    GPU_USE_COPY_FROM, // copies and blits
    GPU_USE_COPY_TO,   // those, clears and updates
    GPU_USE_COLOR_TARGET,
    GPU_USE_DEPTH_TARGET,
    GPU_USE_DEPTH_TEST, // read only
    GPU_USE_SAMPLED,    // by fragment and compute shaders
    GPU_USE_STORAGE,    // read and written by compute shaders
    GPU_USE_GEOMETRY,   // vertices and indices
    GPU_USE_UNIFORM,
    GPU_USE_HOST_READ,
    GPU_USE_PRESENT,
} GpuUse;

typedef struct GpuBuffer {
    VkBuffer handle;
    VkDeviceSize size;
    GpuAllocation allocation;
    GpuUse use;
} GpuBuffer;

bool gpu_buffer_create(Gpu *gpu, GpuBuffer *buffer, const char *name, VkDeviceSize size,
                       VkBufferUsageFlags usage, GpuMemoryUse memory, Error *error);
void gpu_buffer_destroy(Gpu *gpu, GpuBuffer *buffer);
bool gpu_buffer_invalidate(Gpu *gpu, const GpuBuffer *buffer, Error *error);

typedef struct GpuImageDesc {
    const char *name;
    VkFormat format;
    VkExtent2D size;
    VkImageUsageFlags usage;
    uint32_t levels; // 0 means 1
    uint32_t layers; // above 0, the view is an array
    uint32_t depth;  // above 0, the image is 3D
} GpuImageDesc;

typedef struct GpuImage {
    VkImage handle;
    VkImageView view;
    VkFormat format;
    VkExtent2D size;
    uint32_t levels, layers, depth;
    GpuAllocation allocation;
    GpuUse use;
} GpuImage;

bool gpu_image_create(Gpu *gpu, GpuImage *image, const GpuImageDesc *desc, Error *error);
void gpu_image_destroy(Gpu *gpu, GpuImage *image);
// A 2D view of one layer, which the caller destroys.
bool gpu_image_layer_view(Gpu *gpu, const GpuImage *image, uint32_t layer, const char *name,
                          VkImageView *view, Error *error);
bool gpu_format_supports(const Gpu *gpu, VkFormat format, VkFormatFeatureFlags features);
// Whether a colour target of this format encodes what is written to it.
bool gpu_format_is_srgb(VkFormat format);

// Record the barrier from the last use to this one; a repeated read needs none.
// gpu_image_overwrite also lets the old contents go.
void gpu_buffer_use(VkCommandBuffer commands, GpuBuffer *buffer, GpuUse use);
void gpu_image_use(VkCommandBuffer commands, GpuImage *image, GpuUse use);
void gpu_image_overwrite(VkCommandBuffer commands, GpuImage *image, GpuUse use);

// Record a copy between an image's first level and tightly packed rows, with the barriers. After
// gpu_copy_to_buffer the buffer is ready for the host, once the commands have finished.
void gpu_copy_to_image(VkCommandBuffer commands, const GpuBuffer *from, VkDeviceSize offset,
                       GpuImage *to);
void gpu_copy_to_buffer(VkCommandBuffer commands, GpuImage *from, GpuBuffer *to);
// Between two of one size and format.
void gpu_copy_image(VkCommandBuffer commands, GpuImage *from, GpuImage *to);

VkImageAspectFlags gpu_format_aspect(VkFormat format);
void gpu_copy_area_to_buffer(VkCommandBuffer commands, GpuImage *from, VkRect2D area,
                             GpuBuffer *to);
