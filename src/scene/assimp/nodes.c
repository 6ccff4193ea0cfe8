// assimp's nodes as a rig, with the lights and cameras that they carry.
#include "base/memory.h"
#include "scene/assimp/import.h"
#include "scene/limits.h"

#include <assimp/version.h>
#include <stdlib.h>
#include <string.h>

Vec3 assimp_vector(struct aiVector3D v) {
    return vec3(v.x, v.y, v.z);
}

Transform assimp_transform(const struct aiMatrix4x4 *m) {
    return (Transform){
        {m->a1, m->b1, m->c1}, {m->a2, m->b2, m->c2}, {m->a3, m->b3, m->c3}, {m->a4, m->b4, m->c4}};
}

static double setting(const struct aiMetadata *settings, const char *key, double otherwise) {
    for (size_t i = 0; settings && i < settings->mNumProperties; i++) {
        const struct aiMetadataEntry *entry = &settings->mValues[i];
        if (strcmp(settings->mKeys[i].data, key) != 0)
            continue;
        if (entry->mType == AI_INT32)
            return *(const int32_t *)entry->mData;
        if (entry->mType == AI_FLOAT)
            return *(const float *)entry->mData;
        if (entry->mType == AI_DOUBLE)
            return *(const double *)entry->mData;
    }
    return otherwise;
}

// From an FBX file's own axes and unit to Y up and metres. `--up z` overrules its axes.
static Transform fbx_root(const struct aiMetadata *settings, bool z_up) {
    static const char *const keys[3][2] = {
        {"CoordAxis", "CoordAxisSign"}, {"UpAxis", "UpAxisSign"}, {"FrontAxis", "FrontAxisSign"}};
    double rows[3][3] = {{0}}, metres = setting(settings, "UnitScaleFactor", 1) / 100;
    for (int i = 0; i < 3; i++)
        rows[i][(int)clamp(setting(settings, keys[i][0], i), 0, 2)] =
            setting(settings, keys[i][1], 1) < 0 ? -1 : 1;
    Transform axes = {{rows[0][0], rows[1][0], rows[2][0]},
                      {rows[0][1], rows[1][1], rows[2][1]},
                      {rows[0][2], rows[1][2], rows[2][2]}};
    if (z_up || transform_determinant(&axes) == 0)
        axes = transform_identity();
    metres = metres > 0 ? metres : 1;
    return (Transform){vec3_scale(axes.x, metres), vec3_scale(axes.y, metres),
                       vec3_scale(axes.z, metres)};
}

static bool list_nodes(Conversion *conversion, Error *error) {
    size_t capacity = 0, count = 1;
    if (!(conversion->nodes = memory_grow(NULL, &capacity, 1, sizeof(NamedNode), error)))
        return false;
    conversion->nodes[0].node = conversion->from->mRootNode;
    for (size_t i = 0; i < count; i++) {
        const struct aiNode *node = conversion->nodes[i].node;
        if (!check_count((double)count + node->mNumChildren, SCENE_MAX_NODES, "nodes or more",
                         error))
            return false;
        NamedNode *grown = memory_grow(conversion->nodes, &capacity, count + node->mNumChildren,
                                       sizeof *grown, error);
        if (!grown)
            return false;
        conversion->nodes = grown;
        for (size_t c = 0; c < node->mNumChildren; c++, count++)
            grown[count] = (NamedNode){node->mChildren[c], (uint32_t)count};
    }
    conversion->node_count = count;
    return true;
}

static int compare_name(const void *name, const void *entry) {
    return strcmp(name, ((const NamedNode *)entry)->node->mName.data);
}

static int compare_nodes(const void *a, const void *b) {
    return compare_name(((const NamedNode *)a)->node->mName.data, b);
}

int32_t assimp_find_node(const Conversion *conversion, const char *name) {
    const NamedNode *found =
        bsearch(name, conversion->by_name, conversion->node_count, sizeof *found, compare_name);
    return found ? (int32_t)found->index : -1;
}

bool assimp_build_nodes(Conversion *conversion, Error *error) {
    Rig *rig = conversion->loader->scene->rig;
    if (!list_nodes(conversion, error) || !rig_create_nodes(rig, conversion->node_count, error) ||
        !(conversion->by_name = memory_new(conversion->node_count, sizeof(NamedNode), error)))
        return false;
    for (size_t i = 0, child = 1; i < conversion->node_count; i++) {
        const struct aiNode *node = conversion->nodes[i].node;
        conversion->by_name[i] = conversion->nodes[i];
        node_set_matrix(&rig->nodes[i], assimp_transform(&node->mTransformation));
        for (size_t c = 0; c < node->mNumChildren; c++)
            rig->nodes[child++].parent = (int32_t)i;
    }
    // Some versions of assimp put a conversion of their own in the root, and some none.
    if (strcmp(conversion->format, "fbx") == 0)
        node_set_matrix(&rig->nodes[0],
                        fbx_root(conversion->from->mMetaData, conversion->loader->options->z_up));
    qsort(conversion->by_name, conversion->node_count, sizeof(NamedNode), compare_nodes);
    return rig_order_nodes(rig, error);
}

// FBX gives no unit for lights. An intensity of 100 is taken as one candela, or one lux.
static void add_light(const Conversion *conversion, const struct aiLight *from) {
    int32_t node = assimp_find_node(conversion, from->mName.data);
    if (node < 0 || from->mType == aiLightSource_AMBIENT)
        return;
    Light light = {
        .kind = from->mType == aiLightSource_DIRECTIONAL ? LIGHT_DIRECTIONAL
                : from->mType == aiLightSource_SPOT      ? LIGHT_SPOT
                                                         : LIGHT_POINT,
        .intensity = {from->mColorDiffuse.r, from->mColorDiffuse.g, from->mColorDiffuse.b},
        .inner_cone = from->mAngleInnerCone / 2,
        .outer_cone = from->mAngleOuterCone / 2};
    loader_add_light(conversion->loader, light,
                     (Mount){.node = (uint32_t)node, .forward = {0, -1, 0}, .up = {0, 0, -1}});
}

// Only FBX has cameras. They look along their node's X, whatever assimp's version says.
static void add_camera(const Conversion *conversion, const struct aiCamera *from) {
    int32_t node = assimp_find_node(conversion, from->mName.data);
    if (node < 0)
        return;
    // From version 5.3 assimp stores half the angle. Before, a file with none got one degree.
    bool is_half = aiGetVersionMajor() > 5 || aiGetVersionMinor() >= 3;
    double angle = from->mHorizontalFOV * (is_half ? 2 : 1);
    double half_width = angle > 1.001 * PI / 180 ? tan(angle / 2) : 0;
    loader_add_camera(conversion->loader,
                      2 * atan(half_width / (from->mAspect > 0 ? from->mAspect : 1)), 0,
                      (Mount){.node = (uint32_t)node, .forward = {1, 0, 0}, .up = {0, 1, 0}});
}

void assimp_add_lights_and_cameras(const Conversion *conversion) {
    for (size_t i = 0; i < conversion->from->mNumLights; i++)
        add_light(conversion, conversion->from->mLights[i]);
    for (size_t i = 0; i < conversion->from->mNumCameras; i++)
        add_camera(conversion, conversion->from->mCameras[i]);
}
