// The renderer's life, and the frames in flight.
#include "base/memory.h"
#include "render/state.h"

#include <stdlib.h>

Renderer *renderer_create(Gpu *gpu, const RendererDesc *desc, Error *error) {
    Renderer *r = memory_new(1, sizeof *r, error);
    if (!r)
        return NULL;
    *r = (Renderer){.gpu = gpu, .desc = *desc, .targets = targets_for(gpu, desc->full_precision)};
    r->fog_desc = fog_pass_desc(gpu, r->targets.light_format, FRAMES_IN_FLIGHT * MAX_SIDES);
    r->fog_desc.shaders = brume_shaders_with_source();
    BrumeError cause;
    bool ok = fog_check(brume_pass_create(&r->fog_desc, &r->fog, &cause), &cause, error) &&
              bindings_create(gpu, &r->bindings, brume_pass_surface_layout(r->fog), error);
    for (uint32_t i = 0; ok && i < FRAMES_IN_FLIGHT; i++)
        ok = slot_create(gpu, &r->slots[i], i, &r->bindings.frame_sets, &r->bindings.filter_sets,
                         error);
    if (ok)
        return r;
    renderer_destroy(r);
    return NULL;
}

static void shadows_destroy(Renderer *r) {
    sun_shadows_destroy(r->gpu, &r->sun_shadows);
    lamp_shadows_destroy(r->gpu, &r->lamp_shadows);
    sky_shadows_destroy(r->gpu, &r->sky_shadows);
}

void renderer_destroy(Renderer *r) {
    if (!r)
        return;
    Gpu *gpu = r->gpu;
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++)
        slot_destroy(gpu, &r->slots[i]);
    pipelines_destroy(gpu, &r->pipelines);
    bindings_destroy(gpu, &r->bindings);
    brume_pass_destroy(r->fog);
    device_scene_destroy(gpu, &r->scene);
    panorama_destroy(gpu, &r->panorama);
    shadows_destroy(r);
    targets_destroy(gpu, &r->targets);
    free(r);
}

bool renderer_set_scene(Renderer *r, const Scene *source, Error *error) {
    DeviceScene scene = {0};
    bool ok = renderer_wait(r, error) &&
              device_scene_create(r->gpu, &scene, source, &r->bindings.blank, error);
    device_scene_destroy(r->gpu, ok ? &r->scene : &scene);
    if (ok) {
        r->scene = scene;
        shadows_destroy(r);
    }
    return ok;
}

const SkyLight *renderer_sky_light(const Renderer *r) {
    return r->panorama.sharp.handle ? &r->panorama.light : NULL;
}

bool renderer_set_panorama(Renderer *r, const Image *image, Error *error) {
    Panorama panorama = {0};
    if (!renderer_wait(r, error) || (image && !panorama_create(r->gpu, &panorama, image, error)))
        return false;
    panorama_destroy(r->gpu, &r->panorama);
    r->panorama = panorama;
    return true;
}

bool renderer_set_size(Renderer *r, VkExtent2D size, Error *error) {
    if (size.width == r->targets.size.width && size.height == r->targets.size.height)
        return true;
    Targets targets = targets_for(r->gpu, r->desc.full_precision);
    targets.size = size;
    bool ok = renderer_wait(r, error) &&
              targets_require(r->gpu, &targets, TARGET_DEPTH, TARGET_BASE_COLOR, error) &&
              targets_require(r->gpu, &targets, TARGET_FOGGED, TARGET_LIT, error);
    BrumeError cause;
    ok = ok && fog_check(brume_pass_resize(r->fog, size, &cause), &cause, error);
    targets_destroy(r->gpu, ok ? &r->targets : &targets);
    if (ok) {
        r->targets = targets;
        r->has_image = false;
    }
    return ok;
}

bool renderer_begin(Renderer *r, VkCommandBuffer *commands, uint32_t *index, Error *error) {
    r->slot = (r->slot + 1) % FRAMES_IN_FLIGHT;
    Slot *slot = &r->slots[r->slot];
    if (!slot_finish(r->gpu, slot, &r->stats, error) ||
        !gpu_commands_begin(r->gpu, &slot->commands, error))
        return false;
    slot->stats = (RenderStats){.size = r->targets.size};
    slot->has_stats = false;
    *commands = slot->commands.buffer;
    *index = r->slot;
    return true;
}

bool renderer_submit(Renderer *r, VkSemaphore wait, VkSemaphore signal, Error *error) {
    return gpu_commands_submit(r->gpu, &r->slots[r->slot].commands, wait, signal, error);
}

bool renderer_wait(Renderer *r, Error *error) {
    for (uint32_t age = 1; age <= FRAMES_IN_FLIGHT; age++)
        if (!slot_finish(r->gpu, &r->slots[(r->slot + age) % FRAMES_IN_FLIGHT], &r->stats, error))
            return false;
    return true;
}

bool renderer_poll(Renderer *r, Error *error) {
    for (uint32_t age = 1; age <= FRAMES_IN_FLIGHT; age++) {
        Slot *slot = &r->slots[(r->slot + age) % FRAMES_IN_FLIGHT];
        if (!gpu_commands_are_done(r->gpu, &slot->commands))
            break;
        if (!slot_finish(r->gpu, slot, &r->stats, error))
            return false;
    }
    return true;
}

RenderStats renderer_stats(const Renderer *r) {
    return r->stats;
}

FogInputs renderer_fog_inputs(Renderer *r) {
    return (FogInputs){target(&r->targets, TARGET_LIT), target(&r->targets, TARGET_POSITION),
                       r->sun_shadows.for_fog, r->lamp_shadows.for_fog};
}
