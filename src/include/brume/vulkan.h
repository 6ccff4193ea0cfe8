/* brume: the fog as a compute pass on your own Vulkan device (1.1 or later, no features needed).
 *
 * The pass only records into your command buffer. It never submits or waits, and keeps no global
 * state. brume/fog.h states the rules for errors and for struct_size. Start each struct here from
 * zero: that is the default of every field that is not marked as required.
 *
 * A frame is brume_pass_update, then brume_pass_record, both outside any render pass. Between the
 * two, your own shaders may use the frame's fog: see BrumeSurfaceBinding. With no storage image to
 * write, brume_pass_draw follows, inside a render pass. Each view of a frame, such as an eye or a
 * player, takes a slot, an update and a record of its own.
 *
 * Threads: calls on one pass must not overlap, as with a command pool. Passes are independent.
 * Ownership: the pass copies what it needs from every struct, and keeps none of your pointers. Your
 *   device and pipeline cache must outlive it, and your image views the commands that use them.
 * Memory: 0.9 MB of the device's and 2.6 MB for each slot; with a largest_size, 20 MB and 2.3 bytes
 *   a pixel more; then 12 a pixel more to draw, or 36 with several samples. All is taken by
 *   brume_pass_create. A frame allocates nothing, but the first record with new models or features
 *   builds pipelines, unless brume_pass_prepare has.
 * Failure: a call that fails has recorded nothing, and the pass stays usable.
 * State: brume_pass_record changes the bound compute pipeline, its descriptor sets and the push
 *   constants; brume_pass_draw the graphics ones, the viewport and the scissor. Use one queue
 *   family for all of a pass's commands, and one queue if it has a largest_size or its frames have
 *   scattering. */
#ifndef BRUME_VULKAN_H
#define BRUME_VULKAN_H

#include <brume/frame.h>

#include <vulkan/vulkan_core.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BRUME_MAX_IMAGE_SETS 4

typedef struct BrumePass BrumePass;
typedef struct BrumeShaders BrumeShaders;

typedef struct BrumePassDesc {
    uint32_t struct_size;
    VkDevice device;                                           /* required */
    PFN_vkGetDeviceProcAddr get_device_proc_addr;              /* required */
    const VkPhysicalDeviceProperties *properties;              /* required */
    const VkPhysicalDeviceMemoryProperties *memory_properties; /* required */
    /* Required: R16G16B16A16_SFLOAT, R32G32B32A32_SFLOAT or R8G8B8A8_UNORM; or, where the device
     * can store to them, B10G11R11_UFLOAT_PACK32, R16G16B16A16_UNORM or A2B10G10R10_UNORM_PACK32.
     * A pass that only draws needs none. */
    VkFormat output_format;
    uint32_t slot_count; /* how many updates may be in flight at once, up to 64; 0 means 2 */
    VkPipelineCache pipeline_cache;
    const VkAllocationCallbacks *allocator;
    /* With these, objects get names and dispatches labels, such as "Fog (<model>)". */
    PFN_vkSetDebugUtilsObjectNameEXT set_object_name;
    PFN_vkCmdBeginDebugUtilsLabelEXT begin_label;
    PFN_vkCmdEndDebugUtilsLabelEXT end_label;
    VkBool32 compute_only; /* the queue has no graphics, so barriers name no fragment stage */
    /* The largest BrumeImages.size, for which the pass makes a coarse grid and tiles. All
     * slots share them, so submit the pass's commands to one queue; and a record may read positions
     * just outside its area. With no size, every pixel takes its own samples of every lamp. */
    VkExtent2D largest_size;

    /* For brume_pass_draw: a render pass compatible with the one that it will be in, or else a
     * VkPipelineRenderingCreateInfo. There must be one colour attachment, and no multiview. */
    VkRenderPass render_pass;
    const void *rendering;
    uint32_t subpass;
    /* Of `color`, `depth` and that attachment: 1, 2, 4 or 8, and 0 means 1. Several samples need a
     * largest_size, as drawing does. */
    VkSampleCountFlagBits samples;
    const BrumeShaders *shaders; /* NULL, or brume_shaders_with_source() */

    /* Whether surfaces' light glows, in frames that have `glow`. See brume_pass_spread. It takes
     * 2.1 MB for each slot, and the grid's 17 MB whatever the size. */
    VkBool32 spreads;
    /* The most volumes with voxels in a frame, up to BRUME_MAX_VOXEL_VOLUMES. Each takes 0.9 MB for
     * each slot. */
    uint32_t voxel_volumes;
    /* `color`, `output` and the attachment that is drawn in hold sRGB in a UNORM format, as many
     * swapchains do. A draw is then exact only if its record was given a single-sampled `color`
     * with what the attachment holds; otherwise one straight line stands in for the curve. */
    VkBool32 holds_srgb;
} BrumePassDesc;

