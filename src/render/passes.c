// A frame, top to bottom: the order of the passes, and the barriers between them.
#include "render/passes.h"

#include "render/accumulate_pass.h"
#include "render/bands.h"
#include "render/blended_pass.h"
#include "render/bulb_pass.h"
#include "render/fog_pass.h"
#include "render/gbuffer_pass.h"
#include "render/inspect_pass.h"
#include "render/lighting_pass.h"
#include "render/prepare.h"
#include "render/sky_cells_pass.h"
#include "render/state.h"
#include "render/tone_map_pass.h"

static void use(const Drawing *d, Target which, GpuUse next) {
    gpu_image_use(d->commands, target(d->targets, which), next);
}

static void overwrite(const Drawing *d, Target which, GpuUse next) {
    gpu_image_overwrite(d->commands, target(d->targets, which), next);
}

static bool labelled(Drawing *d, const char *label, bool (*pass)(Drawing *, Error *),
                     Error *error) {
    gpu_label_begin(d->gpu, d->commands, label);
    bool ok = pass(d, error);
    gpu_label_end(d->gpu, d->commands);
    return ok;
}

static bool draw_shadows(Renderer *r, Drawing *d, Error *error) {
    return sun_shadow_pass(d, &r->sun_shadows, error) &&
           lamp_shadow_pass(d, &r->lamp_shadows, error) &&
           sky_shadow_pass(d, &r->sky_shadows, error);
}

static bool draw_gbuffer(Drawing *d, Error *error) {
    overwrite(d, TARGET_DEPTH, GPU_USE_DEPTH_TARGET);
    if (!labelled(d, "Occluders", occluder_pass, error))
        return false;
    use(d, TARGET_DEPTH, GPU_USE_DEPTH_TARGET);
    for (Target which = TARGET_POSITION; which <= last_of_gbuffer(d->features); which++)
        overwrite(d, which, GPU_USE_COLOR_TARGET);
    return labelled(d, "G-buffer", gbuffer_pass, error);
}

static bool light_band(Drawing *d, Error *error) {
    use(d, TARGET_LIT, GPU_USE_COLOR_TARGET);
    return labelled(d, "Lighting", lighting_pass, error);
}

static bool update_fog(Renderer *r, Drawing *d, Error *error) {
    const FogShadows shadows = {&r->sun_shadows.for_fog, &r->lamp_shadows.for_fog,
                                &r->sky_shadows.for_fog};
    gpu_label_begin(d->gpu, d->commands, "Update fog");
    bool ok = fog_update(d, shadows, error);
    gpu_label_end(d->gpu, d->commands);
    return ok;
}

static bool draw_lighting(Renderer *r, Drawing *d, Error *error) {
    use(d, TARGET_DEPTH, GPU_USE_DEPTH_TEST);
    use(d, TARGET_POSITION, GPU_USE_COLOR_TARGET);
    overwrite(d, TARGET_LIT, GPU_USE_COLOR_TARGET);
    if (!labelled(d, "Sky", sky_pass, error) || !update_fog(r, d, error))
        return false;
    for (Target which = TARGET_POSITION; which <= last_of_gbuffer(d->features); which++)
        use(d, which, GPU_USE_SAMPLED);
    return (!d->has_sky_shadows ||
            labelled(d, "The sky's shadows: cells", sky_cells_pass, error)) &&
           fog_cull_lamps(d, error) && draw_in_bands(d, PASS_LIGHTING, light_band, error);
}

static bool draw_bulbs(Drawing *d, Error *error) {
    if (!has_bulbs(d))
        return true;
    use(d, TARGET_DEPTH, GPU_USE_DEPTH_TARGET);
    use(d, TARGET_POSITION, GPU_USE_COLOR_TARGET);
    use(d, TARGET_LIT, GPU_USE_COLOR_TARGET);
    bool ok = labelled(d, "Bulbs", bulb_pass, error);
    use(d, TARGET_DEPTH, GPU_USE_DEPTH_TEST);
    use(d, TARGET_POSITION, GPU_USE_SAMPLED);
    return ok;
}

static bool draw_glow(Drawing *d, Error *error) {
    Target sources[2] = {TARGET_LIT, TARGET_POSITION};
    if (blended_surfaces_glow(d)) {
        for (int i = 0; i < 2; i++) {
            gpu_copy_image(d->commands, target(d->targets, sources[i]),
                           target(d->targets, TARGET_GLOWING + i));
            sources[i] = TARGET_GLOWING + i;
            use(d, sources[i], GPU_USE_COLOR_TARGET);
        }
        use(d, TARGET_POSITION, GPU_USE_SAMPLED);
        if (!labelled(d, "Blended surfaces that shine", glowing_pass, error))
            return false;
    }
    for (int i = 0; i < 2; i++)
        use(d, sources[i], GPU_USE_SAMPLED);
    return fog_spread(d, sources[0], sources[1], error) && draw_bulbs(d, error);
}

