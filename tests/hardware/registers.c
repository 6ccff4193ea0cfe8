// registers LOOK.json  prints what AMD's shader compiler makes of the fog pass, with no GPU.
//
// With RADV_FORCE_FAMILY, Mesa's RADV builds pipelines for that chip. The look is from `brume
// export`, and is given the sun's shadows, and with `sky` the sky's. Each pipeline gets a line: its
// name, and then each of the driver's statistics as name=value, all separated by tabs.
#include "os/file.h"

#include <brume/preset.h>
#include <brume/vulkan.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_STATISTICS = 64 };
static const VkExtent2D picture = {1920, 1080};

static VkResult create_pipeline(VkDevice device, VkPipelineCache cache, uint32_t count,
                                const VkComputePipelineCreateInfo *given,
                                const VkAllocationCallbacks *allocator, VkPipeline *made) {
    VkComputePipelineCreateInfo info = *given;
    info.flags |= VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR;
    return count == 1 ? vkCreateComputePipelines(device, cache, 1, &info, allocator, made)
                      : VK_ERROR_FEATURE_NOT_PRESENT;
}

// The pass names each pipeline once it is built.
static VkResult print_pipeline(VkDevice device, const VkDebugUtilsObjectNameInfoEXT *named) {
    if (named->objectType != VK_OBJECT_TYPE_PIPELINE)
        return VK_SUCCESS;
    VkPipelineExecutableInfoKHR which = {VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR};
    memcpy(&which.pipeline, &named->objectHandle, sizeof named->objectHandle);
    VkPipelineExecutableStatisticKHR all[MOST_STATISTICS];
    uint32_t count = MOST_STATISTICS;
    for (uint32_t i = 0; i < count; i++)
        all[i] =
            (VkPipelineExecutableStatisticKHR){VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR};
    const PFN_vkGetPipelineExecutableStatisticsKHR get =
        (PFN_vkGetPipelineExecutableStatisticsKHR)vkGetDeviceProcAddr(
            device, "vkGetPipelineExecutableStatisticsKHR");
    const VkResult result = get(device, &which, &count, all);
    printf("%s", named->pObjectName);
    for (uint32_t i = 0; result == VK_SUCCESS && i < count; i++)
        printf("\t%s=%" PRIu64, all[i].name, all[i].value.u64);
    putchar('\n');
    return result;
}

// There is no memory behind this device, so what needs some only seems to be made.
static VkResult succeed(void) {
    return VK_SUCCESS;
}

static VkResult seem_to_make(VkDevice device, const void *info, const void *allocator,
                             uint64_t *made) {
    (void)device, (void)info, (void)allocator;
    *made = 1;
    return VK_SUCCESS;
}

static void need_little(VkDevice device, VkImage image, VkMemoryRequirements *needs) {
    (void)device, (void)image;
    *needs = (VkMemoryRequirements){256, 256, 1};
}

static PFN_vkVoidFunction find_function(VkDevice device, const char *name) {
    static const struct {
        const char *name;
        PFN_vkVoidFunction function;
    } stand_ins[] = {
        {"vkCreateComputePipelines", (PFN_vkVoidFunction)create_pipeline},
        {"vkGetImageMemoryRequirements", (PFN_vkVoidFunction)need_little},
        {"vkAllocateMemory", (PFN_vkVoidFunction)seem_to_make},
        {"vkCreateImage", (PFN_vkVoidFunction)seem_to_make},
        {"vkCreateImageView", (PFN_vkVoidFunction)seem_to_make},
        {"vkCreateBufferView", (PFN_vkVoidFunction)seem_to_make},
        {"vkCreateDescriptorPool", (PFN_vkVoidFunction)seem_to_make},
        {"vkBindBufferMemory", (PFN_vkVoidFunction)succeed},
        {"vkBindImageMemory", (PFN_vkVoidFunction)succeed},
        {"vkAllocateDescriptorSets", (PFN_vkVoidFunction)succeed},
        {"vkUpdateDescriptorSets", (PFN_vkVoidFunction)succeed},
    };
    for (size_t i = 0; i < sizeof stand_ins / sizeof *stand_ins; i++)
        if (strcmp(name, stand_ins[i].name) == 0)
            return stand_ins[i].function;
    return vkGetDeviceProcAddr(device, name);
}

