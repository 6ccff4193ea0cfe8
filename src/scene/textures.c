// Decoding the images that materials use, each once, on every core.
#include "base/memory.h"
#include "base/text.h"
#include "scene/limits.h"
#include "scene/loader.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

static char *duplicate(const char *text, Error *error) {
    size_t size = strlen(text) + 1;
    char *copy = memory_new(size, 1, error);
    return copy ? memcpy(copy, text, size) : NULL;
}

bool textures_add(Loader *loader, TextureSource source, int32_t *image, Error *error) {
    TextureSource *grown = memory_grow(loader->textures, &loader->texture_capacity,
                                       loader->texture_count + 1, sizeof *grown, error);
    if (grown)
        loader->textures = grown;
    if (!grown || (source.file && !(source.file = duplicate(source.file, error))))
        return false;
    *image = (int32_t)loader->texture_count;
    grown[loader->texture_count++] = source;
    return true;
}

void textures_release_sources(Loader *loader) {
    for (size_t i = 0; i < loader->texture_count; i++)
        free(loader->textures[i].file);
    free(loader->textures);
    loader->textures = NULL;
    loader->texture_count = loader->texture_capacity = 0;
}

typedef struct Decoding {
    Loader *loader;
    Identity *identities;
    char **problems;
    _Atomic uint64_t texels;
} Decoding;

static bool decode_source(const Loader *loader, const TextureSource *source, Image *image,
                          Error *error) {
    if (!source->file)
        return image_decode(source->bytes, source->size, image, error);
    Path path = {""};
    Bytes bytes = {0};
    bool ok = is_data_uri(source->file)
                  ? data_uri_decode(source->file, &bytes, error)
                  : loader_find_file(loader, source->file, &path, error) &&
                        file_read(path.text, SCENE_MAX_FILE_BYTES, &bytes, error);
    if (ok && !(ok = image_decode(bytes.data, bytes.size, image, error)) && *path.text)
        error_add_context(error, "%s", path.text);
    free(bytes.data);
    return ok;
}

static bool check_texels(uint64_t texels, Error *error) {
    return check_count((double)texels, SCENE_MAX_TEXELS, "texels or more", error);
}

static bool decode_job(void *context, size_t index, Error *error) {
    Decoding *decoding = context;
    if (decoding->identities[index].first != index)
        return true;
    Image *image = &decoding->loader->scene->images[index].image;
    if (decode_source(decoding->loader, &decoding->loader->textures[index], image, error)) {
        uint64_t texels = (uint64_t)image->width * image->height;
        // Floats are linear light, and the slots that hold colour are read as sRGB.
        float *samples = image->pixels;
        for (size_t i = 0; image->type == SAMPLE_F32 && i < 4 * texels; i++)
            samples[i] = i % 4 == 3 ? samples[i] : linear_to_srgb(samples[i]);
        return check_texels(atomic_fetch_add(&decoding->texels, texels) + texels, error) &&
               image_rescale_samples(image, SAMPLE_U8, error);
    }
    // A bad image is the file's fault, and the scene can do without it. A lack of memory is not.
    return !strstr(error->message, "out of memory") &&
           (decoding->problems[index] = duplicate(error->message, error));
}

static Identity identify(const Loader *loader, const TextureSource *source) {
    if (source->file)
        return loader_identify_file(loader, source->file);
    return (Identity){.key = {(uintptr_t)source->bytes, source->size}};
}

