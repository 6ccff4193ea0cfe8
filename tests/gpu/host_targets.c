#include "host_targets.h"

#include "base/half.h"
#include "gpu/transfer.h"

#include "spirv/test_each_sample.h"
#include "spirv/test_paint.h"

#define DEPTH_FORMAT VK_FORMAT_D32_SFLOAT
#define FLOAT4 VK_FORMAT_R32G32B32A32_SFLOAT
#define assert_vk(call) assert_int_equal(call, VK_SUCCESS)

static const VkExtent2D size = {HOST_WIDTH, HOST_HEIGHT};

// The program's own images and pipelines have one sample.
static GpuImage create_image(VkFormat format, int samples, VkImageUsageFlags usage) {
    Error error;
    GpuImage image = {.format = format, .size = size, .levels = 1, .layers = 1};
    const VkImageCreateInfo info = {VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                    .imageType = VK_IMAGE_TYPE_2D,
                                    .format = format,
                                    .extent = {size.width, size.height, 1},
                                    .mipLevels = 1,
                                    .arrayLayers = 1,
                                    .samples = (VkSampleCountFlagBits)samples,
                                    .usage = usage | VK_IMAGE_USAGE_SAMPLED_BIT |
                                             VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    assert_vk(vkCreateImage(gpu.device, &info, NULL, &image.handle));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(gpu.device, image.handle, &needs);
    assert_ok(gpu_allocate(&gpu, &needs, GPU_MEMORY_DEVICE, &image.allocation, &error));
    assert_vk(vkBindImageMemory(gpu.device, image.handle, image.allocation.memory,
                                image.allocation.offset));
    assert_ok(gpu_image_layer_view(&gpu, &image, 0, "Host", &image.view, &error));
    return image;
}

static VkPipelineShaderStageCreateInfo create_stage(VkShaderStageFlagBits kind, GpuShader shader) {
    const VkShaderModuleCreateInfo module = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                             .codeSize = shader.size, .pCode = shader.words};
    VkPipelineShaderStageCreateInfo stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                             .stage = kind, .pName = "main"};
    assert_vk(vkCreateShaderModule(gpu.device, &module, NULL, &stage.module));
    return stage;
}

