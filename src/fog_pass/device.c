#include "fog_pass/device.h"

BrumeResult brume_device_open(BrumeDevice *device, const BrumePassDesc *desc, BrumeError *error) {
    *device = (BrumeDevice){
        .handle = desc->device,
        .memory = *desc->memory_properties,
        .set_object_name = desc->set_object_name,
        .is_cpu = desc->properties->deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU,
        .largest_workgroup = desc->properties->limits.maxComputeWorkGroupInvocations,
        .largest_buffer = desc->properties->limits.maxStorageBufferRange,
        .reading_stages = VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT |
                          (desc->compute_only ? 0 : VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT)};
    if (desc->allocator) {
        device->callbacks = *desc->allocator;
        device->allocator = &device->callbacks;
    }
    const char *missing = NULL;
#define LOAD(name)                                                                        \
    device->vk.name = (PFN_vk##name)desc->get_device_proc_addr(desc->device, "vk" #name); \
    missing = device->vk.name ? missing : "vk" #name;
    BRUME_FUNCTIONS(LOAD)
#undef LOAD
    return missing ? brume_refuse(error, "get_device_proc_addr does not give %s", missing)
                   : BRUME_OK;
}

BrumeResult brume_vulkan(VkResult result, const char *function, BrumeError *error) {
    if (result == VK_SUCCESS)
        return BRUME_OK;
    const char *cause = result == VK_ERROR_OUT_OF_HOST_MEMORY     ? "out of memory"
                        : result == VK_ERROR_OUT_OF_DEVICE_MEMORY ? "out of device memory"
                        : result == VK_ERROR_DEVICE_LOST          ? "the device was lost"
                                                                  : "an error";
    brume_report(error, "%s failed: %s (VkResult %d)", function, cause, (int)result);
    if (error)
        error->vulkan_result = result;
    return BRUME_ERROR_VULKAN;
}

void brume_name(const BrumeDevice *device, VkObjectType type, uint64_t handle, const char *name) {
    VkDebugUtilsObjectNameInfoEXT info = {VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
                                          .objectType = type, .objectHandle = handle,
                                          .pObjectName = name};
    if (device->set_object_name)
        (void)device->set_object_name(device->handle, &info); // a name is not worth failing
}

// The first type that is local to the device, or else the first that is allowed.
static uint32_t memory_type(const VkPhysicalDeviceMemoryProperties *memory, uint32_t allowed) {
    uint32_t fallback = 0;
    for (uint32_t i = memory->memoryTypeCount; i-- > 0;)
        if (allowed >> i & 1)
            fallback = i;
    for (uint32_t i = 0; i < memory->memoryTypeCount; i++)
        if ((allowed >> i & 1) &&
            (memory->memoryTypes[i].propertyFlags & VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT))
            return i;
    return fallback;
}

BrumeResult brume_device_memory(const BrumeDevice *device, VkMemoryRequirements needs,
                                const char *name, VkDeviceMemory *memory, BrumeError *error) {
    VkMemoryAllocateInfo info = {
        VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = needs.size,
        .memoryTypeIndex = memory_type(&device->memory, needs.memoryTypeBits)};
    BRUME_CREATE(device, error, AllocateMemory, DEVICE_MEMORY, &info, memory, name);
    return BRUME_OK;
}

BrumeResult brume_create_module(const BrumeDevice *device, const char *name, const uint32_t *code,
                                size_t size, VkShaderModule *module, BrumeError *error) {
    VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = size,
                                     .pCode = code};
    BRUME_CREATE(device, error, CreateShaderModule, SHADER_MODULE, &info, module, name);
    return BRUME_OK;
}
