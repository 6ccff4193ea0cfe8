#include "render/view.h"

#include "render/device_scene.h"
#include "render/environment.h"
#include "render/slot.h"
#include "render/targets.h"

#include <string.h>

_Static_assert(MAX_FILL_LIGHTS == FILL_LIGHTS, "the View block must hold every fill light");

static bool has_sun(const Sun *sun) {
    return vec3_length(sun->irradiance) > 0 && vec3_length(sun->direction) > 0;
}

static bool scatters(const Fog *fog) {
    for (size_t i = 0; i < fog->layer_count; i++) {
        const BrumeLayer *layer = &fog->layers[i];
        if (layer->model != BRUME_MODEL_OFF &&
            layer->albedo[0] + layer->albedo[1] + layer->albedo[2] > 0)
            return true;
    }
    for (size_t i = 0; i < fog->volume_count; i++) {
        const BrumeVolume *volume = &fog->volumes[i];
        if (volume->model != BRUME_MODEL_OFF && !volume->carve &&
            volume->albedo[0] + volume->albedo[1] + volume->albedo[2] > 0)
            return true;
    }
    return false;
}

static void split_screen(Drawing *d) {
    const Frame *frame = d->frame;
    VkExtent2D size = d->targets->size;
    double share = frame->compare ? clamp(frame->split, 0, 1) : 1;
    uint32_t left = (uint32_t)lround(share * size.width);
    if (left > 0)
        d->sides[d->side_count++] = (Side){{{0, 0}, {left, size.height}}, &frame->fog};
    if (left < size.width)
        d->sides[d->side_count++] =
            (Side){{{(int32_t)left, 0}, {size.width - left, size.height}}, &frame->other_fog};
}

static bool needs_shadows(const Drawing *d) {
    const DeviceScene *scene = d->scene;
    bool seen = scene->has_lit_surfaces;
    for (uint32_t side = 0; side < d->side_count; side++)
        seen |= d->frame->shafts && scatters(d->sides[side].fog);
    return seen && d->frame->sun.shadows && has_sun(&d->frame->sun) &&
           box_radius(scene->source->bounds) > 0;
}

// No map would be finer for a triangle that is farther than this share of the scene's radius.
#define NEAR_SHARE 0.05

static bool find_clearance(Drawing *d, Error *error) {
    DeviceScene *scene = d->scene;
    if (d->sample > 0)
        return true;
    return clearance_find(&scene->clearance, scene->source, d->frame->camera.eye,
                          NEAR_SHARE * box_radius(scene->source->bounds), &scene->nearest.triangle,
                          error);
}

bool view_prepare(Drawing *d, Error *error) {
    const Frame *frame = d->frame;
    Box bounds = d->scene->source->bounds;
    sample_jitter(d->sample, d->sample_count, d->jitter);
    d->projection = camera_projection(&frame->camera, d->targets->size, d->jitter,
                                      scene_outer_bounds(d->scene->source));
    split_screen(d);
    d->features = (frame->camera.ortho_height > 0 ? IS_ORTHOGRAPHIC : 0) |
                  (d->scene->has_emission ? HAS_EMISSION : 0) |
                  (d->scene->has_gloss ? HAS_GLOSS : 0) | (has_sun(&frame->sun) ? HAS_SUN : 0) |
                  (frame->fill_count ? HAS_FILL_LIGHTS : 0) |
                  (d->targets->lit_format == VK_FORMAT_R32G32B32A32_SFLOAT ? HAS_WIDE_LIGHT : 0) |
                  (frame->sky.panorama ? HAS_PANORAMA : 0);
    if (needs_shadows(d)) {
        if (!find_clearance(d, error))
            return false;
        d->cascades = cascades_plan(&frame->camera, vec3_unit(frame->sun.direction), bounds,
                                    d->scene->nearest);
        d->features |= HAS_SHADOWS | (d->cascades.count > 1 ? HAS_CASCADES : 0) |
                       (d->scene->has_blended_casters ? HAS_SUN_TINT : 0);
    }
    return true;
}

