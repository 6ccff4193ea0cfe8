// Finding Vulkan's loader.
#include "gpu/gpu.h"
#include "os/system.h"

bool gpu_open_loader(Error *error) {
    if (volkInitialize() == VK_SUCCESS)
        return true;
    SystemFunction *lookup = system_packaged_function("vulkan", 1, "vkGetInstanceProcAddr");
    if (!lookup)
        return fail(error, "no Vulkan loader was found (on Debian and Ubuntu, install libvulkan1 "
                           "and mesa-vulkan-drivers; with Homebrew, vulkan-loader and molten-vk; "
                           "on Windows, the graphics driver)");
    volkInitializeCustom((PFN_vkGetInstanceProcAddr)lookup);
    return true;
}