bool textures_decode(Loader *loader, Error *error) {
    Scene *scene = loader->scene;
    size_t count = loader->texture_count;
    Decoding decoding = {.loader = loader};
    bool ok = (scene->images = memory_new(count, sizeof *scene->images, error)) &&
              (decoding.identities = memory_new(count, sizeof(Identity), error)) &&
              (decoding.problems = memory_new(count, sizeof(char *), error));
    if (ok) {
        scene->image_count = count;
        for (size_t i = 0; i < count; i++) {
            decoding.identities[i] = identify(loader, &loader->textures[i]);
            memcpy(scene->images[i].name, loader->textures[i].name, sizeof(SceneName));
        }
        identities_match(decoding.identities, count);
        ok = loader_parallel(loader, count, decode_job, &decoding, 0.55, 0.95, error);
    }
    for (size_t i = 0; decoding.problems && i < count; i++) {
        if (ok && decoding.problems[i])
            warning("%s: drawn without the texture '%s': %s", loader->path, scene->images[i].name,
                    decoding.problems[i]);
        free(decoding.problems[i]);
        loader->textures[i].decoded_as = (int32_t)decoding.identities[i].first;
    }
    loader->texels = decoding.texels;
    free(decoding.problems);
    free(decoding.identities);
    for (size_t i = 0; ok && i < scene->material_count; i++)
        for (int slot = 0; slot < TEXTURE_SLOT_COUNT; slot++)
            texture_resolve(loader, &scene->materials[i].textures[slot]);
    return ok;
}

const Image *texture_resolve(const Loader *loader, MaterialTexture *texture) {
    if (texture->image < 0)
        return NULL;
    texture->image = loader->textures[texture->image].decoded_as;
    const Image *image = &loader->scene->images[texture->image].image;
    if (image->pixels)
        return image;
    texture->image = -1;
    return NULL;
}

Image texture_image(const Scene *scene, int32_t image) {
    return image < 0 ? (Image){0} : scene->images[image].image;
}

static bool same_recipe(const ImageRecipe *a, const ImageRecipe *b) {
    bool same = a->images[0] == b->images[0] && a->images[1] == b->images[1];
    for (size_t i = 0; i < COUNT_OF(a->numbers); i++)
        same &= a->numbers[i] == b->numbers[i];
    return same;
}

bool textures_derive(Loader *loader, const char *name, const ImageRecipe *recipe, int32_t *image,
                     bool *is_new, Error *error) {
    Scene *scene = loader->scene;
    size_t count = scene->image_count, remembered = COUNT_OF(loader->recipes);
    for (size_t i = count; i-- > loader->texture_count && count - i <= remembered;) {
        if (same_recipe(recipe, &loader->recipes[i % remembered])) {
            *image = (int32_t)i;
            *is_new = false;
            return true;
        }
    }
    loader->recipes[count % remembered] = *recipe;
    *is_new = true;
    Image a = texture_image(scene, recipe->images[0]), b = texture_image(scene, recipe->images[1]);
    uint32_t width = a.width > b.width ? a.width : b.width,
             height = a.height > b.height ? a.height : b.height;
    loader->derived_texels += (uint64_t)width * height;
    if (!check_texels(loader->texels + loader->derived_texels, error) ||
        !check_count((double)loader->derived_texels,
                     (double)(SCENE_DERIVED_ALLOWANCE + SCENE_DERIVED_RATIO * loader->texels),
                     "texels or more in converted textures", error))
        return false;
    SceneImage *grown = memory_grow(scene->images, &count, count + 1, sizeof *grown, error);
    if (!grown)
        return false;
    scene->images = grown;
    *image = (int32_t)scene->image_count++;
    text_copy(grown[*image].name, sizeof(SceneName), name);
    return image_create(&grown[*image].image, width, height, SAMPLE_U8, error);
}

bool textures_drop_unused(Scene *scene, Error *error) {
    int32_t *places = memory_new(scene->image_count, sizeof *places, error), kept = 0;
    if (!places)
        return false;
    for (size_t i = 0; i < scene->material_count; i++)
        for (int slot = 0; slot < TEXTURE_SLOT_COUNT; slot++)
            if (scene->materials[i].textures[slot].image >= 0)
                places[scene->materials[i].textures[slot].image] = 1;
    for (size_t i = 0; i < scene->image_count; i++) {
        if (places[i])
            scene->images[places[i] = kept++] = scene->images[i];
        else
            image_destroy(&scene->images[i].image);
    }
    scene->image_count = (size_t)kept;
    for (size_t i = 0; i < scene->material_count; i++) {
        for (int slot = 0; slot < TEXTURE_SLOT_COUNT; slot++) {
            int32_t *image = &scene->materials[i].textures[slot].image;
            *image = *image < 0 ? -1 : places[*image];
        }
    }
    free(places);
    return true;
}
