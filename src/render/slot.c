#include "render/slot.h"

#include "render/layouts.h"

bool slot_create(Gpu *gpu, Slot *slot, uint32_t index, const GpuSets *frame_sets,
                 const GpuSets *filter_sets, Error *error) {
    *slot = (Slot){index};
    bool ok = gpu_commands_create(gpu, &slot->commands, "frame", error) &&
              gpu_timer_create(gpu, &slot->timer, "frame", MAX_MARKS, error) &&
              gpu_buffer_create(gpu, &slot->view, "view", sizeof(View),
                                VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, GPU_MEMORY_UPLOAD, error) &&
              gpu_set_allocate(gpu, frame_sets, "frame", &slot->frame_set, error);
    for (int i = 0; ok && i < FILTER_COUNT; i++)
        ok = gpu_set_allocate(gpu, filter_sets, "filter", &slot->filter_sets[i], error);
    return ok;
}

void slot_destroy(Gpu *gpu, Slot *slot) {
    gpu_commands_destroy(gpu, &slot->commands);
    gpu_commands_destroy(gpu, &slot->spare);
    gpu_timer_destroy(gpu, &slot->timer);
    gpu_buffer_destroy(gpu, &slot->view);
}

void slot_mark_time(Slot *slot, Pass pass) {
    if (slot->timer.used < MAX_MARKS)
        slot->marked[slot->timer.used] = pass;
    gpu_timer_mark(slot->commands.buffer, &slot->timer);
}

bool slot_finish(Gpu *gpu, Slot *slot, RenderStats *latest, Error *error) {
    bool has_stats = slot->has_stats && slot->commands.pending;
    double spans[MAX_MARKS];
    if (!gpu_commands_wait(gpu, &slot->commands, error) ||
        (has_stats && !gpu_timer_read(gpu, &slot->timer, spans, error)))
        return false;
    if (has_stats) {
        for (uint32_t i = 1; i < slot->timer.used; i++)
            slot->stats.milliseconds[slot->marked[i]] += spans[i - 1];
        slot->stats.serial = latest->serial + 1;
        *latest = slot->stats;
    }
    return true;
}
