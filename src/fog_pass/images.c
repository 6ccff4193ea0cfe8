#include "fog_pass/images.h"

#include "fog_pass/rect.h"

#include <string.h>

static BrumeResult check_views(const BrumePass *pass, const BrumeImages *images,
                               BrumeError *error) {
    bool may_read = pass->holds_srgb && pass->sizes.samples == 1;
    bool is_drawn =
        pass->sizes.draws && (may_read || !images->color) && !images->output && !images->inscatter;
    if (!is_drawn && (!images->color || !images->output))
        return brume_refuse(error, "%s is required", images->color ? "output" : "color");
    if (images->output && !pass->has_output_format)
        return brume_refuse(error, "output is given, but the pass has no output_format");
    if (!images->position == !images->depth)
        return brume_refuse(error, "give either position or depth");
    if (images->position && pass->sizes.samples > 1)
        return brume_refuse(error, "a pass with several samples takes depth, not position");
    if (!images->transmittance != !images->inscatter)
        return brume_refuse(error, "transmittance and inscatter must be given together");
    return BRUME_OK;
}

// Only the inputs are read.
static BrumeResult check_sources(const BrumeImages *images, BrumeError *error) {
    if (!images->color)
        return brume_refuse(error, "color is required, for the glow");
    return !images->position == !images->depth
               ? brume_refuse(error, "give either position or depth")
               : BRUME_OK;
}

static BrumeResult check_area(VkRect2D area, const char *name, const BrumeImages *images,
                              BrumeError *error) {
    if (!brume_contains((VkRect2D){.extent = images->size}, area))
        return brume_refuse(error, "%s reaches outside size", name);
    if (!brume_is_empty(area) && !brume_contains(images->viewport, area))
        return brume_refuse(error, "%s reaches outside viewport", name);
    return BRUME_OK;
}

static BrumeResult check_sizes(const BrumeImages *images, BrumeError *error) {
    VkExtent2D size = images->size;
    if (size.width == 0 || size.height == 0 || size.width > BRUME_MAX_SIDE ||
        size.height > BRUME_MAX_SIDE)
        return brume_refuse(error, "size is %ux%u, but each side must be from 1 to %d",
                            (unsigned)size.width, (unsigned)size.height, BRUME_MAX_SIDE);
    BrumeResult result = check_area(images->viewport, "viewport", images, error);
    if (result != BRUME_OK ||
        (result = check_area(images->area, "area", images, error)) != BRUME_OK ||
        (result = check_area(images->blended_area, "blended_area", images, error)) != BRUME_OK)
        return result;
    if (!brume_is_empty(images->blended_area) &&
        !(images->blended_near >= 0 && images->blended_far > 0 &&
          images->blended_far >= images->blended_near))
        return brume_refuse(error, "blended_far must be above 0, and blended_near from 0 to it");
    return BRUME_OK;
}

BrumeResult brume_read_images(const BrumePass *pass, const BrumeImages *given, bool spreads,
                              BrumeImages *images, BrumeError *error) {
    BrumeResult result = brume_check_struct(given, "images", error);
    if (result != BRUME_OK)
        return result;
    *images = *given;
    if (brume_is_empty(images->viewport))
        images->viewport = (VkRect2D){.extent = images->size};
    if ((result = brume_check_slot_exists(pass, images->slot, error)) != BRUME_OK ||
        (result = spreads ? check_sources(images, error) : check_views(pass, images, error)) !=
            BRUME_OK ||
        (result = check_sizes(images, error)) != BRUME_OK)
        return result;
    VkExtent2D size = images->size, largest = pass->sizes.largest;
    if (!spreads && largest.width && (size.width > largest.width || size.height > largest.height))
        return brume_refuse(error, "size is %ux%u, but the pass's largest_size is %ux%u",
                            (unsigned)size.width, (unsigned)size.height, (unsigned)largest.width,
                            (unsigned)largest.height);
    if (brume_is_empty(images->area))
        images->area = images->viewport;
    return BRUME_OK;
}

static VkImageLayout input_layout(VkImageLayout layout) {
    return layout ? layout : VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
}

// The output stands in for the parts that the host does not want.
static BrumeImageSet views_of(const BrumePass *pass, BrumeImages images) {
    images.output = images.output ? images.output : pass->own.of[BRUME_NO_IMAGE].view;
    if (!images.color) {
        images.color = images.output;
        images.color_layout = VK_IMAGE_LAYOUT_GENERAL;
    }
    return (BrumeImageSet){
        .views = {[BRUME_COLOR] = images.color,
                  [BRUME_POSITION] = images.depth ? images.depth : images.position,
                  [BRUME_OUTPUT] = images.output,
                  [BRUME_TRANSMITTANCE] =
                      images.transmittance ? images.transmittance : images.output,
                  [BRUME_INSCATTER] = images.inscatter ? images.inscatter : images.output},
        .layouts = {[BRUME_COLOR] = input_layout(images.color_layout),
                    [BRUME_POSITION] =
                        input_layout(images.depth ? images.depth_layout : images.position_layout),
                    [BRUME_OUTPUT] = VK_IMAGE_LAYOUT_GENERAL,
                    [BRUME_TRANSMITTANCE] = VK_IMAGE_LAYOUT_GENERAL,
                    [BRUME_INSCATTER] = VK_IMAGE_LAYOUT_GENERAL}};
}

// A set that an earlier record of this frame has bound must not be written again.
BrumeResult brume_image_set(BrumePass *pass, const BrumeImages *images, VkDescriptorSet *set,
                            BrumeError *error) {
    BrumeSlot *slot = &pass->slots[images->slot];
    BrumeImageSet wanted = views_of(pass, *images);
    for (uint32_t i = 0; i < slot->image_sets_used; i++) {
        const BrumeImageSet *used = &slot->image_sets[i];
        *set = used->set;
        if (memcmp(used->views, wanted.views, sizeof wanted.views) == 0 &&
            memcmp(used->layouts, wanted.layouts, sizeof wanted.layouts) == 0)
            return BRUME_OK;
    }
    if (slot->image_sets_used == BRUME_MAX_IMAGE_SETS)
        return brume_refuse(error, "slot %u has had %d different sets of images since its update",
                            (unsigned)images->slot, BRUME_MAX_IMAGE_SETS);
    *set = wanted.set = slot->image_sets[slot->image_sets_used].set;
    slot->image_sets[slot->image_sets_used++] = wanted;
    for (BrumeResourceId id = 0; id < BRUME_RESOURCE_COUNT; id++)
        if (wanted.views[id])
            brume_set_write_image(&pass->device, *set, id, wanted.views[id], wanted.layouts[id]);
    return BRUME_OK;
}
