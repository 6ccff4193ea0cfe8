// assimp's materials, which are mostly Phong's, as metallic-roughness ones.
#include "base/memory.h"
#include "base/text.h"
#include "scene/assimp/import.h"
#include "scene/texels.h"

#include <assimp/material.h>
#include <stdlib.h>
#include <string.h>

// Maps that have no slot of their own, and are folded into one once decoded.
typedef struct ExtraMaps {
    MaterialTexture opacity, roughness, metallic, bump;
} ExtraMaps;

typedef struct Source {
    const Conversion *conversion;
    const struct aiMaterial *material;
} Source;

static float number(const Source *source, const char *key, unsigned type, unsigned index,
                    float otherwise) {
    ai_real value;
    bool found = aiGetMaterialFloatArray(source->material, key, type, index, &value,
                                         &(unsigned){1}) == AI_SUCCESS;
    return found && isfinite(value) ? (float)value : otherwise;
}

static void read_color(const Source *source, const char *key, unsigned type, unsigned index,
                       float most, float out[3]) {
    struct aiColor4D color;
    if (aiGetMaterialColor(source->material, key, type, index, &color) != AI_SUCCESS)
        return;
    float channels[] = {color.r, color.g, color.b};
    for (int i = 0; i < 3; i++)
        out[i] = fminf(fmaxf(channels[i], 0), most);
}

static const char *last_name(const char *path) {
    const char *name = path_name(path), *backslash = strrchr(name, '\\');
    return backslash ? backslash + 1 : name;
}

// One is named "*3", or by the file that it came from.
static const struct aiTexture *find_embedded(const struct aiScene *scene, const char *name) {
    if (*name == '*') {
        size_t index = strtoul(name + 1, NULL, 10);
        return index < scene->mNumTextures ? scene->mTextures[index] : NULL;
    }
    const struct aiTexture *alike = NULL;
    for (size_t i = 0; i < scene->mNumTextures; i++) {
        const char *own = scene->mTextures[i]->mFilename.data;
        if (strcmp(own, name) == 0)
            return scene->mTextures[i];
        alike = strcmp(last_name(own), last_name(name)) == 0 ? scene->mTextures[i] : alike;
    }
    return alike;
}

static bool use_image(const Conversion *conversion, char *name, int32_t *image, Error *error) {
    const struct aiTexture *embedded = find_embedded(conversion->from, name);
    TextureSource source = {.file = name};
    if (embedded && embedded->mHeight == 0) // then its width is the size of a file
        source =
            (TextureSource){.bytes = (const uint8_t *)embedded->pcData, .size = embedded->mWidth};
    text_copy(source.name, sizeof source.name,
              last_name(embedded ? embedded->mFilename.data : name));
    return textures_add(conversion->loader, source, image, error);
}

static Wrap wrap_of(enum aiTextureMapMode mode) {
    return mode == aiTextureMapMode_Wrap     ? WRAP_REPEAT
           : mode == aiTextureMapMode_Mirror ? WRAP_MIRROR
                                             : WRAP_CLAMP;
}

// Does nothing if `to` has a texture already.
static bool use_texture(const Source *source, enum aiTextureType type, MaterialTexture *to,
                        Error *error) {
    struct aiString name;
    unsigned uv_set = 0;
    enum aiTextureMapMode modes[3] = {aiTextureMapMode_Wrap, aiTextureMapMode_Wrap};
    if (to->image >= 0 ||
        aiGetMaterialTexture(source->material, type, 0, &name, NULL, &uv_set, NULL, NULL, modes,
                             NULL) != AI_SUCCESS ||
        !name.length)
        return true;
    to->uv_set = uv_set == 1;
    to->sampling = (Sampling){wrap_of(modes[0]), wrap_of(modes[1])};
    ai_real t[5]; // offset, scale, rotation
    unsigned count = COUNT_OF(t);
    if (aiGetMaterialFloatArray(source->material, AI_MATKEY_UVTRANSFORM(type, 0), t, &count) ==
            AI_SUCCESS &&
        count >= 4 && isfinite(t[0] + t[1] + t[2] + t[3]))
        memcpy(to->uv_transform, (float[2][3]){{t[2], 0, t[0]}, {0, t[3], 1 - t[3] - t[1]}},
               sizeof to->uv_transform);
    return use_image(source->conversion, name.data, &to->image, error);
}