static bool open_device(VkPhysicalDevice *physical, VkDevice *device, Error *error) {
    const VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                           .apiVersion = VK_API_VERSION_1_1};
    const VkInstanceCreateInfo instance_info = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                                .pApplicationInfo = &application};
    const VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR statistics = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR, NULL,
        VK_TRUE};
    const VkDeviceQueueCreateInfo queue = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                           .queueCount = 1, .pQueuePriorities = &(float){1}};
    const char *extension = VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME;
    const VkDeviceCreateInfo device_info = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                            &statistics,
                                            .queueCreateInfoCount = 1,
                                            .pQueueCreateInfos = &queue,
                                            .enabledExtensionCount = 1,
                                            .ppEnabledExtensionNames = &extension};
    VkInstance instance;
    uint32_t count = 1;
    if (vkCreateInstance(&instance_info, NULL, &instance) < 0 ||
        vkEnumeratePhysicalDevices(instance, &count, physical) < 0 || count == 0 ||
        vkCreateDevice(*physical, &device_info, NULL, device) < 0)
        return fail(error, "no driver here gives the statistics of pipelines");
    return true;
}

static bool build_pipelines(VkPhysicalDevice physical, VkDevice device, Bytes look, bool has_sky,
                            Error *error) {
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceProperties(physical, &properties);
    vkGetPhysicalDeviceMemoryProperties(physical, &memory);
    const BrumePassDesc desc = {sizeof desc,
                                device,
                                find_function,
                                &properties,
                                &memory,
                                .output_format = VK_FORMAT_R16G16B16A16_SFLOAT,
                                .set_object_name = print_pipeline,
                                .largest_size = picture};
    // No view is ever read, but those that are written must differ from the rest.
    VkImageView views[2];
    memcpy(views, (uint64_t[]){1, 2}, sizeof views);
    const BrumeShadowMap map = {sizeof map, .view = views[0], .cascade_count = BRUME_MAX_CASCADES};
    const BrumeSkyShadows sky = {sizeof sky, .view = views[0], .cascade_count = 1,
                                 .balls[0][3] = 1};
    const BrumeImages images = {sizeof images, .size = picture, .color = views[0],
                                .position = views[0], .output = views[1]};
    BrumeFrame frame = {sizeof frame};
    BrumePreset *preset = NULL;
    BrumePass *pass; // what only seems to be made cannot be destroyed
    BrumeError cause;
    bool ok = brume_preset_read((const char *)look.data, look.size, &preset, &cause) == BRUME_OK &&
              brume_preset_frame(preset, &frame, &cause) == BRUME_OK &&
              brume_pass_create(&desc, &pass, &cause) == BRUME_OK;
    frame.shadow_map = &map;
    frame.sky_shadows = has_sky ? &sky : NULL;
    ok = ok && brume_pass_prepare(pass, &frame, &images, &cause) == BRUME_OK;
    brume_preset_destroy(preset);
    return ok || fail(error, "%s", cause.message);
}

int main(int argc, char **argv) {
    Error error;
    Bytes look = {0};
    VkPhysicalDevice physical;
    VkDevice device;
    bool ok = (argc == 2 || (argc == 3 && strcmp(argv[2], "sky") == 0) ||
               fail(&error, "usage: registers LOOK.json [sky]")) &&
              file_read(argv[1], UINT32_MAX, &look, &error) &&
              open_device(&physical, &device, &error) &&
              build_pipelines(physical, device, look, argc == 3, &error);
    free(look.data);
    if (!ok)
        error_print(&error);
    return ok ? 0 : 1;
}
