// brume devices
#include "base/text.h"
#include "commands/arguments.h"
#include "render/renderer.h"

#include <stdio.h>

static void print_device(uint32_t index, const GpuListing *device) {
    char name[sizeof device->name], driver[sizeof device->driver];
    text_printable(name, sizeof name, device->name);
    text_printable(driver, sizeof driver, device->driver);
    printf("%u: %s%s\n   %s, Vulkan %u.%u.%u, %s\n", index, name,
           device->is_default ? " (default)" : "", device->kind,
           VK_API_VERSION_MAJOR(device->api_version), VK_API_VERSION_MINOR(device->api_version),
           VK_API_VERSION_PATCH(device->api_version), driver);
    if (device->unusable)
        printf("   cannot be used: %s\n", device->unusable);
}

static bool run(const Arguments *arguments, Error *error) {
    (void)arguments;
    GpuListing devices[GPU_MAX_DEVICES];
    uint32_t count = 0;
    if (!gpu_list(&(GpuOptions){.sampled_images = RENDERER_SAMPLED_IMAGES}, devices, &count, error))
        return false;
    for (uint32_t i = 0; i < count; i++)
        print_device(i, &devices[i]);
    return count > 0 ||
           fail(error, "there is no Vulkan device; without a GPU, install mesa-vulkan-drivers");
}

const Command devices_command = {
    .name = "devices",
    .usage = "",
    .summary = "List the Vulkan devices, and why one cannot be used",
    .run = run,
};
