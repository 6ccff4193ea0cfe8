// Building a scene from assimp's: OBJ, FBX, PLY and STL.
#pragma once

#include "scene/loader.h"

#include <assimp/scene.h>

typedef struct NamedNode {
    const struct aiNode *node;
    uint32_t index;
} NamedNode;

typedef struct Conversion {
    Loader *loader;
    const char *format;
    const struct aiScene *from;
    NamedNode *nodes;   // in the rig's order
    NamedNode *by_name; // the same, sorted
    size_t node_count;
} Conversion;

// files.c: every file that assimp opens is found and checked by the loader.
const struct aiScene *assimp_read(Loader *loader, Bytes *file, const char *format, Error *error);

// nodes.c
bool assimp_build_nodes(Conversion *conversion, Error *error);
// -1 if there is none.
int32_t assimp_find_node(const Conversion *conversion, const char *name);
Transform assimp_transform(const struct aiMatrix4x4 *m);
Vec3 assimp_vector(struct aiVector3D v);
void assimp_add_lights_and_cameras(const Conversion *conversion);

// animation.c: needs the skins.
bool assimp_build_animation(const Conversion *conversion, Error *error);

// mesh.c
bool assimp_check_mesh(const struct aiMesh *mesh, Error *error);
// Of a triangulated mesh. One without faces is a cloud of points.
size_t assimp_index_count(const struct aiMesh *mesh, Topology topology);
bool assimp_build_primitive(const Conversion *conversion, const struct aiMesh *mesh,
                            Primitive *primitive, Deformer *deformer, Error *error);

// deformer.c. `sources` gives the mesh's vertex for each of the primitive's.
bool assimp_build_skin(const Conversion *conversion, const struct aiMesh *mesh, uint32_t node,
                       Skin *skin, Error *error);
bool assimp_build_deformer(const struct aiMesh *mesh, const uint32_t *sources,
                           const Primitive *primitive, Deformer *deformer, Error *error);

// material.c: also decodes the images.
bool assimp_build_materials(const Conversion *conversion, Error *error);
