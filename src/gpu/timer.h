// Timestamp queries around stretches of one command buffer.
#pragma once

#include "gpu/gpu.h"

typedef struct GpuTimer {
    VkQueryPool pool; // null on a queue that has no timestamps: every time is then 0
    uint32_t capacity, used;
} GpuTimer;

bool gpu_timer_create(Gpu *gpu, GpuTimer *timer, const char *name, uint32_t capacity, Error *error);
void gpu_timer_destroy(Gpu *gpu, GpuTimer *timer);

void gpu_timer_reset(VkCommandBuffer commands, GpuTimer *timer);
// Marks the moment at which everything before it has finished.
void gpu_timer_mark(VkCommandBuffer commands, GpuTimer *timer);
// Once the commands have finished: the `used - 1` spans between the marks.
bool gpu_timer_read(Gpu *gpu, const GpuTimer *timer, double *milliseconds, Error *error);
