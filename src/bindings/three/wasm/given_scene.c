#include "given_scene.h"

#include "base/memory.h"

static Scene scene;
static Error error;

Error *given_error(void) {
    return &error;
}

const Scene *given_scene(void) {
    scene_compute_bounds(&scene);
    return &scene;
}

const char *given_message(void) {
    return error.message;
}

bool given_begin(size_t shapes, size_t instances, size_t lights) {
    scene.primitives = memory_new(shapes + 1, sizeof *scene.primitives, &error);
    scene.instances = memory_new(instances + 1, sizeof *scene.instances, &error);
    scene.lights = memory_new(lights + 1, sizeof *scene.lights, &error);
    return scene.primitives && scene.instances && scene.lights;
}

void given_add_shape(float *positions, uint32_t vertex_count, uint32_t *indices,
                     uint32_t index_count) {
    Primitive *primitive = &scene.primitives[scene.primitive_count++];
    primitive->positions = positions;
    primitive->vertex_count = vertex_count;
    primitive->indices = indices;
    primitive->index_count = index_count;
}

void given_add_instance(const Transform *to_world) {
    scene.instances[scene.instance_count++] =
        (Instance){(uint32_t)scene.primitive_count - 1, *to_world};
}

void given_add_light(bool is_directional, const Vec3 direction_and_intensity[2]) {
    scene.lights[scene.light_count++] =
        (Light){.kind = is_directional ? LIGHT_DIRECTIONAL : LIGHT_POINT,
                .direction = direction_and_intensity[0],
                .intensity = direction_and_intensity[1]};
}
