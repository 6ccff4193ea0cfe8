// Moving data to and from the device through a staging buffer. These wait, so they are for loading
// and for results, not for a frame.
#pragma once

#include "gpu/resource.h"

VkExtent2D gpu_level_size(VkExtent2D size, uint32_t level);

// Each leaves its target in `use`. An image's levels follow one another, tightly packed.
bool gpu_upload_range(Gpu *gpu, GpuBuffer *buffer, VkDeviceSize offset, const void *data,
                      size_t size, GpuUse use, Error *error);
bool gpu_upload_buffer(Gpu *gpu, GpuBuffer *buffer, const void *data, size_t size, GpuUse use,
                       Error *error);
bool gpu_upload_image(Gpu *gpu, GpuImage *image, const void *pixels, size_t size, GpuUse use,
                      Error *error);

bool gpu_download_buffer(Gpu *gpu, GpuBuffer *buffer, void *data, size_t size, Error *error);
bool gpu_download_image(Gpu *gpu, GpuImage *image, void *pixels, size_t size, Error *error);
bool gpu_download_area(Gpu *gpu, GpuImage *image, VkRect2D area, void *pixels, size_t size,
                       Error *error);