static bool read_textures(const Source *source, Material *to, ExtraMaps *extra, Error *error) {
    MaterialTexture *slots = to->textures;
    *extra = (ExtraMaps){slots[0], slots[0], slots[0], slots[0]};
    const struct {
        enum aiTextureType type;
        MaterialTexture *texture;
    } maps[] = {{aiTextureType_BASE_COLOR, &slots[TEXTURE_BASE_COLOR]},
                {aiTextureType_DIFFUSE, &slots[TEXTURE_BASE_COLOR]},
                {aiTextureType_NORMALS, &slots[TEXTURE_NORMAL]},
                {aiTextureType_NORMAL_CAMERA, &slots[TEXTURE_NORMAL]},
                {aiTextureType_EMISSION_COLOR, &slots[TEXTURE_EMISSIVE]},
                {aiTextureType_EMISSIVE, &slots[TEXTURE_EMISSIVE]},
                {aiTextureType_AMBIENT_OCCLUSION, &slots[TEXTURE_OCCLUSION]},
                {aiTextureType_OPACITY, &extra->opacity},
                {aiTextureType_DIFFUSE_ROUGHNESS, &extra->roughness},
                {aiTextureType_METALNESS, &extra->metallic},
                {aiTextureType_HEIGHT, &extra->bump}};
    for (size_t i = 0; i < COUNT_OF(maps); i++)
        if (!use_texture(source, maps[i].type, maps[i].texture, error))
            return false;
    return true;
}

static void read_factors(const Source *source, Material *to) {
    struct aiString name;
    if (aiGetMaterialString(source->material, AI_MATKEY_NAME, &name) == AI_SUCCESS)
        text_copy(to->name, sizeof to->name, name.data);
    read_color(source, AI_MATKEY_COLOR_DIFFUSE, 1, to->base_color);
    read_color(source, AI_MATKEY_BASE_COLOR, 1, to->base_color);
    read_color(source, AI_MATKEY_COLOR_EMISSIVE, 1e9f, to->emissive);
    // The inverse of the exponent, from 0 to 1000, that Blender writes for a roughness.
    float exponent = fmaxf(number(source, AI_MATKEY_SHININESS, 0), 0);
    to->roughness =
        (float)clamp(number(source, AI_MATKEY_ROUGHNESS_FACTOR, 1 - sqrtf(exponent / 1000)), 0, 1);
    to->metallic = (float)clamp(number(source, AI_MATKEY_METALLIC_FACTOR, 0), 0, 1);
    // Exporters disagree on whether 0 is opaque or clear, and no one means an invisible surface.
    float opacity = number(source, AI_MATKEY_OPACITY, 1);
    if (opacity > 0 && opacity < 1) {
        to->base_color[3] = opacity;
        to->alpha_mode = ALPHA_BLEND;
    }
    to->double_sided = true;
}

// Gives `to` a new image: `base`'s or white, with one channel from a channel of `from`'s.
static bool replace_channel(Loader *loader, const char *name, MaterialTexture *to, int channel,
                            const MaterialTexture *from, int from_channel, Error *error) {
    Scene *scene = loader->scene;
    ImageRecipe recipe = {{from->image, to->image}, {(float)channel, (float)from_channel}};
    Image source = texture_image(scene, from->image), base = texture_image(scene, to->image);
    if (to->image < 0)
        *to = *from;
    bool is_new;
    if (!textures_derive(loader, name, &recipe, &to->image, &is_new, error))
        return false;
    if (!is_new)
        return true;
    Image *image = &scene->images[to->image].image;
    image->has_alpha = channel == 3;
    uint8_t *out = image->pixels;
    for (size_t y = 0; y < image->height; y++) {
        for (size_t x = 0; x < image->width; x++, out += 4) {
            memcpy(out, texel_under(&base, image, x, y), 4);
            out[channel] = texel_under(&source, image, x, y)[from_channel];
        }
    }
    return true;
}

