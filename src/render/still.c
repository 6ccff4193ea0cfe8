// All the samples of one frame.
#include "render/renderer.h"

bool renderer_draw_still(Renderer *r, const Frame *frame, uint32_t samples,
                         const StillProgress *progress, Error *error) {
    VkCommandBuffer commands;
    uint32_t slot;
    for (uint32_t i = 0; i < samples; i++) {
        if (progress)
            progress->report(progress->context, (double)i / samples);
        if (!renderer_begin(r, &commands, &slot, error) ||
            !renderer_draw(r, frame, i, samples, error) ||
            !renderer_submit(r, VK_NULL_HANDLE, VK_NULL_HANDLE, error))
            return false;
    }
    return true;
}
