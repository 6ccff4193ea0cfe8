// An array image whose layers are drawn one at a time.
#pragma once

#include "gpu/resource.h"

#define MOST_LAYERS 256

typedef struct LayeredImage {
    GpuImage image;
    VkImageView layers[MOST_LAYERS];
} LayeredImage;

// Does nothing if the image is there.
bool layered_image_require(Gpu *gpu, LayeredImage *layered, const GpuImageDesc *desc, Error *error);
void layered_image_destroy(Gpu *gpu, LayeredImage *layered);
