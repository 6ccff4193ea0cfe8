// The Vulkan instance, device and queue. This folder knows no fog and no scene.
#pragma once

#include "base/error.h"

#include <volk.h>

typedef struct GpuOptions {
    const char *device;      // an index, or part of a name; NULL picks the best
    bool validate;           // load the validation layer, with synchronisation checks
    bool renderdoc;          // load RenderDoc's layer, for gpu_capture_begin
    bool writes_no_file;     // so the pipeline cache is only read
    uint32_t sampled_images; // that one shader reads, if that is over the 16 that Vulkan promises
    // For a window: the instance extensions that it needs, and a test of each queue family.
    const char *const *window_extensions;
    uint32_t window_extension_count;
    int (*can_present)(VkInstance instance, VkPhysicalDevice device, uint32_t family);
} GpuOptions;

typedef struct GpuBlock GpuBlock;
typedef struct GpuMessages GpuMessages;

// volk's entry points are global, so a process has one Gpu at a time.
typedef struct Gpu {
    VkInstance instance;
    VkDebugUtilsMessengerEXT messenger;
    GpuMessages *messages;
    bool has_debug_utils;

    VkPhysicalDevice physical;
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceMemoryProperties memory;
    VkPhysicalDeviceFeatures features; // those that are enabled
    char driver[2 * VK_MAX_DRIVER_NAME_SIZE + 2];
    uint32_t family, timestamp_bits;

    VkDevice device;
    VkQueue queue;
    VkPipelineCache pipeline_cache;
    size_t pipeline_cache_size; // when loaded: an unchanged cache is not written back
    bool saves_pipeline_cache;
    VkCommandPool command_pool;
    GpuBlock *blocks;
} Gpu;

// Sets vkGetInstanceProcAddr. gpu_create does this too.
bool gpu_open_loader(Error *error);

bool gpu_create(Gpu *gpu, const GpuOptions *options, Error *error);
// Safe on a zeroed Gpu. Returns false if the validation layer said anything in its whole life, and
// only then touches `error`, which may be NULL.
bool gpu_destroy(Gpu *gpu, Error *error);
// False once the validation layer has said anything.
bool gpu_check_validation(const Gpu *gpu, Error *error);

// Turns a VkResult into an error: "cannot <action>: <cause>".
bool gpu_check(VkResult result, const char *action, Error *error);
// The same for a call that makes `handle`. A failed call leaves that undefined, so it is cleared.
#define gpu_check_made(result, handle, action, error) \
    (gpu_check(result, action, error) || ((handle) = VK_NULL_HANDLE, error_false()))

typedef struct GpuListing {
    char name[VK_MAX_PHYSICAL_DEVICE_NAME_SIZE], driver[2 * VK_MAX_DRIVER_NAME_SIZE + 2];
    const char *kind; // "discrete", "integrated", "virtual", "software" or "other"
    uint32_t api_version;
    const char *unusable; // why, or NULL
    bool is_default;
} GpuListing;

#define GPU_MAX_DEVICES 32
bool gpu_list(const GpuOptions *options, GpuListing listings[GPU_MAX_DEVICES], uint32_t *count,
              Error *error);

// Names and labels for RenderDoc. Text from files is safe here.
void gpu_name(const Gpu *gpu, VkObjectType type, uint64_t handle, const char *format, ...)
    PRINTF_LIKE(4);
void gpu_label_begin(const Gpu *gpu, VkCommandBuffer commands, const char *label);
void gpu_label_end(const Gpu *gpu, VkCommandBuffer commands);
