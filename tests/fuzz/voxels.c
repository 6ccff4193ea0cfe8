// The readers of density grids.
#include "fuzz/fuzz.h"

#include "image/voxels.h"
#include "os/file.h"
#include "support/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const Path path = scratch_path("grid");
    Error error;
    Voxels voxels;
    if (!file_write(path.text, data, size, &error))
        abort();
    if (!voxels_read(path.text, &voxels, &error))
        return 0;
    for (size_t i = 0; i < (size_t)voxels.size[0] * voxels.size[1] * voxels.size[2]; i++)
        if (!isfinite(voxels.values[i]) || voxels.values[i] < 0)
            abort();
    voxels_destroy(&voxels);
    return 0;
}
