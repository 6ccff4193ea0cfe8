// Creating and destroying a pass.
#include "fog/pass.h"

#include <stdlib.h>

#define MAX_SLOTS 64

static const VkDescriptorType surface_types[BRUME_SURFACE_BINDINGS] = {
    VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER,
    VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER};

static const VkDescriptorType image_types[BRUME_IMAGE_BINDINGS] = {
    VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
    VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
    VK_DESCRIPTOR_TYPE_STORAGE_IMAGE};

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

void brume_name(const BrumePass *pass, VkObjectType type, uint64_t handle, const char *name) {
    VkDebugUtilsObjectNameInfoEXT info = {VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
                                          .objectType = type, .objectHandle = handle,
                                          .pObjectName = name};
    if (pass->desc.set_object_name)
        (void)pass->desc.set_object_name(pass->desc.device, &info); // a name is not worth failing
}

// Creates an object and names it, or returns. Vulkan leaves the handle undefined after a failure.
#define CREATE(function, type, info, handle, name)                                               \
    do {                                                                                         \
        if (BRUME_CALL(pass, error, function, info, pass->desc.allocator, handle) != BRUME_OK) { \
            *(handle) = VK_NULL_HANDLE;                                                          \
            return BRUME_ERROR_VULKAN;                                                           \
        }                                                                                        \
        brume_name(pass, VK_OBJECT_TYPE_##type, (uint64_t) * (handle), name);                    \
    } while (0)

static BrumeResult load_functions(BrumePass *pass, BrumeError *error) {
    BrumeFunctions vk;
    const char *missing = NULL;
#define LOAD(name)                                                                          \
    vk.name = (PFN_vk##name)pass->desc.get_device_proc_addr(pass->desc.device, "vk" #name); \
    missing = vk.name ? missing : "vk" #name;
    BRUME_FUNCTIONS(LOAD)
#undef LOAD
    if (missing)
        return brume_refuse(error, "get_device_proc_addr does not give %s", missing);
    pass->vk = vk;
    return BRUME_OK;
}

static BrumeResult create_set_layout(BrumePass *pass, const VkDescriptorType *types, uint32_t count,
                                     VkShaderStageFlags stages, const char *name,
                                     VkDescriptorSetLayout *layout, BrumeError *error) {
    VkDescriptorSetLayoutBinding bindings[BRUME_IMAGE_BINDINGS];
    for (uint32_t i = 0; i < count; i++)
        bindings[i] = (VkDescriptorSetLayoutBinding){i, types[i], 1, stages, NULL};
    VkDescriptorSetLayoutCreateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                            .bindingCount = count, .pBindings = bindings};
    CREATE(CreateDescriptorSetLayout, DESCRIPTOR_SET_LAYOUT, &info, layout, name);
    return BRUME_OK;
}

static BrumeResult create_layouts(BrumePass *pass, BrumeError *error) {
    VkShaderStageFlags compute = VK_SHADER_STAGE_COMPUTE_BIT;
    if (create_set_layout(pass, surface_types, BRUME_SURFACE_BINDINGS,
                          compute | VK_SHADER_STAGE_FRAGMENT_BIT, "Fog frame",
                          &pass->surface_layout, error) != BRUME_OK ||
        create_set_layout(pass, image_types, BRUME_IMAGE_BINDINGS, compute, "Fog images",
                          &pass->image_layout, error) != BRUME_OK)
        return BRUME_ERROR_VULKAN;
    VkDescriptorSetLayout sets[] = {pass->surface_layout, pass->image_layout};
    VkPushConstantRange push = {compute, 0, sizeof(BrumePush)};
    VkPipelineLayoutCreateInfo layout = {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                         .setLayoutCount = 2, .pSetLayouts = sets,
                                         .pushConstantRangeCount = 1, .pPushConstantRanges = &push};
    CREATE(CreatePipelineLayout, PIPELINE_LAYOUT, &layout, &pass->pipeline_layout, "Fog");

    VkSamplerCreateInfo nearest = {VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                   .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                   .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                   .addressModeW = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE};
    CREATE(CreateSampler, SAMPLER, &nearest, &pass->sampler, "Fog nearest");

    uint32_t slots = pass->desc.slot_count, image_sets = slots * BRUME_MAX_IMAGE_SETS;
    VkDescriptorPoolSize sizes[] = {
        {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, slots},
        {VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, 2 * slots},
        {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, slots + BRUME_INPUTS * image_sets},
        {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, (BRUME_IMAGE_BINDINGS - BRUME_INPUTS) * image_sets}};
    VkDescriptorPoolCreateInfo pool = {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                       .maxSets = slots + image_sets,
                                       .poolSizeCount = BRUME_COUNT_OF(sizes), .pPoolSizes = sizes};
    CREATE(CreateDescriptorPool, DESCRIPTOR_POOL, &pool, &pass->pool, "Fog");
    return BRUME_OK;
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

static BrumeResult allocate_memory(BrumePass *pass, VkMemoryRequirements needs,
                                   VkDeviceMemory *memory, BrumeError *error) {
    VkMemoryAllocateInfo info = {
        VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = needs.size,
        .memoryTypeIndex = memory_type(pass->desc.memory_properties, needs.memoryTypeBits)};
    CREATE(AllocateMemory, DEVICE_MEMORY, &info, memory, "Fog");
    return BRUME_OK;
}

static BrumeResult create_buffer(BrumePass *pass, BrumeSlot *slot, BrumeError *error) {
    VkBufferCreateInfo info = {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = BRUME_BUFFER_SIZE,
                               .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                                        VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT |
                                        VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT};
    CREATE(CreateBuffer, BUFFER, &info, &slot->buffer, "Fog frame");
    VkMemoryRequirements needs;
    pass->vk.GetBufferMemoryRequirements(pass->desc.device, slot->buffer, &needs);
    if (allocate_memory(pass, needs, &slot->buffer_memory, error) != BRUME_OK ||
        BRUME_CALL(pass, error, BindBufferMemory, slot->buffer, slot->buffer_memory, 0) != BRUME_OK)
        return BRUME_ERROR_VULKAN;
    VkBufferViewCreateInfo view = {VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
                                   .buffer = slot->buffer, .format = VK_FORMAT_R32G32B32A32_SFLOAT,
                                   .offset = BRUME_LAMPS_OFFSET, .range = BRUME_LAMPS_SIZE};
    CREATE(CreateBufferView, BUFFER_VIEW, &view, &slot->lamps, "Fog lamps");
    view.offset = BRUME_TABLES_OFFSET;
    view.range = BRUME_BUFFER_SIZE - BRUME_TABLES_OFFSET;
    CREATE(CreateBufferView, BUFFER_VIEW, &view, &slot->tables, "Fog tables");
    return BRUME_OK;
}

static BrumeResult create_no_shadows(BrumePass *pass, BrumeSlot *slot, BrumeError *error) {
    VkImageCreateInfo info = {VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                              .imageType = VK_IMAGE_TYPE_2D,
                              .format = VK_FORMAT_R8_UNORM,
                              .extent = {1, 1, 1},
                              .mipLevels = 1,
                              .arrayLayers = 1,
                              .samples = VK_SAMPLE_COUNT_1_BIT,
                              .usage = VK_IMAGE_USAGE_SAMPLED_BIT};
    CREATE(CreateImage, IMAGE, &info, &slot->no_shadows, "Fog without shadows");
    VkMemoryRequirements needs;
    pass->vk.GetImageMemoryRequirements(pass->desc.device, slot->no_shadows, &needs);
    if (allocate_memory(pass, needs, &slot->image_memory, error) != BRUME_OK ||
        BRUME_CALL(pass, error, BindImageMemory, slot->no_shadows, slot->image_memory, 0) !=
            BRUME_OK)
        return BRUME_ERROR_VULKAN;
    VkImageViewCreateInfo view = {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                  .image = slot->no_shadows,
                                  .viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY, .format = info.format,
                                  .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    CREATE(CreateImageView, IMAGE_VIEW, &view, &slot->no_shadows_view, "Fog without shadows");
    return BRUME_OK;
}

static BrumeResult allocate_set(BrumePass *pass, VkDescriptorSetLayout layout, const char *name,
                                VkDescriptorSet *set, BrumeError *error) {
    VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                        .descriptorPool = pass->pool, .descriptorSetCount = 1,
                                        .pSetLayouts = &layout};
    BrumeResult result = BRUME_CALL(pass, error, AllocateDescriptorSets, &info, set);
    if (result == BRUME_OK)
        brume_name(pass, VK_OBJECT_TYPE_DESCRIPTOR_SET, (uint64_t)*set, name);
    return result;
}

// The shadow map's binding is left to each update.
static void write_buffers(BrumePass *pass, const BrumeSlot *slot) {
    VkDescriptorBufferInfo frame = {slot->buffer, 0, sizeof(BrumeFrameData)};
    VkWriteDescriptorSet writes[3];
    for (uint32_t i = 0; i < BRUME_COUNT_OF(writes); i++)
        writes[i] =
            (VkWriteDescriptorSet){VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                   .dstSet = slot->surface_set,
                                   .dstBinding = i,
                                   .descriptorCount = 1,
                                   .descriptorType = surface_types[i],
                                   .pBufferInfo = &frame,
                                   .pTexelBufferView = i == 1 ? &slot->lamps : &slot->tables};
    pass->vk.UpdateDescriptorSets(pass->desc.device, BRUME_COUNT_OF(writes), writes, 0, NULL);
}

static BrumeResult create_slot(BrumePass *pass, BrumeSlot *slot, BrumeError *error) {
    BrumeResult result = create_buffer(pass, slot, error);
    if (result == BRUME_OK)
        result = create_no_shadows(pass, slot, error);
    if (result == BRUME_OK)
        result = allocate_set(pass, pass->surface_layout, "Fog frame", &slot->surface_set, error);
    for (size_t i = 0; i < BRUME_MAX_IMAGE_SETS && result == BRUME_OK; i++)
        result =
            allocate_set(pass, pass->image_layout, "Fog images", &slot->image_sets[i].set, error);
    if (result == BRUME_OK)
        write_buffers(pass, slot);
    return result;
}

static BrumeResult check_desc(const BrumePassDesc *desc, BrumeError *error) {
    const char *missing = !desc->device                 ? "device"
                          : !desc->get_device_proc_addr ? "get_device_proc_addr"
                          : !desc->properties           ? "properties"
                          : !desc->memory_properties    ? "memory_properties"
                                                        : NULL;
    if (missing)
        return brume_refuse(error, "%s is required", missing);
    if (desc->properties->apiVersion < VK_API_VERSION_1_1)
        return brume_refuse(error, "properties.apiVersion is below Vulkan 1.1");
    if (desc->slot_count > MAX_SLOTS)
        return brume_refuse(error, "slot_count is %u, above %d", (unsigned)desc->slot_count,
                            MAX_SLOTS);
    if (!desc->begin_label != !desc->end_label)
        return brume_refuse(error, "begin_label and end_label must be given together");
    return brume_check_format(desc->output_format, error);
}

// What it has made when it fails is left for brume_pass_destroy.
static BrumeResult create_objects(BrumePass *pass, BrumeError *error) {
    const VkPhysicalDeviceProperties *properties = pass->desc.properties;
    pass->is_cpu = properties->deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
    pass->largest_workgroup = properties->limits.maxComputeWorkGroupInvocations;
    if (pass->desc.allocator) {
        pass->allocator = *pass->desc.allocator;
        pass->desc.allocator = &pass->allocator;
    }
    BrumeResult result = create_layouts(pass, error);
    for (uint32_t i = 0; i < pass->desc.slot_count && result == BRUME_OK; i++)
        result = create_slot(pass, &pass->slots[i], error);
    pass->desc.properties = NULL;
    pass->desc.memory_properties = NULL;
    return result;
}

BrumeResult brume_pass_create(const BrumePassDesc *desc, BrumePass **pass, BrumeError *error) {
    if (!pass)
        return brume_refuse(error, "pass is NULL");
    *pass = NULL;
    BrumeResult result = brume_check_struct(desc, "desc", error);
    if (result != BRUME_OK)
        return result;
    BrumePassDesc own = {0};
    brume_read_struct(&own, sizeof own, desc, 0);
    if ((result = check_desc(&own, error)) != BRUME_OK)
        return result;
    own.slot_count = own.slot_count ? own.slot_count : 2;

    BrumePass *made = brume_allocate(sizeof *made + own.slot_count * sizeof(BrumeSlot), error);
    if (!made)
        return BRUME_ERROR_MEMORY;
    made->desc = own;
    if ((result = load_functions(made, error)) != BRUME_OK)
        free(made);
    else if ((result = create_objects(made, error)) != BRUME_OK)
        brume_pass_destroy(made);
    else
        *pass = made;
    return result;
}

void brume_pass_destroy(BrumePass *pass) {
    if (!pass)
        return;
    const BrumeFunctions *vk = &pass->vk;
    VkDevice device = pass->desc.device;
    const VkAllocationCallbacks *allocator = pass->desc.allocator;
    brume_destroy_pipelines(pass);
    vk->DestroyDescriptorPool(device, pass->pool, allocator);
    for (uint32_t i = 0; i < pass->desc.slot_count; i++) {
        const BrumeSlot *slot = &pass->slots[i];
        vk->DestroyImageView(device, slot->no_shadows_view, allocator);
        vk->DestroyImage(device, slot->no_shadows, allocator);
        vk->FreeMemory(device, slot->image_memory, allocator);
        vk->DestroyBufferView(device, slot->tables, allocator);
        vk->DestroyBufferView(device, slot->lamps, allocator);
        vk->DestroyBuffer(device, slot->buffer, allocator);
        vk->FreeMemory(device, slot->buffer_memory, allocator);
    }
    vk->DestroySampler(device, pass->sampler, allocator);
    vk->DestroyPipelineLayout(device, pass->pipeline_layout, allocator);
    vk->DestroyDescriptorSetLayout(device, pass->image_layout, allocator);
    vk->DestroyDescriptorSetLayout(device, pass->surface_layout, allocator);
    free(pass);
}
