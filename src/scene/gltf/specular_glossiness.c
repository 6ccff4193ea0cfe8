// Specular-glossiness materials as metallic-roughness ones that reflect the same light.
#include "scene/gltf/import.h"
#include "scene/texels.h"

#include <string.h>

#define DIELECTRIC 0.04f // reflectance at normal incidence

typedef struct Surface {
    float diffuse[3], specular[3];
} Surface;

static float brightness(const float c[3]) {
    return sqrtf(0.299f * c[0] * c[0] + 0.587f * c[1] * c[1] + 0.114f * c[2] * c[2]);
}

static float largest(const float c[3]) {
    return fmaxf(c[0], fmaxf(c[1], c[2]));
}

// Solves  diffuse (1 - max specular) = base (1 - DIELECTRIC) (1 - metallic)  and
// specular = mix(DIELECTRIC, base, metallic)  by brightness, and returns metallic.
static float solve(const Surface *surface, float base[3]) {
    float kept = (1 - largest(surface->specular)) / (1 - DIELECTRIC);
    float specular = brightness(surface->specular), metallic = 0;
    if (specular > DIELECTRIC) {
        float b = brightness(surface->diffuse) * kept + specular - 2 * DIELECTRIC;
        float root = sqrtf(b * b + 4 * DIELECTRIC * (specular - DIELECTRIC));
        metallic = (float)clamp((root - b) / (2 * DIELECTRIC), 0, 1);
    }
    // The sum of the two equations, which holds for every metallic and divides by nothing.
    for (int i = 0; i < 3; i++) {
        float reflected = metallic > 0 ? surface->specular[i] - DIELECTRIC * (1 - metallic) : 0;
        base[i] = (float)clamp(surface->diffuse[i] * kept + reflected, 0, 1);
    }
    return metallic;
}

typedef struct Baking {
    Surface factors;
    float glossiness, to_linear[256];
    uint8_t to_srgb[4096];
    Image diffuse, specular, base_color, metallic_roughness; // the inputs may have no pixels
} Baking;

static uint8_t to_byte(float fraction) {
    return (uint8_t)lrintf(255 * fraction);
}

static bool bake_row(void *context, size_t y, Error *error) {
    (void)error;
    const Baking *baking = context;
    const Image *grid = &baking->metallic_roughness;
    for (size_t x = 0; x < grid->width; x++) {
        const uint8_t *diffuse = texel_under(&baking->diffuse, grid, x, y);
        const uint8_t *specular = texel_under(&baking->specular, grid, x, y);
        Surface surface = baking->factors;
        for (int i = 0; i < 3; i++) {
            surface.diffuse[i] *= baking->to_linear[diffuse[i]];
            surface.specular[i] *= baking->to_linear[specular[i]];
        }
        float base[3], metallic = solve(&surface, base);
        size_t at = 4 * (y * grid->width + x);
        uint8_t data[4] = {255, to_byte(1 - baking->glossiness * (float)specular[3] / 255),
                           to_byte(metallic), 255};
        memcpy((uint8_t *)grid->pixels + at, data, 4);
        if (!baking->base_color.pixels)
            continue;
        uint8_t *color = (uint8_t *)baking->base_color.pixels + at;
        for (int i = 0; i < 3; i++)
            color[i] = baking->to_srgb[lrintf(base[i] * 4095)];
        color[3] = diffuse[3];
    }
    return true;
}

static bool lie_together(const MaterialTexture *a, const MaterialTexture *b) {
    bool same = a->uv_set == b->uv_set;
    for (int i = 0; i < 6; i++)
        same &= a->uv_transform[i / 3][i % 3] == b->uv_transform[i / 3][i % 3];
    return same || a->image < 0 || b->image < 0;
}

// Textures that lie differently on the surface cannot be merged: the diffuse one then stays.
static bool bake(Loader *loader, Baking *baking, MaterialTexture specular, Material *material,
                 Error *error) {
    Scene *scene = loader->scene;
    MaterialTexture *color = &material->textures[TEXTURE_BASE_COLOR];
    MaterialTexture *data = &material->textures[TEXTURE_METALLIC_ROUGHNESS];
    bool merges = lie_together(color, &specular);
    ImageRecipe recipe = {{merges ? color->image : -1, specular.image}, {[6] = baking->glossiness}};
    memcpy(recipe.numbers, &baking->factors, sizeof baking->factors);
    baking->diffuse = texture_image(scene, recipe.images[0]);
    baking->specular = texture_image(scene, recipe.images[1]);
    *data = specular.image >= 0 ? specular : *color;
    *color = color->image >= 0 ? *color : specular;
    bool new_data, new_color = false;
    if (!textures_derive(loader, material->name, &recipe, &data->image, &new_data, error))
        return false;
    recipe.numbers[7] = 1;
    if (merges &&
        !textures_derive(loader, material->name, &recipe, &color->image, &new_color, error))
        return false;
    baking->metallic_roughness = scene->images[data->image].image;
    material->metallic = material->roughness = 1;
    if (merges) {
        scene->images[color->image].image.has_alpha = baking->diffuse.has_alpha;
        baking->base_color = scene->images[color->image].image;
        material->base_color[0] = material->base_color[1] = material->base_color[2] = 1;
    }
    if (!new_data && !new_color)
        return true;
    for (int i = 0; i < 256; i++)
        baking->to_linear[i] = srgb_to_linear((float)i / 255);
    for (int i = 0; i < 4096; i++)
        baking->to_srgb[i] = to_byte(linear_to_srgb((float)i / 4095));
    return parallel_for(baking->metallic_roughness.height, bake_row, baking, error);
}

bool convert_specular_glossiness(Loader *loader, const GltfMaterial *from, MaterialTexture texture,
                                 Material *material, Error *error) {
    Baking baking = {.glossiness = (float)clamp(from->glossiness, 0, 1)};
    for (int i = 0; i < 3; i++) {
        baking.factors.diffuse[i] = material->base_color[i];
        baking.factors.specular[i] = (float)clamp(from->specular[i], 0, 1);
    }
    // A dielectric's base colour is in proportion to its diffuse colour, so factors suffice.
    bool dielectric = brightness(baking.factors.specular) <= DIELECTRIC * 1.001f;
    if (texture.image >= 0 || (material->textures[TEXTURE_BASE_COLOR].image >= 0 && !dielectric))
        return bake(loader, &baking, texture, material, error);
    material->metallic = solve(&baking.factors, material->base_color);
    material->roughness = 1 - baking.glossiness;
    return true;
}
