// Bringing what was drawn back to the CPU.
#include "base/half.h"
#include "gpu/transfer.h"
#include "render/passes.h"
#include "render/state.h"

#include <string.h>

// In place, from the end, so that no half is overwritten before it is read.
static void widen_halves(void *pixels, size_t count) {
    while (count--) {
        uint16_t half;
        memcpy(&half, (char *)pixels + count * sizeof half, sizeof half);
        float value = half_to_float(half);
        memcpy((char *)pixels + count * sizeof value, &value, sizeof value);
    }
}

static bool download(Renderer *r, Target which, SampleType type, Image *image, Error *error) {
    GpuImage *source = target(&r->targets, which);
    if (!image_create(image, source->size.width, source->size.height, type, error))
        return false;
    image->has_alpha = false;
    bool halves = source->format == VK_FORMAT_R16G16B16A16_SFLOAT;
    size_t size = image_byte_count(image) / (halves ? 2 : 1);
    if (!gpu_download_image(r->gpu, source, image->pixels, size, error)) {
        image_destroy(image);
        return false;
    }
    if (halves)
        widen_halves(image->pixels, size / 2);
    return true;
}

bool renderer_read_picture(Renderer *r, const Frame *frame, Image *image, Error *error) {
    VkCommandBuffer commands;
    uint32_t slot;
    return targets_require(r->gpu, &r->targets, TARGET_PICTURE, TARGET_PICTURE, error) &&
           renderer_begin(r, &commands, &slot, error) &&
           renderer_show(r, frame, target(&r->targets, TARGET_PICTURE), error) &&
           renderer_submit(r, VK_NULL_HANDLE, VK_NULL_HANDLE, error) &&
           download(r, TARGET_PICTURE, SAMPLE_U8, image, error);
}

// A mean of positions would lie on no surface, so these are drawn again without jitter.
static bool read_positions(Renderer *r, const Frame *frame, Image *image, Error *error) {
    VkCommandBuffer commands;
    uint32_t slot;
    if (r->has_mean &&
        !(renderer_begin(r, &commands, &slot, error) && renderer_draw_positions(r, frame, error) &&
          renderer_submit(r, VK_NULL_HANDLE, VK_NULL_HANDLE, error)))
        return false;
    if (!download(r, TARGET_POSITION, SAMPLE_F32, image, error))
        return false;
    Vec3 forward = camera_axes(&frame->camera).forward;
    float *pixel = image->pixels;
    for (size_t left = (size_t)image->width * image->height; left--; pixel += 4) {
        Vec3 seen = vec3_from_floats(pixel);
        row_to_floats(pixel[3] == 0
                          ? (Row){.offset = SKY_DEPTH}
                          : (Row){vec3_add(seen, frame->camera.eye), vec3_dot(seen, forward)},
                      pixel);
    }
    return true;
}

static void scale_colors(Image *image, double scale) {
    float *pixel = image->pixels;
    for (size_t left = (size_t)image->width * image->height; left--; pixel += 4)
        vec3_to_floats(vec3_scale(vec3_from_floats(pixel), scale), pixel);
}

bool renderer_read_aov(Renderer *r, const Frame *frame, Aov aov, Image *image, Error *error) {
    if (!r->has_image || (aov != AOV_COLOR && !r->desc.aovs))
        return fail(error, "that AOV has not been drawn");
    if (aov == AOV_POSITION)
        return read_positions(r, frame, image, error);
    if (!download(r, (r->has_mean ? TARGET_MEAN_FOGGED : TARGET_FOGGED) + aov, SAMPLE_F32, image,
                  error))
        return false;
    if (aov != AOV_TRANSMITTANCE && r->light_scale != 1)
        scale_colors(image, 1 / r->light_scale);
    return true;
}

bool renderer_glimpse(Renderer *r, const Frame *frame, VkExtent2D size, Image *light,
                      Error *error) {
    const VkExtent2D own = r->targets.size;
    Image positions = {0};
    *light = (Image){0};
    bool ok = renderer_set_size(r, size, error) && renderer_draw_still(r, frame, 1, NULL, error) &&
              renderer_read_aov(r, frame, AOV_COLOR, light, error) &&
              download(r, TARGET_POSITION, SAMPLE_F32, &positions, error);
    for (size_t i = 3; ok && i < (size_t)4 * size.width * size.height; i += 4)
        ((float *)light->pixels)[i] = ((const float *)positions.pixels)[i];
    image_destroy(&positions);
    r->has_image = false;
    Error later;
    ok = (own.width == 0 || renderer_set_size(r, own, ok ? error : &later)) && ok;
    if (!ok)
        image_destroy(light);
    return ok;
}

bool renderer_pick(Renderer *r, uint32_t x, uint32_t y, bool *hit, Vec3 *position, Error *error) {
    float pixel[4] = {0};
    const VkRect2D area = {{(int32_t)x, (int32_t)y}, {1, 1}};
    if (r->has_image && x < r->targets.size.width && y < r->targets.size.height &&
        !gpu_download_area(r->gpu, target(&r->targets, TARGET_POSITION), area, pixel, sizeof pixel,
                           error))
        return false;
    *hit = pixel[3] != 0;
    *position = vec3_add(r->last_eye, vec3_from_floats(pixel));
    return true;
}
