// A Vulkan driver that makes the one we have behave like those that we lack. It lies below the
// validation layer, which so holds a program to what it reports. BRUME_MOCKED_DRIVER is the real
// driver's library, and BRUME_MOCK the behaviour:
//
//   discrete      is a discrete GPU, so that a program takes the branches that it would on one
//   apple         is an integrated one, with MoltenVK's limits and the portability subset
//   least         is a discrete one that binds no more than Vulkan promises
//   portable      offers the portability subset, and prints which of its features get enabled
//   no_compare    the same, without comparison samplers
//   slow          takes 200 ms for 200x150 pixels, without blocking a submit or a present, and
//                 prints each frame's width
//   slow_untimed  the same, without timestamps
#define _POSIX_C_SOURCE 200809L
#define VK_ENABLE_BETA_EXTENSIONS
#include "mocks/mocks.h"

#include "render/renderer.h"

#include <dlfcn.h>
#include <stdio.h>
#include <time.h>
#include <vulkan/vulkan_beta.h>

// clang-format off
#define CALLS(X) \
    X(vkGetDeviceProcAddr) X(vkEnumerateDeviceExtensionProperties) X(vkGetPhysicalDeviceFeatures2) \
    X(vkGetPhysicalDeviceQueueFamilyProperties) X(vkCreateDevice) X(vkCmdBeginRendering) \
    X(vkCmdResetQueryPool) X(vkQueueSubmit) X(vkWaitForFences) X(vkGetFenceStatus) \
    X(vkGetQueryPoolResults) X(vkGetPhysicalDeviceProperties) X(vkGetPhysicalDeviceProperties2)
// clang-format on
#define DECLARE(name) static PFN_##name real_##name;
CALLS(DECLARE)

static void *find_link(const void *chain, VkStructureType type) {
    const VkBaseInStructure *link = chain;
    while (link && link->sType != type)
        link = link->pNext;
    return (void *)link;
}

static void hold_to(uint32_t *limit, uint32_t most) {
    *limit = *limit < most ? *limit : most;
}

static void disguise(VkPhysicalDeviceProperties *properties) {
    VkPhysicalDeviceLimits *limits = &properties->limits;
    if (mock_is("discrete") || mock_is("least"))
        properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
    if (mock_is("least")) {
        hold_to(&limits->maxPerStageDescriptorSamplers, 16);
        hold_to(&limits->maxPerStageDescriptorSampledImages, 16);
    }
    if (mock_is("apple")) {
        properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU;
        hold_to(&limits->maxPerStageDescriptorSamplers, 16);
        hold_to(&limits->maxPerStageDescriptorStorageImages, 8);
        hold_to(&limits->maxPerStageDescriptorUniformBuffers, 31);
        hold_to(&limits->maxPerStageDescriptorStorageBuffers, 31);
        hold_to(&limits->maxComputeSharedMemorySize, 32768);
        // A Mac has more. This shows that the choice of device asks for enough.
        hold_to(&limits->maxPerStageDescriptorSampledImages, RENDERER_SAMPLED_IMAGES);
    }
}

static void mock_vkGetPhysicalDeviceProperties(VkPhysicalDevice device,
                                               VkPhysicalDeviceProperties *properties) {
    real_vkGetPhysicalDeviceProperties(device, properties);
    disguise(properties);
}

static void mock_vkGetPhysicalDeviceProperties2(VkPhysicalDevice device,
                                                VkPhysicalDeviceProperties2 *properties) {
    real_vkGetPhysicalDeviceProperties2(device, properties);
    disguise(&properties->properties);
    VkPhysicalDevicePortabilitySubsetPropertiesKHR *subset =
        find_link(properties, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_PROPERTIES_KHR);
    if (subset)
        subset->minVertexInputBindingStrideAlignment = 4;
}

#define SUBSET_FEATURES VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR
typedef VkPhysicalDevicePortabilitySubsetFeaturesKHR Subset;

static bool is_portable(void) {
    return mock_is("apple") || mock_is("portable") || mock_is("no_compare");
}

static VkResult mock_vkEnumerateDeviceExtensionProperties(VkPhysicalDevice device,
                                                          const char *layer, uint32_t *count,
                                                          VkExtensionProperties *list) {
    VkResult result = real_vkEnumerateDeviceExtensionProperties(device, layer, count, list);
    if (is_portable() && list)
        list[*count] = (VkExtensionProperties){VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME, 1};
    *count += is_portable();
    return result;
}

static void mock_vkGetPhysicalDeviceFeatures2(VkPhysicalDevice device,
                                              VkPhysicalDeviceFeatures2 *features) {
    real_vkGetPhysicalDeviceFeatures2(device, features);
    Subset *subset = find_link(features, SUBSET_FEATURES);
    if (subset && is_portable())
        *subset = (Subset){SUBSET_FEATURES, subset->pNext, .imageViewFormatSwizzle = VK_TRUE,
                           .mutableComparisonSamplers = !mock_is("no_compare")};
}

static VkResult mock_vkCreateDevice(VkPhysicalDevice physical, const VkDeviceCreateInfo *info,
                                    const VkAllocationCallbacks *allocator, VkDevice *device) {
    const char *names[32];
    VkDeviceCreateInfo plain = *info;
    plain.ppEnabledExtensionNames = names;
    plain.enabledExtensionCount = 0;
    const Subset *subset = find_link(info, SUBSET_FEATURES);
    for (uint32_t i = 0; i < info->enabledExtensionCount; i++) {
        if (strcmp(info->ppEnabledExtensionNames[i], VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME) != 0)
            names[plain.enabledExtensionCount++] = info->ppEnabledExtensionNames[i];
        else if (subset && mock_is("portable"))
            fprintf(stderr, "comparison %u, swizzle %u, fans %u\n",
                    subset->mutableComparisonSamplers, subset->imageViewFormatSwizzle,
                    subset->triangleFans);
    }
    return real_vkCreateDevice(physical, &plain, allocator, device);
}

