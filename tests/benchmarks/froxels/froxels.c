#include "benchmarks/froxels/froxels.h"

#include "base/memory.h"
#include "benchmarks/froxels/view.h"

#include "spirv/froxels_light.h"
#include "spirv/froxels_read.h"
#include "spirv/froxels_sum.h"

#include <string.h>

#define HISTORY_WEIGHT 0.9f

// As in froxels.glsl.
typedef struct Push {
    float to_shadow[16];
    float jitter[3], history_weight;
    float to_sun[3], sun_irradiance;
    VkExtent3D cells;
    int32_t lamp_count;
} Push;

static uint32_t groups(uint32_t count, uint32_t size) {
    return (count + size - 1) / size;
}

// The program itself makes no 3D image.
static bool create_cells(Gpu *gpu, GpuImage *image, VkExtent3D cells, Error *error) {
    const VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                    .imageType = VK_IMAGE_TYPE_3D,
                                    .format = VK_FORMAT_R16G16B16A16_SFLOAT,
                                    .extent = cells,
                                    .mipLevels = 1,
                                    .arrayLayers = 1,
                                    .samples = VK_SAMPLE_COUNT_1_BIT,
                                    .usage =
                                        VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT};
    const char *action = "make the froxels";
    if (!gpu_check_made(vkCreateImage(gpu->device, &info, NULL, &image->handle), image->handle,
                        action, error))
        return false;
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(gpu->device, image->handle, &needs);
    const VkImageViewCreateInfo view = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image->handle,
        .viewType = VK_IMAGE_VIEW_TYPE_3D,
        .format = info.format,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    GpuAllocation *at = &image->allocation;
    return gpu_allocate(gpu, &needs, GPU_MEMORY_DEVICE, at, error) &&
           gpu_check(vkBindImageMemory(gpu->device, image->handle, at->memory, at->offset), action,
                     error) &&
           gpu_check_made(vkCreateImageView(gpu->device, &view, NULL, &image->view), image->view,
                          action, error);
}

static bool create_samplers(Gpu *gpu, Froxels *f, Error *error) {
    const VkSamplerAddressMode edge = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    const VkSamplerCreateInfo nearest = {
        .addressModeU = edge, .addressModeV = edge, .addressModeW = edge};
    VkSamplerCreateInfo linear = nearest;
    linear.magFilter = linear.minFilter = VK_FILTER_LINEAR;
    VkSamplerCreateInfo comparing = linear;
    comparing.compareEnable = VK_TRUE;
    comparing.compareOp = VK_COMPARE_OP_LESS_OR_EQUAL;
    return gpu_sampler_create(gpu, "nearest", nearest, &f->nearest, error) &&
           gpu_sampler_create(gpu, "linear", linear, &f->linear, error) &&
           gpu_sampler_create(gpu, "comparing", comparing, &f->comparing, error);
}

static bool create_sets(Gpu *gpu, Froxels *f, const Stage *stage, Error *error) {
    const VkDescriptorType in = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                           out = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
    const VkDescriptorType types[] = {in, in, in, in, in, in, out, out, out};
    if (!gpu_sets_create(gpu, &f->pool, "froxels", types, COUNT_OF(types),
                         VK_SHADER_STAGE_COMPUTE_BIT, 2, error))
        return false;
    for (int i = 0; i < 2; i++) {
        const GpuBinding bindings[] = {{NULL, &stage->color, f->nearest},
                                       {NULL, &stage->position, f->nearest},
                                       {NULL, &stage->shadow_map, f->comparing},
                                       {NULL, &f->lit[1 - i], f->linear},
                                       {NULL, &f->lit[i], f->linear},
                                       {NULL, &f->summed, f->linear},
                                       {NULL, &stage->output},
                                       {NULL, &f->lit[i]},
                                       {NULL, &f->summed}};
        if (!gpu_set_allocate(gpu, &f->pool, "froxels", &f->sets[i], error))
            return false;
        gpu_set_write(gpu, &f->pool, f->sets[i], bindings);
    }
    return true;
}

