// The host's device: its functions, and making named objects on it.
#pragma once

#include "fog/common.h"

#include <brume/vulkan.h>

// clang-format off
#define BRUME_FUNCTIONS(F) \
    F(AllocateDescriptorSets) F(AllocateMemory) F(BindBufferMemory) F(BindImageMemory) \
    F(CmdBindDescriptorSets) F(CmdBindPipeline) F(CmdDispatch) F(CmdDispatchIndirect) \
    F(CmdCopyBufferToImage) F(CmdClearColorImage) F(CmdDraw) F(CmdPipelineBarrier) F(CmdSetScissor) F(CmdSetViewport) \
    F(CreateGraphicsPipelines) \
    F(CmdFillBuffer) F(CmdPushConstants) F(CmdUpdateBuffer) F(CreateBuffer) F(CreateBufferView) \
    F(CreateComputePipelines) F(CreateDescriptorPool) F(CreateDescriptorSetLayout) \
    F(CreateImage) F(CreateImageView) F(CreatePipelineLayout) F(CreateSampler) \
    F(CreateShaderModule) F(DestroyBuffer) F(DestroyBufferView) F(DestroyDescriptorPool) \
    F(DestroyDescriptorSetLayout) F(DestroyImage) F(DestroyImageView) F(DestroyPipeline) \
    F(DestroyPipelineLayout) F(DestroySampler) F(DestroyShaderModule) F(FreeMemory) \
    F(GetBufferMemoryRequirements) F(GetImageMemoryRequirements) F(UpdateDescriptorSets)
// clang-format on

typedef struct BrumeFunctions {
#define BRUME_DECLARE(name) PFN_vk##name name;
    BRUME_FUNCTIONS(BRUME_DECLARE)
#undef BRUME_DECLARE
} BrumeFunctions;

typedef struct BrumeDevice {
    VkDevice handle;
    BrumeFunctions vk;
    const VkAllocationCallbacks *allocator; // NULL, or `callbacks`
    VkAllocationCallbacks callbacks;
    VkPhysicalDeviceMemoryProperties memory;
    PFN_vkSetDebugUtilsObjectNameEXT set_object_name;
    bool is_cpu;
    uint32_t largest_workgroup, largest_buffer;
    VkPipelineStageFlags reading_stages; // those that may read the frame's set
} BrumeDevice;

// It must not move afterwards.
BrumeResult brume_device_open(BrumeDevice *device, const BrumePassDesc *desc, BrumeError *error);

// Turns a VkResult into ours.
BrumeResult brume_vulkan(VkResult result, const char *function, BrumeError *error);
void brume_name(const BrumeDevice *device, VkObjectType type, uint64_t handle, const char *name);

// Calls vk<function> on the device.
#define BRUME_CALL(device, error, function, ...) \
    brume_vulkan((device)->vk.function((device)->handle, __VA_ARGS__), "vk" #function, error)

// Creates an object and names it, or returns. Vulkan leaves the handle undefined after a failure.
#define BRUME_CREATE(device, error, function, type, info, made, name)                           \
    do {                                                                                        \
        if (BRUME_CALL(device, error, function, info, (device)->allocator, made) != BRUME_OK) { \
            *(made) = VK_NULL_HANDLE;                                                           \
            return BRUME_ERROR_VULKAN;                                                          \
        }                                                                                       \
        brume_name(device, VK_OBJECT_TYPE_##type, (uint64_t) * (made), name);                   \
    } while (0)

#define BRUME_DESTROY(device, function, object) \
    (device)->vk.function((device)->handle, object, (device)->allocator)

BrumeResult brume_device_memory(const BrumeDevice *device, VkMemoryRequirements needs,
                                const char *name, VkDeviceMemory *memory, BrumeError *error);

BrumeResult brume_create_module(const BrumeDevice *device, const char *name, const uint32_t *code,
                                size_t size, VkShaderModule *module, BrumeError *error);
