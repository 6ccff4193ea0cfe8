#include "render/blended_pass.h"

#include "render/bindings.h"
#include "render/draw_list.h"
#include "render/slot.h"
#include "render/targets.h"

static bool draw_faces(Drawing *d, const Batch *batch, PipelineKey key, const Material *material,
                       VkCullModeFlags culled, Error *error) {
    if (material->transmission <= 0)
        return draw_batch(d, batch, &key, culled, error);
    // Coloured glass needs a factor for each channel, which one blend cannot give on every device.
    PipelineKey tint = key;
    tint.features |= DRAWS_TINT;
    key.features |= DRAWS_GLASS;
    return draw_batch(d, batch, &tint, culled, error) && draw_batch(d, batch, &key, culled, error);
}

static bool draw_instance(Drawing *d, const Batch *batch, PipelineKey key, Error *error) {
    const DeviceScene *scene = d->scene;
    const Primitive *primitive = &scene->source->primitives[batch->primitive];
    const Material *material = &scene->source->materials[primitive->material];
    key.features |= scene->meshes.items[batch->primitive].features;
    // Back faces first, which puts a convex shape in order.
    bool has_back = material->double_sided && primitive->topology == TOPOLOGY_TRIANGLES;
    return (!has_back || draw_faces(d, batch, key, material, VK_CULL_MODE_FRONT_BIT, error)) &&
           draw_faces(d, batch, key, material, VK_CULL_MODE_BACK_BIT, error);
}

bool blended_pass(Drawing *d, Error *error) {
    draw_list_use(d, &d->scene->blended);
    gpu_begin_rendering(d->commands,
                        &(GpuRendering){.size = d->targets->size,
                                        .targets = {target(d->targets, TARGET_FOGGED)->view},
                                        .depth = target(d->targets, TARGET_DEPTH)->view,
                                        .depth_use = GPU_DEPTH_TEST});
    draw_list_begin(d, &d->projection, 0);
    bool ok = true;
    for (uint32_t side = 0; side < d->side_count; side++) {
        PipelineKey key = bind_side(d, PROGRAM_BLENDED, &d->sides[side]);
        for (size_t i = 0; ok && i < d->batch_count; i++)
            ok = draw_instance(d, &d->scene->batches[i], key, error);
    }
    vkCmdEndRendering(d->commands);
    return ok;
}

bool blended_surfaces_glow(const Drawing *d) {
    return d->frame->fog.glow && d->scene->has_blended_emission &&
           gpu_format_supports(d->gpu, d->targets->lit_format,
                               VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT);
}

static bool draw_glowing(Drawing *d, Program program, Target to, Error *error) {
    const DeviceScene *scene = d->scene;
    gpu_begin_rendering(d->commands,
                        &(GpuRendering){.size = d->targets->size,
                                        .targets = {target(d->targets, to)->view},
                                        .depth = target(d->targets, TARGET_DEPTH)->view,
                                        .depth_use = GPU_DEPTH_TEST});
    draw_list_begin(d, &d->projection, 0);
    bind_scene_set(d, SET_FRAME, d->slot->frame_set);
    bool ok = true;
    for (size_t i = 0; ok && i < d->batch_count; i++) {
        const Batch *batch = &scene->batches[i];
        const Material *material =
            &scene->source->materials[scene->source->primitives[batch->primitive].material];
        const uint32_t own = scene->meshes.items[batch->primitive].features;
        const PipelineKey key = {program, own | (d->features & (IS_ORTHOGRAPHIC | HAS_WIDE_LIGHT))};
        if (own & IS_UNLIT || vec3_max(vec3_from_floats(material->emissive)) > 0)
            ok = draw_batch(d, batch, &key,
                            material->double_sided ? VK_CULL_MODE_NONE : VK_CULL_MODE_BACK_BIT,
                            error);
    }
    vkCmdEndRendering(d->commands);
    return ok;
}

bool glowing_pass(Drawing *d, Error *error) {
    const uint32_t first_instance = d->instances_used;
    draw_list_use(d, &d->scene->blended);
    bool ok = draw_glowing(d, PROGRAM_GLOWING, TARGET_GLOWING, error) &&
              draw_glowing(d, PROGRAM_GLOWING_POSITION, TARGET_GLOWING_POSITION, error);
    d->instances_used = first_instance; // the blended pass writes the same ones there
    return ok;
}
