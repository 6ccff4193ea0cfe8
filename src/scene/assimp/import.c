// The steps of loading through assimp, and the instances of its meshes.
#include "scene/assimp/import.h"

#include "base/memory.h"

#include <assimp/cimport.h>
#include <assimp/material.h>
#include <assimp/postprocess.h>
#include <stdlib.h>
#include <string.h>

typedef struct MeshUse {
    Topology topologies[3]; // a mesh gives one primitive for each that it has
    uint32_t primitive_count, first;
    double bytes;
    bool counted, built;
} MeshUse;

typedef struct Contents {
    const Conversion *conversion;
    MeshUse *uses;
    uint32_t *meshes; // of each primitive
    size_t primitives, instances, skins, placed;
} Contents;

static bool deforms(const struct aiMesh *mesh) {
    return mesh->mNumBones || mesh->mNumAnimMeshes;
}

static void measure_mesh(const struct aiMesh *mesh, MeshUse *use) {
    use->bytes = (double)(mesh->mNumBones * 2 * sizeof(Transform));
    for (Topology topology = TOPOLOGY_TRIANGLES; topology <= TOPOLOGY_POINTS; topology++) {
        double indices = (double)assimp_index_count(mesh, topology);
        if (indices > 0)
            use->topologies[use->primitive_count++] = topology;
        use->bytes +=
            4 * indices + fmin(indices, mesh->mNumVertices) * (64 + 24.0 * mesh->mNumAnimMeshes);
    }
}

// A mesh that deforms is copied for each node that has it. Any other is shared.
static bool count_mesh(Contents *contents, uint32_t index, Error *error) {
    const struct aiMesh *mesh = contents->conversion->from->mMeshes[index];
    MeshUse *use = &contents->uses[index];
    if (!use->counted)
        measure_mesh(mesh, use);
    bool builds = !use->counted || deforms(mesh);
    use->counted = true;
    contents->instances += use->primitive_count;
    contents->primitives += builds ? use->primitive_count : 0;
    contents->skins += mesh->mNumBones > 0;
    return loader_reserve(contents->conversion->loader,
                          (builds ? use->bytes : 0) + (double)sizeof(Instance), error);
}

static bool add_primitives(Contents *contents, uint32_t index, uint32_t node, Error *error) {
    const struct aiMesh *mesh = contents->conversion->from->mMeshes[index];
    Scene *scene = contents->conversion->loader->scene;
    Rig *rig = scene->rig;
    MeshUse *use = &contents->uses[index];
    Skin *skin = mesh->mNumBones ? &rig->skins[rig->skin_count++] : NULL;
    if (skin && !assimp_build_skin(contents->conversion, mesh, node, skin, error))
        return false;
    if (mesh->mNumAnimMeshes && !rig->nodes[node].weights) {
        if (!(rig->nodes[node].weights = memory_new(mesh->mNumAnimMeshes, sizeof(double), error)))
            return false;
        rig->nodes[node].weight_count = mesh->mNumAnimMeshes;
    }
    use->built = true;
    use->first = (uint32_t)contents->placed;
    for (size_t i = 0; i < use->primitive_count; i++, contents->placed++) {
        contents->meshes[contents->placed] = index;
        scene->primitives[contents->placed].topology = use->topologies[i];
        rig->deformers[contents->placed] = (Deformer){.node = node, .skin = skin};
    }
    return true;
}

static bool add_mesh(Contents *contents, uint32_t index, uint32_t node, Error *error) {
    Scene *scene = contents->conversion->loader->scene;
    const MeshUse *use = &contents->uses[index];
    if ((!use->built || deforms(contents->conversion->from->mMeshes[index])) &&
        !add_primitives(contents, index, node, error))
        return false;
    for (uint32_t i = 0; i < use->primitive_count; i++) {
        scene->rig->placements[scene->instance_count] = (Placement){node, -1};
        scene->instances[scene->instance_count++].primitive = use->first + i;
    }
    return true;
}

