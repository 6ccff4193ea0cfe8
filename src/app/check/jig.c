#include "app/check/jig.h"

#include "gpu/transfer.h"
#include "render/renderer.h"

static bool create_image(Gpu *gpu, GpuImage *image, const char *name, VkFormat format,
                         VkImageUsageFlags usage, Error *error) {
    usage |= VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
             VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    GpuImageDesc desc = {name, format, {JIG_WIDTH, JIG_HEIGHT}, usage};
    return gpu_image_create(gpu, image, &desc, error);
}

bool jig_create(Jig *jig, Gpu *gpu, const BrumePassDesc *desc, Error *error) {
    *jig = (Jig){gpu};
    BrumeError cause;
    if (!fog_check(brume_pass_create(desc, &jig->pass, &cause), &cause, error))
        return false;
    const VkFormat input = VK_FORMAT_R32G32B32A32_SFLOAT, output = desc->output_format;
    const VkImageUsageFlags storage = VK_IMAGE_USAGE_STORAGE_BIT;
    const GpuImageDesc shadows = {"Check shadows",
                                  VK_FORMAT_R32_SFLOAT,
                                  {JIG_SHADOW_SIDE, JIG_SHADOW_SIDE},
                                  VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
                                  .layers = BRUME_MAX_CASCADES};
    return gpu_commands_create(gpu, &jig->commands, "Check", error) &&
           create_image(gpu, &jig->color, "Check color", input, 0, error) &&
           create_image(gpu, &jig->position, "Check position", input, 0, error) &&
           create_image(gpu, &jig->output, "Check output", output, storage, error) &&
           create_image(gpu, &jig->transmittance, "Check transmittance", output, storage, error) &&
           create_image(gpu, &jig->inscatter, "Check inscatter", output, storage, error) &&
           gpu_image_create(gpu, &jig->shadows, &shadows, error);
}

void jig_destroy(Jig *jig) {
    gpu_commands_destroy(jig->gpu, &jig->commands);
    GpuImage *images[] = {&jig->color,  &jig->position,      &jig->shadows,
                          &jig->output, &jig->transmittance, &jig->inscatter};
    for (size_t i = 0; i < sizeof images / sizeof images[0]; i++)
        gpu_image_destroy(jig->gpu, images[i]);
    brume_pass_destroy(jig->pass);
}

static bool upload(Jig *jig, GpuImage *image, const void *data, size_t size, Error *error) {
    return !data || gpu_upload_image(jig->gpu, image, data, size, GPU_USE_SAMPLED, error);
}

bool jig_upload(Jig *jig, const void *colors, const void *positions, const void *shadows,
                Error *error) {
    return upload(jig, &jig->color, colors, sizeof(JigPixels), error) &&
           upload(jig, &jig->position, positions, sizeof(JigPixels), error) &&
           upload(jig, &jig->shadows, shadows, sizeof(JigShadows), error);
}

BrumeImages jig_images(const Jig *jig) {
    return (BrumeImages){sizeof(BrumeImages),
                         .size = {JIG_WIDTH, JIG_HEIGHT},
                         .color = jig->color.view,
                         .position = jig->position.view,
                         .output = jig->output.view,
                         .transmittance = jig->transmittance.view,
                         .inscatter = jig->inscatter.view};
}

bool jig_run(Jig *jig, const BrumeFrame *frame, const BrumeImages *images, size_t count,
             Error *error) {
    if (!gpu_commands_begin(jig->gpu, &jig->commands, error))
        return false;
    VkCommandBuffer commands = jig->commands.buffer;
    BrumeError cause;
    BrumeResult result = brume_pass_update(jig->pass, commands, frame, &cause);
    for (size_t i = 0; i < count && result == BRUME_OK; i++) {
        gpu_image_use(commands, &jig->output, GPU_USE_STORAGE);
        gpu_image_use(commands, &jig->transmittance, GPU_USE_STORAGE);
        gpu_image_use(commands, &jig->inscatter, GPU_USE_STORAGE);
        result = brume_pass_record(jig->pass, commands, &images[i], &cause);
    }
    return gpu_commands_finish(jig->gpu, &jig->commands, error) && fog_check(result, &cause, error);
}

bool jig_read(Jig *jig, GpuImage *image, JigPixels pixels, Error *error) {
    return gpu_download_image(jig->gpu, image, pixels, sizeof(JigPixels), error);
}
