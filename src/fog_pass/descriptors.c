#include "fog_pass/descriptors.h"

#include "fog/packed.h"

_Static_assert(sizeof(BrumePush) <= 128, "more push constants than every device has");

#define MAX_BINDINGS (BRUME_RESOURCE_COUNT + 3)

static const char *const set_names[BRUME_SET_COUNT] = {"Fog frame", "Fog images", "Fog dispatch"};

static uint32_t list_bindings(uint32_t number, VkDescriptorSetLayoutBinding *bindings) {
    VkShaderStageFlags stages = VK_SHADER_STAGE_COMPUTE_BIT |
                                (number == BRUME_SET_IMAGES ? 0 : VK_SHADER_STAGE_FRAGMENT_BIT);
    uint32_t count = 0;
    for (size_t id = 0; id < BRUME_RESOURCE_COUNT; id++) {
        const BrumeResourceRow *row = &brume_resource_table[id];
        if (row->set == number)
            bindings[count++] = (VkDescriptorSetLayoutBinding){row->binding, row->type, 1, stages};
    }
    // Not immutable, so that a host's pipelines fit the sets of any pass.
    if (number == BRUME_SET_FRAME) {
        bindings[count++] = (VkDescriptorSetLayoutBinding){BRUME_BINDING_NEAREST,
                                                           VK_DESCRIPTOR_TYPE_SAMPLER, 1, stages};
        bindings[count++] = (VkDescriptorSetLayoutBinding){BRUME_BINDING_LINEAR,
                                                           VK_DESCRIPTOR_TYPE_SAMPLER, 1, stages};
    }
    // One binding for all dispatches, since a device may have only four for storage images.
    if (number == BRUME_SET_OWN)
        bindings[count++] = (VkDescriptorSetLayoutBinding){
            BRUME_BINDING_TARGET, VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, 1, stages};
    return count;
}

BrumeResult brume_descriptors_create(const BrumeDevice *device,
                                     const uint32_t counts[BRUME_SET_COUNT],
                                     BrumeDescriptors *descriptors, BrumeError *error) {
    VkSamplerCreateInfo nearest = {VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                   .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                   .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                   .addressModeW = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE};
    BRUME_CREATE(device, error, CreateSampler, SAMPLER, &nearest, &descriptors->nearest,
                 "Fog nearest");
    VkSamplerCreateInfo linear = nearest;
    linear.magFilter = linear.minFilter = VK_FILTER_LINEAR;
    BRUME_CREATE(device, error, CreateSampler, SAMPLER, &linear, &descriptors->linear,
                 "Fog linear");

    VkDescriptorPoolSize sizes[MAX_BINDINGS];
    VkDescriptorPoolCreateInfo pool = {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                       .pPoolSizes = sizes};
    for (uint32_t number = 0; number < BRUME_SET_COUNT; number++) {
        VkDescriptorSetLayoutBinding bindings[MAX_BINDINGS];
        VkDescriptorSetLayoutCreateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                                .bindingCount = list_bindings(number, bindings),
                                                .pBindings = bindings};
        BRUME_CREATE(device, error, CreateDescriptorSetLayout, DESCRIPTOR_SET_LAYOUT, &info,
                     &descriptors->layouts[number], set_names[number]);
        pool.maxSets += counts[number];
        for (uint32_t i = 0; i < info.bindingCount; i++)
            sizes[pool.poolSizeCount++] =
                (VkDescriptorPoolSize){bindings[i].descriptorType, counts[number]};
    }
    BRUME_CREATE(device, error, CreateDescriptorPool, DESCRIPTOR_POOL, &pool, &descriptors->pool,
                 "Fog");

    VkPushConstantRange push = {VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(BrumePush)};
    VkPipelineLayoutCreateInfo layout = {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                         .setLayoutCount = BRUME_SET_COUNT,
                                         .pSetLayouts = descriptors->layouts,
                                         .pushConstantRangeCount = 1, .pPushConstantRanges = &push};
    BRUME_CREATE(device, error, CreatePipelineLayout, PIPELINE_LAYOUT, &layout,
                 &descriptors->pipeline_layout, "Fog");
    return BRUME_OK;
}

