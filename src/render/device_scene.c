#include "render/device_scene.h"

#include "base/memory.h"

#include <stdlib.h>

static void note_kinds_of_surface(DeviceScene *scene) {
    for (size_t i = 0; i < scene->source->primitive_count; i++) {
        const Material *material = &scene->source->materials[scene->source->primitives[i].material];
        uint32_t features = scene->meshes.items[i].features;
        double glow = features & IS_UNLIT ? 1 : vec3_max(vec3_from_floats(material->emissive));
        scene->brightest_emission = fmax(scene->brightest_emission, glow);
        scene->has_lit_surfaces |= !(features & IS_UNLIT);
        scene->has_gloss |= !(features & IS_UNLIT) && (material->roughness < MATTE_ROUGHNESS ||
                                                       features & 1u << TEXTURE_METALLIC_ROUGHNESS);
        scene->has_blended_emission |= material_is_blended(material) && glow > 0;
        if (material_is_blended(material))
            scene->has_blended_surfaces = true;
        else if (glow > 0 && !(features & IS_UNLIT))
            scene->has_emission = true;
    }
}

static bool remember_poses(DeviceScene *scene, Error *error) {
    const Scene *source = scene->source;
    if (source->duration <= 0)
        return true;
    scene->first_poses = memory_new(source->instance_count, sizeof(Transform), error);
    if (!scene->first_poses)
        return false;
    for (size_t i = 0; i < source->instance_count; i++)
        scene->first_poses[i] = source->instances[i].to_world;
    scene->moves = memory_new(source->instance_count, sizeof(bool), error);
    return scene->moves != NULL;
}

static bool allocate_lists(DeviceScene *scene, Error *error) {
    size_t count = scene->source->instance_count;
    scene->batches = memory_new(count, sizeof(Batch), error);
    scene->opaque.items = memory_new(count, sizeof(DrawItem), error);
    scene->opaque.batches = memory_new(count, sizeof(Batch), error);
    return scene->batches && scene->opaque.items && scene->opaque.batches;
}

static int by_primitive(const void *first, const void *second) {
    const Caster *a = first, *b = second;
    if (a->primitive != b->primitive)
        return a->primitive < b->primitive ? -1 : 1;
    return (a->instance > b->instance) - (a->instance < b->instance);
}

static bool list_casters(DeviceScene *scene, Error *error) {
    const Scene *source = scene->source;
    scene->casters = memory_new(source->instance_count, sizeof(Caster), error);
    if (!scene->casters)
        return false;
    for (uint32_t i = 0; i < source->instance_count; i++) {
        uint32_t index = source->instances[i].primitive;
        const Primitive *primitive = &source->primitives[index];
        const Material *material = &source->materials[primitive->material];
        if (primitive->topology != TOPOLOGY_TRIANGLES || source->instances[i].is_sky)
            continue;
        bool glows = material->unlit || vec3_max(vec3_from_floats(material->emissive)) > 0;
        scene->casters[scene->caster_count++] =
            (Caster){i, index, .is_blended = material_is_blended(material), .glows = glows};
        scene->has_blended_casters |= material_is_blended(material);
    }
    qsort(scene->casters, scene->caster_count, sizeof(Caster), by_primitive);
    return true;
}

bool device_scene_create(Gpu *gpu, DeviceScene *scene, const Scene *source, const GpuImage *blank,
                         Error *error) {
    *scene = (DeviceScene){.source = source, .first_pose = source->pose_serial};
    bool ok = allocate_lists(scene, error) && remember_poses(scene, error) &&
              list_casters(scene, error) && meshes_create(gpu, &scene->meshes, source, error) &&
              materials_create(gpu, &scene->materials, source, blank, error);
    // An instance is written at most once for the camera and once as a caster.
    for (int i = 0; ok && i < FRAMES_IN_FLIGHT; i++)
        ok = gpu_buffer_create(gpu, &scene->instances[i], "instances",
                               source->instance_count * 2 * sizeof(InstanceRows),
                               VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, GPU_MEMORY_UPLOAD, error);
    if (ok)
        note_kinds_of_surface(scene);
    return ok;
}

void device_scene_destroy(Gpu *gpu, DeviceScene *scene) {
    meshes_destroy(gpu, &scene->meshes);
    materials_destroy(gpu, &scene->materials);
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++)
        gpu_buffer_destroy(gpu, &scene->instances[i]);
    free(scene->first_poses);
    free(scene->moves);
    free(scene->casters);
    clearance_destroy(&scene->clearance);
    free(scene->batches);
    free(scene->opaque.items);
    free(scene->opaque.batches);
}

void device_scene_note_motion(DeviceScene *scene) {
    const Scene *source = scene->source;
    if (!scene->moves || source->pose_serial == scene->first_pose)
        return;
    for (size_t i = 0; i < source->instance_count; i++) {
        const Instance *instance = &source->instances[i];
        const Primitive *primitive = &source->primitives[instance->primitive];
        if (scene->moves[i])
            continue;
        scene->moves[i] =
            primitive->deforms || !transform_same(&instance->to_world, &scene->first_poses[i]);
        scene->moving_count += scene->moves[i];
        scene->blended_moves |=
            scene->moves[i] && material_is_blended(&source->materials[primitive->material]);
    }
}
