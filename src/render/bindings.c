#include "render/bindings.h"

#include "base/memory.h"
#include "gpu/transfer.h"
#include "render/materials.h"
#include "render/slot.h"
#include "render/targets.h"

// The set of shaders/render/view.glsl. Images share the samplers, of which a Mac has 16 a stage.
static const VkDescriptorType frame_types[] = {
    [BINDING_VIEW] = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
    [BINDING_POSITION] = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
    [BINDING_NORMAL] = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
    [BINDING_BASE_COLOR] = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
    [BINDING_EMISSION] = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
    [BINDING_SHADOW_MAP] = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
    [BINDING_TINT] = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
    [BINDING_PANORAMA] = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
    [BINDING_BLURRED_PANORAMA] = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
    [BINDING_SHADOW_SAMPLER] = VK_DESCRIPTOR_TYPE_SAMPLER,
    [BINDING_TINT_SAMPLER] = VK_DESCRIPTOR_TYPE_SAMPLER,
    [BINDING_PANORAMA_SAMPLER] = VK_DESCRIPTOR_TYPE_SAMPLER,
    [BINDING_SKY_JOINED] = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
    [BINDING_SKY_CELLS] = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
};

static bool create_samplers(Gpu *gpu, Bindings *b, Error *error) {
    const VkSamplerCreateInfo tint = {.magFilter = VK_FILTER_LINEAR,
                                      .minFilter = VK_FILTER_LINEAR,
                                      .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                      .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE};
    VkSamplerCreateInfo panorama = tint, shadow = tint;
    panorama.mipmapMode = VK_SAMPLER_MIPMAP_MODE_LINEAR;
    panorama.addressModeU = VK_SAMPLER_ADDRESS_MODE_REPEAT;
    panorama.maxLod = VK_LOD_CLAMP_NONE;
    shadow.compareEnable = VK_TRUE;
    shadow.compareOp = VK_COMPARE_OP_LESS_OR_EQUAL;
    return gpu_sampler_create(gpu, "panorama", panorama, &b->panorama_sampler, error) &&
           gpu_sampler_create(gpu, "tint", tint, &b->tint_sampler, error) &&
           gpu_sampler_create(gpu, "shadow", shadow, &b->shadow_sampler, error);
}

static bool create_blanks(Gpu *gpu, Bindings *b, Error *error) {
    const VkImageUsageFlags usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    const GpuImageDesc color = {"blank", VK_FORMAT_R8G8B8A8_UNORM, {1, 1}, usage};
    const GpuImageDesc depth = {"blank shadows", VK_FORMAT_D16_UNORM, {1, 1}, usage, .layers = 1};
    const GpuImageDesc tint = {"blank tint", TINT_FORMAT, {1, 1}, usage, .layers = 1};
    const uint32_t ones = UINT32_MAX;
    return gpu_image_create(gpu, &b->blank, &color, error) &&
           gpu_upload_image(gpu, &b->blank, &ones, 4, GPU_USE_SAMPLED, error) &&
           gpu_image_create(gpu, &b->blank_tint, &tint, error) &&
           gpu_upload_image(gpu, &b->blank_tint, &ones, 4, GPU_USE_SAMPLED, error) &&
           gpu_image_create(gpu, &b->blank_shadows, &depth, error) &&
           gpu_upload_image(gpu, &b->blank_shadows, &ones, 2, GPU_USE_SAMPLED, error);
}

static bool create_layouts(Gpu *gpu, Bindings *b, VkDescriptorSetLayout fog_layout, Error *error) {
    const VkDescriptorType filter[] = {VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
                                       VK_DESCRIPTOR_TYPE_STORAGE_IMAGE};
    const VkShaderStageFlags drawing = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT;
    const VkShaderStageFlags filtering = VK_SHADER_STAGE_FRAGMENT_BIT | VK_SHADER_STAGE_COMPUTE_BIT;
    if (!gpu_sets_create(gpu, &b->frame_sets, "frame", frame_types, COUNT_OF(frame_types), drawing,
                         FRAMES_IN_FLIGHT, error) ||
        !gpu_sets_create(gpu, &b->filter_sets, "filter", filter, COUNT_OF(filter), filtering,
                         FRAMES_IN_FLIGHT * FILTER_COUNT, error) ||
        !material_sets_create(gpu, &b->material_layout, 1, error))
        return false;
    const VkDescriptorSetLayout scene[] = {b->frame_sets.layout, b->material_layout.layout,
                                           fog_layout};
    return gpu_layout_create(gpu, "scene", scene, COUNT_OF(scene), drawing, sizeof(MeshPush),
                             &b->scene_layout, error) &&
           gpu_layout_create(gpu, "filter", &b->filter_sets.layout, 1, filtering, 4 * sizeof(float),
                             &b->filter_layout, error);
}

