// assimp believes what a file claims, and can crash, hang or take all memory. These run first.
#pragma once

#include "scene/loader.h"

bool check_ply(const Bytes *file, Error *error);
bool check_fbx(Loader *loader, const Bytes *file, Error *error);
