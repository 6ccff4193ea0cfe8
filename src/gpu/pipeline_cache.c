// Keeps compiled pipelines between runs. The file is the driver's data, then a checksum of it:
// drivers trust what they are given, so a damaged file must never reach them.
#include "base/memory.h"
#include "gpu/internal.h"
#include "os/file.h"

#include <stdlib.h>
#include <string.h>

#define CACHE_LIMIT (256u << 20)

static uint64_t checksum(const Gpu *gpu, const uint8_t *data, size_t size) {
    uint64_t hash = 0xcbf29ce484222325u ^ gpu->properties.driverVersion; // FNV-1a
    for (size_t i = 0; i < VK_UUID_SIZE + size; i++) {
        hash ^= i < VK_UUID_SIZE ? gpu->properties.pipelineCacheUUID[i] : data[i - VK_UUID_SIZE];
        hash *= 0x100000001b3u;
    }
    return hash;
}

static bool cache_path(const Gpu *gpu, Path *folder, Path *file, Error *error) {
    char name[64];
    snprintf(name, sizeof name, "pipelines-%04x-%04x", gpu->properties.vendorID,
             gpu->properties.deviceID);
    return system_cache_folder(folder) && path_join(folder, folder->text, "brume", error) &&
           path_join(file, folder->text, name, error);
}

bool gpu_pipeline_cache_load(Gpu *gpu, Error *error) {
    VkPipelineCacheCreateInfo info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO};
    Path folder, file;
    Bytes stored = {0};
    Error ignored;
    if (cache_path(gpu, &folder, &file, &ignored) &&
        file_read_replaceable(file.text, CACHE_LIMIT, &stored, &ignored) &&
        stored.size > sizeof(uint64_t)) {
        size_t size = stored.size - sizeof(uint64_t);
        uint64_t expected = checksum(gpu, stored.data, size);
        if (memcmp(stored.data + size, &expected, sizeof expected) == 0) {
            info.initialDataSize = gpu->pipeline_cache_size = size;
            info.pInitialData = stored.data;
        }
    }
    bool ok = gpu_check_made(vkCreatePipelineCache(gpu->device, &info, NULL, &gpu->pipeline_cache),
                             gpu->pipeline_cache, "create a pipeline cache", error);
    free(stored.data);
    if (ok)
        gpu_name(gpu, VK_OBJECT_TYPE_PIPELINE_CACHE, (uint64_t)gpu->pipeline_cache,
                 "pipeline cache");
    return ok;
}

// Without a cache the next start is only slower, so no failure here is reported.
void gpu_pipeline_cache_save(Gpu *gpu) {
    size_t size = 0;
    Path folder, file;
    Error ignored;
    if (vkGetPipelineCacheData(gpu->device, gpu->pipeline_cache, &size, NULL) != VK_SUCCESS ||
        size == gpu->pipeline_cache_size || !cache_path(gpu, &folder, &file, &ignored))
        return;
    uint8_t *data = memory_new(size + sizeof(uint64_t), 1, &ignored);
    if (data &&
        vkGetPipelineCacheData(gpu->device, gpu->pipeline_cache, &size, data) == VK_SUCCESS &&
        file_make_folders(folder.text, &ignored)) {
        uint64_t sum = checksum(gpu, data, size);
        memcpy(data + size, &sum, sizeof sum);
        file_write(file.text, data, size + sizeof sum, &ignored);
    }
    free(data);
}
