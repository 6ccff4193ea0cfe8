// A profile of three curves and a matrix, as tables for 8 bits. A phone's photograph has one, and
// Little CMS takes ten times as long over it in floats as the fog does.
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

typedef struct Shaper Shaper;
typedef void Conversion(void *how, float pixel[3]);

// Samples the two conversions. Release it with free().
Shaper *shaper_create(Conversion *convert, void *to_light, void *from_light, Error *error);
// Both sides are RGBA.
void shaper_load(const Shaper *shaper, const uint8_t *codes, size_t count, float *light);
void shaper_store(const Shaper *shaper, const float *light, size_t count, uint8_t *codes);