static void put(float out[4], Vec3 xyz, double w) {
    row_to_floats((Row){xyz, w}, out);
}

static void fill_camera(const Drawing *d, View *view) {
    const Targets *targets = d->targets;
    CameraAxes axes = camera_axes(&d->frame->camera);
    double pixel = camera_pixel_size(&d->frame->camera, targets->size);
    put(view->right, vec3_scale(axes.right, pixel), 0);
    put(view->down, vec3_scale(axes.up, -pixel), d->light_scale);
    // Many samples filter a texture themselves, so each may read a sharper level.
    put(view->forward, axes.forward, -fmin(1, log2(d->sample_count) / 4));
    put(view->centre,
        vec3(targets->size.width / 2.0 - d->jitter[0], targets->size.height / 2.0 - d->jitter[1],
             format_brightest(targets->lit_format)),
        format_brightest(targets->light_format) / 2);
}

static void fill_sky(const Drawing *d, const Panorama *panorama, View *view) {
    const Sky *sky = &d->frame->sky;
    put(view->zenith, vec3_scale(sky->zenith, sky->intensity), sky->sun_glow);
    put(view->horizon, vec3_scale(sky->horizon, sky->intensity), sky->clouds);
    put(view->ground, vec3_scale(sky->ground, sky->intensity), 0);
    put(view->afterglow, vec3_scale(sky->afterglow, sky->intensity), 0);
    Vec3 ambient[3];
    gradient_ambient(sky, ambient);
    for (int i = 0; i < 3; i++)
        put(view->ambient[i], vec3_scale(ambient[i], sky->intensity), 0);
    if (!(d->features & HAS_PANORAMA))
        return;
    double texels_a_radian = panorama->sharp.size.width / (2 * PI);
    double pixel = d->features & IS_ORTHOGRAPHIC
                       ? 1e-9
                       : camera_pixel_size(&d->frame->camera, d->targets->size);
    // The first blurred level is about a quarter of a radian wide.
    put(view->panorama,
        vec3(sky->intensity * panorama->scale, fmod(sky->rotation / 360, 1),
             log2(pixel * texels_a_radian)),
        log2(0.25 * texels_a_radian));
}

static void fill_shadows(const Drawing *d, View *view) {
    const CascadePlan *plan = &d->cascades;
    Vec3 eye = d->frame->camera.eye;
    put(view->to_light[0], plan->across, 0);
    put(view->to_light[1], plan->up, 0);
    row_to_floats(cascade_projection(plan, 0, eye).z, view->to_light[2]);
    for (uint32_t i = 0; i < SHADOW_CASCADES; i++) {
        const Cascade *cascade = &plan->cascades[i < plan->count ? i : plan->count - 1];
        put(view->cascades[i],
            vec3(cascade->x - vec3_dot(plan->across, eye), cascade->y - vec3_dot(plan->up, eye),
                 1 / cascade->width),
            cascade->width / SHADOW_MAP_SIZE);
    }
    view->sunlight[3] = (float)plan->count - 1;
}

void view_publish(const Drawing *d, const Panorama *panorama) {
    View view = {0};
    fill_camera(d, &view);
    fill_sky(d, panorama, &view);
    put(view.to_sun, vec3_unit(d->frame->sun.direction), 0.45 + 0.08 * d->jitter[0]);
    put(view.sunlight, d->frame->sun.irradiance, 0);
    for (size_t i = 0; i < d->frame->fill_count; i++) {
        put(view.to_fills[i], vec3_unit(d->frame->fills[i].direction), 0);
        put(view.fill_lights[i], d->frame->fills[i].irradiance, 0);
    }
    if (d->features & HAS_SHADOWS)
        fill_shadows(d, &view);
    const VkExtent2D cells = target_size(d->targets, TARGET_SKY_CELLS);
    put(view.sky_cells, vec3(cells.width, cells.height, sky_cell_stride(d->targets)),
        d->sample_count > 1 ? 1 + d->sample % 2 : 0);
    memcpy(d->slot->view.allocation.mapped, &view, sizeof view);
}
