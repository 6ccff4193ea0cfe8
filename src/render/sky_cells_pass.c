#include "render/sky_cells_pass.h"

#include "gpu/pipeline.h"
#include "render/pipelines.h"
#include "render/targets.h"

static bool fill(Drawing *d, Program program, Target which, Error *error) {
    GpuImage *image = target(d->targets, which);
    gpu_image_overwrite(d->commands, image, GPU_USE_COLOR_TARGET);
    gpu_begin_rendering(d->commands, &(GpuRendering){.size = image->size,
                                                     .targets = {image->view},
                                                     .load = VK_ATTACHMENT_LOAD_OP_DONT_CARE});
    // Both sides have the same shadows.
    Side whole = d->sides[0];
    whole.area = (VkRect2D){.extent = image->size};
    PipelineKey key = bind_side(d, program, &whole);
    key.features &= IS_ORTHOGRAPHIC;
    bool ok = draw_screen(d, &key, error);
    vkCmdEndRendering(d->commands);
    gpu_image_use(d->commands, image, GPU_USE_SAMPLED);
    return ok;
}

bool sky_cells_pass(Drawing *d, Error *error) {
    return fill(d, PROGRAM_SKY_PARTS, TARGET_SKY_CELLS, error) &&
           fill(d, PROGRAM_SKY_JOIN, TARGET_SKY_JOINED, error) &&
           fill(d, PROGRAM_SKY_SMOOTH, TARGET_SKY_CELLS, error);
}
