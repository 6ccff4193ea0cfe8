#include "render/draw_list.h"

#include "render/bindings.h"
#include "render/screen_area.h"
#include "render/slot.h"
#include "render/targets.h"

#include <stdlib.h>

typedef enum ListKind { LIST_OPAQUE, LIST_BLENDED } ListKind;

Box instance_box(const Drawing *d, uint32_t index) {
    const Scene *scene = d->scene->source;
    const Instance *instance = &scene->instances[index];
    return box_from_eye(
        box_transform(scene->primitives[instance->primitive].bounds, &instance->to_world),
        d->frame->camera.eye);
}

static bool belongs(const Scene *scene, const Instance *instance, ListKind kind) {
    const Material *material = &scene->materials[scene->primitives[instance->primitive].material];
    return material_is_blended(material) == (kind == LIST_BLENDED);
}

static int order(double a, double b) {
    return (a > b) - (a < b);
}

// Ties fall to the scene's own order, so that the picture does not depend on qsort.
static int by_distance(const void *first, const void *second) {
    const DrawItem *a = first, *b = second;
    return a->distance != b->distance ? order(a->distance, b->distance)
                                      : order(a->instance, b->instance);
}

static int by_primitive(const void *first, const void *second) {
    const DrawItem *a = first, *b = second;
    int difference = order(2.0 * a->primitive + a->mirrored, 2.0 * b->primitive + b->mirrored);
    return difference ? difference : by_distance(first, second);
}

static int batches_in_order(const void *first, const void *second) {
    const Batch *a = first, *b = second;
    if (a->rank != b->rank)
        return order(a->rank, b->rank);
    return a->distance != b->distance ? order(a->distance, b->distance) : order(a->first, b->first);
}

// Opaque things go near to far, for the depth test's sake, and blended ones far to near.
static float sort_distance(ListKind kind, const Projection *projection, Box box) {
    Vec3 centre = box_centre(box);
    bool parallel = projection->w.offset != 0;
    double distance = parallel ? -row_at(projection->z, centre) : vec3_length(centre);
    return (float)(kind == LIST_BLENDED ? -distance : distance);
}

// Whether it spans more than about a quarter of the view's height.
static bool is_large(const Projection *projection, Box box) {
    return 4 * box_radius(box) * vec3_length(projection->y.normal) >
           row_at(projection->w, box_centre(box));
}

static size_t cull(Drawing *d, ListKind kind, const Projection *projection, DrawItem *items) {
    const Scene *scene = d->scene->source;
    size_t count = 0;
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        const Instance *instance = &scene->instances[i];
        if (!belongs(scene, instance, kind))
            continue;
        Box box = instance_box(d, i);
        if (!projection_sees(projection, box))
            continue;
        items[count++] = (DrawItem){i,
                                    instance->primitive,
                                    transform_determinant(&instance->to_world) < 0,
                                    is_large(projection, box),
                                    box_is_ahead(projection, box),
                                    sort_distance(kind, projection, box)};
    }
    return count;
}

void write_instance(Drawing *d, uint32_t index) {
    const DeviceScene *scene = d->scene;
    const Transform *t = &scene->source->instances[index].to_world;
    Vec3 origin = vec3_sub(t->origin, d->frame->camera.eye);
    InstanceRows *rows = scene->instances[d->slot->index].allocation.mapped;
    rows += d->instances_used++;
    row_to_floats((Row){{t->x.x, t->y.x, t->z.x}, origin.x}, (*rows)[0]);
    row_to_floats((Row){{t->x.y, t->y.y, t->z.y}, origin.y}, (*rows)[1]);
    row_to_floats((Row){{t->x.z, t->y.z, t->z.z}, origin.z}, (*rows)[2]);
}

// Closed shapes hide the most for their triangles, and textures make a fragment dear. So sheets
// wait for solids, and textured things for both.
static int rank_of(const DeviceScene *scene, ListKind kind, uint32_t primitive) {
    if (kind != LIST_OPAQUE)
        return 0;
    const Material *material =
        &scene->source->materials[scene->source->primitives[primitive].material];
    return (scene->meshes.items[primitive].features & HAS_TEXTURES ? 2 : 0) +
           material->double_sided;
}

static void build(Drawing *d, ListKind kind, const Projection *projection, DrawList *list) {
    list->item_count = cull(d, kind, projection, list->items);
    list->batch_count = 0;
    qsort(list->items, list->item_count, sizeof(DrawItem),
          kind == LIST_BLENDED ? by_distance : by_primitive);
    for (uint32_t i = 0; i < list->item_count; i++) {
        const DrawItem *item = &list->items[i];
        // A blended instance may take several draws, which must not interleave with another's.
        if (i == 0 || kind == LIST_BLENDED || item->primitive != item[-1].primitive ||
            item->mirrored != item[-1].mirrored)
            list->batches[list->batch_count++] = (Batch){item->primitive,
                                                         i,
                                                         0,
                                                         0,
                                                         item->mirrored,
                                                         rank_of(d->scene, kind, item->primitive),
                                                         item->distance,
                                                         true};
        Batch *batch = &list->batches[list->batch_count - 1];
        batch->count++;
        batch->is_ahead &= item->is_ahead;
        if (item->is_large)
            batch->large_count = batch->count;
    }
    qsort(list->batches, list->batch_count, sizeof(Batch), batches_in_order);
}

