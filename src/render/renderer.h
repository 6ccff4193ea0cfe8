// The deferred renderer. The window and the headless commands draw through the same calls.
#pragma once

#include "gpu/resource.h"
#include "image/image.h"
#include "render/fog_library.h"
#include "render/stats.h"
#include "scene/scene.h"

typedef struct Renderer Renderer;

// The most that one of its shaders reads, which is more than Vulkan promises. Blended surfaces have
// the frame's images, a material's and the fog's.
#define RENDERER_SAMPLED_IMAGES (10 + 5 + 13)

typedef struct RendererDesc {
    bool full_precision;    // light in 32-bit floats, for EXR; otherwise in 16
    bool aovs;              // keep the images that renderer_read_aov gives
    double submission_work; // the most for one submission, as in work.h; 0 for the default
} RendererDesc;

Renderer *renderer_create(Gpu *gpu, const RendererDesc *desc, Error *error);
void renderer_destroy(Renderer *renderer);

// These three wait for the frames in flight, and on failure leave what was there before.
// The scene must outlive its use here; each frame reads its current pose.
bool renderer_set_scene(Renderer *renderer, const Scene *scene, Error *error);
// Equirectangular and SAMPLE_F32; it is copied. NULL returns to the gradient.
bool renderer_set_panorama(Renderer *renderer, const Image *panorama, Error *error);
// The panorama as it lights the fog, or NULL.
const struct SkyLight *renderer_sky_light(const Renderer *renderer);
bool renderer_set_size(Renderer *renderer, VkExtent2D size, Error *error);

// A frame is renderer_begin, renderer_draw, renderer_show and renderer_submit. Either of the two in
// the middle may be left out, but not repeated, and the caller may record more of its own between
// the calls.

// Waits for the frame before last. `slot` is below FRAMES_IN_FLIGHT, for the caller's own buffers.
bool renderer_begin(Renderer *renderer, VkCommandBuffer *commands, uint32_t *slot, Error *error);
// Draws sample `index` of `count` into the running mean, which index 0 restarts; the others must
// have its camera and pose. One sample of one is the pixel's centre, and the cheapest frame.
bool renderer_draw(Renderer *renderer, const Frame *frame, uint32_t index, uint32_t count,
                   Error *error);
// Tone-maps the mean so far into `target`, stretched to fit, and leaves that as a colour target.
// The format may be UNORM or SRGB. The frame's exposure may differ from the one drawn, but after a
// change of its pre_exposure, draw again.
bool renderer_show(Renderer *renderer, const Frame *frame, GpuImage *target, Error *error);
// Either semaphore may be null. Call it after a failed draw or show too, or destroy the renderer.
bool renderer_submit(Renderer *renderer, VkSemaphore wait, VkSemaphore signal, Error *error);
// Waits for the frames in flight.
bool renderer_wait(Renderer *renderer, Error *error);
// Takes the stats of those that have finished, without waiting.
bool renderer_poll(Renderer *renderer, Error *error);

// Told before each drawing what share of the frame is done.
typedef struct StillProgress {
    void (*report)(void *context, double share);
    void *context;
} StillProgress;

// Draws and submits all `samples` of a frame. `progress` may be NULL.
bool renderer_draw_still(Renderer *renderer, const Frame *frame, uint32_t samples,
                         const StillProgress *progress, Error *error);

// What has been drawn, as new images; these wait. The picture is tone-mapped SAMPLE_U8. An AOV is
// SAMPLE_F32, and all but AOV_COLOR need RendererDesc.aovs.
#define SKY_DEPTH 1e10f // as Blender writes it

typedef enum Aov {
    AOV_COLOR,
    AOV_CLEAR,
    AOV_TRANSMITTANCE,
    AOV_INSCATTER,
    AOV_POSITION, // at the pixel's centre: world XYZ, and the distance along the camera's axis;
                  // the sky has 0, 0, 0 and SKY_DEPTH
} Aov;

bool renderer_read_picture(Renderer *renderer, const Frame *frame, Image *image, Error *error);
bool renderer_read_aov(Renderer *renderer, const Frame *frame, Aov aov, Image *image, Error *error);

// One sample of the frame's light at another size, as SAMPLE_F32 whose alpha is 0 for the sky. The
// renderer keeps its size, and must then draw anew. This waits.
bool renderer_glimpse(Renderer *renderer, const Frame *frame, VkExtent2D size, Image *light,
                      Error *error);

// The surface that the last frame shows at a pixel. `hit` is false for the sky. This waits.
bool renderer_pick(Renderer *renderer, uint32_t x, uint32_t y, bool *hit, Vec3 *position,
                   Error *error);

// Of the latest finished frame that drew a sample.
RenderStats renderer_stats(const Renderer *renderer);

// What the fog pass read in the last frame, for timing other kernels on the same input. The images
// are in GPU_USE_SAMPLED, and a map's view is null if that frame had no such shadows.
typedef struct FogInputs {
    GpuImage *color, *position;
    BrumeShadowMap shadow_map;
    BrumeLampShadows lamp_shadows;
} FogInputs;

FogInputs renderer_fog_inputs(Renderer *renderer);
