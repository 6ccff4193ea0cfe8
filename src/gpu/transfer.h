// Moving data to and from the device through a staging buffer. These wait, so they are for loading
// and for results, not for a frame.
#pragma once

#include "gpu/resource.h"

// Each leaves its target in `use`. An image's further levels are filled from the first.
bool gpu_upload_buffer(Gpu *gpu, GpuBuffer *buffer, const void *data, size_t size, GpuUse use,
                       Error *error);
bool gpu_upload_image(Gpu *gpu, GpuImage *image, const void *pixels, size_t size, GpuUse use,
                      Error *error);

bool gpu_download_buffer(Gpu *gpu, GpuBuffer *buffer, void *data, size_t size, Error *error);
bool gpu_download_image(Gpu *gpu, GpuImage *image, void *pixels, size_t size, Error *error);
