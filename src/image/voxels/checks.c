#include "image/voxels.h"
#include "image/voxels/formats.h"

#include <float.h>
#include <inttypes.h>

bool voxels_check_size(const uint64_t size[3], Error *error) {
    if (!size[0] || !size[1] || !size[2])
        return fail(error, "the grid has no cells");
    if (size[0] > VOXELS_MOST_SIDE || size[1] > VOXELS_MOST_SIDE || size[2] > VOXELS_MOST_SIDE ||
        size[0] * size[1] * size[2] > VOXELS_MOST_CELLS)
        return fail(error,
                    "the grid is too large: it has %" PRIu64 " x %" PRIu64 " x %" PRIu64
                    " cells, and the limit is %d a side and %.0f^3 in all",
                    size[0], size[1], size[2], VOXELS_MOST_SIDE, cbrt(VOXELS_MOST_CELLS));
    return true;
}

bool voxels_check_values(const Voxels *voxels, const int32_t first[3], Error *error) {
    const int64_t width = voxels->size[0], slice = width * voxels->size[1];
    for (int64_t i = 0; i < slice * voxels->size[2]; i++) {
        const float value = voxels->values[i];
        if (value >= 0 && value <= FLT_MAX)
            continue;
        char number[32];
        snprintf(number, sizeof number, "negative (%g)", value);
        return fail(error,
                    "the density at [%" PRId64 ", %" PRId64 ", %" PRId64
                    "] is %s, and must be finite and 0 or more",
                    first[0] + i % width, first[1] + i % slice / width, first[2] + i / slice,
                    isnan(value)   ? "not a number (NaN)"
                    : isinf(value) ? "infinite"
                                   : number);
    }
    return true;
}
