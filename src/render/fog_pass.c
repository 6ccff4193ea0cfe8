#include "render/fog_pass.h"

#include "render/draw_list.h"
#include "render/fog_library.h"
#include "render/sky_light.h"
#include "render/slot.h"
#include "render/targets.h"

#include <string.h>

static uint32_t fog_slot(const Drawing *d, uint32_t side) {
    return d->slot->index * MAX_SIDES + side;
}

typedef struct DryFog {
    BrumeLayer layers[BRUME_MAX_LAYERS];
    BrumeVolume volumes[BRUME_MAX_VOLUMES];
} DryFog;

static void drop_droplets(BrumeFrame *frame, DryFog *room) {
    for (size_t i = 0; i < frame->layer_count; i++) {
        room->layers[i] = frame->layers[i];
        room->layers[i].droplets = 0;
    }
    for (size_t i = 0; i < frame->volume_count; i++) {
        room->volumes[i] = frame->volumes[i];
        room->volumes[i].droplets = 0;
    }
    frame->layers = room->layers;
    frame->volumes = room->volumes;
}

bool fog_update(Drawing *d, FogShadows shadows, Error *error) {
    for (uint32_t i = 0; i < d->side_count; i++) {
        Side *side = &d->sides[i];
        BrumeFrame frame = fog_frame(d->frame, side->fog);
        DryFog dry;
        if (side->fog->lacks_droplets)
            drop_droplets(&frame, &dry);
        FogScattering scattering;
        frame.scattering = fog_scattering(d->frame, side->fog, &scattering);
        frame.slot = fog_slot(d, i);
        frame.sample_index = d->sample;
        frame.negligible_irradiance = d->negligible_irradiance;
        frame.lamp_shadows = shadows.lamps->view ? shadows.lamps : NULL;
        frame.sky_shadows = shadows.sky->view ? shadows.sky : NULL;
        if (d->frame->shafts && shadows.sun->view)
            frame.shadow_map = shadows.sun;
        side->binding.struct_size = side->lighting.struct_size = sizeof side->binding;
        BrumeError cause;
        if (!fog_check(brume_pass_update(d->fog_pass, d->commands, &frame, &cause), &cause,
                       error) ||
            !fog_check(brume_pass_surface_binding(d->fog_pass, frame.slot, &side->binding, &cause),
                       &cause, error) ||
            !fog_check(
                brume_pass_lighting_binding(d->fog_pass, frame.slot, &side->lighting, &cause),
                &cause, error))
            return false;
    }
    return true;
}

// A frame of many bands runs out of marks, and the rest of its fog then counts as PASS_FOG.
static void mark_dispatch(void *drawing, VkCommandBuffer commands, const char *name) {
    const Drawing *d = drawing;
    (void)commands;
    for (Pass pass = PASS_FOG_TILES; pass <= PASS_FOG_SLICES; pass++)
        if (strcmp(name, pass_name(pass)) == 0 && d->slot->timer.used + PASS_COUNT < MAX_MARKS)
            slot_mark_time(d->slot, pass);
}

static BrumeImages images_of(Drawing *d, uint32_t side) {
    BrumeImages images = {.struct_size = sizeof images,
                          .slot = fog_slot(d, side),
                          .size = d->targets->size,
                          .color = target(d->targets, TARGET_LIT)->view,
                          .position = target(d->targets, TARGET_POSITION)->view,
                          .output = target(d->targets, TARGET_FOGGED)->view,
                          .after_dispatch = mark_dispatch,
                          .context = d};
    if (d->keeps_fog_aovs) {
        images.transmittance = target(d->targets, TARGET_TRANSMITTANCE)->view;
        images.inscatter = target(d->targets, TARGET_INSCATTER)->view;
    }
    return images;
}

// Both sides have the same lamps.
bool fog_cull_lamps(Drawing *d, Error *error) {
    const BrumeImages images = images_of(d, 0);
    BrumeError cause;
    slot_mark_time(d->slot, PASS_LIGHTING);
    return fog_check(brume_pass_cull(d->fog_pass, d->commands, &images, &cause), &cause, error);
}

bool fog_spread(Drawing *d, Target color, Target position, Error *error) {
    bool ok = true;
    for (uint32_t side = 0; ok && side < d->side_count; side++) {
        BrumeImages images = {sizeof images, fog_slot(d, side), d->targets->size,
                              .color = target(d->targets, color)->view,
                              .position = target(d->targets, position)->view};
        fog_set_projection(&images, &d->projection);
        BrumeError cause;
        ok = fog_check(brume_pass_spread(d->fog_pass, d->commands, &images, &cause), &cause, error);
    }
    return ok;
}

bool fog_pass(Drawing *d, uint32_t side, Error *error) {
    BrumeImages images = images_of(d, side);
    images.area = d->sides[side].area;
    // There is one set of slices, so a second side's blended surfaces take their own samples.
    if (side == 0 && d->frame->show == SHOW_IMAGE) {
        BlendedBounds blended = draw_list_blended_bounds(d);
        images.blended_area = blended.area;
        images.blended_near = (float)blended.near;
        images.blended_far = (float)blended.far;
    }
    BrumeError cause;
    return fog_check(brume_pass_record(d->fog_pass, d->commands, &images, &cause), &cause, error);
}
