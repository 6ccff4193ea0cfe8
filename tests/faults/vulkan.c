// Hands volk, and through it the library, Vulkan entry points that can fail. A failed submit or
// wait loses the device for good. Objects are counted, so that a leak shows without any layer.
#include "faults/faults.h"

#include <string.h>
#include <volk.h>

static long live_objects;
static bool is_lost;

__attribute__((destructor)) static void report_leaks(void) {
    fault_log("undestroyed", live_objects);
}

// Every argument of these calls is an integer, a handle or a pointer. On the 64-bit systems that
// run this test each takes one register or stack slot, so one signature forwards them all.
typedef uintptr_t Word;
#define PARAMETERS Word a, Word b, Word c, Word d, Word e, Word f, Word g, Word h
#define ARGUMENTS a, b, c, d, e, f, g, h
typedef VkResult Call(PARAMETERS);

// clang-format off
#define MAKERS(X) \
    X(vkAllocateMemory) X(vkCreateBuffer) X(vkCreateCommandPool) X(vkCreateComputePipelines) \
    X(vkCreateDescriptorPool) X(vkCreateDescriptorSetLayout) X(vkCreateFence) \
    X(vkCreateGraphicsPipelines) X(vkCreateImage) X(vkCreateImageView) X(vkCreatePipelineCache) \
    X(vkCreatePipelineLayout) X(vkCreateQueryPool) X(vkCreateSampler) X(vkCreateSemaphore) \
    X(vkCreateShaderModule) X(vkCreateSwapchainKHR)
#define DESTROYERS(X) \
    X(vkFreeMemory) X(vkDestroyBuffer) X(vkDestroyCommandPool) X(vkDestroyPipeline) \
    X(vkDestroyDescriptorPool) X(vkDestroyDescriptorSetLayout) X(vkDestroyFence) \
    X(vkDestroyImage) X(vkDestroyImageView) X(vkDestroyPipelineCache) X(vkDestroyPipelineLayout) \
    X(vkDestroyQueryPool) X(vkDestroySampler) X(vkDestroySemaphore) X(vkDestroyShaderModule) \
    X(vkDestroySwapchainKHR)
#define OTHERS(X) \
    X(vkAllocateCommandBuffers) X(vkAllocateDescriptorSets) X(vkBeginCommandBuffer) \
    X(vkBindBufferMemory) X(vkBindImageMemory) X(vkCreateDevice) X(vkCreateInstance) \
    X(vkEndCommandBuffer) X(vkEnumerateDeviceExtensionProperties) \
    X(vkEnumerateInstanceExtensionProperties) X(vkEnumeratePhysicalDevices) \
    X(vkGetPhysicalDeviceSurfaceCapabilitiesKHR) X(vkGetPhysicalDeviceSurfaceFormatsKHR) \
    X(vkGetPhysicalDeviceSurfacePresentModesKHR) X(vkGetPipelineCacheData) \
    X(vkGetSwapchainImagesKHR) X(vkInvalidateMappedMemoryRanges) X(vkFlushMappedMemoryRanges) \
    X(vkMapMemory) X(vkResetCommandBuffer) X(vkResetFences)
#define STARTERS(X) X(vkQueueSubmit) X(vkQueuePresentKHR) X(vkAcquireNextImageKHR)
#define WAITERS(X) X(vkWaitForFences) X(vkGetQueryPoolResults) X(vkDeviceWaitIdle)
// clang-format on
#define ALL(X) MAKERS(X) DESTROYERS(X) OTHERS(X) STARTERS(X) WAITERS(X)

#define DECLARE(name) static PFN_vkVoidFunction real_##name;
ALL(DECLARE)
#define FORWARD(name) ((Call *)real_##name)(ARGUMENTS)

#define MAKER(name)                               \
    static VkResult faulty_##name(PARAMETERS) {   \
        if (FAULT_HERE(#name))                    \
            return VK_ERROR_OUT_OF_DEVICE_MEMORY; \
        VkResult result = FORWARD(name);          \
        live_objects += result == VK_SUCCESS;     \
        return result;                            \
    }
#define DESTROYER(name)                         \
    static VkResult faulty_##name(PARAMETERS) { \
        live_objects -= b != 0;                 \
        return FORWARD(name);                   \
    }
#define OTHER(name)                                                             \
    static VkResult faulty_##name(PARAMETERS) {                                 \
        return FAULT_HERE(#name) ? VK_ERROR_OUT_OF_HOST_MEMORY : FORWARD(name); \
    }
#define STARTER(name)                                          \
    static VkResult faulty_##name(PARAMETERS) {                \
        is_lost |= FAULT_HERE(#name);                          \
        return is_lost ? VK_ERROR_DEVICE_LOST : FORWARD(name); \
    }
// The real wait comes first: a lost device has stopped working, and ours has not.
#define WAITER(name)                                    \
    static VkResult faulty_##name(PARAMETERS) {         \
        VkResult result = FORWARD(name);                \
        is_lost |= FAULT_HERE(#name);                   \
        return is_lost ? VK_ERROR_DEVICE_LOST : result; \
    }
MAKERS(MAKER)
DESTROYERS(DESTROYER)
OTHERS(OTHER)
STARTERS(STARTER)
WAITERS(WAITER)

static PFN_vkGetInstanceProcAddr real_instance_lookup;
static PFN_vkGetDeviceProcAddr real_device_lookup;

static PFN_vkVoidFunction intercept(const char *wanted, PFN_vkVoidFunction real);

static PFN_vkVoidFunction device_lookup(VkDevice device, const char *name) {
    return intercept(name, real_device_lookup(device, name));
}

static PFN_vkVoidFunction instance_lookup(VkInstance instance, const char *name) {
    return intercept(name, real_instance_lookup(instance, name));
}

static PFN_vkVoidFunction intercept(const char *wanted, PFN_vkVoidFunction real) {
#define ROW(name) {#name, &real_##name, (PFN_vkVoidFunction)faulty_##name},
    static const struct {
        const char *name;
        PFN_vkVoidFunction *real, faulty;
    } calls[] = {ALL(ROW)};
    if (real && strcmp(wanted, "vkGetDeviceProcAddr") == 0) {
        real_device_lookup = (PFN_vkGetDeviceProcAddr)real;
        return (PFN_vkVoidFunction)device_lookup;
    }
    for (size_t i = 0; real && i < sizeof calls / sizeof calls[0]; i++) {
        if (strcmp(wanted, calls[i].name) == 0) {
            *calls[i].real = real;
            return calls[i].faulty;
        }
    }
    return real;
}

VkResult __real_volkInitialize(void);
VkResult __wrap_volkInitialize(void);

VkResult __wrap_volkInitialize(void) {
    VkResult result = __real_volkInitialize();
    real_instance_lookup = vkGetInstanceProcAddr;
    if (result == VK_SUCCESS)
        volkInitializeCustom(instance_lookup);
    return result;
}
