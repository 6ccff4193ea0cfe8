#include "gpu/swapchain.h"

#include "base/memory.h"

#include <string.h>

// A hidden window may never give an image, and its events must still be read.
#define ACQUIRE_TIMEOUT_NS 1000000000

VkSurfaceFormatKHR swapchain_choose_format(const VkSurfaceFormatKHR *formats, uint32_t count) {
    // UNORM first: the tone map's own encoding and dither then reach the screen untouched.
    static const VkFormat best_first[] = {
        VK_FORMAT_B8G8R8A8_UNORM,          VK_FORMAT_R8G8B8A8_UNORM,
        VK_FORMAT_A8B8G8R8_UNORM_PACK32,   VK_FORMAT_B8G8R8A8_SRGB,
        VK_FORMAT_R8G8B8A8_SRGB,           VK_FORMAT_A2B10G10R10_UNORM_PACK32,
        VK_FORMAT_A2R10G10B10_UNORM_PACK32};
    for (size_t rank = 0; rank < COUNT_OF(best_first); rank++)
        for (uint32_t i = 0; i < count; i++)
            if (formats[i].format == best_first[rank] &&
                formats[i].colorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR)
                return formats[i];
    return formats[0];
}

VkPresentModeKHR swapchain_choose_mode(const VkPresentModeKHR *modes, uint32_t count, bool vsync) {
    VkPresentModeKHR best = VK_PRESENT_MODE_FIFO_KHR;
    for (uint32_t i = 0; i < count && !vsync && best != VK_PRESENT_MODE_IMMEDIATE_KHR; i++)
        if (modes[i] == VK_PRESENT_MODE_IMMEDIATE_KHR || modes[i] == VK_PRESENT_MODE_MAILBOX_KHR)
            best = modes[i];
    return best;
}

static uint32_t within(uint32_t value, uint32_t low, uint32_t high) {
    return value > high ? high : value < low ? low : value;
}

VkExtent2D swapchain_choose_size(const VkSurfaceCapabilitiesKHR *surface, VkExtent2D window_size) {
    VkExtent2D size = surface->currentExtent, low = surface->minImageExtent,
               high = surface->maxImageExtent;
    // On Wayland the swapchain decides the window's size.
    if (size.width == UINT32_MAX)
        size = (VkExtent2D){within(window_size.width, low.width, high.width),
                            within(window_size.height, low.height, high.height)};
    return size.width && size.height && window_size.width && window_size.height ? size
                                                                                : (VkExtent2D){0};
}

uint32_t swapchain_choose_image_count(const VkSurfaceCapabilitiesKHR *surface) {
    return within(3, surface->minImageCount,
                  surface->maxImageCount ? surface->maxImageCount : UINT32_MAX);
}

VkCompositeAlphaFlagBitsKHR swapchain_choose_alpha(const VkSurfaceCapabilitiesKHR *surface) {
    // The lowest bit, which is OPAQUE where that is offered. The picture's alpha is 1 for the rest.
    VkFlags offered = surface->supportedCompositeAlpha;
    return (VkCompositeAlphaFlagBitsKHR)(offered & (~offered + 1));
}

static bool semaphore_create(Gpu *gpu, const char *name, uint32_t number, VkSemaphore *semaphore,
                             Error *error) {
    const VkSemaphoreCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    if (!gpu_check_made(vkCreateSemaphore(gpu->device, &info, NULL, semaphore), *semaphore,
                        "create a semaphore", error))
        return false;
    gpu_name(gpu, VK_OBJECT_TYPE_SEMAPHORE, (uint64_t)*semaphore, "%s %u", name, number);
    return true;
}

static void images_destroy(Gpu *gpu, SwapchainImages *chain) {
    for (uint32_t i = 0; i < chain->count; i++) {
        vkDestroyImageView(gpu->device, chain->images[i].view, NULL);
        vkDestroySemaphore(gpu->device, chain->drawn[i], NULL);
    }
    if (chain->handle)
        vkDestroySwapchainKHR(gpu->device, chain->handle, NULL);
    *chain = (SwapchainImages){0};
}

