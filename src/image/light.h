// Moving runs of pixels between an image's samples and linear RGBA floats, by table.
#pragma once

#include "image/image.h"

typedef struct LightTables LightTables;

// Release it with free().
LightTables *light_tables_create(Error *error);

// Alpha is scaled, and never multiplied in or out. Loading and then storing changes no sample.
void light_load(const LightTables *tables, const Image *image, size_t first, size_t count,
                float *light);
void light_store(const LightTables *tables, const float *light, size_t first, size_t count,
                 Image *image);