static void create_paint(Host *host, const VkPipelineRenderingCreateInfo *rendering) {
    const VkPipelineShaderStageCreateInfo stages[] = {
        create_stage(VK_SHADER_STAGE_VERTEX_BIT, GPU_SHADER(test_each_sample_spirv)),
        create_stage(VK_SHADER_STAGE_FRAGMENT_BIT, GPU_SHADER(test_paint_spirv))};
    const VkPipelineVertexInputStateCreateInfo input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
    const VkPipelineInputAssemblyStateCreateInfo assembly = {
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineViewportStateCreateInfo view = {
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1,
        .pViewports = &(VkViewport){0, 0, HOST_WIDTH, HOST_HEIGHT, 0, 1}, .scissorCount = 1,
        .pScissors = &(VkRect2D){.extent = size}};
    const VkPipelineRasterizationStateCreateInfo raster = {
        VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo samples = {
        VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = (VkSampleCountFlagBits)host->samples};
    const VkPipelineDepthStencilStateCreateInfo depth = {
        VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO, .depthTestEnable = VK_TRUE,
        .depthWriteEnable = VK_TRUE, .depthCompareOp = VK_COMPARE_OP_ALWAYS};
    const VkPipelineColorBlendStateCreateInfo blend = {
        VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1,
        .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xf}};
    const VkGraphicsPipelineCreateInfo info = {VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                               .pNext = rendering,
                                               .stageCount = 2,
                                               .pStages = stages,
                                               .pVertexInputState = &input,
                                               .pInputAssemblyState = &assembly,
                                               .pViewportState = &view,
                                               .pRasterizationState = &raster,
                                               .pMultisampleState = &samples,
                                               .pDepthStencilState = &depth,
                                               .pColorBlendState = &blend,
                                               .layout = host->layout};
    assert_vk(vkCreateGraphicsPipelines(gpu.device, VK_NULL_HANDLE, 1, &info, NULL, &host->paint));
    vkDestroyShaderModule(gpu.device, stages[0].module, NULL);
    vkDestroyShaderModule(gpu.device, stages[1].module, NULL);
}

void host_create(Host *host, VkFormat format, int samples, HostExtra extra) {
    Error error;
    const VkImageUsageFlags copied = VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    *host = (Host){
        samples, .color = create_image(format, samples, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT),
        .depth = create_image(DEPTH_FORMAT, samples, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT),
        .output = create_image(FLOAT4, 1, VK_IMAGE_USAGE_STORAGE_BIT | copied),
        .resolved = create_image(format, 1, copied)};
    const GpuImageDesc painted = {"Host's samples", FLOAT4, size,
                                  VK_IMAGE_USAGE_SAMPLED_BIT | copied, .layers = (uint32_t)samples};
    const VkDescriptorType type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
    assert_ok(gpu_image_create(&gpu, &host->painted, &painted, &error) &&
              gpu_sampler_create(&gpu, "Host", (VkSamplerCreateInfo){.pNext = NULL}, &host->sampler,
                                 &error) &&
              gpu_sets_create(&gpu, &host->sets, "Host", &type, 1, VK_SHADER_STAGE_FRAGMENT_BIT, 1,
                              &error) &&
              gpu_set_allocate(&gpu, &host->sets, "Host", &host->set, &error) &&
              gpu_layout_create(&gpu, "Host", &host->sets.layout, 1, 0, 0, &host->layout, &error));
    gpu_set_write(&gpu, &host->sets, host->set,
                  &(GpuBinding){.image = &host->painted, .sampler = host->sampler});

    VkPipelineRenderingCreateInfo rendering = {
        VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO, .colorAttachmentCount = 1,
        .pColorAttachmentFormats = &format, .depthAttachmentFormat = DEPTH_FORMAT};
    create_paint(host, &rendering);
    rendering.depthAttachmentFormat = VK_FORMAT_UNDEFINED;
    BrumePassDesc desc = fog_pass_desc(&gpu, FLOAT4, 2);
    desc.largest_size = size;
    desc.rendering = &rendering;
    desc.holds_srgb = extra == HOST_HOLDS_SRGB;
    desc.spreads = extra == HOST_SPREADS;
    desc.samples = (VkSampleCountFlagBits)samples;
    BrumeError cause;
    assert_ok(fog_check(brume_pass_create(&desc, &host->pass, &cause), &cause, &error));
}

void host_destroy(Host *host) {
    brume_pass_destroy(host->pass);
    vkDestroyPipeline(gpu.device, host->paint, NULL);
    vkDestroyPipelineLayout(gpu.device, host->layout, NULL);
    vkDestroySampler(gpu.device, host->sampler, NULL);
    gpu_sets_destroy(&gpu, &host->sets);
    GpuImage *images[] = {&host->color, &host->depth, &host->output, &host->resolved,
                          &host->painted};
    for (size_t i = 0; i < COUNT_OF(images); i++)
        gpu_image_destroy(&gpu, images[i]);
}

static void cast_sample(const View *views, size_t count, int sample, int samples,
                        HostPicture layer) {
    for (int y = 0; y < HOST_HEIGHT; y++)
        for (int x = 0; x < HOST_WIDTH; x++)
            memcpy(layer[y][x], (const float[]){0, 0, 0, 1}, sizeof layer[y][x]);
    for (const View *view = views; view < views + count; view++) {
        const VkRect2D port = view->viewport;
        for (int y = port.offset.y; y < port.offset.y + (int)port.extent.height; y++) {
            for (int x = port.offset.x; x < port.offset.x + (int)port.extent.width; x++) {
                Hit hit = scene_hit(view, x, y, sample, samples);
                memcpy(layer[y][x], hit.color, sizeof hit.color);
                layer[y][x][3] = hit.depth;
            }
        }
    }
}

void host_paint(Host *host, const View *views, size_t count) {
    static HostPicture layers[4];
    for (int k = 0; k < host->samples; k++)
        cast_sample(views, count, k, host->samples, layers[k]);
    Error error;
    assert_ok(gpu_upload_image(&gpu, &host->painted, layers,
                               sizeof layers[0] * (size_t)host->samples, GPU_USE_SAMPLED, &error) &&
              gpu_commands_begin(&gpu, &fixture.commands, &error));
    VkCommandBuffer commands = fixture.commands.buffer;
    gpu_image_overwrite(commands, &host->output, GPU_USE_COPY_TO);
    vkCmdClearColorImage(commands, host->output.handle, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                         &(VkClearColorValue){{-1, -1, -1, -1}}, 1,
                         &(VkImageSubresourceRange){VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1});
    gpu_image_overwrite(commands, &host->color, GPU_USE_COLOR_TARGET);
    gpu_image_overwrite(commands, &host->depth, GPU_USE_DEPTH_TARGET);
    gpu_begin_rendering(commands, &(GpuRendering){size, .targets = {host->color.view},
                                                  .load = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                                  .depth = host->depth.view});
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, host->paint);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, host->layout, 0, 1,
                            &host->set, 0, NULL);
    vkCmdDraw(commands, 3, (uint32_t)host->samples, 0, 0);
    vkCmdEndRendering(commands);
    assert_ok(gpu_commands_finish(&gpu, &fixture.commands, &error));
}

