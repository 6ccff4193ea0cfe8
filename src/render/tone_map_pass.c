#include "render/tone_map_pass.h"

#include "render/bindings.h"
#include "render/pipelines.h"
#include "render/slot.h"

bool tone_map_pass(Drawing *d, const GpuImage *source, const GpuImage *to, Error *error) {
    const Frame *frame = d->frame;
    bool shows_light = frame->show == SHOW_IMAGE || frame->show == SHOW_INSCATTER;
    const float push[4] = {(float)source->size.width / (float)to->size.width,
                           (float)source->size.height / (float)to->size.height,
                           shows_light ? (float)(exp2(frame->exposure) / d->light_scale) : 1};
    const PipelineKey key = {.program = PROGRAM_TONE_MAP,
                             .features = (shows_light ? frame->tone_map : TONE_MAP_NONE) |
                                         (frame->dither ? TONE_DITHERS : 0) |
                                         (push[0] != 1 || push[1] != 1 ? TONE_STRETCHES : 0) |
                                         (gpu_format_is_srgb(to->format) ? TONE_TO_SRGB_TARGET : 0),
                             .format = to->format};
    gpu_begin_rendering(d->commands, &(GpuRendering){.size = to->size,
                                                     .targets = {to->view},
                                                     .load = VK_ATTACHMENT_LOAD_OP_DONT_CARE});
    bind_filter(d, VK_PIPELINE_BIND_POINT_GRAPHICS, FILTER_TONE_MAP, source, NULL, push);
    bool ok = draw_screen(d, &key, error);
    vkCmdEndRendering(d->commands);
    return ok;
}
