#include "render/casters.h"

#include "render/draw_list.h"
#include "render/slot.h"
#include "render/work.h"

static void place_casters(Drawing *d) {
    DeviceScene *scene = d->scene;
    if (d->has_casters)
        return;
    d->has_casters = true;
    d->first_caster = d->instances_used;
    for (size_t i = 0; i < scene->caster_count; i++) {
        scene->casters[i].box = instance_box(d, scene->casters[i].instance);
        write_instance(d, scene->casters[i].instance);
    }
}

static bool is_drawn(const DeviceScene *scene, const Caster *caster, const CasterView *view) {
    bool moves = scene->moves && scene->moves[caster->instance];
    if (!(view->which & (moves ? CASTERS_MOVING : CASTERS_STILL)) ||
        (view->part & CASTS_SHEER_PART && !caster->is_blended))
        return false;
    return (view->reach == 0 ||
            box_distance(box_from_eye(caster->box, view->lamp)) < view->reach) &&
           (view->least_radius == 0 || box_radius(caster->box) >= view->least_radius) &&
           projection_sees(&view->projection, caster->box);
}

// Any two of three signs make a bulb or a lantern. One mesh may hold all the lanterns of a street,
// and one lantern may be several panes.
static bool is_fixture(const Caster *caster, const CasterView *view) {
    if (view->fixture_radius == 0)
        return false;
    Box box = box_from_eye(caster->box, view->lamp);
    double behind = vec3_max(vec3_scale(box.low, -1)), ahead = vec3_max(box.high);
    bool holds_lamp = vec3_max(box.low) < 0 && vec3_max(vec3_scale(box.high, -1)) < 0;
    bool is_small = fmax(behind, ahead) < view->fixture_radius;
    return holds_lamp + is_small + (caster->glows || caster->is_blended) >= 2;
}

static PipelineKey key_of(const DeviceScene *scene, const Caster *caster, const CasterView *view) {
    const uint32_t color =
        IS_MASKED | 1u << TEXTURE_BASE_COLOR | HAS_SECOND_UVS | HAS_UV_TRANSFORMS | HAS_COLORS;
    uint32_t own = scene->meshes.items[caster->primitive].features, features = 0;
    if (caster->is_blended)
        features = view->part | (own & (color | 1u << TEXTURE_METALLIC_ROUGHNESS));
    else if (own & IS_MASKED)
        features = own & color;
    features |= is_fixture(caster, view) ? SPARES_FIXTURE : 0;
    return (PipelineKey){view->program, features};
}

Box casters_seen(Drawing *d, const CasterView *view) {
    const DeviceScene *scene = d->scene;
    place_casters(d);
    Box seen = box_empty();
    for (size_t i = 0; i < scene->caster_count; i++)
        if (is_drawn(scene, &scene->casters[i], view))
            seen = box_union(seen, box_project(&view->projection, scene->casters[i].box));
    return seen;
}

static bool draw_run(Drawing *d, const Batch *run, const PipelineKey *key, Error *error) {
    if (run->count == 0)
        return true;
    const Primitive *primitive = &d->scene->source->primitives[run->primitive];
    d->work += (double)run->count * primitive->index_count * VERTEX_WORK;
    // Both faces, so that a wall with no back still stops the light.
    return draw_batch(d, run, key, VK_CULL_MODE_NONE, error);
}

bool casters_draw(Drawing *d, const CasterView *view, const GpuRendering *rendering, Error *error) {
    const DeviceScene *scene = d->scene;
    place_casters(d);
    d->slot->stats.shadow_maps++;
    gpu_begin_rendering(d->commands, rendering);
    draw_list_begin(d, &view->projection, view->fixture_depth);
    Batch run = {0};
    PipelineKey run_key = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < scene->caster_count; i++) {
        const Caster *caster = &scene->casters[i];
        if (!is_drawn(scene, caster, view))
            continue;
        const PipelineKey key = key_of(scene, caster, view);
        if (run.first + run.count != d->first_caster + i || run.primitive != caster->primitive ||
            run_key.features != key.features) {
            ok = draw_run(d, &run, &run_key, error);
            run = (Batch){caster->primitive, d->first_caster + i};
        }
        run_key = key;
        run.count++;
    }
    ok = ok && draw_run(d, &run, &run_key, error);
    vkCmdEndRendering(d->commands);
    return ok;
}
