// Choices that depend on the device, tried on tables shaped like those of real GPUs.
#include "support/support.h"

#include "gpu/choose.h"

enum { LOCAL = 1, VISIBLE = 2, COHERENT = 4, CACHED = 8, LAZY = 16, AMD_COHERENT = 0xc0 };
enum { HOST = VISIBLE | COHERENT };

static void memory_types_suit_each_kind_of_gpu(void **state) {
    (void)state;
    static const struct {
        const char *name;
        uint32_t count, flags[6];
        int device, upload, readback;
    } gpus[] = {
        {"discrete, with a BAR window", 5, {0, LOCAL, HOST, HOST | CACHED, LOCAL | HOST}, 1, 2, 3},
        {"discrete, with vendor types",
         6,
         {LOCAL | AMD_COHERENT, LOCAL | HOST, LOCAL, HOST, HOST | CACHED | AMD_COHERENT,
          HOST | CACHED},
         2,
         3,
         5},
        {"integrated", 3, {LOCAL, LOCAL | HOST, LOCAL | HOST | CACHED}, 0, 1, 2},
        {"tiler, cached but not coherent",
         3,
         {LOCAL | LAZY, LOCAL | HOST, LOCAL | VISIBLE | CACHED},
         1,
         1,
         2},
        {"software", 1, {LOCAL | HOST | CACHED}, 0, 0, 0},
    };
    for (size_t i = 0; i < sizeof gpus / sizeof gpus[0]; i++) {
        VkPhysicalDeviceMemoryProperties memory = {.memoryTypeCount = gpus[i].count};
        for (uint32_t type = 0; type < gpus[i].count; type++)
            memory.memoryTypes[type].propertyFlags = gpus[i].flags[type];
        require(gpu_choose_memory_type(&memory, ~0u, GPU_MEMORY_DEVICE) == gpus[i].device &&
                    gpu_choose_memory_type(&memory, ~0u, GPU_MEMORY_UPLOAD) == gpus[i].upload &&
                    gpu_choose_memory_type(&memory, ~0u, GPU_MEMORY_READBACK) == gpus[i].readback,
                "%s", gpus[i].name);
        assert_int_equal(gpu_choose_memory_type(&memory, 0, GPU_MEMORY_DEVICE), -1);
    }
}

static void a_discrete_gpu_comes_first(void **state) {
    (void)state;
    assert_true(gpu_device_rank(VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU) >
                gpu_device_rank(VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU));
    assert_true(gpu_device_rank(VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU) >
                gpu_device_rank(VK_PHYSICAL_DEVICE_TYPE_CPU));
}

static void gaps_are_aligned_and_reused(void **state) {
    (void)state;
    const GpuRange taken[] = {{0, 10}, {512, 600}};
    GpuRange gap;
    size_t place;
    assert_true(gpu_find_gap(taken, 2, 2048, 256, 256, &gap, &place));
    assert_true(gap.start == 256 && gap.end == 512 && place == 1);
    assert_true(gpu_find_gap(taken, 2, 2048, 257, 256, &gap, &place));
    assert_true(gap.start == 768 && place == 2);
    assert_false(gpu_find_gap(taken, 2, 1024, 257, 256, &gap, &place));
}

static void timestamps_wrap_and_scale(void **state) {
    (void)state;
    uint64_t top = UINT64_C(1) << 36;
    assert_near(gpu_ticks_to_milliseconds(top - 1000, 11000, 36, 83.25f), 0.999, 1e-12);
    assert_near(gpu_ticks_to_milliseconds(5, 2000005, 64, 1), 2, 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(memory_types_suit_each_kind_of_gpu),
        cmocka_unit_test(a_discrete_gpu_comes_first),
        cmocka_unit_test(gaps_are_aligned_and_reused),
        cmocka_unit_test(timestamps_wrap_and_scale),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
