// For the Python package, which reads no grids.
#include "image/voxels.h"

bool voxels_read(const char *path, Voxels *voxels, Error *error) {
    *voxels = (Voxels){0};
    return fail_usage(error, "%s: the package reads no grids, but `brume apply` does", path);
}

void voxels_destroy(Voxels *voxels) {
    (void)voxels;
}