// Among what the pixels' centres see.
static double nearest_distance(const Drawing *d, const Projection *centred) {
    const DeviceScene *scene = d->scene;
    double nearest = 2 * box_radius(scene->source->bounds);
    for (size_t i = 0; i < scene->opaque.item_count + scene->blended.item_count; i++) {
        const uint32_t instance = scene->opaque.items[i].instance;
        Box box = instance_box(d, instance);
        double distance = box_distance(box);
        if (distance < nearest && !scene->source->instances[instance].is_sky &&
            projection_sees(centred, box))
            nearest = distance;
    }
    return nearest;
}

void draw_list_find_visible(Drawing *d) {
    DeviceScene *scene = d->scene;
    VkExtent2D size = d->targets->size;
    const Projection centred = camera_projection(&d->frame->camera, size, (double[2]){0},
                                                 scene_outer_bounds(scene->source));
    // Half a pixel more on each side holds every sample's jitter.
    Projection wide = centred;
    wide.x.normal = vec3_scale(wide.x.normal, size.width / (size.width + 1.0));
    wide.y.normal = vec3_scale(wide.y.normal, size.height / (size.height + 1.0));
    build(d, LIST_OPAQUE, &wide, &scene->opaque);
    scene->blended = (DrawList){scene->opaque.items + scene->opaque.item_count,
                                scene->opaque.batches + scene->opaque.batch_count};
    if (scene->has_blended_surfaces)
        build(d, LIST_BLENDED, &wide, &scene->blended);
    scene->nearest.box = nearest_distance(d, &centred);
}

static void add_blended_box(const Drawing *d, Box box, BlendedBounds *bounds) {
    const Camera *camera = &d->frame->camera;
    const Vec3 forward = camera_axes(camera).forward;
    const bool is_ortho = camera->ortho_height > 0;
    bounds->area = area_around(bounds->area, area_of_box(&d->projection, d->targets->size, box));
    for (int i = 0; i < 8; i++) {
        const Vec3 corner = box_corner(box, i);
        const double ahead = vec3_dot(forward, corner);
        bounds->near = fmin(bounds->near, is_ortho ? fmax(ahead, 0) : box_distance(box));
        bounds->far = fmax(bounds->far, is_ortho ? ahead : vec3_length(corner));
    }
}

BlendedBounds draw_list_blended_bounds(const Drawing *d) {
    const DeviceScene *scene = d->scene;
    BlendedBounds bounds = {.near = HUGE_VAL};
    for (size_t i = 0; i < scene->blended.item_count; i++)
        add_blended_box(d, instance_box(d, scene->blended.items[i].instance), &bounds);
    return bounds.far > 1e-18 ? bounds : (BlendedBounds){0};
}

void draw_list_use(Drawing *d, const DrawList *list) {
    DeviceScene *scene = d->scene;
    for (size_t i = 0; i < list->batch_count; i++) {
        scene->batches[i] = list->batches[i];
        scene->batches[i].first += d->instances_used;
    }
    d->batch_count = list->batch_count;
    for (size_t i = 0; i < list->item_count; i++)
        write_instance(d, list->items[i].instance);
}

void draw_list_begin(Drawing *d, const Projection *projection, double fixture_depth) {
    d->state = (DrawState){0};
    MeshPush push = {
        .options = {d->gpu->features.largePoints ? 2 : 1, (float)d->sample, (float)fixture_depth}};
    const Row rows[] = {projection->x, projection->y, projection->z, projection->w};
    for (int i = 0; i < 4; i++)
        row_to_floats(rows[i], push.to_clip[i]);
    push_to_scene(d, &push, sizeof push);
    bind_scene_set(d, SET_FRAME, d->slot->frame_set);
    vkCmdBindVertexBuffers(d->commands, STREAM_COUNT, 1,
                           &d->scene->instances[d->slot->index].handle, &(VkDeviceSize){0});
}

static void set_state(Drawing *d, DrawState next) {
    if (!d->state.material || next.culled != d->state.culled ||
        next.mirrored != d->state.mirrored) {
        vkCmdSetCullMode(d->commands, next.culled);
        vkCmdSetFrontFace(d->commands, next.mirrored ? VK_FRONT_FACE_CLOCKWISE
                                                     : VK_FRONT_FACE_COUNTER_CLOCKWISE);
    }
    if (next.material != d->state.material)
        bind_scene_set(d, SET_MATERIAL, next.material);
    d->state = next;
}

bool draw_batch(Drawing *d, const Batch *batch, const PipelineKey *key, VkCullModeFlags faces,
                Error *error) {
    const DeviceScene *scene = d->scene;
    const Primitive *primitive = &scene->source->primitives[batch->primitive];
    if (!pipeline_bind(d, key, error))
        return false;
    meshes_bind(d->commands, &scene->meshes, scene->source, batch->primitive, d->slot->index);
    const Mesh *mesh = &scene->meshes.items[batch->primitive];
    const bool occludes = key->program == PROGRAM_OCCLUDERS;
    const IndexRun run = occludes ? mesh->occluders : mesh->all;
    const uint32_t instances = occludes ? batch->large_count : batch->count;
    const uint32_t one_sided = batch->is_ahead ? run.closed_count : 0;
    VkDescriptorSet material = scene->materials.sets[primitive->material];
    if (one_sided > 0) {
        set_state(d, (DrawState){material, VK_CULL_MODE_BACK_BIT, batch->mirrored});
        vkCmdDrawIndexed(d->commands, one_sided, instances, run.first, 0, batch->first);
    }
    if (one_sided < run.count) {
        set_state(d, (DrawState){material, faces, batch->mirrored});
        vkCmdDrawIndexed(d->commands, run.count - one_sided, instances, run.first + one_sided, 0,
                         batch->first);
    }
    return true;
}
