// A window's images, made anew whenever its surface changes. Nothing here waits for an idle device
// but swapchain_destroy.
#pragma once

#include "gpu/resource.h"

#define SWAPCHAIN_MAX_IMAGES 16
#define SWAPCHAIN_MAX_SLOTS 3
#define SWAPCHAIN_MAX_RETIRED 8

typedef struct SwapchainImages {
    VkSwapchainKHR handle;
    uint32_t count;
    GpuImage images[SWAPCHAIN_MAX_IMAGES];
    VkSemaphore drawn[SWAPCHAIN_MAX_IMAGES]; // what each image's present waits for
    bool was_presented[SWAPCHAIN_MAX_IMAGES];
} SwapchainImages;

// Start from zero, with the first two fields set. It owns the surface.
typedef struct Swapchain {
    VkSurfaceKHR surface;
    bool vsync;

    VkExtent2D size; // 0x0 while there is nothing to draw on
    VkExtent2D window_size;
    bool is_stale;
    VkSemaphore acquired[SWAPCHAIN_MAX_SLOTS];
    SwapchainImages current, retired[SWAPCHAIN_MAX_RETIRED];
    uint32_t retired_count;
    uint32_t slots_to_pass; // bit i: the retired ones go once slot i has finished its frame
} Swapchain;

// Call it before each frame, with the window's size in pixels.
bool swapchain_update(Gpu *gpu, Swapchain *swapchain, VkExtent2D window_size, Error *error);
void swapchain_destroy(Gpu *gpu, Swapchain *swapchain);

// The frame's submission waits for `acquired`, leaves the image in GPU_USE_PRESENT, and signals
// `drawn`. All is null if the window had no image to give; try again with the next frame.
typedef struct SwapchainFrame {
    GpuImage *image;
    VkSemaphore acquired, drawn;
    uint32_t index;
} SwapchainFrame;

// `slot` numbers the frames in flight, and its last submission must have finished.
bool swapchain_acquire(Gpu *gpu, Swapchain *swapchain, uint32_t slot, SwapchainFrame *frame,
                       Error *error);
// `shown` is false if the window has changed so much that the frame was dropped.
bool swapchain_present(Gpu *gpu, Swapchain *swapchain, const SwapchainFrame *frame, bool *shown,
                       Error *error);

// The choices, as pure functions. The lists are not empty.
VkSurfaceFormatKHR swapchain_choose_format(const VkSurfaceFormatKHR *formats, uint32_t count);
VkPresentModeKHR swapchain_choose_mode(const VkPresentModeKHR *modes, uint32_t count, bool vsync);
// 0x0 if no swapchain can be made now.
VkExtent2D swapchain_choose_size(const VkSurfaceCapabilitiesKHR *surface, VkExtent2D window_size);
uint32_t swapchain_choose_image_count(const VkSurfaceCapabilitiesKHR *surface);
VkCompositeAlphaFlagBitsKHR swapchain_choose_alpha(const VkSurfaceCapabilitiesKHR *surface);
