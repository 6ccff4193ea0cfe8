// assimp's meshes as primitives. It gives each corner a vertex of its own; equal ones are joined.
#include "base/memory.h"
#include "scene/assimp/import.h"
#include "scene/limits.h"
#include "scene/primitive.h"

#include <stdlib.h>
#include <string.h>

bool assimp_check_mesh(const struct aiMesh *mesh, Error *error) {
    if (!check_count(fmax(mesh->mNumVertices, 3.0 * mesh->mNumFaces), SCENE_MAX_ELEMENTS,
                     "vertices or indices", error))
        return false;
    if ((mesh->mNumVertices && !mesh->mVertices) || (mesh->mNumFaces && !mesh->mFaces))
        return fail(error, "has no positions");
    for (size_t f = 0; f < mesh->mNumFaces; f++) {
        const struct aiFace *face = &mesh->mFaces[f];
        if (face->mNumIndices > SCENE_MAX_CORNERS)
            return fail(error, "face %zu has %u corners, and the limit is %d", f, face->mNumIndices,
                        SCENE_MAX_CORNERS);
        if (!face->mNumIndices)
            return fail(error, "face %zu has no corners", f);
        for (size_t i = 0; i < face->mNumIndices; i++)
            if (face->mIndices[i] >= mesh->mNumVertices)
                return fail(error, "face %zu has the index %u, past the last of %u vertices", f,
                            face->mIndices[i], mesh->mNumVertices);
    }
    return true;
}

size_t assimp_index_count(const struct aiMesh *mesh, Topology topology) {
    size_t corners = topology_corners(topology), count = 0;
    for (size_t f = 0; f < mesh->mNumFaces; f++)
        count += mesh->mFaces[f].mNumIndices == corners ? corners : 0;
    return mesh->mNumFaces || topology != TOPOLOGY_POINTS ? count : mesh->mNumVertices;
}

typedef struct Welder {
    struct aiMesh mesh; // a shallow copy, without the attributes that we leave out
    bool joins;         // a vertex that deforms may part from its twin, and so keeps to itself
    uint32_t *slots;    // a hash table of the primitive's vertices, each plus 1
    size_t slot_mask;
    uint32_t *sources; // the mesh's vertex for each of the primitive's
    Primitive *to;
} Welder;

typedef struct VertexKey {
    uint32_t words[14];
} VertexKey;

static VertexKey key_of(const Welder *welder, uint32_t vertex) {
    const struct aiMesh *mesh = &welder->mesh;
    VertexKey key = {{vertex}};
    if (!welder->joins)
        return key;
    memcpy(key.words, &mesh->mVertices[vertex], 12);
    if (mesh->mNormals)
        memcpy(key.words + 3, &mesh->mNormals[vertex], 12);
    for (size_t set = 0; set < 2; set++)
        if (mesh->mTextureCoords[set])
            memcpy(key.words + 6 + 2 * set, &mesh->mTextureCoords[set][vertex], 8);
    if (mesh->mColors[0])
        memcpy(key.words + 10, &mesh->mColors[0][vertex], 16);
    return key;
}

static uint32_t weld(Welder *welder, uint32_t vertex) {
    VertexKey key = key_of(welder, vertex);
    uint64_t hash = 0;
    for (size_t i = 0; i < COUNT_OF(key.words); i++)
        hash = (hash ^ hash >> 29 ^ key.words[i]) * 0x9e3779b97f4a7c15u;
    for (size_t at = hash >> 32;; at++) {
        uint32_t *slot = &welder->slots[at & welder->slot_mask];
        if (!*slot) {
            welder->sources[welder->to->vertex_count] = vertex;
            *slot = ++welder->to->vertex_count;
            return *slot - 1;
        }
        VertexKey other = key_of(welder, welder->sources[*slot - 1]);
        if (memcmp(&key, &other, sizeof key) == 0)
            return *slot - 1;
    }
}

static bool read_indices(Welder *welder, Error *error) {
    const struct aiMesh *mesh = &welder->mesh;
    Primitive *to = welder->to;
    size_t count = assimp_index_count(mesh, to->topology), corners = topology_corners(to->topology);
    size_t most = count < mesh->mNumVertices ? count : mesh->mNumVertices;
    while (welder->slot_mask < most + most / 4)
        welder->slot_mask = 2 * welder->slot_mask + 1;
    if (!(to->indices = memory_new(count, sizeof *to->indices, error)) ||
        !(welder->sources = memory_new(most, sizeof *welder->sources, error)) ||
        !(welder->slots = memory_new(welder->slot_mask + 1, sizeof *welder->slots, error)))
        return false;
    for (uint32_t i = 0; !mesh->mNumFaces && i < count; i++)
        to->indices[to->index_count++] = weld(welder, i);
    for (size_t f = 0; f < mesh->mNumFaces; f++)
        for (size_t i = 0; mesh->mFaces[f].mNumIndices == corners && i < corners; i++)
            to->indices[to->index_count++] = weld(welder, mesh->mFaces[f].mIndices[i]);
    return true;
}

// Copies `width` of each vertex's `stride` floats. Leaves `*out` NULL if there are none.
static bool gather(const Welder *welder, const void *values, size_t stride, size_t width,
                   float **out, Error *error) {
    if (!values)
        return true;
    if (!(*out = memory_new(welder->to->vertex_count, width * sizeof **out, error)))
        return false;
    for (size_t i = 0; i < welder->to->vertex_count; i++)
        memcpy(*out + i * width, (const float *)values + welder->sources[i] * stride,
               width * sizeof **out);
    return true;
}

static bool read_vertices(const Welder *welder, Error *error) {
    const struct aiMesh *mesh = &welder->mesh;
    Primitive *to = welder->to;
    if (!gather(welder, mesh->mVertices, 3, 3, &to->positions, error) ||
        !gather(welder, mesh->mNormals, 3, 3, &to->normals, error) ||
        !gather(welder, mesh->mTextureCoords[0], 3, 2, &to->uvs[0], error) ||
        !gather(welder, mesh->mTextureCoords[1], 3, 2, &to->uvs[1], error) ||
        !gather(welder, mesh->mColors[0], 4, 4, &to->colors, error))
        return false;
    // In these formats v runs up the image, and vertex colours are sRGB.
    for (size_t i = 0; i < to->vertex_count; i++) {
        for (size_t set = 0; set < 2; set++)
            if (to->uvs[set])
                to->uvs[set][2 * i + 1] = 1 - to->uvs[set][2 * i + 1];
        for (size_t c = 0; to->colors && c < 3; c++)
            to->colors[4 * i + c] = srgb_to_linear(to->colors[4 * i + c]);
    }
    return true;
}

bool assimp_build_primitive(const Conversion *conversion, const struct aiMesh *mesh,
                            Primitive *primitive, Deformer *deformer, Error *error) {
    Welder welder = {
        .mesh = *mesh, .joins = !mesh->mNumBones && !mesh->mNumAnimMeshes, .to = primitive};
    // STL's normals say no more than its corners do, and are often wrong.
    if (strcmp(conversion->format, "stl") == 0)
        welder.mesh.mNormals = NULL;
    primitive->material =
        mesh->mMaterialIndex < conversion->from->mNumMaterials ? mesh->mMaterialIndex : 0;
    bool ok = read_indices(&welder, error);
    free(welder.slots);
    ok = ok && read_vertices(&welder, error) &&
         assimp_build_deformer(mesh, welder.sources, primitive, deformer, error);
    if (ok)
        primitive_repair(primitive);
    free(welder.sources);
    return ok;
}
