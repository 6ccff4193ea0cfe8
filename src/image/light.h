// Moving runs of pixels between an image's samples and linear RGBA floats, by table.
#pragma once

#include "image/image.h"

// Makes the image SAMPLE_F32 in linear light, with sRGB's primaries.
bool image_linearize(Image *image, Error *error);
// The same into a new image, but floats keep their primaries, here and below.
bool image_copy_as_light(const Image *image, Image *light, Error *error);

typedef struct LightTables LightTables;

// Release it with free().
LightTables *light_tables_create(Error *error);

// Alpha is scaled, and never multiplied in or out. Loading and then storing changes no sample.
void light_load(const LightTables *tables, const Image *image, size_t first, size_t count,
                float *light);
void light_store(const LightTables *tables, const float *light, size_t first, size_t count,
                 Image *image);

// The same for plain 8-bit sRGB and 16-bit floats, which are good to a tenth of a code. Alpha loads
// as 0, and storing leaves the image's own.
void light_load_halves(const LightTables *tables, const Image *image, size_t first, size_t count,
                       uint16_t *halves);
void light_store_halves(const LightTables *tables, const uint16_t *halves, size_t first,
                        size_t count, Image *image);
