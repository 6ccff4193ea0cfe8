#include "scene/scene.h"

#include "scene/primitive.h"
#include "scene/rig.h"

#include <stdlib.h>

void scene_destroy(Scene *scene) {
    for (size_t i = 0; scene->images && i < scene->image_count; i++)
        image_destroy(&scene->images[i].image);
    for (size_t i = 0; scene->primitives && i < scene->primitive_count; i++)
        primitive_destroy(&scene->primitives[i]);
    free(scene->images);
    free(scene->materials);
    free(scene->primitives);
    free(scene->instances);
    free(scene->lights);
    free(scene->cameras);
    rig_destroy(scene->rig);
    *scene = (Scene){0};
}

Material material_default(void) {
    Material material = {.base_color = {1, 1, 1, 1},
                         .roughness = 1,
                         .normal_scale = 1,
                         .occlusion_strength = 1,
                         .alpha_cutoff = 0.5f};
    for (int slot = 0; slot < TEXTURE_SLOT_COUNT; slot++)
        material.textures[slot] =
            (MaterialTexture){.image = -1, .uv_transform = {{1, 0, 0}, {0, 1, 0}}};
    return material;
}

void scene_compute_bounds(Scene *scene) {
    for (size_t i = 0; i < scene->primitive_count; i++)
        primitive_compute_bounds(&scene->primitives[i]);
    scene->bounds = instances_bounds(scene);
}
