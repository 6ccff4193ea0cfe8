#include "gpu/timer.h"

#include "gpu/choose.h"

bool gpu_timer_create(Gpu *gpu, GpuTimer *timer, const char *name, uint32_t capacity,
                      Error *error) {
    *timer = (GpuTimer){.capacity = capacity};
    if (gpu->timestamp_bits == 0)
        return true;
    const VkQueryPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                        .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                        .queryCount = capacity};
    if (!gpu_check_made(vkCreateQueryPool(gpu->device, &info, NULL, &timer->pool), timer->pool,
                        "create a query pool", error))
        return false;
    gpu_name(gpu, VK_OBJECT_TYPE_QUERY_POOL, (uint64_t)timer->pool, "%s timestamps", name);
    return true;
}

void gpu_timer_destroy(Gpu *gpu, GpuTimer *timer) {
    if (timer->pool)
        vkDestroyQueryPool(gpu->device, timer->pool, NULL);
    *timer = (GpuTimer){0};
}

void gpu_timer_reset(VkCommandBuffer commands, GpuTimer *timer) {
    if (timer->pool)
        vkCmdResetQueryPool(commands, timer->pool, 0, timer->capacity);
    timer->used = 0;
}

void gpu_timer_mark(VkCommandBuffer commands, GpuTimer *timer) {
    if (timer->used == timer->capacity)
        return;
    if (timer->pool)
        vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, timer->pool,
                            timer->used);
    timer->used++;
}

bool gpu_timer_read(Gpu *gpu, const GpuTimer *timer, double *milliseconds, Error *error) {
    for (uint32_t i = 0; i + 1 < timer->used; i++) {
        uint64_t ticks[2] = {0};
        if (timer->pool &&
            !gpu_check(vkGetQueryPoolResults(gpu->device, timer->pool, i, 2, sizeof ticks, ticks,
                                             sizeof ticks[0],
                                             VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT),
                       "read timestamps", error))
            return false;
        milliseconds[i] = gpu_ticks_to_milliseconds(ticks[0], ticks[1], gpu->timestamp_bits,
                                                    gpu->properties.limits.timestampPeriod);
    }
    return true;
}