// A cut-out with soft edges is a mask; only a map that is largely in between needs blending.
static bool fold_opacity(Loader *loader, Material *material, MaterialTexture *opacity,
                         Error *error) {
    const Image *image = texture_resolve(loader, opacity);
    if (!image)
        return true;
    MaterialTexture *color = &material->textures[TEXTURE_BASE_COLOR];
    bool is_shared = color->image == opacity->image;
    bool in_alpha = is_shared || texel_share(image, 3, 0, 254) > 0;
    if (material->alpha_mode == ALPHA_OPAQUE)
        material->alpha_mode =
            texel_share(image, in_alpha ? 3 : 0, 16, 239) > 0.25 ? ALPHA_BLEND : ALPHA_MASK;
    return is_shared ||
           replace_channel(loader, material->name, color, 3, opacity, in_alpha ? 3 : 0, error);
}

static bool fold_maps(Loader *loader, Material *material, ExtraMaps *extra, Error *error) {
    // A colour map takes the colour's place. Exporters leave anything there, often black.
    MaterialTexture *slots = material->textures;
    for (int i = 0; i < 3; i++) {
        material->base_color[i] = slots[TEXTURE_BASE_COLOR].image < 0 ? material->base_color[i] : 1;
        material->emissive[i] = slots[TEXTURE_EMISSIVE].image < 0 ? material->emissive[i]
                                                                  : fmaxf(material->emissive[i], 1);
    }
    // MTL's bump map is as often a normal map, which is blue all over where heights are grey.
    const Image *bump = texture_resolve(loader, &extra->bump);
    if (bump && slots[TEXTURE_NORMAL].image < 0 && texel_mean(bump, 2) > texel_mean(bump, 0) + 0.2)
        slots[TEXTURE_NORMAL] = extra->bump;
    MaterialTexture *maps[] = {&extra->roughness, &extra->metallic};
    float *factors[] = {&material->roughness, &material->metallic};
    for (int i = 0; i < 2; i++) {
        if (!texture_resolve(loader, maps[i]))
            continue;
        *factors[i] = 1;
        if (!replace_channel(loader, material->name, &slots[TEXTURE_METALLIC_ROUGHNESS], 1 + i,
                             maps[i], 1 + i, error))
            return false;
    }
    return fold_opacity(loader, material, &extra->opacity, error);
}

// What assimp makes up for a file without materials becomes grey, or white under vertex colours.
static void paint_defaults(const Conversion *conversion, Scene *scene) {
    bool all = strcmp(conversion->format, "ply") == 0 || strcmp(conversion->format, "stl") == 0;
    for (size_t i = 0; i < scene->primitive_count; i++) {
        Material *material = &scene->materials[scene->primitives[i].material];
        if (!all && strcmp(material->name, AI_DEFAULT_MATERIAL_NAME) != 0)
            continue;
        material->roughness = 0.7f;
        for (int c = 0; c < 3; c++)
            material->base_color[c] = scene->primitives[i].colors ? 1 : 0.6f;
    }
}

bool assimp_build_materials(const Conversion *conversion, Error *error) {
    Loader *loader = conversion->loader;
    Scene *scene = loader->scene;
    size_t count = conversion->from->mNumMaterials;
    ExtraMaps *extras = memory_new(count, sizeof *extras, error);
    bool *used = extras ? memory_new(count + 1, sizeof *used, error) : NULL;
    bool ok = used && (scene->materials = memory_new(count + 1, sizeof(Material), error));
    for (scene->material_count = 0; ok && scene->material_count < (count ? count : 1);)
        scene->materials[scene->material_count++] = material_default();
    for (size_t i = 0; ok && i < scene->primitive_count; i++)
        used[scene->primitives[i].material] = true;
    for (size_t i = 0; ok && i < count; i++) {
        Source source = {conversion, conversion->from->mMaterials[i]};
        read_factors(&source, &scene->materials[i]);
        ok = !used[i] || read_textures(&source, &scene->materials[i], &extras[i], error);
    }
    if (ok)
        paint_defaults(conversion, scene);
    ok = ok && textures_decode(loader, error);
    for (size_t i = 0; ok && i < count; i++)
        ok = !used[i] || fold_maps(loader, &scene->materials[i], &extras[i], error);
    free(used);
    free(extras);
    return ok;
}
