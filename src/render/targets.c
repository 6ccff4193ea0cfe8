#include "render/targets.h"

#include "base/half.h"

#include <math.h>

enum {
    READ = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
    DRAWN = READ | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
    COMPUTED = READ | VK_IMAGE_USAGE_STORAGE_BIT,
};

// Without a format here, an image has one of those in Targets.
static const struct {
    const char *name;
    VkImageUsageFlags usage;
    VkFormat format;
} kinds[TARGET_COUNT] = {
    {"G-buffer depth", VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT},
    {"G-buffer position", DRAWN, VK_FORMAT_R32G32B32A32_SFLOAT},
    {"G-buffer normal, occlusion and roughness", DRAWN, VK_FORMAT_R16G16B16A16_SFLOAT},
    {"G-buffer base colour (square root) and metallic", DRAWN, VK_FORMAT_R8G8B8A8_UNORM},
    {"G-buffer emission", DRAWN},
    {"fogged colour", DRAWN | COMPUTED},
    {"lit colour", DRAWN},
    {"transmittance", COMPUTED},
    {"inscatter", COMPUTED},
    {"mean fogged colour", COMPUTED, VK_FORMAT_R32G32B32A32_SFLOAT},
    {"mean lit colour", COMPUTED, VK_FORMAT_R32G32B32A32_SFLOAT},
    {"mean transmittance", COMPUTED, VK_FORMAT_R32G32B32A32_SFLOAT},
    {"mean inscatter", COMPUTED, VK_FORMAT_R32G32B32A32_SFLOAT},
    {"picture", DRAWN, VK_FORMAT_R8G8B8A8_UNORM},
    {"joined cells of the sky's shadows", DRAWN, VK_FORMAT_R32G32B32A32_SFLOAT},
    {"cells of the sky's shadows", DRAWN, VK_FORMAT_R32G32B32A32_SFLOAT},
    {"what glows", DRAWN | VK_IMAGE_USAGE_TRANSFER_DST_BIT},
    {"position of what glows", DRAWN | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
     VK_FORMAT_R32G32B32A32_SFLOAT},
};

Targets targets_for(const Gpu *gpu, bool full_precision) {
    bool wide = full_precision && gpu_format_supports(gpu, VK_FORMAT_R32G32B32A32_SFLOAT,
                                                      VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT);
    // Vulkan promises one of these two depths.
    bool float_depth = gpu_format_supports(gpu, VK_FORMAT_D32_SFLOAT,
                                           VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT);
    return (Targets){
        .light_format = wide ? VK_FORMAT_R32G32B32A32_SFLOAT : VK_FORMAT_R16G16B16A16_SFLOAT,
        .lit_format =
            full_precision ? VK_FORMAT_R32G32B32A32_SFLOAT : VK_FORMAT_R16G16B16A16_SFLOAT,
        .depth_format = float_depth ? VK_FORMAT_D32_SFLOAT : VK_FORMAT_X8_D24_UNORM_PACK32};
}

VkFormat target_format(const Targets *targets, Target which) {
    if (kinds[which].format != VK_FORMAT_UNDEFINED)
        return kinds[which].format;
    if (which == TARGET_EMISSION || which == TARGET_LIT || which == TARGET_GLOWING)
        return targets->lit_format;
    return which == TARGET_DEPTH ? targets->depth_format : targets->light_format;
}

// At most about 400x225 cells in a large picture, and one for every 2x2 pixels in a small one.
uint32_t sky_cell_stride(const Targets *targets) {
    double pixels = (double)targets->size.width * targets->size.height;
    return (uint32_t)fmax(ceil(sqrt(pixels / (400 * 225))), 2);
}

VkExtent2D target_size(const Targets *targets, Target which) {
    const VkExtent2D size = targets->size;
    if (which != TARGET_SKY_JOINED && which != TARGET_SKY_CELLS)
        return size;
    // Every pixel has a cell on each side.
    uint32_t stride = sky_cell_stride(targets);
    return (VkExtent2D){(size.width - 1) / stride + 2, (size.height - 1) / stride + 2};
}

double format_brightest(VkFormat format) {
    return format == VK_FORMAT_R32G32B32A32_SFLOAT ? 1e30 : HALF_MAX;
}

void targets_set_lit_format(Gpu *gpu, Targets *targets, VkFormat format) {
    gpu_image_destroy(gpu, &targets->images[TARGET_EMISSION]);
    gpu_image_destroy(gpu, &targets->images[TARGET_LIT]);
    gpu_image_destroy(gpu, &targets->images[TARGET_GLOWING]);
    targets->lit_format = format;
}

bool targets_require(Gpu *gpu, Targets *targets, Target first, Target last, Error *error) {
    for (Target which = first; which <= last; which++) {
        const GpuImageDesc desc = {kinds[which].name, target_format(targets, which),
                                   target_size(targets, which), kinds[which].usage};
        GpuImage *image = &targets->images[which];
        if (!image->handle && !(gpu_image_create(gpu, image, &desc, error) &&
                                gpu_populate(gpu, &image->allocation, error)))
            return false;
    }
    return true;
}

void targets_destroy(Gpu *gpu, Targets *targets) {
    for (Target which = 0; which < TARGET_COUNT; which++)
        gpu_image_destroy(gpu, &targets->images[which]);
}