/* The pass's shaders with their source, which a debugger such as RenderDoc then shows. They add
 * some megabytes, so this function is in a static library of its own, brume::shader_source. */
const BrumeShaders *brume_shaders_with_source(void);

BRUME_API BrumeResult brume_pass_create(const BrumePassDesc *desc, BrumePass **pass,
                                        BrumeError *error);
/* The device must have finished with it. NULL is allowed. */
BRUME_API void brume_pass_destroy(BrumePass *pass);
/* Changes largest_size. The device must have finished with the pass, and each slot then needs an
 * update. Layouts and pipelines stay, and after a failure so does the old size. */
BRUME_API BrumeResult brume_pass_resize(BrumePass *pass, VkExtent2D largest_size,
                                        BrumeError *error);

/* The sun's shadows. A point uses the first cascade in which its u and v lie in [0, 1], and is lit
 * if there is none. Its depth is clamped to [0, 1], then compared. */
typedef struct BrumeShadowMap {
    uint32_t struct_size;
    VkImageView view;     /* a 2D array of depth, a layer for each cascade */
    VkImageLayout layout; /* 0 means SHADER_READ_ONLY_OPTIMAL */
    uint32_t cascade_count;
    /* Column-major and affine: (position - eye, 1) to (u, v, depth, 1). */
    float to_shadow[BRUME_MAX_CASCADES][16];
    VkBool32 reversed; /* depth is 1 at the sun's side, not 0 */
    /* Null, or a 2D array of the colour that glass lets through, a layer for each cascade. It
     * tints what lies behind the depth in layer BRUME_MAX_CASCADES + the cascade of `view`. */
    VkImageView tint;
    VkImageLayout tint_layout;
    VkImageView view_2d; /* in place of `view`: of VIEW_TYPE_2D, with one cascade and no tint */
    /* Each cascade's depth range holds only its own part of the view, and what lies nearer the sun
     * was clamped into it. A point outside that range then uses the next cascade that covers it. */
    VkBool32 fitted;
} BrumeShadowMap;

/* Makes a to_shadow from the column-major matrix that drew a map: from the world to the sun's clip
 * space, with depth from 0 to 1. `flip_y` is as in BrumeImages. */
BRUME_API BrumeResult brume_shadow_matrix(const float to_clip[16], VkBool32 flip_y,
                                          const double eye[3], float to_shadow[16],
                                          BrumeError *error);

#define BRUME_MAX_LAMP_MAPS 64

/* One lamp's depth map: a cube, with Vulkan's order and orientation of faces. A spot may have only
 * the face +Z, with a `step` of 0, if `to_cube` fits its whole cone into that. */
typedef struct BrumeLampMap {
    uint32_t struct_size;
    uint32_t lamp;    /* its index in the frame's lamps */
    float strength;   /* from 0 to 1; fade it before the lamp loses its map */
    float to_cube[9]; /* column-major, from position - the lamp's; all 0 is the identity */
    /* At z along a face's axis, the depth is depth[0] + depth[1] / z. Of a perspective matrix that
     * looks along -Z, they are -m[10] and m[14]. */
    float depth[2];
    float corner[3]; /* the least u and v of the first face, and its layer */
    float step[3];   /* from there to the next face: {0, 0, 1} in a cube array */
    float size[2];   /* of a face, in u and v */
} BrumeLampMap;

/* A lamp that has no map casts no shadow. */
typedef struct BrumeLampShadows {
    uint32_t struct_size;
    VkImageLayout layout; /* 0 means SHADER_READ_ONLY_OPTIMAL */
    VkImageView view;     /* a 2D array of depth */
    const BrumeLampMap *maps;
    size_t map_count;
} BrumeLampShadows;

#define BRUME_SKY_DIRECTIONS 32
#define BRUME_MAX_SKY_CASCADES 8

/* The sky's shadows: depth maps from directions all over it, for each of a few balls. A point uses
 * the smallest ball that holds it, and sees the whole sky if there is none. Each ball has other
 * directions, so balls of one size count together, and are smoother than one. */
