#include "render/prepare.h"

#include "render/blended_pass.h"
#include "render/draw_list.h"
#include "render/state.h"
#include "render/view.h"
#include "render/work.h"

// Light that half floats would clip may still come out grey behind thick fog. With a source above
// this, which leaves room for the sun's disc, light waits for the fog in 32-bit floats.
#define BRIGHTEST_IN_HALVES 2048
// On white paint, this irradiance is half of the first 8-bit level above black.
#define FAINTEST_SHOWN (PI * 0.5 / 255 / 12.92)

static bool needs_wide_light(const Renderer *r, const Frame *exposed) {
    double near_a_lamp = box_radius(r->scene.source->bounds) / 100;
    return r->desc.full_precision ||
           r->scene.brightest_emission * r->light_scale > BRIGHTEST_IN_HALVES ||
           frame_brightest_light(exposed, r->panorama.brightest, near_a_lamp) > BRIGHTEST_IN_HALVES;
}

static bool expose(Renderer *r, Drawing *d, Error *error) {
    if (d->frame->lamp_count > BRUME_MAX_LAMPS)
        return fail(error, "%zu lamps are more than %d", d->frame->lamp_count, BRUME_MAX_LAMPS);
    // A mean keeps the scale of its first sample.
    if (d->sample == 0)
        r->light_scale = r->targets.light_format == VK_FORMAT_R32G32B32A32_SFLOAT
                             ? 1
                             : pre_exposure(d->frame->exposure);
    d->light_scale = r->light_scale;
    if (!r->desc.full_precision)
        d->negligible_irradiance = FAINTEST_SHOWN * r->light_scale / exp2(d->frame->exposure);
    d->exposed = frame_scale_light(d->frame, r->light_scale, &r->scaled_lights);
    d->exposed.sky.panorama = renderer_sky_light(r);
    d->frame = &d->exposed;
    VkFormat format = needs_wide_light(r, d->frame) ? VK_FORMAT_R32G32B32A32_SFLOAT
                                                    : VK_FORMAT_R16G16B16A16_SFLOAT;
    if (format == r->targets.lit_format)
        return true;
    if (!renderer_wait(r, error))
        return false;
    targets_set_lit_format(r->gpu, &r->targets, format);
    return true;
}

// The sets of one pass fit the pipelines that were built for another.
static bool require_fog_pass(Renderer *r, Drawing *d, Error *error) {
    BrumePassDesc desc = r->fog_desc;
    if (fog_pass_fits(&desc, d->frame))
        return true;
    desc.largest_size = r->targets.size;
    BrumePass *pass;
    BrumeError cause;
    if (!renderer_wait(r, error) ||
        !fog_check(brume_pass_create(&desc, &pass, &cause), &cause, error))
        return false;
    brume_pass_destroy(r->fog);
    r->fog_desc = desc;
    d->fog_pass = r->fog = pass;
    return true;
}

static bool require_targets(const Drawing *d, bool aovs, Error *error) {
    const Target last_mean = aovs ? TARGET_MEAN_INSCATTER : TARGET_MEAN_FOGGED;
    return targets_require(d->gpu, d->targets, TARGET_DEPTH, last_of_gbuffer(d->features), error) &&
           targets_require(d->gpu, d->targets, TARGET_FOGGED,
                           d->keeps_fog_aovs ? TARGET_INSCATTER : TARGET_LIT, error) &&
           (!blended_surfaces_glow(d) ||
            targets_require(d->gpu, d->targets, TARGET_GLOWING, TARGET_GLOWING_POSITION, error)) &&
           (d->sample_count == 1 ||
            targets_require(d->gpu, d->targets, TARGET_MEAN_FOGGED, last_mean, error));
}

Drawing drawing_of(Renderer *r, const Frame *frame, uint32_t sample, uint32_t count) {
    Slot *slot = &r->slots[r->slot];
    return (Drawing){.gpu = r->gpu,
                     .fog_pass = r->fog,
                     .bindings = &r->bindings,
                     .scene = &r->scene,
                     .pipelines = &r->pipelines,
                     .slot = slot,
                     .targets = &r->targets,
                     .frame = frame,
                     .light_scale = r->light_scale,
                     .sample = sample,
                     .sample_count = count,
                     .is_gbuffer_read = frame->show != SHOW_IMAGE,
                     .keeps_fog_aovs = r->desc.aovs || frame->show >= SHOW_OPTICAL_DEPTH,
                     .commands = slot->commands.buffer,
                     .most_work =
                         r->desc.submission_work > 0 ? r->desc.submission_work : SUBMISSION_WORK};
}

bool drawing_prepare(Renderer *r, Drawing *d, Error *error) {
    if (!r->scene.source || !r->targets.size.width)
        return fail(error, "the renderer needs a scene and a size before it draws");
    if (!expose(r, d, error) || !require_fog_pass(r, d, error))
        return false;
    device_scene_note_motion(&r->scene);
    if (d->sample == 0)
        draw_list_find_visible(d);
    if (!view_prepare(d, error) || !require_targets(d, r->desc.aovs, error) ||
        !sun_shadows_prepare(d, &r->sun_shadows, error) ||
        !lamp_shadows_prepare(d, &r->lamp_shadows, error) ||
        !sky_shadows_prepare(d, &r->sky_shadows, error))
        return false;
    meshes_pose(&r->scene.meshes, r->scene.source, r->slot);
    view_publish(d, &r->panorama);
    write_frame_set(d, &(LightImages){&r->sun_shadows.all.image, &r->sun_shadows.tint.image,
                                      &r->panorama.sharp, &r->panorama.blurred});
    r->last_eye = d->frame->camera.eye;
    return true;
}
