#include "render/accumulate_pass.h"

#include "render/bindings.h"
#include "render/pipelines.h"
#include "render/targets.h"

#include "spirv/accumulate_comp.h"

bool accumulate_pass(Drawing *d, int which, Error *error) {
    if (!d->pipelines->accumulate &&
        !gpu_compute_pipeline(d->gpu, "accumulate", GPU_SHADER(accumulate_comp_spirv),
                              d->bindings->filter_layout, NULL, &d->pipelines->accumulate, error))
        return false;
    vkCmdBindPipeline(d->commands, VK_PIPELINE_BIND_POINT_COMPUTE, d->pipelines->accumulate);
    bind_filter(
        d, VK_PIPELINE_BIND_POINT_COMPUTE, which, target(d->targets, TARGET_FOGGED + which),
        target(d->targets, TARGET_MEAN_FOGGED + which),
        (float[4]){1 / (float)(d->sample + 1),
                   (float)format_brightest(target(d->targets, TARGET_FOGGED + which)->format)});
    VkExtent2D size = d->targets->size;
    vkCmdDispatch(d->commands, (size.width + ACCUMULATE_WIDTH - 1) / ACCUMULATE_WIDTH,
                  (size.height + ACCUMULATE_HEIGHT - 1) / ACCUMULATE_HEIGHT, 1);
    return true;
}
