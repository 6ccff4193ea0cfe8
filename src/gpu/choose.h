// Choices that depend on the device, as pure functions, so that tables of real GPUs can test them.
#pragma once

#include "gpu/resource.h"

// Higher is better.
int gpu_device_rank(VkPhysicalDeviceType type);

// The best of the `allowed` types, or -1.
int gpu_choose_memory_type(const VkPhysicalDeviceMemoryProperties *memory, uint32_t allowed,
                           GpuMemoryUse use);

typedef struct GpuRange {
    VkDeviceSize start, end;
} GpuRange;

// The first gap between the sorted ranges that holds `size`. `place` is where it belongs among
// them.
bool gpu_find_gap(const GpuRange *taken, size_t count, VkDeviceSize capacity, VkDeviceSize size,
                  VkDeviceSize alignment, GpuRange *gap, size_t *place);

// Right across one wrap of a counter that has only `valid_bits`.
double gpu_ticks_to_milliseconds(uint64_t from, uint64_t to, uint32_t valid_bits, float period_ns);
