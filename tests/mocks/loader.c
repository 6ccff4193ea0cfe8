// With BRUME_MOCK=hidden, Vulkan's loader is in no folder that volk searches.
#include "mocks/mocks.h"

#include <volk.h>

VkResult __real_volkInitialize(void);
VkResult __wrap_volkInitialize(void);

VkResult __wrap_volkInitialize(void) {
    return mock_is("hidden") ? VK_ERROR_INITIALIZATION_FAILED : __real_volkInitialize();
}
