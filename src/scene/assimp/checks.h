// assimp believes what a file claims, and can crash, hang or take all memory. These run first.
#pragma once

#include "scene/loader.h"

bool assimp_prepare(Loader *loader, Bytes *file, const char *format, Error *error);

// `binary_at` is where binary data starts, or 0 in a text file.
bool check_ply(const Bytes *file, size_t *binary_at, Error *error);
bool check_fbx(Loader *loader, const Bytes *file, Error *error);
