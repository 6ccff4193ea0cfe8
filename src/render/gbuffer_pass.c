// Opaque surfaces write their position, normal and material.
#include "render/state.h"

bool gbuffer_pass(Drawing *d, Error *error) {
    Renderer *r = d->renderer;
    const Scene *scene = r->scene.source;
    size_t count = draw_list_build(d, LIST_OPAQUE, &d->projection);
    VkImageView emission =
        d->features & HAS_EMISSION ? target(r, TARGET_EMISSION)->view : VK_NULL_HANDLE;
    gpu_begin_rendering(d->commands,
                        &(GpuRendering){.size = r->targets.size,
                                        .targets = {target(r, TARGET_POSITION)->view,
                                                    target(r, TARGET_NORMAL)->view,
                                                    target(r, TARGET_BASE_COLOR)->view, emission},
                                        .load = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                        .depth = target(r, TARGET_DEPTH)->view});
    draw_list_begin(d, &d->projection);
    RenderStats *stats = &d->slot->stats;
    bool ok = true;
    for (const Batch *batch = r->scene.batches; ok && count--; batch++) {
        const Primitive *primitive = &scene->primitives[batch->primitive];
        const PipelineKey key = {PROGRAM_GBUFFER,
                                 r->scene.meshes.items[batch->primitive].features |
                                     (d->features & (HAS_EMISSION | IS_ORTHOGRAPHIC))};
        bool both = scene->materials[primitive->material].double_sided;
        ok = draw_batch(d, batch, &key, both ? VK_CULL_MODE_NONE : VK_CULL_MODE_BACK_BIT, error);
        stats->draws++;
        stats->instances += batch->count;
        if (primitive->topology == TOPOLOGY_TRIANGLES)
            stats->triangles += (size_t)batch->count * (primitive->index_count / 3);
    }
    vkCmdEndRendering(d->commands);
    return ok;
}
