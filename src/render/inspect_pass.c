#include "render/inspect_pass.h"

#include "render/bindings.h"
#include "render/device_scene.h"
#include "render/pipelines.h"
#include "render/slot.h"
#include "render/targets.h"

static void begin(const Drawing *d, VkAttachmentLoadOp load) {
    gpu_begin_rendering(d->commands,
                        &(GpuRendering){.size = d->targets->size,
                                        .targets = {target(d->targets, TARGET_FOGGED)->view},
                                        .load = load});
}

static double scene_radius(const Drawing *d) {
    double radius = box_radius(d->scene->source->bounds);
    return radius > 0 ? radius : 1;
}

bool inspect_pass(Drawing *d, const GpuImage *source, Error *error) {
    double scale = 1 / (1.4 * scene_radius(d));
    Vec3 from_centre = vec3_sub(d->frame->camera.eye, box_centre(d->scene->source->bounds));
    float to_bounds[4];
    row_to_floats((Row){vec3_step(vec3(0.5, 0.5, 0.5), from_centre, scale), scale}, to_bounds);
    begin(d, VK_ATTACHMENT_LOAD_OP_DONT_CARE);
    bind_filter(d, VK_PIPELINE_BIND_POINT_GRAPHICS, FILTER_INSPECT, source, NULL, to_bounds);
    bool ok = draw_screen(d, &(PipelineKey){PROGRAM_INSPECT, d->frame->show}, error);
    vkCmdEndRendering(d->commands);
    return ok;
}

static PlanePush grid_on(const Drawing *d, size_t index) {
    const BrumeLayer *layer = &d->frame->fog.layers[index];
    Vec3 eye = d->frame->camera.eye;
    Vec3 normal = vec3_unit(vec3(layer->plane[0], layer->plane[1], layer->plane[2]));
    PlanePush push;
    row_to_floats((Row){normal, -brume_depth(layer, (double[]){eye.x, eye.y, eye.z})}, push.plane);
    row_to_floats((Row){vec3_scale(plane_color(index), fmin(d->light_scale, 1e4)), 1}, push.color);
    CameraAxes axes = camera_axes(&(Camera){.eye = normal, .up = {0, 1, 0}});
    double cell = exp2(round(log2(scene_radius(d) / 32)));
    for (int i = 0; i < 2; i++) {
        Vec3 axis = vec3_scale(i ? axes.up : axes.right, 1 / cell);
        // The pattern repeats every eight cells.
        row_to_floats((Row){axis, fmod(vec3_dot(axis, eye), 8)}, push.axes[i]);
    }
    return push;
}

bool plane_pass(Drawing *d, Error *error) {
    begin(d, VK_ATTACHMENT_LOAD_OP_LOAD);
    bind_scene_set(d, SET_FRAME, d->slot->frame_set);
    bool ok = true;
    for (size_t i = 0; ok && i < d->frame->fog.layer_count; i++) {
        if (!(d->frame->shown_planes >> i & 1))
            continue;
        PlanePush push = grid_on(d, i);
        push_to_scene(d, &push, sizeof push);
        ok = draw_screen(d, &(PipelineKey){PROGRAM_PLANE, d->features & IS_ORTHOGRAPHIC}, error);
    }
    vkCmdEndRendering(d->commands);
    return ok;
}
