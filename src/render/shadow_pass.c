#include "render/shadow_pass.h"

#include "render/casters.h"
#include "render/draw_list.h"
#include "render/screen_area.h"
#include "render/targets.h"

static bool require(Gpu *gpu, LayeredImage *image, const char *name, VkFormat format,
                    VkImageUsageFlags usage, uint32_t layers, Error *error) {
    const GpuImageDesc desc = {
        name, format, {SHADOW_MAP_SIZE, SHADOW_MAP_SIZE}, usage, .layers = layers};
    return layered_image_require(gpu, image, &desc, error);
}

static bool require_maps(const Drawing *d, SunShadows *shadows, Error *error) {
    const VkImageUsageFlags depth = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    bool tints = d->scene->has_blended_casters;
    for (uint32_t i = 0; !shadows->tint.image.handle && i < SHADOW_CASCADES; i++)
        shadows->sheer_areas[i].extent = (VkExtent2D){SHADOW_MAP_SIZE, SHADOW_MAP_SIZE};
    return require(d->gpu, &shadows->all, "shadow map", d->targets->depth_format,
                   depth | VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
                   SHADOW_CASCADES * (tints ? 2 : 1), error) &&
           (d->scene->moving_count == 0 ||
            require(d->gpu, &shadows->still, "shadows of what stands still",
                    d->targets->depth_format, depth | VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
                    SHADOW_CASCADES, error)) &&
           (!tints || require(d->gpu, &shadows->tint, "sun's tint", TINT_FORMAT,
                              VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT,
                              SHADOW_CASCADES, error));
}

static BrumeShadowMap shadow_map_of(const Drawing *d, const SunShadows *shadows) {
    BrumeShadowMap map = {.struct_size = sizeof map, .cascade_count = d->cascades.count};
    if (d->features & HAS_SHADOWS)
        map.view = shadows->all.image.view;
    if (d->features & HAS_SUN_TINT)
        map.tint = shadows->tint.image.view;
    for (uint32_t i = 0; i < map.cascade_count; i++) {
        Projection p = cascade_projection(&d->cascades, i, d->frame->camera.eye);
        const Row rows[] = {{vec3_scale(p.x.normal, 0.5), 0.5 * p.x.offset + 0.5},
                            {vec3_scale(p.y.normal, 0.5), 0.5 * p.y.offset + 0.5},
                            p.z,
                            p.w};
        for (int row = 0; row < 4; row++) {
            float values[4];
            row_to_floats(rows[row], values);
            for (int column = 0; column < 4; column++)
                map.to_shadow[i][4 * column + row] = values[column];
        }
    }
    return map;
}

bool sun_shadows_prepare(const Drawing *d, SunShadows *shadows, Error *error) {
    if (d->features & HAS_SHADOWS && !require_maps(d, shadows, error))
        return false;
    shadows->for_fog = shadow_map_of(d, shadows);
    return true;
}

void sun_shadows_destroy(Gpu *gpu, SunShadows *shadows) {
    layered_image_destroy(gpu, &shadows->all);
    layered_image_destroy(gpu, &shadows->still);
    layered_image_destroy(gpu, &shadows->tint);
    *shadows = (SunShadows){0};
}

static bool still_is_current(const Drawing *d, const SunShadows *shadows, uint32_t cascade) {
    return shadows->drawn_moving_count == d->scene->moving_count &&
           cascade_same(&shadows->drawn, &d->cascades, cascade);
}

static bool is_current(const Drawing *d, const SunShadows *shadows, uint32_t cascade) {
    return still_is_current(d, shadows, cascade) &&
           shadows->drawn_pose == d->scene->source->pose_serial;
}

static bool shadows_are_current(const Drawing *d, const SunShadows *shadows) {
    for (uint32_t i = 0; i < d->cascades.count; i++)
        if (!is_current(d, shadows, i))
            return false;
    return true;
}

static void shadows_note_drawn(const Drawing *d, SunShadows *shadows, bool ok) {
    shadows->drawn = ok ? d->cascades : (CascadePlan){0};
    shadows->drawn_pose = d->scene->source->pose_serial;
    shadows->drawn_moving_count = d->scene->moving_count;
}

static CasterView view_of(const Drawing *d, uint32_t cascade, unsigned which, uint32_t part) {
    return (CasterView){cascade_projection(&d->cascades, cascade, d->frame->camera.eye),
                        PROGRAM_SHADOW, which, part};
}

static GpuRendering into(const LayeredImage *map, uint32_t layer, GpuDepthUse use) {
    return (GpuRendering){map->image.size, .depth = map->layers[layer], .depth_use = use,
                          .depth_clear = 1};
}

static LayeredImage *still_map(const Drawing *d, SunShadows *shadows) {
    return d->scene->moving_count ? &shadows->still : &shadows->all;
}

static bool draw_still(Drawing *d, SunShadows *shadows, Error *error) {
    const LayeredImage *map = still_map(d, shadows);
    for (uint32_t i = 0; i < d->cascades.count; i++) {
        if (still_is_current(d, shadows, i))
            continue;
        shadows->moving_areas[i] = (VkRect2D){.extent = map->image.size};
        const CasterView view = view_of(d, i, CASTERS_STILL, CASTS_SOLID_PART);
        const GpuRendering rendering = into(map, i, GPU_DEPTH_CLEAR);
        if (!casters_draw(d, &view, &rendering, error))
            return false;
    }
    return true;
}

