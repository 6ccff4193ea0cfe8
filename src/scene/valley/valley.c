#include "scene/valley.h"

#include "base/memory.h"

enum { SIDE = 128 };

static double height_at(double x, double z) {
    return 300 * (1 - exp(-x * x / 4e5)) + 40 * sin(x / 130) * cos(z / 170);
}

static bool add_terrain(Primitive *terrain, Error *error) {
    terrain->positions = memory_new((size_t)SIDE * SIDE, sizeof(float[3]), error);
    if (!terrain->positions)
        return false;
    terrain->indices = memory_new((size_t)SIDE * SIDE, sizeof(uint32_t[6]), error);
    if (!terrain->indices)
        return false;
    for (uint32_t i = 0; i < SIDE * SIDE; i++) {
        uint32_t column = i % SIDE, row = i / SIDE;
        double x = 30.0 * column - 1900, z = 30.0 * row - 1900;
        vec3_to_floats(vec3(x, height_at(x, z), z), terrain->positions + (size_t)3 * i);
        terrain->vertex_count++;
        if (column == 0 || row == 0)
            continue;
        const uint32_t quad[] = {i, i - SIDE, i - 1, i - 1, i - SIDE, i - SIDE - 1};
        for (size_t k = 0; k < COUNT_OF(quad); k++)
            terrain->indices[terrain->index_count++] = quad[k];
    }
    return true;
}

bool valley_build(Scene *scene, Error *error) {
    *scene = (Scene){0};
    bool ok = (scene->materials = memory_new(1, sizeof(Material), error)) &&
              (scene->primitives = memory_new(1, sizeof(Primitive), error)) &&
              (scene->instances = memory_new(1, sizeof(Instance), error)) &&
              (scene->lights = memory_new(1, sizeof(Light), error)) &&
              (scene->cameras = memory_new(1, sizeof(SceneCamera), error));
    if (ok)
        scene->primitive_count = 1;
    if (!ok || !add_terrain(scene->primitives, error)) {
        scene_destroy(scene);
        return false;
    }
    scene->material_count = scene->instance_count = scene->light_count = scene->camera_count = 1;
    scene->materials[0] = material_default();
    vec3_to_floats(vec3(0.15, 0.25, 0.08), scene->materials[0].base_color);
    scene->instances[0].to_world = transform_identity();
    scene->lights[0] =
        (Light){.direction = vec3_unit(vec3(0.6, -0.3, 0.7)), .intensity = {4, 3.2, 2.4}};
    scene->cameras[0] =
        (SceneCamera){{0, 220, 1300}, vec3_unit(vec3(0, -0.1, -1)), {0, 1, 0}, 45, 0};
    scene_compute_bounds(scene);
    return true;
}
