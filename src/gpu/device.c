// Choosing a physical device, and the life of the logical one.
#define VK_ENABLE_BETA_EXTENSIONS // the portability subset is one
#include "base/memory.h"
#include "base/text.h"
#include "gpu/choose.h"
#include "gpu/internal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan_beta.h>

typedef struct Candidate {
    VkPhysicalDevice physical;
    GpuListing listing;
    int rank;
    uint32_t family, timestamp_bits;
    bool has_swapchain, is_portability_subset, has_promoted;
    VkPhysicalDevicePortabilitySubsetFeaturesKHR portability;
} Candidate;

static const char *const portability_subset = VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME;

// What we use of Vulkan 1.3. RenderDoc shows some 1.3 devices as 1.2, with these as extensions.
static const char *const promoted[] = {VK_KHR_DYNAMIC_RENDERING_EXTENSION_NAME,
                                       VK_KHR_SYNCHRONIZATION_2_EXTENSION_NAME,
                                       VK_EXT_EXTENDED_DYNAMIC_STATE_EXTENSION_NAME};

static bool read_extensions(Candidate *candidate, Error *error) {
    uint32_t count = 0;
    const char *action = "list a device's extensions";
    if (!gpu_check(vkEnumerateDeviceExtensionProperties(candidate->physical, NULL, &count, NULL),
                   action, error))
        return false;
    VkExtensionProperties *list = memory_new(count, sizeof *list, error);
    bool ok = list && gpu_check(vkEnumerateDeviceExtensionProperties(candidate->physical, NULL,
                                                                     &count, list),
                                action, error);
    if (ok) {
        candidate->has_swapchain =
            gpu_lists_extension(list, count, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
        candidate->is_portability_subset = gpu_lists_extension(list, count, portability_subset);
        candidate->has_promoted = true;
        for (size_t i = 0; i < COUNT_OF(promoted); i++)
            candidate->has_promoted &= gpu_lists_extension(list, count, promoted[i]);
    }
    free(list);
    return ok;
}

// Returns why no queue family will do, or NULL.
static const char *choose_family(const Gpu *gpu, const GpuOptions *options, Candidate *candidate) {
    VkQueueFamilyProperties families[16];
    uint32_t count = COUNT_OF(families);
    vkGetPhysicalDeviceQueueFamilyProperties(candidate->physical, &count, families);
    const VkQueueFlags needed = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    const char *why = "it has no queue for both graphics and compute";
    for (uint32_t i = 0; i < count; i++) {
        if ((families[i].queueFlags & needed) != needed)
            continue;
        why = "it cannot present to this display";
        if (options->can_present && !(candidate->has_swapchain &&
                                      options->can_present(gpu->instance, candidate->physical, i)))
            continue;
        candidate->family = i;
        candidate->timestamp_bits = families[i].timestampValidBits;
        return NULL;
    }
    return why;
}

// On a driver such as MoltenVK, parts of ordinary Vulkan are features that must be enabled.
// Returns why the device will not do, or NULL.
static const char *read_portability(Candidate *candidate) {
    candidate->portability.sType =
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR;
    VkPhysicalDeviceFeatures2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                     .pNext = &candidate->portability};
    vkGetPhysicalDeviceFeatures2(candidate->physical, &all);
    return candidate->portability.mutableComparisonSamplers ? NULL
                                                            : "it cannot bind comparison samplers";
}

static bool inspect(const Gpu *gpu, const GpuOptions *options, Candidate *candidate, Error *error) {
    static const char *const kinds[] = {"other", "software", "virtual", "integrated", "discrete"};
    VkPhysicalDeviceDriverProperties driver = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                       .pNext = &driver};
    vkGetPhysicalDeviceProperties(candidate->physical, &all.properties);
    if (all.properties.apiVersion >= VK_API_VERSION_1_2)
        vkGetPhysicalDeviceProperties2(candidate->physical, &all);
    if (!read_extensions(candidate, error))
        return false;

    GpuListing *listing = &candidate->listing;
    candidate->rank = gpu_device_rank(all.properties.deviceType);
    text_printable(listing->name, sizeof listing->name, all.properties.deviceName);
    snprintf(listing->driver, sizeof listing->driver, "%s %s", driver.driverName,
             driver.driverInfo);
    listing->kind = kinds[candidate->rank];
    listing->api_version = all.properties.apiVersion;
    uint32_t needed = candidate->has_promoted ? VK_API_VERSION_1_2 : VK_API_VERSION_1_3;
    listing->unusable = listing->api_version < needed
                            ? "it needs Vulkan 1.3, or 1.2 with dynamic rendering, "
                              "synchronization2 and extended dynamic state"
                            : choose_family(gpu, options, candidate);
    if (!listing->unusable &&
        all.properties.limits.maxPerStageDescriptorSampledImages < options->sampled_images)
        listing->unusable = "it cannot give one shader all the images that a scene needs";
    if (!listing->unusable && candidate->is_portability_subset)
        listing->unusable = read_portability(candidate);
    return true;
}

