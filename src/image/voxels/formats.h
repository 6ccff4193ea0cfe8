// What each format offers to voxels.c. A reader may leave values behind on failure.
#pragma once

#include "os/file.h"

typedef struct Voxels Voxels;

bool voxels_check_size(const uint64_t size[3], Error *error);
// `first` is the index that the file gives to the first cell.
bool voxels_check_values(const Voxels *voxels, const int32_t first[3], Error *error);

bool voxels_read_npy(FILE *file, uint64_t file_size, Voxels *voxels, Error *error);
bool voxels_read_vdb(const char *path, uint64_t file_size, Voxels *voxels, Error *error);