typedef struct BrumeSkyShadows {
    uint32_t struct_size;
    VkImageLayout layout; /* 0 means SHADER_READ_ONLY_OPTIMAL */
    VkImageView view;     /* a square 2D array of depth: BRUME_SKY_DIRECTIONS layers a cascade */
    float strength;       /* from 0 to 1 */
    float up[3];          /* all 0 is +Y */
    float turn; /* of the directions about that, in radians: averaged frames may vary it */
    uint32_t cascade_count;
    float balls[BRUME_MAX_SKY_CASCADES][4]; /* the centre less the eye, and the radius */
    float peer_radius; /* all balls that are smaller than this count together too */
    /* So that nothing jumps when a ball's maps change. A core is a ball within it, outside which it
     * holds nothing, and which can follow the eye smoothly; a radius of 0 is the ball itself. As a
     * fade goes from 0 to 1, the ball gives way to the others. */
    float cores[BRUME_MAX_SKY_CASCADES][4];
    float fades[BRUME_MAX_SKY_CASCADES];
} BrumeSkyShadows;

/* The column-major matrix, from position - eye to clip space, with which to draw a layer of that
 * view. Clear it to 1, and use no bias; 16 bits are enough. */
BRUME_API BrumeResult brume_sky_projection(const BrumeSkyShadows *sky, uint32_t layer,
                                           float to_clip[16], BrumeError *error);

/* Your images of a frame's land and voxels. Each is needed only if the frame has such fog. */
typedef struct BrumeMaps {
    uint32_t struct_size;
    VkImageLayout layout; /* of both; 0 means SHADER_READ_ONLY_OPTIMAL */
    VkImageView land;   /* 2D, of the land's size, with its `heights` in red: R32_SFLOAT will do */
    VkImageView voxels; /* 3D, with the values in red, in a format that filters, as R16_SFLOAT */
    VkExtent3D voxels_size;
} BrumeMaps;

/* Records the upload of a frame's fog, with its own barriers. Layers that are off are skipped, and
 * the order of the others does not matter. */
BRUME_API BrumeResult brume_pass_update(BrumePass *pass, VkCommandBuffer commands,
                                        const BrumeFrame *frame, BrumeError *error);

/* Inputs are sampled images, and outputs are storage images in the GENERAL layout. The barriers
 * before and after are yours, for shadow maps too: the pass reads and writes in the compute
 * stage. All are 2D views, which may be of one layer of an array, and at least `size`. Outputs have
 * one sample, and get the mean of the inputs'. `color` may be `output` itself, with color_layout
 * GENERAL. With no fog, the output is the input exactly. For brume_pass_draw, give neither. */
typedef struct BrumeImages {
    uint32_t struct_size;
    uint32_t slot;     /* as given to brume_pass_update */
    VkExtent2D size;   /* required */
    VkRect2D area;     /* the part to fog; an empty one means all the viewport */
    VkImageView color; /* lit surfaces, in linear light; alpha is passed through */
    /* World position less the eye, with w = 1. For the sky, the ray's unit direction with w = 0
     * (for an orthographic camera, the ray's start). Use 32-bit floats. Give this or `depth`,
     * which several samples need. */
    VkImageView position;
    VkImageView output;
    VkImageView transmittance, inscatter; /* more outputs, in the same format: both or neither */

    /* In place of `position`: a view of the depth buffer's depth aspect, and the column-major
     * matrices that drew it, with clip depth from 0 to 1. Ordinary, reversed and infinite depth,
     * perspective and orthographic, are told apart by the matrix; for the last, also set the
     * frame's ortho_direction. The far plane's depth is sky. The view's translation must be 0, or
     * put the eye where the frame does. A matrix that is transposed is refused. */
    VkImageView depth;
    float projection[16], view[16];
    VkBool32 flip_y; /* the viewport's height was negative, so that clip Y points up */

    /* 0 means SHADER_READ_ONLY_OPTIMAL. */
    VkImageLayout color_layout, position_layout, depth_layout;

    /* Where you will call brume_blended_fog, and between which distances from the eye. It is right
     * anywhere, and cheap here, until the pass's next update or next record with such an area. */
    VkRect2D blended_area;
    float blended_near, blended_far;

    /* If given, it is called after each dispatch is recorded, as for a timestamp. The names are
     * "fog", "fog-tiles", "fog-grid", "fog-filter", "fog-unmatched" and "fog-slices"; with several
     * samples also "fog-outlines" and "fog-resolve", and then some come twice; and "fog-glow". */
    void (*after_dispatch)(void *context, VkCommandBuffer commands, const char *name);
    void *context;

    /* The pixels that clip space spans; an empty one means all. The areas must lie within it, and
     * nothing outside it is read or written. */
    VkRect2D viewport;
} BrumeImages;