static bool survey(const Gpu *gpu, const GpuOptions *options, Candidate *candidates,
                   uint32_t *count, Error *error) {
    VkPhysicalDevice devices[GPU_MAX_DEVICES];
    *count = GPU_MAX_DEVICES;
    VkResult result = vkEnumeratePhysicalDevices(gpu->instance, count, devices);
    // The loader's way of saying that each driver found no hardware.
    if (result == VK_ERROR_INITIALIZATION_FAILED || (result == VK_SUCCESS && *count == 0))
        result = VK_ERROR_INCOMPATIBLE_DRIVER;
    if (!gpu_check(result, "find a device", error))
        return false;
    Candidate *best = NULL;
    for (uint32_t i = 0; i < *count; i++) {
        candidates[i] = (Candidate){.physical = devices[i]};
        if (!inspect(gpu, options, &candidates[i], error))
            return false;
        if (!candidates[i].listing.unusable && (!best || candidates[i].rank > best->rank))
            best = &candidates[i];
    }
    if (best)
        best->listing.is_default = true;
    return true;
}

static bool is_asked_for(const Candidate *candidate, uint32_t index, const char *wanted) {
    if (!wanted)
        return candidate->listing.is_default;
    // A longer number is part of a name, as in "4090".
    if (strlen(wanted) <= 2 && *wanted && strspn(wanted, "0123456789") == strlen(wanted))
        return strtoul(wanted, NULL, 10) == index;
    return text_contains(candidate->listing.name, wanted);
}

static bool pick(const Gpu *gpu, const GpuOptions *options, Candidate *picked, Error *error) {
    Candidate candidates[GPU_MAX_DEVICES] = {0};
    uint32_t count, index = 0;
    if (!survey(gpu, options, candidates, &count, error))
        return false;
    while (index < count && !is_asked_for(&candidates[index], index, options->device))
        index++;
    if (index == count && options->device)
        return fail_usage(error, "--device: there is no device '%s'; 'brume devices' lists them",
                          options->device);
    *picked = candidates[index < count ? index : 0];
    return !picked->listing.unusable ||
           fail(error, "cannot use %s: %s", picked->listing.name, picked->listing.unusable);
}

static void use_extension_entry_points(void) {
    vkCmdBeginRendering = vkCmdBeginRenderingKHR;
    vkCmdEndRendering = vkCmdEndRenderingKHR;
    vkCmdPipelineBarrier2 = vkCmdPipelineBarrier2KHR;
    vkCmdSetCullMode = vkCmdSetCullModeEXT;
    vkCmdSetFrontFace = vkCmdSetFrontFaceEXT;
}

