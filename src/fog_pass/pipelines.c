#include "fog_pass/pipelines.h"

#include "fog_pass/output_format.h"
#include "fog_pass/unpack.h"

#include <stdlib.h>
#include <string.h>

struct BrumePipeline {
    BrumePipeline *next;
    BrumeVariant variant;
    VkPipeline handle;
};

static BrumeResult build_module(const BrumeDevice *device, const BrumeVariant *variant,
                                const VkSpecializationInfo *constants,
                                const BrumePipelines *pipelines, VkShaderModule *module,
                                BrumeError *error) {
    const BrumeShader shader =
        pipelines->shaders->of[brume_dispatch_table[variant->dispatch].shader];
    size_t count;
    uint32_t *words = brume_unpack_shader(shader, BRUME_FORMAT_WORDS, &count, error);
    if (!words)
        return BRUME_ERROR_MEMORY;
    size_t size = brume_with_format(words, count, pipelines->output_format) * sizeof *words;
    BrumeResult result = brume_prune_shader(words, &size, constants, error);
    if (result == BRUME_OK)
        result = brume_create_module(device, shader.file, words, size, module, error);
    free(words);
    return result;
}

enum { OWN_CONSTANTS = 8, CONSTANTS = OWN_CONSTANTS + BRUME_CONSTANT_COUNT };

static void map_constants(VkSpecializationMapEntry entries[CONSTANTS]) {
    const VkSpecializationMapEntry own[OWN_CONSTANTS] = {
        {BRUME_ID_GROUP_WIDTH, offsetof(BrumeVariant, group.width), 4},
        {BRUME_ID_GROUP_HEIGHT, offsetof(BrumeVariant, group.height), 4},
        {BRUME_ID_FROM_DEPTH, offsetof(BrumeVariant, from_depth), 4},
        {BRUME_ID_WRITES_PARTS, offsetof(BrumeVariant, writes_parts), 4},
        {BRUME_ID_SAMPLING, offsetof(BrumeVariant, sampling), 4},
        {BRUME_ID_SAMPLES, offsetof(BrumeVariant, samples), 4},
        {BRUME_ID_KEEPS, offsetof(BrumeVariant, keeps), 4},
        {BRUME_ID_ENCODING, offsetof(BrumeVariant, encoding), 4}};
    memcpy(entries, own, sizeof own);
    for (uint32_t i = 0; i < BRUME_CONSTANT_COUNT; i++)
        entries[OWN_CONSTANTS + i] = (VkSpecializationMapEntry){
            BRUME_ID_MODEL_0 + i, (uint32_t)offsetof(BrumeVariant, constants) + 4 * i, 4};
}

static BrumeResult build_pipeline(const BrumeDevice *device, const BrumePipelines *pipelines,
                                  BrumePipeline *pipeline, BrumeError *error) {
    const BrumeVariant *variant = &pipeline->variant;
    VkSpecializationMapEntry entries[CONSTANTS];
    map_constants(entries);
    VkSpecializationInfo constants = {CONSTANTS, entries, sizeof *variant, variant};
    VkShaderModule module = VK_NULL_HANDLE;
    BrumeResult result = build_module(device, variant, &constants, pipelines, &module, error);
    if (result != BRUME_OK)
        return result;
    VkComputePipelineCreateInfo info = {
        VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                  .stage = VK_SHADER_STAGE_COMPUTE_BIT, .module = module, .pName = "main",
                  .pSpecializationInfo = &constants},
        .layout = pipelines->layout};
    result = BRUME_CALL(device, error, CreateComputePipelines, pipelines->cache, 1, &info,
                        device->allocator, &pipeline->handle);
    BRUME_DESTROY(device, DestroyShaderModule, module);
    if (result == BRUME_OK)
        brume_name(device, VK_OBJECT_TYPE_PIPELINE, (uint64_t)pipeline->handle,
                   brume_dispatch_label(variant->dispatch, variant->constants.models[0]).text);
    return result;
}

BrumeResult brume_pipeline_for(const BrumeDevice *device, BrumePipelines *pipelines,
                               const BrumeVariant *variant, VkPipeline *handle, BrumeError *error) {
    BrumePipeline *pipeline = pipelines->first;
    while (pipeline && memcmp(&pipeline->variant, variant, sizeof *variant) != 0)
        pipeline = pipeline->next;
    if (!pipeline) {
        if (!(pipeline = brume_allocate(sizeof *pipeline, error)))
            return BRUME_ERROR_MEMORY;
        *pipeline = (BrumePipeline){.next = pipelines->first, .variant = *variant};
        BrumeResult result = build_pipeline(device, pipelines, pipeline, error);
        if (result != BRUME_OK) {
            free(pipeline);
            return result;
        }
        pipelines->first = pipeline;
    }
    *handle = pipeline->handle;
    return BRUME_OK;
}

void brume_pipelines_destroy(const BrumeDevice *device, BrumePipelines *pipelines) {
    while (pipelines->first) {
        BrumePipeline *pipeline = pipelines->first;
        pipelines->first = pipeline->next;
        BRUME_DESTROY(device, DestroyPipeline, pipeline->handle);
        free(pipeline);
    }
}
