#include "render/bulb_pass.h"

#include "render/bindings.h"
#include "render/pipelines.h"
#include "render/screen_area.h"
#include "render/slot.h"
#include "render/targets.h"

// In pixels. A smaller bulb could fall between them, so it is drawn this large, and dimmer.
#define LEAST_RADIUS 0.8

bool has_bulbs(const Drawing *d) {
    for (size_t i = 0; d->frame->fog.glow && i < d->frame->lamp_count; i++)
        if (d->frame->lamps[i].radius > 0)
            return true;
    return false;
}

// The share of a spot's intensity that goes this way, as in glTF.
static double cone_share(const BrumeLamp *lamp, Vec3 toward) {
    if (lamp->outer_cone == 0)
        return 1;
    Vec3 axis = vec3_unit(vec3(lamp->direction[0], lamp->direction[1], lamp->direction[2]));
    double outer = cos(lamp->outer_cone), width = fmax(cos(lamp->inner_cone) - outer, 1e-6);
    return pow(clamp((vec3_dot(axis, toward) - outer) / width, 0, 1), 2);
}

static bool draw_bulb(Drawing *d, const Side *side, const BrumeLamp *lamp, Error *error) {
    const Camera *camera = &d->frame->camera;
    const Vec3 forward = camera_axes(camera).forward;
    const Vec3 centre =
        vec3_sub(vec3(lamp->position[0], lamp->position[1], lamp->position[2]), camera->eye);
    const bool is_ortho = camera->ortho_height > 0;
    const double ahead = vec3_dot(centre, forward);
    const double share = cone_share(lamp, vec3_scale(is_ortho ? forward : vec3_unit(centre), -1));
    // A spot's bulb shrinks as the eye leaves its cone, or it would turn into a dark ball.
    const double least =
        LEAST_RADIUS * camera_pixel_size(camera, d->targets->size) * (is_ortho ? 1 : ahead);
    const double radius = fmax(lamp->radius * sqrt(share), least);
    const Vec3 corner = vec3(radius, radius, radius);
    const Box box = {vec3_sub(centre, corner), vec3_add(centre, corner)};
    if (lamp->radius * share == 0 || ahead <= radius || !projection_sees(&d->projection, box))
        return true;
    const VkRect2D area =
        area_shared(area_of_box(&d->projection, d->targets->size, box), side->area);
    const Vec3 light = vec3_scale(vec3(lamp->intensity[0], lamp->intensity[1], lamp->intensity[2]),
                                  share / (PI * radius * radius));
    if (area_is_empty(area) || vec3_max(light) == 0)
        return true;
    BulbPush push;
    row_to_floats((Row){centre, radius}, push.ball);
    row_to_floats((Row){vec3_scale(light, fmin(1, 1e30 / vec3_max(light))), 1}, push.light);
    row_to_floats(d->projection.z, push.to_depth[0]);
    row_to_floats(d->projection.w, push.to_depth[1]);
    push_to_scene(d, &push, sizeof push);
    vkCmdSetScissor(d->commands, 0, 1, &area);
    return draw_screen(
        d, &(PipelineKey){PROGRAM_BULB, d->features & (IS_ORTHOGRAPHIC | HAS_WIDE_LIGHT)}, error);
}

bool bulb_pass(Drawing *d, Error *error) {
    gpu_begin_rendering(d->commands,
                        &(GpuRendering){.size = d->targets->size,
                                        .targets = {target(d->targets, TARGET_POSITION)->view,
                                                    target(d->targets, TARGET_LIT)->view},
                                        .depth = target(d->targets, TARGET_DEPTH)->view,
                                        .depth_use = GPU_DEPTH_KEEP});
    bind_scene_set(d, SET_FRAME, d->slot->frame_set);
    bool ok = true;
    for (uint32_t side = 0; side < d->side_count; side++)
        for (size_t i = 0; ok && d->sides[side].fog->glow && i < d->frame->lamp_count; i++)
            ok = draw_bulb(d, &d->sides[side], &d->frame->lamps[i], error);
    vkCmdEndRendering(d->commands);
    return ok;
}
