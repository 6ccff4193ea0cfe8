// A scene's materials and textures on the device: one descriptor set for each material.
#pragma once

#include "gpu/pipeline.h"
#include "scene/scene.h"

#define SAMPLING_KINDS (3 * 3 * 2 * 2 * 3)

typedef struct Materials {
    GpuSets pool;
    VkDescriptorSet *sets;
    GpuBuffer uniforms;
    GpuImage *textures; // two for each image: as data, and as sRGB; made when first used
    size_t texture_count;
    VkSampler samplers[SAMPLING_KINDS];
} Materials;

bool material_sets_create(Gpu *gpu, GpuSets *sets, uint32_t count, Error *error);

// `blank` stands in for absent textures.
bool materials_create(Gpu *gpu, Materials *materials, const Scene *scene, const GpuImage *blank,
                      Error *error);
void materials_destroy(Gpu *gpu, Materials *materials);

static inline bool material_is_blended(const Material *material) {
    return material->alpha_mode == ALPHA_BLEND || material->transmission > 0;
}
