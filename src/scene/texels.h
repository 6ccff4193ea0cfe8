// Looking into 8-bit images, for the conversions between kinds of material.
#pragma once

#include "image/image.h"

// The texel of `image` that lies under (x, y) of `grid`. White if `image` has no pixels.
const uint8_t *texel_under(const Image *image, const Image *grid, size_t x, size_t y);

// Both are from 0 to 1, and estimated from at most 256 by 256 texels. The share is of the values
// from `low` to `high`.
double texel_mean(const Image *image, int channel);
double texel_share(const Image *image, int channel, int low, int high);