static bool fog_band(Drawing *d, Error *error) {
    use(d, TARGET_LIT, GPU_USE_SAMPLED);
    for (uint32_t side = 0; side < d->side_count; side++) {
        // A later side or band must keep what the first one wrote.
        bool is_first = side == 0 && d->sides[0].area.offset.y == 0;
        void (*prepare)(const Drawing *, Target, GpuUse) = is_first ? overwrite : use;
        prepare(d, TARGET_FOGGED, GPU_USE_STORAGE);
        if (d->keeps_fog_aovs) {
            prepare(d, TARGET_TRANSMITTANCE, GPU_USE_STORAGE);
            prepare(d, TARGET_INSCATTER, GPU_USE_STORAGE);
        }
        if (!fog_pass(d, side, error))
            return false;
    }
    return true;
}

static bool blend_band(Drawing *d, Error *error) {
    use(d, TARGET_FOGGED, GPU_USE_COLOR_TARGET);
    return labelled(d, "Blended surfaces", blended_pass, error);
}

static bool draw_inspected(Drawing *d, Error *error) {
    static const Target sources[] = {
        [SHOW_POSITION] = TARGET_POSITION,           [SHOW_NORMAL] = TARGET_NORMAL,
        [SHOW_BASE_COLOR] = TARGET_BASE_COLOR,       [SHOW_OPTICAL_DEPTH] = TARGET_TRANSMITTANCE,
        [SHOW_TRANSMITTANCE] = TARGET_TRANSMITTANCE, [SHOW_INSCATTER] = TARGET_INSCATTER};
    use(d, sources[d->frame->show], GPU_USE_SAMPLED);
    overwrite(d, TARGET_FOGGED, GPU_USE_COLOR_TARGET);
    return inspect_pass(d, target(d->targets, sources[d->frame->show]), error);
}

static bool draw_over_fog(Drawing *d, Error *error) {
    bool ok = true;
    if (d->frame->show != SHOW_IMAGE) {
        ok = labelled(d, "Inspect", draw_inspected, error);
    } else if (d->scene->has_blended_surfaces) {
        ok = draw_in_bands(d, PASS_BLENDED, blend_band, error);
    }
    if (ok && d->frame->shown_planes) {
        use(d, TARGET_FOGGED, GPU_USE_COLOR_TARGET);
        ok = labelled(d, "Planes", plane_pass, error);
    }
    return ok;
}

static bool add_to_means(Drawing *d, Aov last, Error *error) {
    bool ok = true;
    gpu_label_begin(d->gpu, d->commands, "Accumulate");
    for (int aov = AOV_COLOR; ok && aov <= (int)last; aov++) {
        use(d, TARGET_FOGGED + aov, GPU_USE_SAMPLED);
        use(d, TARGET_MEAN_FOGGED + aov, GPU_USE_STORAGE);
        ok = accumulate_pass(d, aov, error);
    }
    gpu_label_end(d->gpu, d->commands);
    return ok;
}

// Follows the recording of a pass, whose result it hands on.
static bool timed(const Drawing *d, Pass pass, bool ok) {
    if (ok)
        slot_mark_time(d->slot, pass);
    return ok;
}

static bool record(Renderer *r, Drawing *d, Error *error) {
    const Aov last_aov = r->desc.aovs ? AOV_INSCATTER : AOV_COLOR;
    gpu_timer_reset(d->commands, &d->slot->timer);
    gpu_timer_mark(d->commands, &d->slot->timer);
    return timed(d, PASS_SHADOWS, draw_shadows(r, d, error)) &&
           timed(d, PASS_GBUFFER, draw_gbuffer(d, error)) &&
           timed(d, PASS_LIGHTING, draw_lighting(r, d, error)) &&
           (!d->frame->fog.glow || timed(d, PASS_FOG_GLOW, draw_glow(d, error))) &&
           timed(d, PASS_FOG, draw_in_bands(d, PASS_FOG, fog_band, error)) &&
           timed(d, PASS_BLENDED, draw_over_fog(d, error)) &&
           timed(d, PASS_ACCUMULATE, d->sample_count == 1 || add_to_means(d, last_aov, error)) &&
           bands_finish(d, error);
}

bool renderer_draw(Renderer *r, const Frame *frame, uint32_t index, uint32_t count, Error *error) {
    Drawing d = drawing_of(r, frame, index, count);
    r->has_image = false;
    if (!drawing_prepare(r, &d, error) || !record(r, &d, error))
        return false;
    r->has_image = d.slot->has_stats = true;
    r->has_mean = count > 1;
    return true;
}

bool renderer_show(Renderer *r, const Frame *frame, GpuImage *to, Error *error) {
    if (!r->has_image)
        return fail(error, "nothing has been drawn at this size");
    Drawing d = drawing_of(r, frame, 0, 1);
    Target source = r->has_mean ? TARGET_MEAN_FOGGED : TARGET_FOGGED;
    use(&d, source, GPU_USE_SAMPLED);
    gpu_image_overwrite(d.commands, to, GPU_USE_COLOR_TARGET);
    gpu_label_begin(r->gpu, d.commands, "Tone map");
    bool ok = tone_map_pass(&d, target(d.targets, source), to, error);
    gpu_label_end(r->gpu, d.commands);
    if (d.slot->has_stats)
        slot_mark_time(d.slot, PASS_TONE_MAP);
    return ok;
}

bool renderer_draw_positions(Renderer *r, const Frame *frame, Error *error) {
    Drawing d = drawing_of(r, frame, 0, 1);
    d.is_gbuffer_read = true;
    return drawing_prepare(r, &d, error) && draw_gbuffer(&d, error) && draw_bulbs(&d, error);
}
