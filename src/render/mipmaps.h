// Chains of ever smaller images, made on the CPU so that every device gets the same ones.
#pragma once

#include "image/image.h"

#include <vulkan/vulkan_core.h>

// Levels follow one another, tightly packed, in the image's sample type.
typedef struct Mipmaps {
    void *memory; // release with free()
    const void *pixels;
    size_t size;
    VkExtent2D extent;
    uint32_t levels;
} Mipmaps;

// For SAMPLE_U8 and SAMPLE_F32. Levels with a side above `max_side` are left out.
bool mipmaps_create(Mipmaps *mipmaps, const Image *image, bool is_srgb, uint32_t max_side,
                    Error *error);