void brume_descriptors_destroy(const BrumeDevice *device, const BrumeDescriptors *descriptors) {
    BRUME_DESTROY(device, DestroyPipelineLayout, descriptors->pipeline_layout);
    BRUME_DESTROY(device, DestroyDescriptorPool, descriptors->pool);
    for (uint32_t number = 0; number < BRUME_SET_COUNT; number++)
        BRUME_DESTROY(device, DestroyDescriptorSetLayout, descriptors->layouts[number]);
    BRUME_DESTROY(device, DestroySampler, descriptors->linear);
    BRUME_DESTROY(device, DestroySampler, descriptors->nearest);
}

BrumeResult brume_set_allocate(const BrumeDevice *device, const BrumeDescriptors *descriptors,
                               uint32_t number, VkDescriptorSet *set, BrumeError *error) {
    VkDescriptorSetAllocateInfo info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, .descriptorPool = descriptors->pool,
        .descriptorSetCount = 1, .pSetLayouts = &descriptors->layouts[number]};
    BrumeResult result = BRUME_CALL(device, error, AllocateDescriptorSets, &info, set);
    if (result == BRUME_OK)
        brume_name(device, VK_OBJECT_TYPE_DESCRIPTOR_SET, (uint64_t)*set, set_names[number]);
    return result;
}

// Vulkan reads whichever part of the resource suits the type.
static void write_one(const BrumeDevice *device, VkDescriptorSet set, uint32_t binding,
                      VkDescriptorType type, const BrumeResource *resource, VkImageLayout layout) {
    VkDescriptorImageInfo image = {VK_NULL_HANDLE, resource->view, layout};
    VkDescriptorBufferInfo buffer = {resource->buffer, 0, VK_WHOLE_SIZE};
    VkWriteDescriptorSet write = {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                  .dstSet = set,
                                  .dstBinding = binding,
                                  .descriptorCount = 1,
                                  .descriptorType = type,
                                  .pImageInfo = &image,
                                  .pBufferInfo = &buffer,
                                  .pTexelBufferView = &resource->texels};
    device->vk.UpdateDescriptorSets(device->handle, 1, &write, 0, NULL);
}

void brume_set_write(const BrumeDevice *device, uint32_t number, VkDescriptorSet set,
                     const BrumeResources *resources) {
    for (size_t id = 0; id < BRUME_RESOURCE_COUNT; id++) {
        const BrumeResourceRow *row = &brume_resource_table[id];
        if (row->set == number && resources->of[id].memory)
            write_one(device, set, row->binding, row->type, &resources->of[id],
                      brume_resource_layout((BrumeResourceId)id));
    }
}

void brume_set_write_image(const BrumeDevice *device, VkDescriptorSet set, BrumeResourceId id,
                           VkImageView view, VkImageLayout layout) {
    const BrumeResourceRow *row = &brume_resource_table[id];
    write_one(device, set, row->binding, row->type, &(BrumeResource){.view = view}, layout);
}

void brume_set_write_samplers(const BrumeDevice *device, const BrumeDescriptors *descriptors,
                              VkDescriptorSet set) {
    _Static_assert(BRUME_BINDING_LINEAR == BRUME_BINDING_NEAREST + 1, "one write fills both");
    const VkDescriptorImageInfo samplers[] = {{descriptors->nearest}, {descriptors->linear}};
    const VkWriteDescriptorSet write = {
        VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,       .dstSet = set,
        .dstBinding = BRUME_BINDING_NEAREST,          .descriptorCount = 2,
        .descriptorType = VK_DESCRIPTOR_TYPE_SAMPLER, .pImageInfo = samplers};
    device->vk.UpdateDescriptorSets(device->handle, 1, &write, 0, NULL);
}

void brume_set_write_target(const BrumeDevice *device, VkDescriptorSet set, VkImageView view) {
    write_one(device, set, BRUME_BINDING_TARGET, VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
              &(BrumeResource){.view = view}, VK_IMAGE_LAYOUT_GENERAL);
}