static bool is_slow(void) {
    return mock_is("slow") || mock_is("slow_untimed");
}

static void mock_vkGetPhysicalDeviceQueueFamilyProperties(VkPhysicalDevice device, uint32_t *count,
                                                          VkQueueFamilyProperties *families) {
    real_vkGetPhysicalDeviceQueueFamilyProperties(device, count, families);
    for (uint32_t i = 0; families && i < *count && mock_is("slow_untimed"); i++)
        families[i].timestampValidBits = 0;
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

typedef struct Submission {
    VkFence fence;
    VkQueryPool pool;
    VkExtent2D size; // of its G-buffer
    double start, end;
} Submission;

enum { REMEMBERED = 8 };
static Submission recording, submissions[REMEMBERED]; // the latest first

static void mock_vkCmdBeginRendering(VkCommandBuffer commands, const VkRenderingInfo *info) {
    if (info->colorAttachmentCount >= 3)
        recording.size = info->renderArea.extent;
    real_vkCmdBeginRendering(commands, info);
}

static void mock_vkCmdResetQueryPool(VkCommandBuffer commands, VkQueryPool pool, uint32_t first,
                                     uint32_t count) {
    recording.pool = pool;
    real_vkCmdResetQueryPool(commands, pool, first, count);
}

static VkResult mock_vkQueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *info,
                                   VkFence fence) {
    if (is_slow()) {
        double now = seconds_now();
        recording.fence = fence;
        recording.start = now > submissions[0].end ? now : submissions[0].end;
        recording.end =
            recording.start + 0.2 * recording.size.width * recording.size.height / (200 * 150);
        if (recording.size.width)
            fprintf(stderr, "%u\n", recording.size.width);
        memmove(submissions + 1, submissions, (REMEMBERED - 1) * sizeof recording);
        submissions[0] = recording;
    }
    recording = (Submission){0};
    return real_vkQueueSubmit(queue, count, info, fence);
}

static double seconds_until(VkFence fence) {
    for (int i = 0; i < REMEMBERED; i++)
        if (submissions[i].fence == fence)
            return submissions[i].end - seconds_now();
    return 0;
}

static VkResult mock_vkWaitForFences(VkDevice device, uint32_t count, const VkFence *fences,
                                     VkBool32 all, uint64_t timeout) {
    double left = seconds_until(fences[0]);
    if (left > 0)
        nanosleep(&(struct timespec){(time_t)left, (long)(1e9 * fmod(left, 1))}, NULL);
    return real_vkWaitForFences(device, count, fences, all, timeout);
}

static VkResult mock_vkGetFenceStatus(VkDevice device, VkFence fence) {
    return seconds_until(fence) > 0 ? VK_NOT_READY : real_vkGetFenceStatus(device, fence);
}

// All of a frame's time falls between its first two timestamps.
static VkResult mock_vkGetQueryPoolResults(VkDevice device, VkQueryPool pool, uint32_t first,
                                           uint32_t count, size_t size, void *data,
                                           VkDeviceSize stride, VkQueryResultFlags flags) {
    const Submission *frame = submissions;
    while (frame < submissions + REMEMBERED && frame->pool != pool)
        frame++;
    if (frame == submissions + REMEMBERED)
        return real_vkGetQueryPoolResults(device, pool, first, count, size, data, stride, flags);
    for (uint32_t i = 0; i < count; i++)
        ((uint64_t *)data)[i] = (uint64_t)(1e9 * (first + i ? frame->end : frame->start));
    return VK_SUCCESS;
}

static PFN_vkVoidFunction intercept(const char *wanted, PFN_vkVoidFunction real);

static PFN_vkVoidFunction mock_vkGetDeviceProcAddr(VkDevice device, const char *name) {
    return intercept(name, real_vkGetDeviceProcAddr(device, name));
}

static PFN_vkVoidFunction intercept(const char *wanted, PFN_vkVoidFunction real) {
#define REPLACE(name)                           \
    if (real && strcmp(wanted, #name) == 0) {   \
        real_##name = (PFN_##name)real;         \
        return (PFN_vkVoidFunction)mock_##name; \
    }
    CALLS(REPLACE)
    return real;
}

// ISO C has no cast from dlsym's result to a function.
static PFN_vkVoidFunction driver_function(const char *name) {
    static void *driver;
    if (!driver)
        driver = dlopen(getenv("BRUME_MOCKED_DRIVER"), RTLD_NOW);
    void *found = driver ? dlsym(driver, name) : NULL;
    PFN_vkVoidFunction function;
    memcpy(&function, &found, sizeof function);
    return function;
}

// What Vulkan's loader asks of a driver.
VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version);
PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name);
PFN_vkVoidFunction vk_icdGetPhysicalDeviceProcAddr(VkInstance instance, const char *name);

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
    VkResult (*real)(uint32_t *) = (VkResult(*)(uint32_t *))driver_function(__func__);
    return real ? real(version) : VK_ERROR_INCOMPATIBLE_DRIVER;
}

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name) {
    return intercept(name, ((PFN_vkGetInstanceProcAddr)driver_function(__func__))(instance, name));
}

PFN_vkVoidFunction vk_icdGetPhysicalDeviceProcAddr(VkInstance instance, const char *name) {
    return intercept(name, ((PFN_vkGetInstanceProcAddr)driver_function(__func__))(instance, name));
}