bool froxels_create(Gpu *gpu, Froxels *f, const Stage *stage, uint32_t pixels, uint32_t slices,
                    Error *error) {
    *f = (Froxels){{groups(stage->size.width, pixels), groups(stage->size.height, pixels), slices}};
    return create_cells(gpu, &f->lit[0], f->cells, error) &&
           create_cells(gpu, &f->lit[1], f->cells, error) &&
           create_cells(gpu, &f->summed, f->cells, error) && create_samplers(gpu, f, error) &&
           create_sets(gpu, f, stage, error) &&
           gpu_layout_create(gpu, "froxels", &f->pool.layout, 1, VK_SHADER_STAGE_COMPUTE_BIT,
                             sizeof(Push), &f->layout, error) &&
           gpu_compute_pipeline(gpu, "light", GPU_SHADER(froxels_light_spirv), f->layout, NULL,
                                &f->light, error) &&
           gpu_compute_pipeline(gpu, "sum", GPU_SHADER(froxels_sum_spirv), f->layout, NULL, &f->sum,
                                error) &&
           gpu_compute_pipeline(gpu, "read", GPU_SHADER(froxels_read_spirv), f->layout, NULL,
                                &f->read, error);
}

void froxels_destroy(Gpu *gpu, Froxels *f) {
    vkDestroyPipeline(gpu->device, f->light, NULL);
    vkDestroyPipeline(gpu->device, f->sum, NULL);
    vkDestroyPipeline(gpu->device, f->read, NULL);
    vkDestroyPipelineLayout(gpu->device, f->layout, NULL);
    gpu_sets_destroy(gpu, &f->pool);
    vkDestroySampler(gpu->device, f->nearest, NULL);
    vkDestroySampler(gpu->device, f->linear, NULL);
    vkDestroySampler(gpu->device, f->comparing, NULL);
    gpu_image_destroy(gpu, &f->lit[0]);
    gpu_image_destroy(gpu, &f->lit[1]);
    gpu_image_destroy(gpu, &f->summed);
}

static void dispatch(VkCommandBuffer commands, VkPipeline pipeline, VkExtent3D size,
                     VkExtent3D group) {
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vkCmdDispatch(commands, groups(size.width, group.width), groups(size.height, group.height),
                  groups(size.depth, group.depth));
}

void froxels_record(Froxels *f, VkCommandBuffer commands, const Stage *stage, Light light,
                    uint32_t frame) {
    static const double r3_steps[3] = {0.8191725, 0.6710436, 0.5497005};
    Push push = {.history_weight = frame ? HISTORY_WEIGHT : 0,
                 .sun_irradiance = light == LIGHT_SUN ? (float)SUN_IRRADIANCE : 0,
                 .cells = f->cells,
                 .lamp_count = light == LIGHT_LAMPS ? LAMP_COUNT : 0};
    memcpy(push.to_shadow, stage->to_shadow, sizeof push.to_shadow);
    vec3_to_floats(stage->to_sun, push.to_sun);
    for (int i = 0; i < 3; i++)
        push.jitter[i] = (float)fmod(0.5 + frame * r3_steps[i], 1);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, f->layout, 0, 1,
                            &f->sets[frame % 2], 0, NULL);
    vkCmdPushConstants(commands, f->layout, VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof push, &push);

    GpuImage *lit = &f->lit[frame % 2], *history = &f->lit[1 - frame % 2];
    gpu_image_use(commands, history, GPU_USE_SAMPLED);
    gpu_image_overwrite(commands, lit, GPU_USE_STORAGE);
    dispatch(commands, f->light, f->cells, (VkExtent3D){4, 4, 4});
    gpu_image_use(commands, lit, GPU_USE_SAMPLED);
    gpu_image_overwrite(commands, &f->summed, GPU_USE_STORAGE);
    dispatch(commands, f->sum, (VkExtent3D){f->cells.width, f->cells.height, 1},
             (VkExtent3D){8, 8, 1});
    gpu_image_use(commands, &f->summed, GPU_USE_SAMPLED);
    dispatch(commands, f->read, (VkExtent3D){stage->size.width, stage->size.height, 1},
             (VkExtent3D){8, 8, 1});
}