bool bindings_create(Gpu *gpu, Bindings *b, VkDescriptorSetLayout fog_layout, Error *error) {
    *b = (Bindings){0};
    return create_samplers(gpu, b, error) && create_blanks(gpu, b, error) &&
           create_layouts(gpu, b, fog_layout, error);
}

void bindings_destroy(Gpu *gpu, Bindings *b) {
    vkDestroyPipelineLayout(gpu->device, b->scene_layout, NULL);
    vkDestroyPipelineLayout(gpu->device, b->filter_layout, NULL);
    gpu_sets_destroy(gpu, &b->frame_sets);
    gpu_sets_destroy(gpu, &b->filter_sets);
    gpu_sets_destroy(gpu, &b->material_layout);
    vkDestroySampler(gpu->device, b->panorama_sampler, NULL);
    vkDestroySampler(gpu->device, b->shadow_sampler, NULL);
    vkDestroySampler(gpu->device, b->tint_sampler, NULL);
    gpu_image_destroy(gpu, &b->blank);
    gpu_image_destroy(gpu, &b->blank_shadows);
    gpu_image_destroy(gpu, &b->blank_tint);
}

void write_frame_set(const Drawing *d, const LightImages *images) {
    const Bindings *b = d->bindings;
    const uint32_t has = d->features;
    const GpuBinding written[] = {
        [BINDING_VIEW].buffer = &d->slot->view,
        [BINDING_POSITION].image = target(d->targets, TARGET_POSITION),
        [BINDING_NORMAL].image = target(d->targets, TARGET_NORMAL),
        [BINDING_BASE_COLOR].image = target(d->targets, TARGET_BASE_COLOR),
        [BINDING_EMISSION].image =
            has & HAS_EMISSION ? target(d->targets, TARGET_EMISSION) : &b->blank,
        [BINDING_SHADOW_MAP].image = has & HAS_SHADOWS ? images->shadow_map : &b->blank_shadows,
        [BINDING_TINT].image = has & HAS_SUN_TINT ? images->tint : &b->blank_tint,
        [BINDING_PANORAMA].image = has & HAS_PANORAMA ? images->panorama : &b->blank,
        [BINDING_BLURRED_PANORAMA].image =
            has & HAS_PANORAMA ? images->blurred_panorama : &b->blank,
        [BINDING_SHADOW_SAMPLER].sampler = b->shadow_sampler,
        [BINDING_TINT_SAMPLER].sampler = b->tint_sampler,
        [BINDING_PANORAMA_SAMPLER].sampler = b->panorama_sampler,
        [BINDING_SKY_JOINED].image =
            d->has_sky_shadows ? target(d->targets, TARGET_SKY_JOINED) : &b->blank,
        [BINDING_SKY_CELLS].image =
            d->has_sky_shadows ? target(d->targets, TARGET_SKY_CELLS) : &b->blank,
    };
    gpu_set_write(d->gpu, &b->frame_sets, d->slot->frame_set, written);
}

void bind_scene_set(const Drawing *d, uint32_t index, VkDescriptorSet set) {
    vkCmdBindDescriptorSets(d->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, d->bindings->scene_layout,
                            index, 1, &set, 0, NULL);
}

void bind_filter(const Drawing *d, VkPipelineBindPoint point, int filter, const GpuImage *source,
                 const GpuImage *mean, const float push[4]) {
    VkDescriptorSet set = d->slot->filter_sets[filter];
    gpu_set_write(d->gpu, &d->bindings->filter_sets, set,
                  (GpuBinding[]){{.image = source}, {.image = mean}});
    vkCmdBindDescriptorSets(d->commands, point, d->bindings->filter_layout, 0, 1, &set, 0, NULL);
    vkCmdPushConstants(d->commands, d->bindings->filter_layout,
                       VK_SHADER_STAGE_FRAGMENT_BIT | VK_SHADER_STAGE_COMPUTE_BIT, 0,
                       4 * sizeof(float), push);
}

void push_to_scene(const Drawing *d, const void *constants, uint32_t size) {
    vkCmdPushConstants(d->commands, d->bindings->scene_layout,
                       VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT, 0, size,
                       constants);
}