static bool visit_meshes(Contents *contents, bool adding, Error *error) {
    const Conversion *conversion = contents->conversion;
    for (uint32_t i = 0; i < conversion->node_count; i++) {
        const struct aiNode *node = conversion->nodes[i].node;
        for (size_t m = 0; m < node->mNumMeshes; m++) {
            uint32_t mesh = node->mMeshes[m];
            if (mesh < conversion->from->mNumMeshes &&
                !(adding ? add_mesh(contents, mesh, i, error) : count_mesh(contents, mesh, error)))
                return fail_within(error, "node '%s'", node->mName.data);
        }
    }
    return true;
}

static bool build_job(void *context, size_t index, Error *error) {
    const Contents *contents = context;
    const Conversion *conversion = contents->conversion;
    Scene *scene = conversion->loader->scene;
    return assimp_build_primitive(conversion, conversion->from->mMeshes[contents->meshes[index]],
                                  &scene->primitives[index], &scene->rig->deformers[index], error);
}

static bool build_contents(const Conversion *conversion, Error *error) {
    Loader *loader = conversion->loader;
    const struct aiScene *from = conversion->from;
    Contents contents = {.conversion = conversion};
    bool ok = (contents.uses = memory_new(from->mNumMeshes, sizeof(MeshUse), error)) &&
              visit_meshes(&contents, false, error) &&
              loader_allocate(loader, contents.primitives, contents.instances, from->mNumLights,
                              from->mNumCameras, error) &&
              (loader->scene->rig->skins = memory_new(contents.skins, sizeof(Skin), error)) &&
              (contents.meshes = memory_new(contents.primitives, sizeof *contents.meshes, error)) &&
              visit_meshes(&contents, true, error) &&
              loader_parallel(loader, contents.primitives, build_job, &contents, 0.45, 0.55, error);
    if (ok)
        assimp_add_lights_and_cameras(conversion);
    free(contents.uses);
    free(contents.meshes);
    return ok;
}

// assimp triangulates without looking at the indices, and releases the scene if it fails.
static bool triangulate(const struct aiScene **scene, Error *error) {
    if (!(*scene)->mRootNode)
        return fail(error, "has no nodes");
    for (size_t i = 0; i < (*scene)->mNumMeshes; i++)
        if (!assimp_check_mesh((*scene)->mMeshes[i], error))
            return fail_within(error, "mesh %zu", i);
    *scene = aiApplyPostProcessing(*scene, aiProcess_Triangulate);
    return *scene || fail(error, "its faces cannot be triangulated");
}

static bool note_textures(const Loader *loader, const struct aiScene *scene, Error *error) {
    for (size_t m = 0; m < scene->mNumMaterials; m++) {
        const struct aiMaterial *material = scene->mMaterials[m];
        for (size_t i = 0; i < material->mNumProperties; i++) {
            const struct aiMaterialProperty *property = material->mProperties[i];
            struct aiString name;
            if (strcmp(property->mKey.data, _AI_MATKEY_TEXTURE_BASE) == 0 &&
                aiGetMaterialString(material, _AI_MATKEY_TEXTURE_BASE, property->mSemantic,
                                    property->mIndex, &name) == aiReturn_SUCCESS &&
                !loader_note_file(loader, name.data, error))
                return false;
        }
    }
    return true;
}

bool assimp_import(Loader *loader, Bytes *file, const char *format, Error *error) {
    Conversion conversion = {loader, format, assimp_read(loader, file, format, error)};
    free(file->data);
    *file = (Bytes){0};
    bool ok = conversion.from && note_textures(loader, conversion.from, error) &&
              triangulate(&conversion.from, error) && assimp_build_nodes(&conversion, error) &&
              build_contents(&conversion, error) && assimp_build_animation(&conversion, error) &&
              assimp_build_materials(&conversion, error);
    aiReleaseImport(conversion.from);
    free(conversion.nodes);
    free(conversion.by_name);
    return ok;
}
