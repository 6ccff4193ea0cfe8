// scene_dump FILE [--z-up] [--confine] [--outside-buffers] [--scene S] [--animation A] [--time
// T]... Loads a scene, poses it at each time in turn, and prints it as JSON for tests to examine.
#include "scene/scene.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void numbers(const char *key, const double *values, size_t count) {
    printf("\"%s\":[", key);
    for (size_t i = 0; i < count; i++)
        printf("%s%.17g", i ? "," : "", values[i]);
    printf("],");
}

static void floats(const char *key, const float *values, size_t count, size_t width) {
    printf("\"%s\":%s", key, values ? "[" : "null,");
    for (size_t i = 0; values && i < count * width; i++)
        printf("%s%.9g%s", i % width ? "," : i ? ",[" : "[", values[i], (i + 1) % width ? "" : "]");
    printf("%s", values ? "]," : "");
}

static void vector(const char *key, Vec3 v) {
    numbers(key, (double[]){v.x, v.y, v.z}, 3);
}

static void print_image(const void *item) {
    const Image *image = &((const SceneImage *)item)->image;
    printf("\"width\":%u,\"height\":%u,\"bytes\":\"", image->width, image->height);
    for (size_t i = 0; i < image_byte_count(image) && i < 4096; i++)
        printf("%02x", ((const uint8_t *)image->pixels)[i]);
    printf("\"");
}

static void print_material(const void *item) {
    const Material *m = item;
    floats("base_color", m->base_color, 1, 4);
    floats("emissive", m->emissive, 1, 3);
    printf("\"metallic\":%g,\"roughness\":%g,\"normal_scale\":%g,\"occlusion_strength\":%g,"
           "\"transmission\":%g,\"alpha_mode\":%d,\"alpha_cutoff\":%g,\"double_sided\":%d,"
           "\"unlit\":%d,\"textures\":[",
           m->metallic, m->roughness, m->normal_scale, m->occlusion_strength, m->transmission,
           m->alpha_mode, m->alpha_cutoff, m->double_sided, m->unlit);
    for (const MaterialTexture *t = m->textures; t < m->textures + TEXTURE_SLOT_COUNT; t++) {
        printf("%s{", t == m->textures ? "" : ",");
        floats("u_row", t->uv_transform[0], 1, 3);
        floats("v_row", t->uv_transform[1], 1, 3);
        Sampling s = t->sampling;
        printf("\"image\":%d,\"uv_set\":%u,\"sampling\":[%d,%d,%d,%d,%d]}", t->image, t->uv_set,
               s.wrap_u, s.wrap_v, s.nearest_when_magnified, s.nearest_when_minified, s.mip);
    }
    printf("]");
}

static void print_primitive(const void *item) {
    const Primitive *p = item;
    floats("positions", p->positions, p->vertex_count, 3);
    floats("normals", p->normals, p->vertex_count, 3);
    floats("tangents", p->tangents, p->vertex_count, 4);
    floats("uv0", p->uvs[0], p->vertex_count, 2);
    floats("uv1", p->uvs[1], p->vertex_count, 2);
    floats("colors", p->colors, p->vertex_count, 4);
    printf("\"topology\":%d,\"material\":%u,\"deforms\":%d,\"indices\":[", p->topology, p->material,
           p->deforms);
    for (size_t i = 0; i < p->index_count; i++)
        printf("%s%u", i ? "," : "", p->indices[i]);
    printf("]");
}

static void print_instance(const void *item) {
    const Instance *instance = item;
    vector("x", instance->to_world.x);
    vector("y", instance->to_world.y);
    vector("z", instance->to_world.z);
    vector("origin", instance->to_world.origin);
    printf("\"primitive\":%u", instance->primitive);
}

static void print_light(const void *item) {
    const Light *light = item;
    vector("position", light->position);
    vector("direction", light->direction);
    vector("intensity", light->intensity);
    numbers("cone", (double[]){light->inner_cone, light->outer_cone}, 2);
    printf("\"kind\":%d,\"range\":%g", light->kind, light->range);
}

static void print_camera(const void *item) {
    const SceneCamera *camera = item;
    vector("eye", camera->eye);
    vector("forward", camera->forward);
    vector("up", camera->up);
    printf("\"fov\":%.9g,\"ortho_height\":%g", camera->fov, camera->ortho_height);
}

static void list(const char *key, const void *items, size_t count, size_t size,
                 void (*print)(const void *)) {
    printf("\"%s\":[", key);
    for (size_t i = 0; i < count; i++) {
        printf("%s{", i ? "," : "");
        print((const char *)items + i * size);
        printf("}");
    }
    printf("],");
}

typedef struct Reports {
    double fractions[64];
    size_t count;
} Reports;

static void note_progress(void *context, double fraction) {
    Reports *reports = context;
    reports->count += reports->count < 64;
    reports->fractions[reports->count - 1] = fraction;
}

int main(int count, char **words) {
    Reports reports = {0};
    SceneOptions options = {.progress = note_progress, .progress_context = &reports};
    for (int i = 2; i < count; i++) {
        options.z_up |= strcmp(words[i], "--z-up") == 0;
        options.outside_buffers |= strcmp(words[i], "--outside-buffers") == 0;
        options.confine |= strcmp(words[i], "--confine") == 0;
        options.scene = strcmp(words[i - 1], "--scene") == 0 ? words[i] : options.scene;
        options.animation = strcmp(words[i - 1], "--animation") == 0 ? words[i] : options.animation;
    }
    Scene scene;
    Error error;
    if (count < 2)
        return 2;
    if (!scene_load(words[1], &options, &scene, &error)) {
        error_print(&error);
        return error.is_usage ? 2 : 1;
    }
    uint64_t first_serial = scene.pose_serial;
    for (int i = 2; i < count; i++)
        if (strcmp(words[i - 1], "--time") == 0)
            scene_pose(&scene, strtod(words[i], NULL));
    printf("{");
    list("images", scene.images, scene.image_count, sizeof(SceneImage), print_image);
    list("materials", scene.materials, scene.material_count, sizeof(Material), print_material);
    list("primitives", scene.primitives, scene.primitive_count, sizeof(Primitive), print_primitive);
    list("instances", scene.instances, scene.instance_count, sizeof(Instance), print_instance);
    list("lights", scene.lights, scene.light_count, sizeof(Light), print_light);
    list("cameras", scene.cameras, scene.camera_count, sizeof(SceneCamera), print_camera);
    vector("low", scene.bounds.low);
    vector("high", scene.bounds.high);
    numbers("progress", reports.fractions, reports.count);
    printf("\"duration\":%.9g,\"moved\":%d}\n", scene.duration, scene.pose_serial != first_serial);
    scene_destroy(&scene);
    return 0;
}
