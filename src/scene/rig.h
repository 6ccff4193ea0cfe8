// What moves a scene: its nodes, skins, morph targets and animation. Every importer fills one, and
// posing it gives the instances, lights and cameras their places.
#pragma once

#include "scene/scene.h"

typedef enum ChannelPath { PATH_TRANSLATION, PATH_ROTATION, PATH_SCALE, PATH_WEIGHTS } ChannelPath;
typedef enum Interpolation {
    INTERPOLATE_LINEAR,
    INTERPOLATE_STEP,
    INTERPOLATE_CUBIC
} Interpolation;

typedef struct Node {
    int32_t parent;                               // -1 for none
    double translation[3], rotation[4], scale[3]; // the rotation is a quaternion: x, y, z, w
    Transform local, world;
    double *weights; // of its morph targets, or NULL
    uint32_t weight_count;
    bool animated, weights_animated;
    bool moves; // it, or a node above it, is animated
} Node;

typedef struct Channel {
    uint32_t clip, node;
    uint32_t source; // the importer's own note of where the keys are
    ChannelPath path;
    Interpolation interpolation;
    uint32_t key_count, width; // `width` numbers make one value
    float *times;
    double *values; // cubic keys have three values: in-tangent, value, out-tangent
} Channel;

typedef struct Skin {
    uint32_t joint_count;
    uint32_t *joints; // nodes
    Transform *inverse_binds;
    Transform *matrices; // of the current pose
    bool moves;
} Skin;

typedef enum Shape { SHAPE_POSITIONS, SHAPE_NORMALS, SHAPE_TANGENTS, SHAPE_COUNT } Shape;

typedef struct MorphTarget {
    float *offsets[SHAPE_COUNT]; // 3 a vertex, or NULL
} MorphTarget;

// What reshapes one primitive. All zero for a rigid one.
typedef struct Deformer {
    uint32_t node; // whose weights the targets take
    Skin *skin;
    uint32_t influence_count; // joints a vertex
    uint16_t *joints;
    float *joint_weights;
    uint32_t target_count;
    MorphTarget *targets;
    float *rest[SHAPE_COUNT]; // copies of the primitive's own
    Transform to_world;       // of a skinned primitive, which ignores its node
} Deformer;

typedef struct Placement {
    uint32_t node;
    int32_t offset; // which of the rig's offsets applies before the node, or -1
} Placement;

// A light or a camera, in its node's space.
typedef struct Mount {
    uint32_t node;
    Vec3 position, forward, up;
} Mount;

struct Rig {
    Transform root;
    Node *nodes;
    uint32_t *order; // of the nodes, parents first
    Channel *channels;
    Skin *skins;
    Transform *offsets;
    Deformer *deformers;                 // one for each of the scene's primitives
    Placement *placements;               // one for each instance
    Mount *light_mounts, *camera_mounts; // one for each light, and each camera
    size_t node_count, channel_count, skin_count, deformer_count;
    double time; // of the current pose
};

// The nodes start as roots at the origin.
bool rig_create_nodes(Rig *rig, size_t count, Error *error);
// Call when the parents are set. Fails on a cycle.
bool rig_order_nodes(Rig *rig, Error *error);
// Each keeps `local` and the translation, rotation and scale in step.
void node_set_matrix(Node *node, Transform matrix);
void node_compose(Node *node);
Transform transform_compose(const double translation[3], const double rotation[4],
                            const double scale[3]);
bool skin_create(Skin *skin, size_t joint_count, Error *error);

// Poses the scene at time 0, then releases whatever will never move.
bool rig_settle(Scene *scene, Error *error);
void rig_destroy(Rig *rig);

// animation.c

// Keeps the channels of the clips that `wanted` names (see SceneOptions), and marks their nodes.
// Needs the skins, and the channels in the order of their clips, but none of their keys.
bool rig_choose_clips(Rig *rig, SceneName *names, size_t clip_count, const char *wanted,
                      Error *error);
// Finds `wanted` among the names, or reads it as an index. `kind` is for the message.
bool choose_by_name(SceneName *names, size_t count, const char *wanted, const char *kind,
                    size_t *chosen, Error *error);
void channel_apply(const Channel *channel, double time, Node *node);

// deform.c

bool deformer_keep_rest(Deformer *deformer, const Primitive *primitive, Error *error);
void deformer_apply(Deformer *deformer, const Node *node, Primitive *primitive);
void deformer_destroy(Deformer *deformer);
