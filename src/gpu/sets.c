// Descriptor sets, pipeline layouts and samplers.
#include "gpu/pipeline.h"

bool gpu_sets_create(Gpu *gpu, GpuSets *sets, const char *name, const VkDescriptorType *types,
                     uint32_t binding_count, VkShaderStageFlags stages, uint32_t set_count,
                     Error *error) {
    *sets = (GpuSets){.binding_count = binding_count};
    VkDescriptorSetLayoutBinding bindings[GPU_MAX_BINDINGS];
    VkDescriptorPoolSize sizes[GPU_MAX_BINDINGS];
    for (uint32_t i = 0; i < binding_count; i++) {
        sets->types[i] = types[i];
        bindings[i] = (VkDescriptorSetLayoutBinding){i, types[i], 1, stages, NULL};
        sizes[i] = (VkDescriptorPoolSize){types[i], set_count};
    }
    const VkDescriptorSetLayoutCreateInfo layout = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = binding_count,
        .pBindings = bindings};
    const VkDescriptorPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                             .maxSets = set_count,
                                             .poolSizeCount = binding_count,
                                             .pPoolSizes = sizes};
    if (!gpu_check_made(vkCreateDescriptorSetLayout(gpu->device, &layout, NULL, &sets->layout),
                        sets->layout, "create a descriptor set layout", error) ||
        !gpu_check_made(vkCreateDescriptorPool(gpu->device, &pool, NULL, &sets->pool), sets->pool,
                        "create a descriptor pool", error)) {
        gpu_sets_destroy(gpu, sets);
        return false;
    }
    gpu_name(gpu, VK_OBJECT_TYPE_DESCRIPTOR_SET_LAYOUT, (uint64_t)sets->layout, "%s set layout",
             name);
    gpu_name(gpu, VK_OBJECT_TYPE_DESCRIPTOR_POOL, (uint64_t)sets->pool, "%s pool", name);
    return true;
}

void gpu_sets_destroy(Gpu *gpu, GpuSets *sets) {
    if (sets->layout) {
        vkDestroyDescriptorPool(gpu->device, sets->pool, NULL);
        vkDestroyDescriptorSetLayout(gpu->device, sets->layout, NULL);
    }
    *sets = (GpuSets){0};
}

bool gpu_set_allocate(Gpu *gpu, const GpuSets *sets, const char *name, VkDescriptorSet *set,
                      Error *error) {
    const VkDescriptorSetAllocateInfo info = {.sType =
                                                  VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                              .descriptorPool = sets->pool,
                                              .descriptorSetCount = 1,
                                              .pSetLayouts = &sets->layout};
    if (!gpu_check_made(vkAllocateDescriptorSets(gpu->device, &info, set), *set,
                        "allocate a descriptor set", error))
        return false;
    gpu_name(gpu, VK_OBJECT_TYPE_DESCRIPTOR_SET, (uint64_t)*set, "%s set", name);
    return true;
}

void gpu_set_write(Gpu *gpu, const GpuSets *sets, VkDescriptorSet set, const GpuBinding *bindings) {
    for (uint32_t i = 0; i < sets->binding_count; i++) {
        const GpuBinding *binding = &bindings[i];
        if (!binding->buffer && !binding->image && !binding->sampler)
            continue;
        const VkDescriptorBufferInfo buffer = {
            binding->buffer ? binding->buffer->handle : VK_NULL_HANDLE, binding->offset,
            binding->range ? binding->range : VK_WHOLE_SIZE};
        const VkDescriptorImageInfo image = {binding->sampler,
                                             binding->image ? binding->image->view : VK_NULL_HANDLE,
                                             sets->types[i] == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE
                                                 ? VK_IMAGE_LAYOUT_GENERAL
                                                 : VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
        const VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                            .dstSet = set,
                                            .dstBinding = i,
                                            .descriptorCount = 1,
                                            .descriptorType = sets->types[i],
                                            .pImageInfo = &image,
                                            .pBufferInfo = &buffer};
        vkUpdateDescriptorSets(gpu->device, 1, &write, 0, NULL);
    }
}

bool gpu_layout_create(Gpu *gpu, const char *name, const VkDescriptorSetLayout *set_layouts,
                       uint32_t set_count, VkShaderStageFlags push_stages, uint32_t push_size,
                       VkPipelineLayout *layout, Error *error) {
    const VkPushConstantRange range = {push_stages, 0, push_size};
    const VkPipelineLayoutCreateInfo info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                             .setLayoutCount = set_count,
                                             .pSetLayouts = set_layouts,
                                             .pushConstantRangeCount = push_size > 0,
                                             .pPushConstantRanges = &range};
    if (!gpu_check_made(vkCreatePipelineLayout(gpu->device, &info, NULL, layout), *layout,
                        "create a pipeline layout", error))
        return false;
    gpu_name(gpu, VK_OBJECT_TYPE_PIPELINE_LAYOUT, (uint64_t)*layout, "%s layout", name);
    return true;
}

bool gpu_sampler_create(Gpu *gpu, const char *name, VkSamplerCreateInfo info, VkSampler *sampler,
                        Error *error) {
    info.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO;
    if (!gpu_check_made(vkCreateSampler(gpu->device, &info, NULL, sampler), *sampler,
                        "create a sampler", error))
        return false;
    gpu_name(gpu, VK_OBJECT_TYPE_SAMPLER, (uint64_t)*sampler, "%s sampler", name);
    return true;
}