/* After one update a slot may be recorded any number of times, with up to BRUME_MAX_IMAGE_SETS
 * different sets of image views. */
BRUME_API BrumeResult brume_pass_record(BrumePass *pass, VkCommandBuffer commands,
                                        const BrumeImages *images, BrumeError *error);

/* Inside your render pass, blends the fog over the images' area of its colour attachment, whose
 * format may be any that blends. It follows a record of the same images with no `output`, needs no
 * barrier of yours, and reads none of them. The pass keeps one picture's fog, so where two views'
 * viewports overlap, as in the layers of an array, draw one before you record the other. */
BRUME_API BrumeResult brume_pass_draw(BrumePass *pass, VkCommandBuffer commands,
                                      const BrumeImages *images, BrumeError *error);

/* Lists each tile's lamps and volumes ahead of the record, for brume_lamps_at and brume_volumes_at.
 * Of the images it reads only the position or depth, which must then not change before the record.
 * The lists last until the pass's next update, or its next cull or record with another slot. */
BRUME_API BrumeResult brume_pass_cull(BrumePass *pass, VkCommandBuffer commands,
                                      const BrumeImages *images, BrumeError *error);

/* Spreads the light of `color` through the slot's fog, for its records and for brume/surface.glsl,
 * until its next update. It does nothing unless the pass `spreads` and the frame has `glow`.
 *
 * A record does this itself if you have not. Call it first to give other images: ones with a
 * single sample, if the pass has several or only draws; a smaller copy; or one with your blended
 * fire drawn in, unfogged. It reads the whole viewport of `color`, and of `position` or `depth`;
 * and it needs `projection` and `view` with either. */
BRUME_API BrumeResult brume_pass_spread(BrumePass *pass, VkCommandBuffer commands,
                                        const BrumeImages *images, BrumeError *error);

/* Builds the pipelines that an update and a record with these would need, and records nothing. Of
 * the image views it asks only whether they are null. */
BRUME_API BrumeResult brume_pass_prepare(BrumePass *pass, const BrumeFrame *frame,
                                         const BrumeImages *images, BrumeError *error);

/* What your own shaders need in order to include brume/surface.glsl, and so to fog blended
 * surfaces and to light surfaces through the fog. */
#define BRUME_FIRST_CONSTANT_ID 100
#define BRUME_CONSTANT_COUNT 9
#define BRUME_FEATURES_CONSTANT_ID 1100 /* no shader has it, so a pipeline need not give it */

typedef struct BrumeSurfaceBinding {
    uint32_t struct_size;
    VkDescriptorSet set;
    /* Specialisation constants BRUME_FIRST_CONSTANT_ID and up. They change only with the models and
     * the features in use, so they can key a cache of pipelines. */
    uint32_t constants[BRUME_CONSTANT_COUNT];
    uint32_t features; /* the sum of BrumeFeature that is on, which is one of those */
} BrumeSurfaceBinding;

/* Visible to fragment and compute shaders. The pass owns it. */
BRUME_API VkDescriptorSetLayout brume_pass_surface_layout(const BrumePass *pass);
/* Set the binding's struct_size first. It is valid from the slot's update until its next one. */
BRUME_API BrumeResult brume_pass_surface_binding(const BrumePass *pass, uint32_t slot,
                                                 BrumeSurfaceBinding *binding, BrumeError *error);
/* The same for a shader that lights surfaces and does not fog them. Its constants leave out what
 * only brume_fog_at reads, and so change less often. */
BRUME_API BrumeResult brume_pass_lighting_binding(const BrumePass *pass, uint32_t slot,
                                                  BrumeSurfaceBinding *binding, BrumeError *error);

/* Cuts from a SPIR-V module, in place, the branches that these constants rule out, so that a driver
 * builds its pipeline sooner. `size` is in bytes, and shrinks. The module is then good only for
 * pipelines with the same constants. After an error it is unchanged. */
BRUME_API BrumeResult brume_prune_shader(uint32_t *code, size_t *size,
                                         const VkSpecializationInfo *constants, BrumeError *error);

#ifdef __cplusplus
}
#endif

#endif