static bool images_create(Gpu *gpu, SwapchainImages *chain, const VkSwapchainCreateInfoKHR *info,
                          Error *error) {
    VkImage handles[SWAPCHAIN_MAX_IMAGES];
    uint32_t count = COUNT_OF(handles);
    if (!gpu_check_made(vkCreateSwapchainKHR(gpu->device, info, NULL, &chain->handle),
                        chain->handle, "create the window's images", error))
        return false;
    VkResult listed = vkGetSwapchainImagesKHR(gpu->device, chain->handle, &count, handles);
    if (listed == VK_INCOMPLETE)
        return fail(error, "the window has more than %d images", SWAPCHAIN_MAX_IMAGES);
    if (!gpu_check(listed, "list the window's images", error))
        return false;
    gpu_name(gpu, VK_OBJECT_TYPE_SWAPCHAIN_KHR, (uint64_t)chain->handle, "swapchain");
    chain->count = count;
    for (uint32_t i = 0; i < count; i++) {
        GpuImage *image = &chain->images[i];
        *image = (GpuImage){.handle = handles[i],
                            .format = info->imageFormat,
                            .size = info->imageExtent,
                            .levels = 1,
                            .layers = 1,
                            .use = GPU_USE_PRESENT};
        gpu_name(gpu, VK_OBJECT_TYPE_IMAGE, (uint64_t)handles[i], "window %u", i);
        if (!gpu_image_layer_view(gpu, image, 0, "window", &image->view, error) ||
            !semaphore_create(gpu, "drawn", i, &chain->drawn[i], error))
            return false;
    }
    return true;
}

static void drop_retired(Gpu *gpu, Swapchain *swapchain, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        images_destroy(gpu, &swapchain->retired[i]);
    swapchain->retired_count -= count;
    memmove(swapchain->retired, swapchain->retired + count,
            swapchain->retired_count * sizeof *swapchain->retired);
}

// Core Vulkan has no fence for a present. So an old swapchain is kept until an image of the new one
// has come back from the screen, which shows that all earlier presents are over. A long resize
// never gets so far: then the oldest goes, whose last frame is many finished frames ago.
static void retire_current(Gpu *gpu, Swapchain *swapchain) {
    SwapchainImages *chain = &swapchain->current;
    bool was_used = false;
    for (uint32_t i = 0; i < chain->count; i++)
        was_used |= chain->was_presented[i];
    if (!was_used) {
        images_destroy(gpu, chain);
        return;
    }
    if (swapchain->retired_count == SWAPCHAIN_MAX_RETIRED)
        drop_retired(gpu, swapchain, 1);
    swapchain->retired[swapchain->retired_count++] = *chain;
    swapchain->slots_to_pass = 0;
}

static bool describe(Gpu *gpu, const Swapchain *swapchain, VkSwapchainCreateInfoKHR *info,
                     Error *error) {
    const char *action = "ask what the window can show";
    VkSurfaceKHR surface = swapchain->surface;
    VkSurfaceFormatKHR formats[256];
    VkPresentModeKHR modes[16];
    uint32_t format_count = COUNT_OF(formats), mode_count = COUNT_OF(modes);
    VkSurfaceCapabilitiesKHR can;
    VkBool32 presents;
    if (!gpu_check(
            vkGetPhysicalDeviceSurfaceSupportKHR(gpu->physical, gpu->family, surface, &presents),
            action, error))
        return false;
    if (!presents)
        return fail(error, "%s cannot present to this window", gpu->properties.deviceName);
    if (!gpu_check(
            vkGetPhysicalDeviceSurfaceFormatsKHR(gpu->physical, surface, &format_count, formats),
            action, error) ||
        !gpu_check(
            vkGetPhysicalDeviceSurfacePresentModesKHR(gpu->physical, surface, &mode_count, modes),
            action, error) ||
        !gpu_check(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu->physical, surface, &can), action,
                   error))
        return false;
    VkSurfaceFormatKHR format = swapchain_choose_format(formats, format_count);
    const VkSurfaceTransformFlagBitsKHR upright = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    *info = (VkSwapchainCreateInfoKHR){
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = surface,
        .minImageCount = swapchain_choose_image_count(&can),
        .imageFormat = format.format,
        .imageColorSpace = format.colorSpace,
        .imageExtent = swapchain_choose_size(&can, swapchain->window_size),
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .preTransform = can.supportedTransforms & upright ? upright : can.currentTransform,
        .compositeAlpha = swapchain_choose_alpha(&can),
        .presentMode = swapchain_choose_mode(modes, mode_count, swapchain->vsync),
        .clipped = VK_TRUE,
        .oldSwapchain = swapchain->current.handle};
    return true;
}

