// A glTF file's JSON as plain structs. Once it is read, every index is in range, or -1 for none.
#pragma once

#include "scene/scene.h"

enum {
    GLTF_BYTE = 5120,
    GLTF_UNSIGNED_BYTE,
    GLTF_SHORT,
    GLTF_UNSIGNED_SHORT,
    GLTF_INT,
    GLTF_UNSIGNED_INT,
    GLTF_FLOAT
};

typedef struct GltfIndices {
    int32_t *items;
    size_t count;
} GltfIndices;

typedef struct GltfNumbers {
    double *items;
    size_t count;
} GltfNumbers;

// A buffer or an image.
typedef struct GltfFile {
    SceneName name;
    char *uri;
    uint64_t size;
    int32_t view;
} GltfFile;

typedef struct GltfRange {
    int32_t buffer;
    uint64_t offset, size, stride;
} GltfRange;

typedef struct GltfView {
    GltfRange plain;
    GltfRange packed; // by meshopt, if its buffer is not -1
    uint64_t packed_count;
    char mode[16], filter[16];
} GltfView;

typedef struct GltfAccessor {
    int32_t view, component_type, rows, columns;
    uint64_t offset, count;
    bool normalized;
    struct {
        uint64_t count, index_offset, value_offset;
        int32_t index_view, index_type, value_view;
    } sparse;
} GltfAccessor;

#define GLTF_UV_SETS 8
#define GLTF_JOINT_SETS 3

// The first three are also those of a morph target, in the order of Shape.
enum {
    GLTF_POSITION,
    GLTF_NORMAL,
    GLTF_TANGENT,
    GLTF_COLOR,
    GLTF_TEXCOORD,
    GLTF_JOINTS = GLTF_TEXCOORD + GLTF_UV_SETS,
    GLTF_WEIGHTS = GLTF_JOINTS + GLTF_JOINT_SETS,
    GLTF_ATTRIBUTE_COUNT = GLTF_WEIGHTS + GLTF_JOINT_SETS
};

const char *gltf_attribute_name(int attribute);

typedef struct GltfTarget {
    int32_t attributes[3];
} GltfTarget;

typedef struct GltfPrimitive {
    int32_t attributes[GLTF_ATTRIBUTE_COUNT], indices, material, mode;
    int32_t draco_view, draco_ids[GLTF_ATTRIBUTE_COUNT];
    GltfTarget *targets;
    size_t target_count;
} GltfPrimitive;

typedef struct GltfMesh {
    GltfPrimitive *primitives;
    size_t primitive_count, target_count; // the most targets of any primitive
    GltfNumbers weights;
} GltfMesh;

typedef struct GltfNode {
    int32_t mesh, skin, camera, light;
    int32_t instancing[3]; // accessors of translations, rotations and scales
    GltfIndices children;
    GltfNumbers matrix, translation, rotation, scale, weights;
} GltfNode;

typedef struct GltfSkin {
    int32_t inverse_binds;
    GltfIndices joints;
} GltfSkin;

typedef struct GltfChannel {
    int32_t clip, index, node, times, values; // `times` is -1 if its sampler does not exist
    char path[16], interpolation[16];
} GltfChannel;

typedef struct GltfTexture {
    int32_t image, webp_image, wrap_s, wrap_t, min_filter, mag_filter;
} GltfTexture;

typedef struct GltfTextureUse {
    int32_t texture, uv_set;
    double offset[2], scale[2], rotation;
} GltfTextureUse;

enum { GLTF_SPECULAR_GLOSSINESS = TEXTURE_SLOT_COUNT, GLTF_TRANSMISSION, GLTF_SLOT_COUNT };

// With specular-glossiness, the base colour and its texture are the diffuse ones.
typedef struct GltfMaterial {
    SceneName name;
    double base_color[4], emissive[3], emissive_strength, metallic, roughness, normal_scale;
    double occlusion_strength, transmission, alpha_cutoff, specular[3], glossiness;
    AlphaMode alpha_mode;
    bool double_sided, unlit, specular_glossiness;
    GltfTextureUse textures[GLTF_SLOT_COUNT];
} GltfMaterial;

typedef struct GltfCamera {
    bool orthographic;
    double yfov, ymag;
} GltfCamera;

typedef struct Gltf {
    GltfFile *buffers, *images;
    GltfView *views;
    GltfAccessor *accessors;
    GltfMesh *meshes;
    GltfNode *nodes;
    GltfSkin *skins;
    GltfChannel *channels;
    GltfTexture *textures;
    GltfMaterial *materials;
    GltfCamera *cameras;
    Light *lights;
    GltfIndices *scenes;
    SceneName *scene_names, *clip_names, *extensions_used, *extensions_required;
    size_t buffer_count, image_count, view_count, accessor_count, mesh_count, node_count,
        skin_count;
    size_t channel_count, texture_count, material_count, camera_count, light_count, scene_count;
    size_t clip_count, used_count, required_count;
    int32_t default_scene;
    char version[16];
    union GltfBlock *blocks;
} Gltf;

// read.c. Destroy the document after a failure too.
bool gltf_read(const char *json, size_t size, Gltf *gltf, Error *error);
void gltf_destroy(Gltf *gltf);
// Zeroed memory that lasts as long as the document.
void *gltf_allocate(Gltf *gltf, size_t count, size_t size, Error *error);

// check.c: extensions, the version, and that views and accessors lie within what they refer to.
bool gltf_check(const Gltf *gltf, const char *path, Error *error);

// 0 for a type that does not exist.
size_t gltf_component_size(int32_t type);
// With the padding of a matrix's columns.
size_t gltf_element_size(const GltfAccessor *accessor);
