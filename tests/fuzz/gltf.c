// Whatever loads must keep every promise of scene.h, in any pose.
#include "fuzz.h"

#include "base/memory.h"
#include "scene/loader.h"
#include "scene/primitive.h"
#include "support/support.h"

static void check_finite(const float *values, size_t count) {
    for (size_t i = 0; values && i < count; i++)
        if (!isfinite(values[i]))
            abort();
}

static void check_primitive(const Scene *scene, const Primitive *p) {
    if (!p->vertex_count || !p->index_count || p->index_count % topology_corners(p->topology) ||
        p->material >= scene->material_count || !p->positions)
        abort();
    for (size_t i = 0; i < p->index_count; i++)
        if (p->indices[i] >= p->vertex_count)
            abort();
    const float *arrays[] = {p->positions, p->normals, p->tangents,
                             p->uvs[0],    p->uvs[1],  p->colors};
    static const size_t widths[] = {3, 3, 4, 2, 2, 4};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        check_finite(arrays[i], widths[i] * p->vertex_count);
}

static void check_scene(const Scene *scene) {
    for (size_t i = 0; i < scene->primitive_count; i++)
        check_primitive(scene, &scene->primitives[i]);
    for (const Instance *at = scene->instances; at < scene->instances + scene->instance_count; at++)
        if (at->primitive >= scene->primitive_count ||
            !isfinite(transform_determinant(&at->to_world) + vec3_length(at->to_world.origin)))
            abort();
    for (size_t i = 0; i < scene->material_count; i++) {
        check_finite(scene->materials[i].base_color, 4);
        check_finite(scene->materials[i].emissive, 3);
        for (int slot = 0; slot < TEXTURE_SLOT_COUNT; slot++) {
            const MaterialTexture *texture = &scene->materials[i].textures[slot];
            if (texture->uv_set > 1 || texture->image >= (int32_t)scene->image_count ||
                (texture->image >= 0 && !scene->images[texture->image].image.pixels))
                abort();
        }
    }
    for (size_t i = 0; i < scene->light_count; i++)
        if (!(fabs(vec3_length(scene->lights[i].direction) - 1) < 1e-6))
            abort();
    for (size_t i = 0; i < scene->camera_count; i++)
        if (!(fabs(vec3_length(vec3_cross(scene->cameras[i].forward, scene->cameras[i].up)) - 1) <
              1e-6))
            abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error;
    // The other formats are assimp's to parse.
    if (size < 4 || (data[0] != '{' && memcmp(data, "glTF", 4) != 0))
        return 0;
    Bytes file = {memory_new(size + 1, 1, &error), size};
    if (!file.data)
        return 0;
    memcpy(file.data, data, size);
    Scene scene;
    if (!scene_load_bytes(scratch_path("fuzz.glb").text, file, &(SceneOptions){.confine = true},
                          &scene, &error))
        return 0;
    check_scene(&scene);
    scene_pose(&scene, 0.4 * scene.duration);
    check_scene(&scene);
    scene_destroy(&scene);
    return 0;
}
