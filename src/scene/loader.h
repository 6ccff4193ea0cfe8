// What the importers share while one scene loads.
#pragma once

#include "os/file.h"
#include "os/parallel.h"
#include "scene/any_case.h"
#include "scene/rig.h"

// An encoded image: in memory, or else in a file.
typedef struct TextureSource {
    SceneName name;
    const uint8_t *bytes;
    size_t size;
    char *file; // as the scene spells it, or a data: URI

    int32_t decoded_as; // which of the scene's images it became
} TextureSource;

typedef struct ImageRecipe {
    int32_t images[2]; // -1 for none
    float numbers[8];  // whatever else decides the result
} ImageRecipe;

typedef struct Loader {
    const char *path;
    Path folder;
    AnyCase *any_case;
    const SceneOptions *options;
    Scene *scene;
    uint64_t file_bytes, unpacked_bytes, texels, derived_texels;
    TextureSource *textures; // a material's image is an index here until textures_decode
    size_t texture_count, texture_capacity;
    ImageRecipe recipes[64]; // of the latest derived images, each at its index modulo 64
} Loader;

// scene_load, for a file that has been read. Takes the bytes.
bool scene_load_bytes(const char *path, Bytes file, const SceneOptions *options, Scene *scene,
                      Error *error);

static inline uint32_t little_endian_u32(const uint8_t *at) {
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

// Whether its size is what its count of triangles makes it.
bool is_binary_stl(const Bytes *file);

// The importers. Each fills the scene and its rig, and may change the file's bytes.
bool gltf_import(Loader *loader, Bytes *file, Error *error);
bool assimp_import(Loader *loader, Bytes *file, const char *format, Error *error);

// Counts memory that is about to be taken, and fails if the files are too small to justify it.
bool loader_reserve(Loader *loader, double bytes, Error *error);
// Fails if `count` is past `limit`. `what` is a plural noun.
bool check_count(double count, double limit, const char *what, Error *error);
// Allocates these four arrays of the scene, and their twins in the rig.
bool loader_allocate(Loader *loader, size_t primitives, size_t instances, size_t lights,
                     size_t cameras, Error *error);
// Both bring the values within range. The field of view is vertical, in radians; 0 for none given.
void loader_add_light(const Loader *loader, Light light, Mount mount);
void loader_add_camera(const Loader *loader, double fov, double ortho_height, Mount mount);

void loader_progress(const Loader *loader, double fraction);
// parallel_for, with the progress going from `from` to `to`.
bool loader_parallel(const Loader *loader, size_t count, ParallelJob *job, void *context,
                     double from, double to, Error *error);

// named_file.c

// Finds a file that the scene names, trying the spellings that exporters leave behind.
bool loader_find_file(const Loader *loader, const char *name, Path *path, Error *error);
// Keeps outputs off a file that the scene names, even one that is not drawn. `name` may be NULL.
bool loader_note_file(const Loader *loader, const char *name, Error *error);
bool is_data_uri(const char *uri);
bool data_uri_decode(const char *uri, Bytes *bytes, Error *error);

// Two names for one file, or for one run of bytes, have the same identity.
typedef struct Identity {
    uint64_t key[2]; // zeros equal nothing
    size_t index, first;
} Identity;

// Zeros unless `name` leads to a file on disk. It may be NULL.
Identity loader_identify_file(const Loader *loader, const char *name);
// Sets each one's `first` to the lowest index that has the same key.
void identities_match(Identity *identities, size_t count);

// textures.c

// Copies `file`, and borrows `bytes` until textures_decode.
bool textures_add(Loader *loader, TextureSource source, int32_t *image, Error *error);
// Fills the scene's images, and resolves its materials' textures. A bad image gets a warning.
bool textures_decode(Loader *loader, Error *error);
// After textures_decode, points a texture at its image, or at none if that could not be read.
const Image *texture_resolve(const Loader *loader, MaterialTexture *texture);
// Has no pixels if `image` is -1.
Image texture_image(const Scene *scene, int32_t image);
// Gives the image that a conversion makes from two others, as large as both. It is to be filled if
// `*is_new`; if not, an earlier material had the same recipe. May move the scene's images.
bool textures_derive(Loader *loader, const char *name, const ImageRecipe *recipe, int32_t *image,
                     bool *is_new, Error *error);
bool textures_drop_unused(Scene *scene, Error *error);
void textures_release_sources(Loader *loader);
