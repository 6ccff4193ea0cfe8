#include "image/voxels.h"

#include "image/codecs.h"
#include "image/voxels/formats.h"
#include "os/inputs.h"

#include <stdlib.h>

static bool starts_with(const uint8_t *bytes, size_t size, const char *text) {
    return size >= strlen(text) && memcmp(bytes, text, strlen(text)) == 0;
}

static bool read_open(const char *path, FILE *file, uint64_t file_size, Voxels *voxels,
                      Error *error) {
    uint8_t head[512];
    const size_t size = fread(head, 1, sizeof head, file);
    if (is_npy(head, size) && fseek(file, 0, SEEK_SET) == 0)
        return voxels_read_npy(file, file_size, voxels, error);
    if (starts_with(head, size, " BDV"))
        return voxels_read_vdb(path, file_size, voxels, error);
    if (starts_with(head, size, "NanoVDB"))
        return fail(error, "this is a NanoVDB file: make a .vdb of it with nanovdb_convert");
    if (starts_with(head, size, "PK"))
        return fail(error, "this is an archive, such as a .npz: save one array with numpy.save");
    return fail_unrecognized(head, size, "a .vdb file or a .npy array", error);
}

bool voxels_read(const char *path, Voxels *voxels, Error *error) {
    *voxels = (Voxels){0};
    uint64_t size = 0;
    FILE *file = inputs_note(path, error) ? system_open_regular(path, &size, error) : NULL;
    if (!file)
        return false;
    const bool ok = read_open(path, file, size, voxels, error);
    fclose(file);
    if (!ok)
        voxels_destroy(voxels);
    return ok || fail_within(error, "%s", path);
}

void voxels_destroy(Voxels *voxels) {
    free(voxels->values);
    *voxels = (Voxels){0};
}
