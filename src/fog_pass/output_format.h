// The formats that the pass can write, and fitting a shader to one.
#pragma once

#include "fog/common.h"

#include <vulkan/vulkan_core.h>

BrumeResult brume_check_format(VkFormat format, BrumeError *error);
// The most that a pixel of this format is given.
float brume_largest_light(VkFormat format);

#define BRUME_FORMAT_WORDS 2

// Gives a module's storage images this format. It has `count` words, and room for
// BRUME_FORMAT_WORDS more. Returns how many it then has.
size_t brume_with_format(uint32_t *words, size_t count, VkFormat format);
