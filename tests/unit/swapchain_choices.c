// The swapchain's choices, tried on tables shaped like those of real drivers.
#include "support/support.h"

#include "base/memory.h"
#include "gpu/swapchain.h"

#define SRGB(format) \
    { VK_FORMAT_##format, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR }

static void the_format_keeps_the_tone_maps_own_bits(void **state) {
    (void)state;
    static const struct {
        const char *name;
        uint32_t count, best;
        VkSurfaceFormatKHR formats[4];
    } drivers[] = {
        {"Mesa on X11", 2, 1, {SRGB(B8G8R8A8_SRGB), SRGB(B8G8R8A8_UNORM)}},
        {"Wayland, deep formats first",
         4,
         3,
         {SRGB(R16G16B16A16_SFLOAT), SRGB(A2R10G10B10_UNORM_PACK32), SRGB(R8G8B8A8_SRGB),
          SRGB(R8G8B8A8_UNORM)}},
        {"wide gamut first",
         3,
         2,
         {{VK_FORMAT_B8G8R8A8_UNORM, VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT},
          {VK_FORMAT_A2B10G10R10_UNORM_PACK32, VK_COLOR_SPACE_HDR10_ST2084_EXT},
          SRGB(B8G8R8A8_SRGB)}},
        {"a 30-bit screen", 2, 1, {SRGB(R5G6B5_UNORM_PACK16), SRGB(A2R10G10B10_UNORM_PACK32)}},
        {"a 16-bit screen", 1, 0, {SRGB(R5G6B5_UNORM_PACK16)}},
    };
    for (size_t i = 0; i < COUNT_OF(drivers); i++) {
        VkSurfaceFormatKHR got = swapchain_choose_format(drivers[i].formats, drivers[i].count);
        VkSurfaceFormatKHR best = drivers[i].formats[drivers[i].best];
        require(got.format == best.format && got.colorSpace == best.colorSpace, "%s",
                drivers[i].name);
    }
}

static void without_vsync_the_mode_waits_least(void **state) {
    (void)state;
    const VkPresentModeKHR fifo = VK_PRESENT_MODE_FIFO_KHR, mailbox = VK_PRESENT_MODE_MAILBOX_KHR,
                           immediate = VK_PRESENT_MODE_IMMEDIATE_KHR;
    const VkPresentModeKHR modes[] = {fifo, mailbox, immediate, mailbox};
    assert_int_equal(swapchain_choose_mode(modes, 4, true), fifo);
    assert_int_equal(swapchain_choose_mode(modes, 4, false), immediate);
    assert_int_equal(swapchain_choose_mode(modes, 2, false), mailbox);
    assert_int_equal(swapchain_choose_mode(modes, 1, false), fifo);
}

static void the_size_is_the_surfaces_or_else_the_windows(void **state) {
    (void)state;
    const uint32_t any = UINT32_MAX;
    const struct {
        const char *name;
        VkExtent2D current, low, high, window, size;
    } cases[] = {
        {"X11, during a resize", {800, 450}, {800, 450}, {800, 450}, {790, 440}, {800, 450}},
        {"Wayland", {any, any}, {1, 1}, {16384, 16384}, {2560, 1440}, {2560, 1440}},
        {"Wayland, too wide", {any, any}, {1, 1}, {8192, 8192}, {9000, 50}, {8192, 50}},
        {"Wayland, no window", {any, any}, {1, 1}, {8192, 8192}, {0, 0}, {0, 0}},
        {"Windows, minimised", {0, 0}, {0, 0}, {0, 0}, {800, 450}, {0, 0}},
        {"Windows, only a title bar", {800, 0}, {800, 0}, {800, 0}, {800, 1}, {0, 0}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const VkSurfaceCapabilitiesKHR surface = {.currentExtent = cases[i].current,
                                                  .minImageExtent = cases[i].low,
                                                  .maxImageExtent = cases[i].high};
        VkExtent2D got = swapchain_choose_size(&surface, cases[i].window);
        require(got.width == cases[i].size.width && got.height == cases[i].size.height, "%s",
                cases[i].name);
    }
}

static void the_count_and_the_alpha_are_among_those_offered(void **state) {
    (void)state;
    enum { SOLID = 1, PREMULTIPLIED = 2, INHERIT = 8 };
    static const struct {
        uint32_t least, most, alphas, count, alpha;
    } drivers[] = {{2, 8, SOLID, 3, SOLID},
                   {3, 0, SOLID | INHERIT, 3, SOLID},
                   {4, 0, SOLID | PREMULTIPLIED, 4, SOLID},
                   {2, 2, PREMULTIPLIED | INHERIT, 2, PREMULTIPLIED},
                   {3, 64, INHERIT, 3, INHERIT}};
    for (size_t i = 0; i < COUNT_OF(drivers); i++) {
        const VkSurfaceCapabilitiesKHR surface = {.minImageCount = drivers[i].least,
                                                  .maxImageCount = drivers[i].most,
                                                  .supportedCompositeAlpha = drivers[i].alphas};
        assert_int_equal(swapchain_choose_image_count(&surface), drivers[i].count);
        assert_int_equal(swapchain_choose_alpha(&surface), drivers[i].alpha);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_format_keeps_the_tone_maps_own_bits),
        cmocka_unit_test(without_vsync_the_mode_waits_least),
        cmocka_unit_test(the_size_is_the_surfaces_or_else_the_windows),
        cmocka_unit_test(the_count_and_the_alpha_are_among_those_offered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
