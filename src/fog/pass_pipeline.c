// The fog shader, and its pipelines.
#include "fog/pass.h"

#include "spirv/fog.h"
#include "spirv/fog_one_layer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct BrumePipeline {
    BrumePipeline *next;
    BrumeVariant variant;
    VkPipeline handle;
};

typedef struct OutputFormat {
    VkFormat format;
    uint32_t image_format; // SPIR-V's number for it
    bool is_extended;      // it needs the capability StorageImageExtendedFormats
    float brightest;       // leaves room for the rest of the pixel's light
} OutputFormat;

static const OutputFormat output_formats[] = {
    {VK_FORMAT_R32G32B32A32_SFLOAT, 1, false, 1e30f},
    {VK_FORMAT_R16G16B16A16_SFLOAT, 2, false, 3e4f},
    {VK_FORMAT_R8G8B8A8_UNORM, 4, false, 1},
    {VK_FORMAT_B10G11R11_UFLOAT_PACK32, 8, true, 3e4f},
    {VK_FORMAT_R16G16B16A16_UNORM, 10, true, 1},
    {VK_FORMAT_A2B10G10R10_UNORM_PACK32, 11, true, 1},
};

static const OutputFormat *find_format(VkFormat format) {
    for (size_t i = 0; i < BRUME_COUNT_OF(output_formats); i++)
        if (output_formats[i].format == format)
            return &output_formats[i];
    return NULL;
}

BrumeResult brume_check_format(VkFormat format, BrumeError *error) {
    if (find_format(format))
        return BRUME_OK;
    return brume_refuse(error,
                        "output_format is VkFormat %d, but must be R32G32B32A32_SFLOAT, "
                        "R16G16B16A16_SFLOAT or _UNORM, R8G8B8A8_UNORM, "
                        "B10G11R11_UFLOAT_PACK32 or A2B10G10R10_UNORM_PACK32",
                        (int)format);
}

float brume_brightest(VkFormat format) {
    return find_format(format)->brightest;
}

// A storage image's format is part of its type, where no constant can change it. Rewriting that
// one word spares a copy of the shader for each format, and asks no feature of the device. `words`
// has room for two more than the shader; returns how many are used.
static size_t write_module(const uint32_t *shader, size_t size, const OutputFormat *format,
                           uint32_t *words) {
    enum { HEADER = 5, OP_CAPABILITY = 17, OP_TYPE_IMAGE = 25, EXTENDED_FORMATS = 49, STORAGE = 2 };
    size_t count = HEADER, rest = size / sizeof *shader - HEADER;
    memcpy(words, shader, HEADER * sizeof *words);
    if (format->is_extended) {
        words[count++] = 2 << 16 | OP_CAPABILITY;
        words[count++] = EXTENDED_FORMATS;
    }
    memcpy(words + count, shader + HEADER, rest * sizeof *words);
    count += rest;
    for (size_t at = HEADER; at < count; at += words[at] >> 16)
        if ((words[at] & 0xFFFF) == OP_TYPE_IMAGE && words[at + 7] == STORAGE)
            words[at + 8] = format->image_format;
    return count;
}

static BrumeResult create_module(BrumePass *pass, bool has_layers, BrumeError *error) {
    const uint32_t *shader = has_layers ? fog_spirv : fog_one_layer_spirv;
    size_t size = has_layers ? sizeof fog_spirv : sizeof fog_one_layer_spirv;
    uint32_t *words = brume_allocate(size + 2 * sizeof *words, error);
    if (!words)
        return BRUME_ERROR_MEMORY;
    size_t count = write_module(shader, size, find_format(pass->desc.output_format), words);
    VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                     .codeSize = count * sizeof *words, .pCode = words};
    VkShaderModule module;
    BrumeResult result =
        BRUME_CALL(pass, error, CreateShaderModule, &info, pass->desc.allocator, &module);
    free(words);
    if (result == BRUME_OK) {
        pass->modules[has_layers] = module;
        brume_name(pass, VK_OBJECT_TYPE_SHADER_MODULE, (uint64_t)module, "fog.comp");
    }
    return result;
}

static BrumeResult build(BrumePass *pass, BrumePipeline *pipeline, BrumeError *error) {
    enum { COUNT = sizeof(BrumeVariant) / sizeof(uint32_t), OWN = COUNT - BRUME_CONSTANT_COUNT };
    bool has_layers = pipeline->variant.surface[BRUME_CONSTANT_MODEL + 1] != BRUME_MODEL_OFF;
    BrumeResult result =
        pass->modules[has_layers] ? BRUME_OK : create_module(pass, has_layers, error);
    if (result != BRUME_OK)
        return result;
    VkSpecializationMapEntry entries[COUNT];
    for (uint32_t i = 0; i < COUNT; i++)
        entries[i] =
            (VkSpecializationMapEntry){i < OWN ? i : BRUME_FIRST_CONSTANT_ID + i - OWN, i * 4, 4};
    VkSpecializationInfo constants = {COUNT, entries, sizeof(BrumeVariant), &pipeline->variant};
    VkComputePipelineCreateInfo info = {
        VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                  .stage = VK_SHADER_STAGE_COMPUTE_BIT, .module = pass->modules[has_layers],
                  .pName = "main", .pSpecializationInfo = &constants},
        .layout = pass->pipeline_layout};
    result = BRUME_CALL(pass, error, CreateComputePipelines, pass->desc.pipeline_cache, 1, &info,
                        pass->desc.allocator, &pipeline->handle);
    if (result == BRUME_OK) {
        char name[32];
        (void)snprintf(name, sizeof name, "Fog (%s)",
                       brume_model_name(pipeline->variant.surface[BRUME_CONSTANT_MODEL]));
        brume_name(pass, VK_OBJECT_TYPE_PIPELINE, (uint64_t)pipeline->handle, name);
    }
    return result;
}

BrumeResult brume_get_pipeline(BrumePass *pass, const BrumeVariant *variant, VkPipeline *handle,
                               BrumeError *error) {
    BrumePipeline *pipeline = pass->pipelines;
    while (pipeline && memcmp(&pipeline->variant, variant, sizeof *variant) != 0)
        pipeline = pipeline->next;
    if (!pipeline) {
        if (!(pipeline = brume_allocate(sizeof *pipeline, error)))
            return BRUME_ERROR_MEMORY;
        *pipeline = (BrumePipeline){.next = pass->pipelines, .variant = *variant};
        BrumeResult result = build(pass, pipeline, error);
        if (result != BRUME_OK) {
            free(pipeline);
            return result;
        }
        pass->pipelines = pipeline;
    }
    *handle = pipeline->handle;
    return BRUME_OK;
}

void brume_destroy_pipelines(BrumePass *pass) {
    while (pass->pipelines) {
        BrumePipeline *pipeline = pass->pipelines;
        pass->pipelines = pipeline->next;
        pass->vk.DestroyPipeline(pass->desc.device, pipeline->handle, pass->desc.allocator);
        free(pipeline);
    }
    for (size_t i = 0; i < BRUME_COUNT_OF(pass->modules); i++)
        pass->vk.DestroyShaderModule(pass->desc.device, pass->modules[i], pass->desc.allocator);
}

void brume_pass_use_kernel(BrumePass *pass, BrumeKernel kernel, BrumeWorkgroup workgroup) {
    pass->kernel = kernel;
    pass->workgroup = workgroup;
}
