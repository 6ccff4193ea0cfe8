// The sun's depth maps. A cascade is drawn again only when it, the sun or the scene has moved.
#include "render/state.h"

bool shadows_require(Renderer *r, Error *error) {
    Shadows *shadows = &r->shadows;
    if (shadows->map.handle)
        return true;
    const GpuImageDesc desc = {.name = "shadow map",
                               .format = r->targets.depth_format,
                               .size = {SHADOW_MAP_SIZE, SHADOW_MAP_SIZE},
                               .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT |
                                        VK_IMAGE_USAGE_SAMPLED_BIT,
                               .layers = SHADOW_CASCADES};
    bool ok = gpu_image_create(r->gpu, &shadows->map, &desc, error);
    for (uint32_t i = 0; ok && i < SHADOW_CASCADES; i++)
        ok = gpu_image_layer_view(r->gpu, &shadows->map, i, "cascade", &shadows->layers[i], error);
    if (!ok)
        shadows_destroy(r);
    return ok;
}

void shadows_destroy(Renderer *r) {
    for (uint32_t i = 0; i < SHADOW_CASCADES; i++)
        vkDestroyImageView(r->gpu->device, r->shadows.layers[i], NULL);
    gpu_image_destroy(r->gpu, &r->shadows.map);
    r->shadows = (Shadows){0};
}

static bool is_current(const Drawing *d, uint32_t cascade) {
    const Renderer *r = d->renderer;
    return r->shadows.drawn_pose == r->scene.source->pose_serial &&
           cascade_same(&r->shadows.drawn, &d->cascades, cascade);
}

bool shadows_are_current(const Drawing *d) {
    for (uint32_t i = 0; i < d->cascades.count; i++)
        if (!is_current(d, i))
            return false;
    return true;
}

static bool draw_cascade(Drawing *d, uint32_t cascade, Error *error) {
    Renderer *r = d->renderer;
    Projection projection = cascade_projection(&d->cascades, cascade, d->frame->camera.eye);
    draw_list_build(d, LIST_CASTERS, &projection);
    gpu_begin_rendering(d->commands, &(GpuRendering){.size = r->shadows.map.size,
                                                     .depth = r->shadows.layers[cascade],
                                                     .depth_use = GPU_DEPTH_CLEAR,
                                                     .depth_clear = 1});
    draw_list_begin(d, &projection);
    const uint32_t alpha = IS_MASKED | 1u << TEXTURE_BASE_COLOR | HAS_SECOND_UVS | HAS_COLORS;
    bool ok = true;
    for (size_t i = 0; ok && i < d->batch_count; i++) {
        const Batch *batch = &r->scene.batches[i];
        uint32_t features = r->scene.meshes.items[batch->primitive].features;
        const PipelineKey key = {PROGRAM_SHADOW, features & IS_MASKED ? features & alpha : 0};
        // Both faces, so that a wall with no back still stops the sun.
        ok = draw_batch(d, batch, &key, VK_CULL_MODE_NONE, error);
    }
    vkCmdEndRendering(d->commands);
    return ok;
}

bool shadow_pass(Drawing *d, Error *error) {
    Shadows *shadows = &d->renderer->shadows;
    bool ok = true;
    for (uint32_t i = 0; ok && i < d->cascades.count; i++)
        ok = is_current(d, i) || draw_cascade(d, i, error);
    shadows->drawn = ok ? d->cascades : (CascadePlan){0};
    shadows->drawn_pose = d->renderer->scene.source->pose_serial;
    return ok;
}
