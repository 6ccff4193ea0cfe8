// assimp believes what a file claims, and can crash, hang or take all memory. These run first.
#pragma once

#include "scene/loader.h"

bool assimp_prepare(Loader *loader, Bytes *file, const char *format, Error *error);

// A file that ends early is drawn, unless so much is missing that its count is not to be believed.
static inline bool holds_enough(double held, double promised) {
    return 2 * held >= promised;
}

// `binary_at` is where binary data starts, or 0 in a text file. A file that ends early is
// changed to promise what it holds.
bool check_ply(const Loader *loader, Bytes *file, size_t *binary_at, Error *error);
// Also for an MTL file.
bool respell_obj(Bytes *file, Error *error);
bool check_fbx(Loader *loader, const Bytes *file, Error *error);