static bool device_create(Gpu *gpu, const GpuOptions *options, const Candidate *picked,
                          Error *error) {
    VkPhysicalDeviceFeatures offered;
    vkGetPhysicalDeviceFeatures(gpu->physical, &offered);
    gpu->features = (VkPhysicalDeviceFeatures){
        .samplerAnisotropy = offered.samplerAnisotropy,
        .largePoints = offered.largePoints,
        .fullDrawIndexUint32 = offered.fullDrawIndexUint32,
    };
    VkPhysicalDeviceVulkan13Features features = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
        .dynamicRendering = VK_TRUE,
        .synchronization2 = VK_TRUE,
        .maintenance4 = VK_TRUE};
    VkPhysicalDeviceDynamicRenderingFeatures rendering = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DYNAMIC_RENDERING_FEATURES, NULL, VK_TRUE};
    VkPhysicalDeviceSynchronization2Features barriers = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SYNCHRONIZATION_2_FEATURES, &rendering, VK_TRUE};
    VkPhysicalDeviceExtendedDynamicStateFeaturesEXT extension_features = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_FEATURES_EXT, &barriers, VK_TRUE};
    const bool is_core = picked->listing.api_version >= VK_API_VERSION_1_3;
    const char *extensions[2 + COUNT_OF(promoted)];
    uint32_t extension_count = 0;
    for (size_t i = 0; !is_core && i < COUNT_OF(promoted); i++)
        extensions[extension_count++] = promoted[i];
    if (options->can_present)
        extensions[extension_count++] = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
    void *chain = is_core ? (void *)&features : &extension_features;
    VkPhysicalDevicePortabilitySubsetFeaturesKHR portability = picked->portability;
    if (picked->is_portability_subset) {
        extensions[extension_count++] = portability_subset;
        portability.pNext = chain;
        chain = &portability;
    }
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                           .queueFamilyIndex = gpu->family,
                                           .queueCount = 1,
                                           .pQueuePriorities = &priority};
    const VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                     .pNext = chain,
                                     .queueCreateInfoCount = 1,
                                     .pQueueCreateInfos = &queue,
                                     .enabledExtensionCount = extension_count,
                                     .ppEnabledExtensionNames = extensions,
                                     .pEnabledFeatures = &gpu->features};
    if (!gpu_check_made(vkCreateDevice(gpu->physical, &info, NULL, &gpu->device), gpu->device,
                        "open the device", error))
        return false;
    volkLoadDevice(gpu->device);
    if (!is_core)
        use_extension_entry_points();
    vkGetDeviceQueue(gpu->device, gpu->family, 0, &gpu->queue);
    gpu_name(gpu, VK_OBJECT_TYPE_QUEUE, (uint64_t)(uintptr_t)gpu->queue, "queue");

    const VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                          .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
                                          .queueFamilyIndex = gpu->family};
    if (!gpu_check_made(vkCreateCommandPool(gpu->device, &pool, NULL, &gpu->command_pool),
                        gpu->command_pool, "create a command pool", error))
        return false;
    gpu_name(gpu, VK_OBJECT_TYPE_COMMAND_POOL, (uint64_t)gpu->command_pool, "command pool");
    return true;
}

bool gpu_create(Gpu *gpu, const GpuOptions *options, Error *error) {
    *gpu = (Gpu){.saves_pipeline_cache = !options->writes_no_file};
    Candidate picked;
    bool ok = gpu_instance_create(gpu, options, error) && pick(gpu, options, &picked, error);
    if (ok) {
        gpu->physical = picked.physical;
        gpu->family = picked.family;
        gpu->timestamp_bits = picked.timestamp_bits;
        text_printable(gpu->driver, sizeof gpu->driver, picked.listing.driver);
        vkGetPhysicalDeviceProperties(gpu->physical, &gpu->properties);
        vkGetPhysicalDeviceMemoryProperties(gpu->physical, &gpu->memory);
        ok = device_create(gpu, options, &picked, error) && gpu_pipeline_cache_load(gpu, error);
    }
    if (!ok)
        gpu_destroy(gpu, NULL);
    return ok;
}

bool gpu_destroy(Gpu *gpu, Error *error) {
    if (gpu->device) {
        // A present may still be queued. A lost device is destroyed all the same.
        (void)vkDeviceWaitIdle(gpu->device);
        if (gpu->pipeline_cache && gpu->saves_pipeline_cache)
            gpu_pipeline_cache_save(gpu);
        vkDestroyPipelineCache(gpu->device, gpu->pipeline_cache, NULL);
        vkDestroyCommandPool(gpu->device, gpu->command_pool, NULL);
        vkDestroyDevice(gpu->device, NULL);
    }
    if (gpu->messenger)
        vkDestroyDebugUtilsMessengerEXT(gpu->instance, gpu->messenger, NULL);
    if (gpu->instance)
        vkDestroyInstance(gpu->instance, NULL);
    Error unused;
    bool quiet = gpu_check_validation(gpu, error ? error : &unused);
    free(gpu->messages);
    *gpu = (Gpu){0};
    return quiet;
}

bool gpu_list(const GpuOptions *options, GpuListing listings[GPU_MAX_DEVICES], uint32_t *count,
              Error *error) {
    Gpu gpu = {0};
    Candidate candidates[GPU_MAX_DEVICES];
    bool ok = gpu_instance_create(&gpu, options, error) &&
              survey(&gpu, options, candidates, count, error);
    for (uint32_t i = 0; ok && i < *count; i++)
        listings[i] = candidates[i].listing;
    gpu_destroy(&gpu, NULL);
    return ok;
}