BrumeImages host_images(const Host *host, const View *view, uint32_t slot) {
    BrumeImages images = {sizeof images,
                          slot,
                          size,
                          .color = host->color.view,
                          .output = host->output.view,
                          .depth = host->depth.view};
    scene_aim(view, &images);
    return images;
}

VkCommandBuffer host_begin(Host *host) {
    Error error;
    assert_ok(gpu_commands_begin(&gpu, &fixture.commands, &error));
    VkCommandBuffer commands = fixture.commands.buffer;
    gpu_image_use(commands, &host->color, GPU_USE_SAMPLED);
    gpu_image_use(commands, &host->depth, GPU_USE_SAMPLED);
    gpu_image_use(commands, &host->output, GPU_USE_STORAGE);
    return commands;
}

void host_begin_drawing(Host *host) {
    gpu_image_use(fixture.commands.buffer, &host->color, GPU_USE_COLOR_TARGET);
    gpu_begin_rendering(fixture.commands.buffer,
                        &(GpuRendering){size, .targets = {host->color.view}});
}

static void resolve(Host *host) {
    VkCommandBuffer commands = fixture.commands.buffer;
    const VkImageSubresourceLayers layer = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    const VkImageResolve all = {
        .srcSubresource = layer, .dstSubresource = layer, .extent = {size.width, size.height, 1}};
    gpu_image_use(commands, &host->color, GPU_USE_COPY_FROM);
    gpu_image_overwrite(commands, &host->resolved, GPU_USE_COPY_TO);
    vkCmdResolveImage(commands, host->color.handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                      host->resolved.handle, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &all);
}

static float channel_of(const void *texels, VkFormat format, size_t pixel, size_t c) {
    if (format == FLOAT4)
        return ((const float *)texels)[4 * pixel + c];
    if (format == VK_FORMAT_R16G16B16A16_SFLOAT)
        return half_to_float(((const uint16_t *)texels)[4 * pixel + c]);
    float value = (float)((const uint8_t *)texels)[4 * pixel + (c < 3 ? 2 - c : c)] / 255;
    if (c == 3 || !gpu_format_is_srgb(format))
        return value;
    return value <= 0.04045f ? value / 12.92f : powf((value + 0.055f) / 1.055f, 2.4f);
}

void host_finish(Host *host, GpuImage *image, HostPicture picture) {
    static HostPicture texels;
    if (image == &host->color && host->samples > 1) {
        resolve(host);
        image = &host->resolved;
    }
    const size_t narrower = image->format == FLOAT4                          ? 1
                            : image->format == VK_FORMAT_R16G16B16A16_SFLOAT ? 2
                                                                             : 4;
    Error error;
    assert_ok(gpu_commands_finish(&gpu, &fixture.commands, &error) &&
              gpu_download_image(&gpu, image, texels, sizeof texels / narrower, &error));
    for (size_t y = 0; y < HOST_HEIGHT; y++)
        for (size_t x = 0; x < HOST_WIDTH; x++)
            for (size_t c = 0; c < 4; c++)
                picture[y][x][c] = channel_of(texels, image->format, y * HOST_WIDTH + x, c);
}
