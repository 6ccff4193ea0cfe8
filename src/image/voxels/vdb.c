// OpenVDB trusts its files, so it reads them in a copy of this process, with limits.
#include "image/voxels.h"
#include "image/voxels/formats.h"

#include "base/memory.h"
#include "image/codecs.h"
#include "image/voxels/vdb_module.h"
#include "os/isolate.h"

#include <stdlib.h>

#define MEGABYTE 1e6
// A tree takes up to 35 times its size in the file, and the largest grid's takes 1.2 GB.
#define LEAST_MEMORY (200 * MEGABYTE)
#define MOST_MEMORY (2000 * MEGABYTE)
#define MEMORY_A_BYTE 64
// Of processor time. Tiles let a small file fill the largest grid, and the sanitizers are slow.
#define LEAST_SECONDS 8
#define SECONDS_A_MEGABYTE 1

typedef struct Job {
    VdbRequest request; // first, so that `allocate` can find the rest
    Voxels voxels;
} Job;

static size_t byte_count(const Voxels *voxels) {
    return sizeof(float) * voxels->size[0] * voxels->size[1] * voxels->size[2];
}

static float *allocate(VdbRequest *request, const uint64_t size[3], Error *error) {
    Voxels *voxels = &((Job *)request)->voxels;
    if (!voxels_check_size(size, error))
        return NULL;
    *voxels =
        (Voxels){{(uint32_t)size[0], (uint32_t)size[1], (uint32_t)size[2]}, .is_placed = true};
    isolate_limit_memory(2 * byte_count(voxels) + (uint64_t)LEAST_MEMORY);
    return voxels->values = memory_new(byte_count(voxels) + sizeof(Voxels), 1, error);
}

static bool check_placement(const Transform *t, Error *error) {
    return (isnormal(transform_determinant(t)) && isfinite(vec3_length(t->origin))) ||
           fail(error, "the file is damaged: its grid's transform is flat or not finite");
}

// An installed program is in bin, beside lib. One that is only built has lib in its own folder.
static VdbRead *load_module(Error *error) {
    Path program, folder, path;
    if (!system_program_path(&program, error) || !path_folder(&folder, program.text, error) ||
        !path_join(&path, folder.text, BRUME_VDB_MODULE, error) ||
        (system_status(path.text).kind == FILE_ABSENT &&
         !path_join(&path, folder.text, "../" BRUME_VDB_MODULE, error)))
        return NULL;
    return (VdbRead *)system_module_function(path.text, "brume_vdb_read", error);
}

// The result is the values, and then the Voxels.
static bool run(const void *context, Bytes *result, Error *error) {
    Job job = {*(const VdbRequest *)context};
    // Only here: loading it starts threads, whose locks a copy of the process could inherit.
    VdbRead *read = load_module(error);
    if (!read)
        return fail_within(error, "cannot load the reader of VDB files");
    isolate_limit_memory(
        (uint64_t)fmin(LEAST_MEMORY + MEMORY_A_BYTE * (double)job.request.file_size, MOST_MEMORY));
    if (!read(&job.request, error) || !check_placement(&job.request.to_world, error) ||
        !voxels_check_values(&job.voxels, job.request.first, error)) {
        free(job.voxels.values);
        return false;
    }
    job.voxels.to_world = job.request.to_world;
    *result = (Bytes){(uint8_t *)job.voxels.values, byte_count(&job.voxels) + sizeof(Voxels)};
    memcpy(result->data + byte_count(&job.voxels), &job.voxels, sizeof(Voxels));
    return true;
}

bool voxels_read_vdb(const char *path, uint64_t file_size, Voxels *voxels, Error *error) {
    if (!BRUME_HAVE_OPENVDB)
        return fail_lacking(error, "VDB", "libopenvdb-dev and libboost-dev");
    const VdbRequest request = {path, file_size, voxels_check_size, allocate};
    Bytes result;
    bool stopped;
    const double seconds = LEAST_SECONDS + SECONDS_A_MEGABYTE * (double)file_size / MEGABYTE;
    if (!isolate_run(run, &request, seconds, &result, &stopped, error))
        return stopped ? fail(error, "the file is damaged: OpenVDB could not get through it")
                       : false;
    memcpy(voxels, result.data + result.size - sizeof(Voxels), sizeof(Voxels));
    voxels->values = (float *)result.data;
    return true;
}
