#include "render/gbuffer_pass.h"

#include "render/draw_list.h"
#include "render/slot.h"
#include "render/targets.h"

static VkCullModeFlags culled_faces(const Scene *scene, const Batch *batch) {
    const Material *material = &scene->materials[scene->primitives[batch->primitive].material];
    return material->double_sided ? VK_CULL_MODE_NONE : VK_CULL_MODE_BACK_BIT;
}

bool occluder_pass(Drawing *d, Error *error) {
    draw_list_use(d, &d->scene->opaque);
    gpu_begin_rendering(d->commands,
                        &(GpuRendering){.size = d->targets->size,
                                        .depth = target(d->targets, TARGET_DEPTH)->view,
                                        .depth_use = GPU_DEPTH_CLEAR});
    draw_list_begin(d, &d->projection, 0);
    bool ok = true;
    for (size_t i = 0; ok && i < d->batch_count; i++) {
        const Batch *batch = &d->scene->batches[i];
        if (batch->large_count && d->scene->meshes.items[batch->primitive].occluders.count)
            ok = draw_batch(d, batch, &(PipelineKey){PROGRAM_OCCLUDERS},
                            culled_faces(d->scene->source, batch), error);
    }
    vkCmdEndRendering(d->commands);
    return ok;
}

static void begin_gbuffer(const Drawing *d) {
    // A clear is nearly free on a GPU, and makes a capture easier to read.
    bool clears =
        d->is_gbuffer_read || d->gpu->properties.deviceType != VK_PHYSICAL_DEVICE_TYPE_CPU;
    GpuRendering rendering = {.size = d->targets->size,
                              .targets = {target(d->targets, TARGET_POSITION)->view,
                                          target(d->targets, TARGET_NORMAL)->view,
                                          target(d->targets, TARGET_BASE_COLOR)->view},
                              .load = clears ? VK_ATTACHMENT_LOAD_OP_CLEAR
                                             : VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                              .depth = target(d->targets, TARGET_DEPTH)->view,
                              .depth_use = GPU_DEPTH_KEEP};
    if (d->features & HAS_EMISSION)
        rendering.targets[3] = target(d->targets, TARGET_EMISSION)->view;
    gpu_begin_rendering(d->commands, &rendering);
}

// Draws the list that occluder_pass set up.
bool gbuffer_pass(Drawing *d, Error *error) {
    const DeviceScene *scene = d->scene;
    RenderStats *stats = &d->slot->stats;
    // An unlit surface would put its colour where the normal is looked for.
    const uint32_t ignored = d->frame->show == SHOW_NORMAL ? IS_UNLIT : 0;
    begin_gbuffer(d);
    bool ok = true;
    for (size_t i = 0; ok && i < d->batch_count; i++) {
        const Batch *batch = &scene->batches[i];
        const Primitive *primitive = &scene->source->primitives[batch->primitive];
        const PipelineKey key = {
            PROGRAM_GBUFFER, (scene->meshes.items[batch->primitive].features & ~ignored) |
                                 (d->features & (HAS_EMISSION | HAS_WIDE_LIGHT | IS_ORTHOGRAPHIC))};
        ok = draw_batch(d, batch, &key, culled_faces(scene->source, batch), error);
        stats->draws++;
        stats->instances += batch->count;
        if (primitive->topology == TOPOLOGY_TRIANGLES)
            stats->triangles += (size_t)batch->count * (primitive->index_count / 3);
    }
    vkCmdEndRendering(d->commands);
    return ok;
}
