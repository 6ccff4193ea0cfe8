// A scene, flattened for drawing: primitives, and instances of them in the world. Knows no Vulkan.
#pragma once

#include "base/error.h"
#include "base/vector.h"
#include "image/image.h"

#include <stddef.h>
#include <stdint.h>

// As the file has it, perhaps cut short. Pass it through text_printable before showing it.
typedef char SceneName[64];

typedef struct SceneImage {
    SceneName name;
    Image image; // SAMPLE_U8; the slot that uses it says whether it is sRGB
} SceneImage;

typedef enum Wrap { WRAP_REPEAT, WRAP_CLAMP, WRAP_MIRROR } Wrap;
typedef enum MipFilter { MIP_LINEAR, MIP_NEAREST, MIP_NONE } MipFilter;

// Zero is trilinear and repeating.
typedef struct Sampling {
    Wrap wrap_u, wrap_v;
    bool nearest_when_magnified, nearest_when_minified;
    MipFilter mip;
} Sampling;

// Channels are glTF's. Base colour and emissive are sRGB.
typedef enum TextureSlot {
    TEXTURE_BASE_COLOR,
    TEXTURE_METALLIC_ROUGHNESS,
    TEXTURE_NORMAL,
    TEXTURE_OCCLUSION,
    TEXTURE_EMISSIVE,
    TEXTURE_SLOT_COUNT
} TextureSlot;

typedef struct MaterialTexture {
    int32_t image;   // -1 for none
    uint32_t uv_set; // 0 or 1
    Sampling sampling;
    float uv_transform[2][3]; // rows: u' = row[0] * u + row[1] * v + row[2]
} MaterialTexture;

typedef enum AlphaMode { ALPHA_OPAQUE, ALPHA_MASK, ALPHA_BLEND } AlphaMode;

typedef struct Material {
    SceneName name;
    float base_color[4];
    float emissive[3]; // times its strength
    float metallic, roughness, normal_scale, occlusion_strength;
    float transmission; // above 0, the surface is drawn as blended glass whatever its alpha mode
    AlphaMode alpha_mode;
    float alpha_cutoff;
    bool double_sided, unlit;
    MaterialTexture textures[TEXTURE_SLOT_COUNT];
} Material;

typedef enum Topology { TOPOLOGY_TRIANGLES, TOPOLOGY_LINES, TOPOLOGY_POINTS } Topology;

// Every value is finite, every index is in range, and neither count is 0.
typedef struct Primitive {
    Topology topology; // always a list: strips, loops and fans are expanded
    uint32_t material;
    uint32_t vertex_count, index_count;
    uint32_t *indices;
    float *positions; // 3 a vertex
    float *normals;   // 3, or NULL for flat shading (for lines and points: no lighting)
    float *tangents;  // 4, or NULL to derive them from the UVs when drawing
    float *uvs[2];    // 2, or NULL; v runs down the image
    float *colors;    // 4, linear, or NULL
    Box bounds;
    bool deforms; // scene_pose rewrites its positions, normals, tangents and bounds
} Primitive;

typedef struct Instance {
    uint32_t primitive;
    Transform to_world;
    bool is_sky; // part of a dome round the rest: it is drawn, but blocks no light
} Instance;

typedef enum LightKind { LIGHT_DIRECTIONAL, LIGHT_POINT, LIGHT_SPOT } LightKind;

typedef struct Light {
    LightKind kind;
    Vec3 position, direction;      // in the world; the unit direction in which it shines
    Vec3 intensity;                // colour times candela, or times lux if directional
    double range;                  // 0 for no limit
    double inner_cone, outer_cone; // radians from the axis
} Light;

typedef struct SceneCamera {
    Vec3 eye, forward, up; // in the world; the two directions are unit vectors
    double fov;            // vertical, in degrees
    double ortho_height;   // above 0: orthographic
    double focus;          // the distance to its subject, about which it orbits; 0 if unknown
} SceneCamera;

typedef struct Rig Rig;

typedef struct Scene {
    SceneImage *images;
    Material *materials;
    Primitive *primitives;
    Instance *instances;
    Light *lights;
    SceneCamera *cameras;
    size_t image_count, material_count, primitive_count, instance_count, light_count, camera_count;
    Box bounds;           // of every instance but the sky, in the current pose
    double duration;      // of the animation, in seconds; 0 for a still scene
    uint64_t pose_serial; // changes whenever scene_pose moves anything
    Rig *rig;             // nodes, skins and channels; NULL for a scene that has no need of them
} Scene;

typedef struct SceneOptions {
    bool z_up;
    bool confine;          // read nothing outside the scene's folder
    bool outside_buffers;  // without `confine`, a glTF's buffers may lie there too
    bool only_for_cameras; // so it is no fault that there is nothing to draw
    const char *scene;     // which of a glTF file's scenes, by index or name; NULL for its default
    const char *animation; // likewise, or "all" or "none"; NULL for the default
    void (*progress)(void *context, double fraction); // may be NULL; called on the loading thread
    void *progress_context;
} SceneOptions;

// glTF, GLB, OBJ, FBX, PLY or STL, told apart by content, and posed at time 0.
bool scene_load(const char *path, const SceneOptions *options, Scene *scene, Error *error);

// Moves instances, lights, cameras and deforming primitives. Counts and order never change.
// Times beyond the duration loop.
void scene_pose(Scene *scene, double seconds);

// The frames to a second that a camera's keys were made at. False if they do not show it. A camera
// that stands still leaves `rate` as it is.
bool scene_frame_rate(const Scene *scene, size_t camera, double *rate);

// Its bounds with those of its sky.
Box scene_outer_bounds(const Scene *scene);

// Safe on a zeroed or half-built scene. Every array above is released with free().
void scene_destroy(Scene *scene);

// For code that builds a scene by hand: a white, rough dielectric with no textures; and the bounds
// of every primitive and of the whole, from the vertices and instances.
Material material_default(void);
void scene_compute_bounds(Scene *scene);
