#include "scene/rig.h"

#include "base/memory.h"
#include "scene/limits.h"

#include <stdlib.h>

bool rig_create_nodes(Rig *rig, size_t count, Error *error) {
    if (!(rig->nodes = memory_new(count, sizeof *rig->nodes, error)) ||
        !(rig->order = memory_new(count, sizeof *rig->order, error)))
        return false;
    rig->node_count = count;
    for (size_t i = 0; i < count; i++)
        rig->nodes[i] = (Node){.parent = -1,
                               .rotation = {0, 0, 0, 1},
                               .scale = {1, 1, 1},
                               .local = transform_identity()};
    return true;
}

bool rig_order_nodes(Rig *rig, Error *error) {
    enum { UNSEEN, CLIMBING, PLACED };
    uint8_t *states = memory_new(rig->node_count, 1, error);
    if (!states)
        return false;
    size_t placed = 0;
    for (int32_t start = 0; start < (int32_t)rig->node_count; start++) {
        int32_t at = start;
        for (; at >= 0 && states[at] == UNSEEN; at = rig->nodes[at].parent, placed++)
            states[at] = CLIMBING;
        if (at >= 0 && states[at] == CLIMBING) {
            free(states);
            return fail(error, "nodes[%d]: is its own ancestor", at);
        }
        size_t slot = placed;
        for (at = start; at >= 0 && states[at] == CLIMBING; at = rig->nodes[at].parent) {
            states[at] = PLACED;
            rig->order[--slot] = (uint32_t)at;
        }
    }
    free(states);
    return true;
}

Transform transform_compose(const double translation[3], const double rotation[4],
                            const double scale[3]) {
    double x = rotation[0], y = rotation[1], z = rotation[2], w = rotation[3];
    double squared = x * x + y * y + z * z + w * w, s = squared > 1e-30 ? 2 / squared : 0;
    return (Transform){
        vec3_scale(vec3(1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w)),
                   scale[0]),
        vec3_scale(vec3(s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w)),
                   scale[1]),
        vec3_scale(vec3(s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y)),
                   scale[2]),
        vec3(translation[0], translation[1], translation[2])};
}

void node_compose(Node *node) {
    node->local = transform_compose(node->translation, node->rotation, node->scale);
}

void node_set_matrix(Node *node, Transform matrix) {
    node->local = matrix;
    double sign = transform_determinant(&matrix) < 0 ? -1 : 1;
    vec3_to_doubles(matrix.origin, node->translation);
    vec3_to_doubles(
        vec3(sign * vec3_length(matrix.x), vec3_length(matrix.y), vec3_length(matrix.z)),
        node->scale);
    // Row i is the quaternion times four of its component i. The largest is the most accurate.
    Vec3 x = vec3_scale(vec3_unit(matrix.x), sign), y = vec3_unit(matrix.y),
         z = vec3_unit(matrix.z);
    double rows[4][4] = {{1 + x.x - y.y - z.z, x.y + y.x, z.x + x.z, y.z - z.y},
                         {x.y + y.x, 1 - x.x + y.y - z.z, y.z + z.y, z.x - x.z},
                         {z.x + x.z, y.z + z.y, 1 - x.x - y.y + z.z, x.y - y.x},
                         {y.z - z.y, z.x - x.z, x.y - y.x, 1 + x.x + y.y + z.z}};
    int best = 3;
    for (int i = 0; i < 3; i++)
        best = rows[i][i] > rows[best][best] ? i : best;
    for (int i = 0; i < 4; i++)
        node->rotation[i] = rows[best][i] / (2 * sqrt(rows[best][best]));
}

bool skin_create(Skin *skin, size_t joint_count, Error *error) {
    if (joint_count > SCENE_MAX_JOINTS)
        return fail(error, "has %zu joints, and the limit is %d", joint_count, SCENE_MAX_JOINTS);
    if (!(skin->joints = memory_new(joint_count, sizeof *skin->joints, error)) ||
        !(skin->inverse_binds = memory_new(joint_count, sizeof(Transform), error)) ||
        !(skin->matrices = memory_new(joint_count, sizeof(Transform), error)))
        return false;
    skin->joint_count = (uint32_t)joint_count;
    for (size_t i = 0; i < joint_count; i++)
        skin->inverse_binds[i] = transform_identity();
    return true;
}

void rig_destroy(Rig *rig) {
    if (!rig)
        return;
    for (size_t i = 0; i < rig->node_count; i++)
        free(rig->nodes[i].weights);
    for (size_t i = 0; i < rig->channel_count; i++) {
        free(rig->channels[i].times);
        free(rig->channels[i].values);
    }
    for (size_t i = 0; i < rig->skin_count; i++) {
        free(rig->skins[i].joints);
        free(rig->skins[i].inverse_binds);
        free(rig->skins[i].matrices);
    }
    for (size_t i = 0; i < rig->deformer_count; i++)
        deformer_destroy(&rig->deformers[i]);
    free(rig->nodes);
    free(rig->order);
    free(rig->channels);
    free(rig->skins);
    free(rig->offsets);
    free(rig->deformers);
    free(rig->placements);
    free(rig->light_mounts);
    free(rig->camera_mounts);
    free(rig);
}
