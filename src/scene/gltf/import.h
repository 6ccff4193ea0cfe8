// Building a scene from a glTF document that has been checked.
#pragma once

#include "scene/gltf/document.h"
#include "scene/loader.h"
#include "scene/rig.h"

typedef struct Span {
    const uint8_t *data;
    size_t size;
} Span;

// What a material in use needs of its primitives, and of the decoded images.
typedef struct MaterialPlan {
    uint32_t index;     // in the scene, plus 1; 0 while it is not in use
    int32_t uv_sets[2]; // which TEXCOORD each of a Primitive's two sets is, or -1
    MaterialTexture specular_glossiness, transmission;
} MaterialPlan;

typedef struct Import {
    Loader *loader;
    Gltf gltf;
    Span binary_chunk;
    Bytes *buffers, *unpacked_views;
    const uint8_t **views;   // where each one's bytes are
    MaterialPlan *materials; // the last is for primitives that name none
    int32_t *image_sources;  // each image's place among the loader's textures, plus 1
} Import;

// buffers.c
bool gltf_load_views(Import *import, Error *error);
void gltf_release_views(Import *import);

// accessor.c

// Which of an accessor's elements to read: those listed, or with no list the first `count`.
typedef struct Selection {
    const uint32_t *list;
    size_t count;
} Selection;

// Writes `width` floats an element, leaving alone any that the accessor lacks. It must have at
// least `least_width`, and `least_count` elements.
bool gltf_read_floats(const Import *import, int32_t index, Selection selection, size_t least_count,
                      size_t least_width, size_t width, float *out, Error *error);
// The same, of the first `count` elements, into new memory, with wild values made 0.
float *gltf_new_floats(const Import *import, int32_t index, size_t count, size_t width,
                       Error *error);
uint32_t *gltf_new_indices(const Import *import, int32_t index, Error *error);
// The bytes that a read takes for a while, besides its result.
double gltf_scratch_bytes(const Import *import, int32_t index);

// primitive.c

// Adds to `bytes` what building it would take.
bool gltf_primitive_bytes(const Import *import, const GltfPrimitive *from, double *bytes,
                          Error *error);
// The deformer's node and skin are set already.
bool gltf_build_primitive(const Import *import, const GltfPrimitive *from, bool morphs,
                          Primitive *primitive, Deformer *deformer, Error *error);

// material.c
bool gltf_begin_materials(Import *import, Error *error);
// Adds the material to the scene when it is first used. -1 is glTF's default.
bool gltf_use_material(Import *import, int32_t material, Error *error);
MaterialPlan *gltf_material_plan(const Import *import, int32_t material);
// Call once the images are decoded.
bool gltf_finish_materials(Import *import, Error *error);

// specular_glossiness.c
bool convert_specular_glossiness(Loader *loader, const GltfMaterial *from, MaterialTexture texture,
                                 Material *material, Error *error);

// nodes.c: the rig's nodes, skins and animation.
bool gltf_build_rig(Import *import, Error *error);
// contents.c: the primitives, instances, lights and cameras of the chosen scene.
bool gltf_build_contents(Import *import, Error *error);
