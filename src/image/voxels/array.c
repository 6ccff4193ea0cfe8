#include "image/voxels.h"
#include "image/voxels/formats.h"

#include "base/memory.h"
#include "image/codecs.h"
#include "image/npy.h"

#include <stdlib.h>

// Slices are read this many at a time, so that turning the axes round fills whole cache lines.
enum { SLICES = 16, MOST_HEAD = 1 << 16 };

// `steps` are those in the values, for the file's slowest axis to its fastest.
static bool read_items(FILE *file, const NpyArray *array, const size_t lengths[3],
                       const size_t steps[3], float *values, Error *error) {
    const size_t slice = lengths[1] * lengths[2] * array->item_size;
    const size_t most = array->columns_first ? 1 : lengths[0] < SLICES ? lengths[0] : SLICES;
    uint8_t *items = memory_new(most, slice, error);
    bool ok = items != NULL;
    for (size_t first = 0; ok && first < lengths[0]; first += most) {
        const size_t count = lengths[0] - first < most ? lengths[0] - first : most;
        ok = fread(items, slice, count, file) == count || fail_truncated(error);
        const uint8_t *item = items;
        for (size_t j = 0; ok && j < lengths[1]; j++)
            for (size_t k = 0; k < lengths[2]; k++, item += array->item_size)
                for (size_t i = 0; i < count; i++)
                    values[(first + i) * steps[0] + j * steps[1] + k * steps[2]] =
                        npy_item(array, item + i * slice);
    }
    free(items);
    return ok;
}

bool voxels_read_npy(FILE *file, uint64_t file_size, Voxels *voxels, Error *error) {
    uint8_t head[MOST_HEAD];
    NpyArray array;
    if (!npy_parse(head, fread(head, 1, sizeof head, file), "a grid", &array, error))
        return false;
    if (!npy_squeeze(&array, 3))
        return fail(error, "the array's shape is %s, and a grid has three axes: x, y and z",
                    array.shape);
    if (!voxels_check_size(array.axes, error))
        return false;
    const size_t x = array.axes[0], y = array.axes[1], z = array.axes[2];
    if (file_size < array.start + x * y * z * array.item_size ||
        fseek(file, (long)array.start, SEEK_SET) != 0)
        return fail_truncated(error);
    *voxels = (Voxels){{(uint32_t)x, (uint32_t)y, (uint32_t)z},
                       memory_new(x * y * z, sizeof(float), error),
                       .to_world = transform_identity()};
    const size_t lengths[2][3] = {{x, y, z}, {z, y, x}},
                 steps[2][3] = {{1, x, x * y}, {x * y, x, 1}};
    return voxels->values &&
           read_items(file, &array, lengths[array.columns_first], steps[array.columns_first],
                      voxels->values, error) &&
           voxels_check_values(voxels, (const int32_t[3]){0}, error);
}
