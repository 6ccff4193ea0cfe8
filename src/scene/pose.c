// Carries a moment of the animation through the rig to the scene.
#include "scene/limits.h"
#include "scene/primitive.h"
#include "scene/rig.h"

static bool is_within_limit(const Transform *t) {
    return vec3_length(t->x) + vec3_length(t->y) + vec3_length(t->z) + vec3_length(t->origin) <=
           SCENE_MAX_COORDINATE;
}

// What passes the limit shrinks to a point, so that every value stays finite.
static Transform product(const Transform *outer, const Transform *inner) {
    Transform result = transform_multiply(outer, inner);
    return is_within_limit(&result) ? result : (Transform){0};
}

static const Transform *parent_world(const Rig *rig, const Node *node) {
    return node->parent < 0 ? &rig->root : &rig->nodes[node->parent].world;
}

static void pose_nodes(Rig *rig, bool all) {
    for (size_t i = 0; i < rig->channel_count; i++)
        channel_apply(&rig->channels[i], rig->time, &rig->nodes[rig->channels[i].node]);
    for (size_t i = 0; i < rig->node_count; i++) {
        Node *node = &rig->nodes[rig->order[i]];
        node->moves = node->animated || (node->parent >= 0 && rig->nodes[node->parent].moves);
        if (node->animated)
            node_compose(node);
        if (all || node->moves)
            node->world = product(parent_world(rig, node), &node->local);
    }
    for (Skin *skin = rig->skins; rig->skins && skin < rig->skins + rig->skin_count; skin++) {
        for (size_t i = 0; i < skin->joint_count; i++) {
            const Node *joint = &rig->nodes[skin->joints[i]];
            skin->moves |= joint->moves;
            skin->matrices[i] = product(&joint->world, &skin->inverse_binds[i]);
        }
    }
}

static void pose_instances(Scene *scene, bool all) {
    Rig *rig = scene->rig;
    for (size_t i = 0; i < rig->deformer_count; i++)
        if (scene->primitives[i].deforms)
            deformer_apply(&rig->deformers[i], &rig->nodes[rig->deformers[i].node],
                           &scene->primitives[i]);
    for (size_t i = 0; i < scene->instance_count; i++) {
        Instance *instance = &scene->instances[i];
        Placement placement = rig->placements[i];
        const Node *node = &rig->nodes[placement.node];
        const Deformer *deformer = &rig->deformers[instance->primitive];
        if (deformer->skin)
            instance->to_world = deformer->to_world;
        else if (all || node->moves)
            instance->to_world = placement.offset < 0
                                     ? node->world
                                     : product(&node->world, &rig->offsets[placement.offset]);
    }
    scene->bounds = instances_bounds(scene);
}

// A node scaled to nothing leaves no direction, and takes the fallback.
static Vec3 direction_or(Vec3 v, Vec3 fallback) {
    return vec3_length(v) > 1e-100 ? vec3_unit(v) : fallback;
}

static SceneCamera aim(const Rig *rig, const Mount *mount, SceneCamera camera) {
    const Transform *world = &rig->nodes[mount->node].world;
    camera.eye = transform_point(world, mount->position);
    camera.forward = direction_or(transform_vector(world, mount->forward), vec3(0, 0, -1));
    Vec3 right = vec3_cross(camera.forward, vec3_unit(transform_vector(world, mount->up)));
    if (vec3_length(right) < 1e-9)
        right = vec3_cross(camera.forward,
                           fabs(camera.forward.y) < 0.9 ? vec3(0, 1, 0) : vec3(0, 0, -1));
    camera.up = vec3_unit(vec3_cross(right, camera.forward));
    return camera;
}

static void pose(Scene *scene, bool all) {
    Rig *rig = scene->rig;
    pose_nodes(rig, all);
    pose_instances(scene, all);
    for (size_t i = 0; i < scene->light_count; i++) {
        SceneCamera aimed = aim(rig, &rig->light_mounts[i], (SceneCamera){0});
        scene->lights[i].position = aimed.eye;
        scene->lights[i].direction = aimed.forward;
    }
    for (size_t i = 0; i < scene->camera_count; i++)
        scene->cameras[i] = aim(rig, &rig->camera_mounts[i], scene->cameras[i]);
    scene->pose_serial++;
}

void scene_pose(Scene *scene, double seconds) {
    if (!scene->rig || !isfinite(seconds))
        return;
    if (seconds < 0 || seconds > scene->duration)
        seconds = fmod(seconds, scene->duration) + (seconds < 0 ? scene->duration : 0);
    if (seconds == scene->rig->time)
        return;
    scene->rig->time = seconds;
    pose(scene, false);
}

static void release_what_is_still(Scene *scene) {
    Rig *rig = scene->rig;
    for (size_t i = 0; i < rig->deformer_count; i++) {
        Deformer *deformer = &rig->deformers[i];
        bool moves = (deformer->skin && deformer->skin->moves) ||
                     (deformer->target_count && rig->nodes[deformer->node].weights_animated);
        if (!moves || scene->duration == 0) {
            scene->primitives[i].deforms = false;
            deformer_destroy(deformer);
        }
    }
    if (scene->duration == 0) {
        rig_destroy(rig);
        scene->rig = NULL;
    }
}

bool rig_settle(Scene *scene, Error *error) {
    Rig *rig = scene->rig;
    for (size_t i = 0; i < rig->channel_count; i++) {
        const Channel *channel = &rig->channels[i];
        scene->duration = fmax(scene->duration, channel->times[channel->key_count - 1]);
    }
    for (size_t i = 0; i < rig->deformer_count; i++) {
        Deformer *deformer = &rig->deformers[i];
        Primitive *primitive = &scene->primitives[i];
        primitive->deforms = deformer->skin || deformer->target_count;
        if (primitive->deforms && !deformer_keep_rest(deformer, primitive, error))
            return false;
    }
    pose(scene, true);
    for (size_t i = 0; i < rig->node_count; i++) {
        const Node *node = &rig->nodes[rig->order[i]];
        Transform world = transform_multiply(parent_world(rig, node), &node->local);
        if (!is_within_limit(&world))
            return fail(error, "nodes[%u]: its position or scale is past the limit of %g",
                        rig->order[i], SCENE_MAX_COORDINATE);
    }
    release_what_is_still(scene);
    return true;
}
