// assimp's bones and blend shapes as skins and morph targets.
#include "base/memory.h"
#include "scene/assimp/import.h"

#include <assimp/version.h>
#include <stdlib.h>

#define INFLUENCES 8

// Version 5.4 of assimp, alone, leaves the mesh's own place out of each bone's offset.
static Transform missing_from_offsets(const struct aiNode *node) {
    Transform place = transform_identity();
    for (; aiGetVersionMajor() == 5 && aiGetVersionMinor() == 4 && node->mParent;
         node = node->mParent) {
        Transform local = assimp_transform(&node->mTransformation);
        place = transform_multiply(&local, &place);
    }
    return place;
}

// Joint 0 is the mesh's own node, which carries the vertices that no bone does.
bool assimp_build_skin(const Conversion *conversion, const struct aiMesh *mesh, uint32_t node,
                       Skin *skin, Error *error) {
    if (!skin_create(skin, (size_t)mesh->mNumBones + 1, error))
        return false;
    skin->joints[0] = node;
    Transform missing = missing_from_offsets(conversion->nodes[node].node);
    for (size_t i = 0; i < mesh->mNumBones; i++) {
        int32_t joint = assimp_find_node(conversion, mesh->mBones[i]->mName.data);
        skin->joints[i + 1] = joint < 0 ? node : (uint32_t)joint;
        Transform offset = assimp_transform(&mesh->mBones[i]->mOffsetMatrix);
        if (joint >= 0)
            skin->inverse_binds[i + 1] = transform_multiply(&offset, &missing);
    }
    return true;
}

// Takes the place of the vertex's weakest joint, if it is stronger.
static void add_influence(Deformer *deformer, size_t vertex, size_t joint, float weight) {
    float *weights = deformer->joint_weights + vertex * INFLUENCES;
    size_t weakest = 0;
    for (size_t i = 1; i < INFLUENCES; i++)
        weakest = weights[i] < weights[weakest] ? i : weakest;
    if (weight > weights[weakest] && isfinite(weight)) {
        weights[weakest] = weight;
        deformer->joints[vertex * INFLUENCES + weakest] = (uint16_t)joint;
    }
}

static bool read_joints(const struct aiMesh *mesh, const uint32_t *sources, size_t count,
                        Deformer *deformer, Error *error) {
    uint32_t *places = memory_new(mesh->mNumVertices, sizeof *places, error); // each plus 1
    bool ok = places &&
              (deformer->joints = memory_new(count, INFLUENCES * sizeof(uint16_t), error)) &&
              (deformer->joint_weights = memory_new(count, INFLUENCES * sizeof(float), error));
    deformer->influence_count = INFLUENCES;
    for (uint32_t i = 0; ok && i < count; i++)
        places[sources[i]] = i + 1;
    for (size_t bone = 0; ok && bone < mesh->mNumBones; bone++) {
        for (size_t i = 0; i < mesh->mBones[bone]->mNumWeights; i++) {
            struct aiVertexWeight weight = mesh->mBones[bone]->mWeights[i];
            if (weight.mVertexId < mesh->mNumVertices && places[weight.mVertexId])
                add_influence(deformer, places[weight.mVertexId] - 1, bone + 1, weight.mWeight);
        }
    }
    free(places);
    return ok;
}

static bool read_offsets(const struct aiVector3D *moved, const struct aiVector3D *rest,
                         const uint32_t *sources, size_t count, float **out, Error *error) {
    if (!moved || !rest)
        return true;
    if (!(*out = memory_new(count, 3 * sizeof **out, error)))
        return false;
    for (size_t i = 0; i < count; i++)
        vec3_to_floats(vec3_sub(assimp_vector(moved[sources[i]]), assimp_vector(rest[sources[i]])),
                       *out + 3 * i);
    return true;
}

bool assimp_build_deformer(const struct aiMesh *mesh, const uint32_t *sources,
                           const Primitive *primitive, Deformer *deformer, Error *error) {
    size_t count = primitive->vertex_count;
    if (deformer->skin && !read_joints(mesh, sources, count, deformer, error))
        return false;
    if (!mesh->mNumAnimMeshes)
        return true;
    if (!(deformer->targets = memory_new(mesh->mNumAnimMeshes, sizeof(MorphTarget), error)))
        return false;
    deformer->target_count = mesh->mNumAnimMeshes;
    for (size_t t = 0; t < mesh->mNumAnimMeshes; t++) {
        const struct aiAnimMesh *shape = mesh->mAnimMeshes[t];
        float **offsets = deformer->targets[t].offsets;
        if (shape->mNumVertices == mesh->mNumVertices &&
            (!read_offsets(shape->mVertices, mesh->mVertices, sources, count,
                           &offsets[SHAPE_POSITIONS], error) ||
             !read_offsets(shape->mNormals, mesh->mNormals, sources, count, &offsets[SHAPE_NORMALS],
                           error)))
            return false;
    }
    return true;
}
