// voxels_dump FILE: writes a grid's size, is_placed and transform as 16 doubles, and its floats.
#include "image/voxels.h"

#include <stdio.h>

int main(int count, char **words) {
    Voxels voxels;
    Error error = {.message = "name one file"};
    if (count != 2 || !voxels_read(words[1], &voxels, &error)) {
        error_print(&error);
        return 1;
    }
    const double head[] = {voxels.size[0], voxels.size[1], voxels.size[2], voxels.is_placed};
    const size_t cells = (size_t)voxels.size[0] * voxels.size[1] * voxels.size[2];
    const bool ok = fwrite(head, sizeof head, 1, stdout) == 1 &&
                    fwrite(&voxels.to_world, sizeof(Transform), 1, stdout) == 1 &&
                    fwrite(voxels.values, sizeof(float), cells, stdout) == cells;
    voxels_destroy(&voxels);
    return !ok;
}
