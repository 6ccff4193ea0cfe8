#include "gpu/choose.h"

int gpu_device_rank(VkPhysicalDeviceType type) {
    switch (type) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU:
        return 4;
    case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU:
        return 3;
    case VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU:
        return 2;
    case VK_PHYSICAL_DEVICE_TYPE_CPU:
        return 1;
    default:
        return 0;
    }
}

int gpu_choose_memory_type(const VkPhysicalDeviceMemoryProperties *memory, uint32_t allowed,
                           GpuMemoryUse use) {
    enum {
        LOCAL = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
        VISIBLE = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
        COHERENT = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
        CACHED = VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
    };
    // Memory that is both local and visible is often a window of 256 MB, so it is a last resort.
    static const struct {
        VkMemoryPropertyFlags needed, wanted, avoided;
    } tastes[] = {
        [GPU_MEMORY_DEVICE] = {0, LOCAL, VISIBLE},
        [GPU_MEMORY_UPLOAD] = {VISIBLE | COHERENT, 0, LOCAL},
        [GPU_MEMORY_READBACK] = {VISIBLE, CACHED, LOCAL},
    };
    int best = -1, best_score = -1;
    for (uint32_t i = 0; i < memory->memoryTypeCount; i++) {
        VkMemoryPropertyFlags flags = memory->memoryTypes[i].propertyFlags;
        // Lazy, protected and vendors' memory each need a feature or a special use.
        bool ordinary = !(flags & ~(VkMemoryPropertyFlags)(LOCAL | VISIBLE | COHERENT | CACHED));
        if (!(allowed >> i & 1) || !ordinary || (flags & tastes[use].needed) != tastes[use].needed)
            continue;
        int score = (flags & tastes[use].wanted ? 2 : 0) + (flags & tastes[use].avoided ? 0 : 1);
        if (score > best_score) {
            best = (int)i;
            best_score = score;
        }
    }
    return best;
}

bool gpu_find_gap(const GpuRange *taken, size_t count, VkDeviceSize capacity, VkDeviceSize size,
                  VkDeviceSize alignment, GpuRange *gap, size_t *place) {
    for (size_t i = 0; i <= count; i++) {
        VkDeviceSize start = i ? (taken[i - 1].end + alignment - 1) / alignment * alignment : 0;
        if (start + size <= (i < count ? taken[i].start : capacity)) {
            *gap = (GpuRange){start, start + size};
            *place = i;
            return true;
        }
    }
    return false;
}

double gpu_ticks_to_milliseconds(uint64_t from, uint64_t to, uint32_t valid_bits, float period_ns) {
    uint64_t mask = valid_bits >= 64 ? UINT64_MAX : (UINT64_C(1) << valid_bits) - 1;
    return (double)((to - from) & mask) * period_ns * 1e-6;
}
