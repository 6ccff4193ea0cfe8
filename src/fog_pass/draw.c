#include "fog_pass/draw.h"

#include "fog_pass/unpack.h"

#include <stdlib.h>

static BrumeResult create_stage(const BrumeDevice *device, VkShaderStageFlagBits kind,
                                BrumeShader shader, VkPipelineShaderStageCreateInfo *stage,
                                BrumeError *error) {
    size_t count;
    uint32_t *words = brume_unpack_shader(shader, 0, &count, error);
    if (!words)
        return BRUME_ERROR_MEMORY;
    *stage = (VkPipelineShaderStageCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                               .stage = kind, .pName = "main"};
    BrumeResult result = brume_create_module(device, shader.file, words, count * sizeof *words,
                                             &stage->module, error);
    free(words);
    return result;
}

// It neither tests nor writes depth, and leaves the target's alpha alone.
static BrumeResult create_pipeline(const BrumeDevice *device, const BrumePassDesc *desc,
                                   VkPipelineLayout layout,
                                   const VkPipelineShaderStageCreateInfo stages[2], bool dims,
                                   VkPipeline *pipeline, BrumeError *error) {
    const VkPipelineVertexInputStateCreateInfo input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
    const VkPipelineInputAssemblyStateCreateInfo assembly = {
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineViewportStateCreateInfo view = {
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1,
        .scissorCount = 1};
    const VkPipelineRasterizationStateCreateInfo raster = {
        VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo samples = {
        VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = desc->samples};
    const VkPipelineDepthStencilStateCreateInfo depth = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO};
    const VkPipelineColorBlendAttachmentState target = {
        .blendEnable = VK_TRUE,
        .srcColorBlendFactor = dims ? VK_BLEND_FACTOR_ZERO : VK_BLEND_FACTOR_ONE,
        .dstColorBlendFactor = dims ? VK_BLEND_FACTOR_SRC_COLOR : VK_BLEND_FACTOR_SRC_ALPHA,
        .colorWriteMask =
            VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT | VK_COLOR_COMPONENT_B_BIT};
    const VkPipelineColorBlendStateCreateInfo blend = {
        VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1,
        .pAttachments = &target};
    const VkDynamicState states[] = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
    const VkPipelineDynamicStateCreateInfo dynamic = {
        VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
        .dynamicStateCount = BRUME_COUNT_OF(states), .pDynamicStates = states};
    const VkGraphicsPipelineCreateInfo info = {VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                               .pNext = desc->rendering,
                                               .stageCount = 2,
                                               .pStages = stages,
                                               .pVertexInputState = &input,
                                               .pInputAssemblyState = &assembly,
                                               .pViewportState = &view,
                                               .pRasterizationState = &raster,
                                               .pMultisampleState = &samples,
                                               .pDepthStencilState = &depth,
                                               .pColorBlendState = &blend,
                                               .pDynamicState = &dynamic,
                                               .layout = layout,
                                               .renderPass = desc->render_pass,
                                               .subpass = desc->subpass};
    VkPipeline made;
    BrumeResult result = BRUME_CALL(device, error, CreateGraphicsPipelines, desc->pipeline_cache, 1,
                                    &info, device->allocator, &made);
    if (result == BRUME_OK) {
        *pipeline = made;
        brume_name(device, VK_OBJECT_TYPE_PIPELINE, (uint64_t)made,
                   dims ? "Fog: dim" : "Fog: draw");
    }
    return result;
}

BrumeResult brume_draw_create(const BrumeDevice *device, const BrumeDescriptors *descriptors,
                              const BrumePassDesc *desc, BrumeDraw *draw, BrumeError *error) {
    const VkPushConstantRange push = {VK_SHADER_STAGE_FRAGMENT_BIT, 0, sizeof(BrumeDrawPush)};
    const VkPipelineLayoutCreateInfo layout = {
        VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, .setLayoutCount = 1,
        .pSetLayouts = &descriptors->layouts[BRUME_SET_OWN], .pushConstantRangeCount = 1,
        .pPushConstantRanges = &push};
    BRUME_CREATE(device, error, CreatePipelineLayout, PIPELINE_LAYOUT, &layout, &draw->layout,
                 "Fog draw");

    VkPipelineShaderStageCreateInfo stages[2] = {{0}};
    BrumeResult result =
        create_stage(device, VK_SHADER_STAGE_VERTEX_BIT,
                     desc->shaders->of[BRUME_SHADER_DRAW_VERTEX], &stages[0], error);
    if (result == BRUME_OK)
        result = create_stage(device, VK_SHADER_STAGE_FRAGMENT_BIT,
                              desc->shaders->of[BRUME_SHADER_DRAW_FRAGMENT], &stages[1], error);
    const uint32_t samples = desc->samples;
    const VkSpecializationMapEntry entry = {BRUME_ID_SAMPLES, 0, sizeof samples};
    const VkSpecializationInfo constants = {1, &entry, sizeof samples, &samples};
    stages[1].pSpecializationInfo = &constants;
    if (result == BRUME_OK)
        result = create_pipeline(device, desc, draw->layout, stages, false, &draw->over, error);
    if (result == BRUME_OK)
        result = create_pipeline(device, desc, draw->layout, stages, true, &draw->dim, error);
    BRUME_DESTROY(device, DestroyShaderModule, stages[0].module);
    BRUME_DESTROY(device, DestroyShaderModule, stages[1].module);
    return result;
}

void brume_draw_destroy(const BrumeDevice *device, const BrumeDraw *draw) {
    BRUME_DESTROY(device, DestroyPipeline, draw->dim);
    BRUME_DESTROY(device, DestroyPipeline, draw->over);
    BRUME_DESTROY(device, DestroyPipelineLayout, draw->layout);
}

static void blend_part(const BrumeDevice *device, const BrumeDraw *draw, VkCommandBuffer commands,
                       const BrumeSizes *sizes, int part) {
    const BrumeDrawPush push = {(int)sizes->largest.width, part};
    device->vk.CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
                               part == BRUME_DRAW_TRANSMITTANCE ? draw->dim : draw->over);
    device->vk.CmdPushConstants(commands, draw->layout, VK_SHADER_STAGE_FRAGMENT_BIT, 0,
                                sizeof push, &push);
    device->vk.CmdDraw(commands, 3, sizes->samples, 0, 0);
}

void brume_draw_record(const BrumeDevice *device, const BrumeDraw *draw, VkCommandBuffer commands,
                       VkDescriptorSet set, const BrumeSizes *sizes, VkRect2D area,
                       bool is_tinted) {
    const VkViewport viewport = {(float)area.offset.x,
                                 (float)area.offset.y,
                                 (float)area.extent.width,
                                 (float)area.extent.height,
                                 0,
                                 1};
    device->vk.CmdSetViewport(commands, 0, 1, &viewport);
    device->vk.CmdSetScissor(commands, 0, 1, &area);
    device->vk.CmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, draw->layout, 0, 1,
                                     &set, 0, NULL);
    // Blending both at once would need the device's dualSrcBlend.
    if (is_tinted)
        blend_part(device, draw, commands, sizes, BRUME_DRAW_TRANSMITTANCE);
    blend_part(device, draw, commands, sizes, is_tinted ? BRUME_DRAW_INSCATTER : BRUME_DRAW_BOTH);
}