static void restore_still_shadows(const Drawing *d, const SunShadows *shadows) {
    for (uint32_t i = 0; i < d->cascades.count; i++) {
        VkRect2D area = shadows->moving_areas[i];
        const VkImageSubresourceLayers layer = {VK_IMAGE_ASPECT_DEPTH_BIT, 0, i, 1};
        const VkOffset3D corner = {area.offset.x, area.offset.y, 0};
        const VkImageCopy copy = {
            layer, corner, layer, corner, {area.extent.width, area.extent.height, 1}};
        if (!is_current(d, shadows, i) && !area_is_empty(area))
            vkCmdCopyImage(d->commands, shadows->still.image.handle,
                           VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, shadows->all.image.handle,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &copy);
    }
}

static int32_t texel_of(double clip, double margin) {
    return (int32_t)clamp((clip + 1) * SHADOW_MAP_SIZE / 2 + margin, 0, SHADOW_MAP_SIZE);
}

static VkRect2D area_of(Box clip) {
    if (box_is_empty(clip))
        return (VkRect2D){0};
    VkOffset2D low = {texel_of(clip.low.x, -2), texel_of(clip.low.y, -2)};
    return (VkRect2D){low,
                      {(uint32_t)(texel_of(clip.high.x, 2) - low.x),
                       (uint32_t)(texel_of(clip.high.y, 2) - low.y)}};
}

static bool draw_moving(Drawing *d, SunShadows *shadows, Error *error) {
    for (uint32_t i = 0; i < d->cascades.count; i++) {
        if (is_current(d, shadows, i))
            continue;
        const CasterView view = view_of(d, i, CASTERS_MOVING, CASTS_SOLID_PART);
        const GpuRendering rendering = into(&shadows->all, i, GPU_DEPTH_KEEP);
        if (!casters_draw(d, &view, &rendering, error))
            return false;
        shadows->moving_areas[i] = area_of(casters_seen(d, &view));
    }
    return true;
}

// Glass that lies behind something solid must not tint the light before that.
static bool draw_sheer(Drawing *d, SunShadows *shadows, Error *error) {
    for (uint32_t i = 0; i < d->cascades.count; i++) {
        if (d->scene->blended_moves ? is_current(d, shadows, i) : still_is_current(d, shadows, i))
            continue;
        const CasterView first = view_of(d, i, CASTERS_ALL, CASTS_SHEER_PART);
        CasterView every = first;
        every.program = PROGRAM_TINT;
        GpuRendering depth = into(&shadows->all, SHADOW_CASCADES + i, GPU_DEPTH_CLEAR);
        GpuRendering tint = into(still_map(d, shadows), i, GPU_DEPTH_KEEP);
        tint.targets[0] = shadows->tint.layers[i];
        tint.load = VK_ATTACHMENT_LOAD_OP_CLEAR;
        tint.clear = 1;
        VkRect2D now = area_of(casters_seen(d, &first));
        depth.area = tint.area = area_around(now, shadows->sheer_areas[i]);
        if (depth.area.extent.width &&
            (!casters_draw(d, &first, &depth, error) || !casters_draw(d, &every, &tint, error)))
            return false;
        shadows->sheer_areas[i] = now;
    }
    return true;
}

static bool update_shadows(Drawing *d, SunShadows *shadows, Error *error) {
    GpuImage *all = &shadows->all.image, *still = &still_map(d, shadows)->image;
    gpu_image_use(d->commands, still, GPU_USE_DEPTH_TARGET);
    bool ok = draw_still(d, shadows, error);
    if (ok && d->features & HAS_SUN_TINT) {
        gpu_image_use(d->commands, still, GPU_USE_DEPTH_TARGET);
        gpu_image_use(d->commands, all, GPU_USE_DEPTH_TARGET);
        gpu_image_use(d->commands, &shadows->tint.image, GPU_USE_COLOR_TARGET);
        ok = draw_sheer(d, shadows, error);
        gpu_image_use(d->commands, &shadows->tint.image, GPU_USE_SAMPLED);
    }
    if (ok && still != all) {
        gpu_image_use(d->commands, still, GPU_USE_COPY_FROM);
        gpu_image_use(d->commands, all, GPU_USE_COPY_TO);
        restore_still_shadows(d, shadows);
        gpu_image_use(d->commands, all, GPU_USE_DEPTH_TARGET);
        ok = draw_moving(d, shadows, error);
    }
    gpu_image_use(d->commands, all, GPU_USE_SAMPLED);
    shadows_note_drawn(d, shadows, ok);
    return ok;
}

bool sun_shadow_pass(Drawing *d, SunShadows *shadows, Error *error) {
    if (!(d->features & HAS_SHADOWS) || shadows_are_current(d, shadows))
        return true;
    gpu_label_begin(d->gpu, d->commands, "Shadows");
    bool ok = update_shadows(d, shadows, error);
    gpu_label_end(d->gpu, d->commands);
    return ok;
}

// A surface reads the tint up to 2 texels off itself, and the filter reaches less than 2 more.
#define TINT_REACH 4

VkRect2D tinted_area(const Drawing *d) {
    const DeviceScene *scene = d->scene;
    VkRect2D area = {0};
    if (!(d->features & HAS_SUN_TINT))
        return area;
    Box bounds = box_empty();
    for (size_t i = 0; i < scene->opaque.item_count; i++)
        bounds = box_union(bounds, instance_box(d, scene->opaque.items[i].instance));
    const double texel = d->cascades.cascades[d->cascades.count - 1].width / SHADOW_MAP_SIZE;
    const Vec3 margin = vec3_scale(vec3(1, 1, 1), TINT_REACH * texel);
    for (size_t i = 0; scene->opaque.item_count && i < scene->caster_count; i++) {
        if (!scene->casters[i].is_blended)
            continue;
        Box box = instance_box(d, scene->casters[i].instance);
        box = (Box){vec3_sub(box.low, margin), vec3_add(box.high, margin)};
        area = area_around(
            area, area_of_shadow(&d->projection, d->targets->size, box, d->cascades.along, bounds));
    }
    return area;
}