// A driver may refuse a size that the window has lost in the meantime. The next update tries again.
static bool was_overtaken(Gpu *gpu, const Swapchain *swapchain, VkExtent2D asked) {
    VkSurfaceCapabilitiesKHR can;
    if (vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu->physical, swapchain->surface, &can) !=
        VK_SUCCESS)
        return false;
    VkExtent2D size = swapchain_choose_size(&can, swapchain->window_size);
    return size.width != asked.width || size.height != asked.height;
}

bool swapchain_update(Gpu *gpu, Swapchain *swapchain, VkExtent2D window_size, Error *error) {
    if (swapchain->size.width && !swapchain->is_stale &&
        window_size.width == swapchain->window_size.width &&
        window_size.height == swapchain->window_size.height)
        return true;
    swapchain->window_size = window_size;
    swapchain->size = (VkExtent2D){0};
    VkSwapchainCreateInfoKHR info;
    if (!describe(gpu, swapchain, &info, error))
        return false;
    if (!info.imageExtent.width)
        return true;
    SwapchainImages next = {0};
    bool made = images_create(gpu, &next, &info, error);
    if (!made)
        images_destroy(gpu, &next);
    // The attempt retires the old one, whatever its result.
    retire_current(gpu, swapchain);
    swapchain->current = next;
    swapchain->size = made ? info.imageExtent : (VkExtent2D){0};
    swapchain->is_stale = false;
    return made || was_overtaken(gpu, swapchain, info.imageExtent);
}

void swapchain_destroy(Gpu *gpu, Swapchain *swapchain) {
    if (!swapchain->surface)
        return;
    // The last presents may still be queued. After a lost device, all is destroyed just the same.
    (void)vkDeviceWaitIdle(gpu->device);
    drop_retired(gpu, swapchain, swapchain->retired_count);
    images_destroy(gpu, &swapchain->current);
    for (uint32_t i = 0; i < SWAPCHAIN_MAX_SLOTS; i++)
        vkDestroySemaphore(gpu->device, swapchain->acquired[i], NULL);
    vkDestroySurfaceKHR(gpu->instance, swapchain->surface, NULL);
    *swapchain = (Swapchain){0};
}

static bool check_window(Swapchain *swapchain, VkResult result, const char *action, Error *error) {
    bool has_changed = result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_SUBOPTIMAL_KHR;
    swapchain->is_stale |= has_changed;
    return has_changed || gpu_check(result, action, error);
}

bool swapchain_acquire(Gpu *gpu, Swapchain *swapchain, uint32_t slot, SwapchainFrame *frame,
                       Error *error) {
    *frame = (SwapchainFrame){0};
    if (swapchain->slots_to_pass & 1u << slot) {
        drop_retired(gpu, swapchain, swapchain->retired_count);
        swapchain->slots_to_pass = 0;
    }
    SwapchainImages *chain = &swapchain->current;
    VkSemaphore *acquired = &swapchain->acquired[slot];
    if (!*acquired && !semaphore_create(gpu, "acquired", slot, acquired, error))
        return false;
    uint32_t index;
    VkResult result = vkAcquireNextImageKHR(gpu->device, chain->handle, ACQUIRE_TIMEOUT_NS,
                                            *acquired, VK_NULL_HANDLE, &index);
    if (result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR) {
        *frame = (SwapchainFrame){&chain->images[index], *acquired, chain->drawn[index], index};
        if (chain->was_presented[index])
            swapchain->slots_to_pass |= 1u << slot;
    }
    return check_window(swapchain, result, "get the window's next image", error);
}

bool swapchain_present(Gpu *gpu, Swapchain *swapchain, const SwapchainFrame *frame, bool *shown,
                       Error *error) {
    const VkPresentInfoKHR info = {.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                   .waitSemaphoreCount = 1,
                                   .pWaitSemaphores = &frame->drawn,
                                   .swapchainCount = 1,
                                   .pSwapchains = &swapchain->current.handle,
                                   .pImageIndices = &frame->index};
    VkResult result = vkQueuePresentKHR(gpu->queue, &info);
    swapchain->current.was_presented[frame->index] = true;
    *shown = result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR;
    return check_window(swapchain, result, "show the frame", error);
}
