// Bad arguments, and each allocation and Vulkan call of the library failing in turn. The validation
// layer reports any object that a failure leaves behind.
#include "fog_support.h"

#include "fog/common.h"

#include <stdio.h>

static int calls, failing_call = -1, uploaded_bytes;
static VkResult failure;
static const char *withheld = "";

static bool fails_now(void) {
    return calls++ == failing_call;
}

void *__real_brume_allocate(size_t size, BrumeError *error);
void *__wrap_brume_allocate(size_t size, BrumeError *error);
void *__wrap_brume_allocate(size_t size, BrumeError *error) {
    if (!fails_now())
        return __real_brume_allocate(size, error);
    brume_report(error, "out of memory");
    return NULL;
}

// A failed call leaves its handle undefined, so these scribble on it.
#define FAIL_OR(made, call) \
    return fails_now() ? (memset(made, 0xAB, sizeof(uint64_t)), failure) : (call)

// clang-format off
#define MAKERS(F) \
    F(AllocateMemory, MemoryAllocate, DeviceMemory) F(CreateBuffer, BufferCreate, Buffer) \
    F(CreateBufferView, BufferViewCreate, BufferView) \
    F(CreateDescriptorPool, DescriptorPoolCreate, DescriptorPool) \
    F(CreateDescriptorSetLayout, DescriptorSetLayoutCreate, DescriptorSetLayout) \
    F(CreateImage, ImageCreate, Image) F(CreateImageView, ImageViewCreate, ImageView) \
    F(CreatePipelineLayout, PipelineLayoutCreate, PipelineLayout) \
    F(CreateSampler, SamplerCreate, Sampler) \
    F(CreateShaderModule, ShaderModuleCreate, ShaderModule)
// clang-format on

#define WRAP(name, info_type, type)                                                              \
    static VKAPI_ATTR VkResult VKAPI_CALL name(VkDevice device, const Vk##info_type##Info *info, \
                                               const VkAllocationCallbacks *allocator,           \
                                               Vk##type *made) {                                 \
        FAIL_OR(made, vk##name(device, info, allocator, made));                                  \
    }
MAKERS(WRAP)

static VKAPI_ATTR VkResult VKAPI_CALL AllocateDescriptorSets(
    VkDevice device, const VkDescriptorSetAllocateInfo *info, VkDescriptorSet *made) {
    FAIL_OR(made, vkAllocateDescriptorSets(device, info, made));
}

static VKAPI_ATTR VkResult VKAPI_CALL
CreateComputePipelines(VkDevice device, VkPipelineCache cache, uint32_t count,
                       const VkComputePipelineCreateInfo *infos,
                       const VkAllocationCallbacks *allocator, VkPipeline *made) {
    FAIL_OR(made, vkCreateComputePipelines(device, cache, count, infos, allocator, made));
}

static VKAPI_ATTR VkResult VKAPI_CALL
CreateGraphicsPipelines(VkDevice device, VkPipelineCache cache, uint32_t count,
                        const VkGraphicsPipelineCreateInfo *infos,
                        const VkAllocationCallbacks *allocator, VkPipeline *made) {
    FAIL_OR(made, vkCreateGraphicsPipelines(device, cache, count, infos, allocator, made));
}

static VKAPI_ATTR VkResult VKAPI_CALL BindBufferMemory(VkDevice device, VkBuffer buffer,
                                                       VkDeviceMemory memory, VkDeviceSize offset) {
    return fails_now() ? failure : vkBindBufferMemory(device, buffer, memory, offset);
}

static VKAPI_ATTR VkResult VKAPI_CALL BindImageMemory(VkDevice device, VkImage image,
                                                      VkDeviceMemory memory, VkDeviceSize offset) {
    return fails_now() ? failure : vkBindImageMemory(device, image, memory, offset);
}

static VKAPI_ATTR void VKAPI_CALL CmdUpdateBuffer(VkCommandBuffer commands, VkBuffer buffer,
                                                  VkDeviceSize offset, VkDeviceSize size,
                                                  const void *data) {
    uploaded_bytes += (int)size;
    vkCmdUpdateBuffer(commands, buffer, offset, size, data);
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_function(VkDevice device, const char *wanted) {
#define ROW(name, ...) {"vk" #name, (PFN_vkVoidFunction)(name)},
    const struct {
        const char *name;
        PFN_vkVoidFunction function;
    } ours[] = {MAKERS(ROW) ROW(AllocateDescriptorSets, 0) ROW(CreateComputePipelines, 0)
                    ROW(CreateGraphicsPipelines, 0) ROW(BindBufferMemory, 0) ROW(BindImageMemory, 0)
                        ROW(CmdUpdateBuffer, 0)};
    for (size_t i = 0; i < COUNT_OF(ours); i++)
        if (strcmp(wanted, ours[i].name) == 0)
            return ours[i].function;
    return strcmp(wanted, withheld) == 0 ? NULL : vkGetDeviceProcAddr(device, wanted);
}

static BrumePassDesc wrapped_desc(void) {
    BrumePassDesc desc = fog_pass_desc(&gpu, VK_FORMAT_R32G32B32A32_SFLOAT, 2);
    desc.get_device_proc_addr = get_function;
    return desc;
}

static BrumePassDesc drawing_desc(void) {
    static const VkFormat format = VK_FORMAT_B8G8R8A8_SRGB;
    static const VkPipelineRenderingCreateInfo rendering = {
        VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO, .colorAttachmentCount = 1,
        .pColorAttachmentFormats = &format};
    BrumePassDesc desc = wrapped_desc();
    desc.rendering = &rendering;
    desc.largest_size = fixture.color.size;
    return desc;
}

// Of the views, brume_pass_prepare asks only whether they are null.
static BrumeImages depth_images(void) {
    BrumeImages images = fixture_images(&fixture);
    images.depth = images.position;
    images.position = VK_NULL_HANDLE;
    return images;
}

// The commands are never run.
static VkCommandBuffer fresh_commands(void) {
    Error error;
    assert_ok(gpu_commands_begin(&gpu, &fixture.commands, &error));
    return fixture.commands.buffer;
}

static void end_commands(void) {
    assert_int_equal(vkEndCommandBuffer(fixture.commands.buffer), VK_SUCCESS);
}

static BrumeResult whole_life(BrumeError *error) {
    BrumeTable *table = NULL;
    BrumePass *pass = NULL;
    BrumePassDesc desc = wrapped_desc();
    BrumeImages images = fixture_images(&fixture);
    VkCommandBuffer commands = fresh_commands();
    BrumeResult result = brume_table_create((float[]){1}, 1, 1, &table, error);
    setup.layers[0].table = table;
    if (result == BRUME_OK)
        result = brume_pass_create(&desc, &pass, error);
    if (result == BRUME_OK)
        result = brume_pass_resize(pass, (VkExtent2D){640, 360}, error);
    if (result == BRUME_OK)
        result = brume_pass_update(pass, commands, &setup.frame, error);
    if (result == BRUME_OK &&
        (result = brume_pass_record(pass, commands, &images, error)) != BRUME_OK)
        assert_int_equal(brume_pass_record(pass, commands, &images, NULL),
                         BRUME_OK); // still usable
    end_commands();
    brume_pass_destroy(pass);
    brume_table_destroy(table);
    return result;
}

static BrumeResult multisampled_life(BrumeError *error) {
    BrumePass *pass = NULL;
    BrumePassDesc desc = drawing_desc();
    desc.samples = VK_SAMPLE_COUNT_4_BIT;
    desc.slot_count = 1;
    const BrumeImages images = depth_images();
    BrumeResult result = brume_pass_create(&desc, &pass, error);
    if (result == BRUME_OK &&
        (result = brume_pass_prepare(pass, &setup.frame, &images, error)) != BRUME_OK)
        assert_int_equal(brume_pass_prepare(pass, &setup.frame, &images, NULL), BRUME_OK);
    brume_pass_destroy(pass);
    return result;
}

static void fail_each_call(BrumeResult (*life)(BrumeError *)) {
    BrumeResult result;
    for (failing_call = 0;; failing_call++) {
        failure = failing_call % 2 ? VK_ERROR_DEVICE_LOST : VK_ERROR_OUT_OF_DEVICE_MEMORY;
        calls = 0;
        BrumeError error = {0};
        result = life(&error);
        if (calls <= failing_call)
            break;
        assert_true(result == BRUME_ERROR_MEMORY || result == BRUME_ERROR_VULKAN);
        assert_int_equal(error.vulkan_result, result == BRUME_ERROR_VULKAN ? failure : 0);
        assert_true(strstr(error.message, "memory") || strstr(error.message, "lost"));
    }
    assert_int_equal(result, BRUME_OK);
    printf("%d faults injected\n", failing_call);
    assert_true(failing_call > 30);
    failing_call = -1;
}

static void each_failure_is_returned_and_leaves_nothing(void **state) {
    (void)state;
    draw_setup((Kind){{BRUME_MODEL_CUSTOM}}, 0);
    fail_each_call(whole_life);
    draw_setup((Kind){{BRUME_MODEL_CONSTANT}}, 0);
    fail_each_call(multisampled_life);
}

static void a_later_frame_allocates_nothing_and_uploads_no_table(void **state) {
    (void)state;
    draw_setup((Kind){{BRUME_MODEL_CUSTOM}}, 0);
    BrumePassDesc desc = wrapped_desc();
    BrumeImages images = fixture_images(&fixture);
    BrumePass *pass;
    assert_int_equal(brume_pass_create(&desc, &pass, NULL), BRUME_OK);
    for (int frame = 0; frame < 3; frame++) {
        calls = uploaded_bytes = 0;
        setup.frame.upload_tables = frame == 2;
        VkCommandBuffer commands = fresh_commands();
        assert_int_equal(brume_pass_update(pass, commands, &setup.frame, NULL), BRUME_OK);
        assert_int_equal(brume_pass_record(pass, commands, &images, NULL), BRUME_OK);
        end_commands();
        assert_int_equal(calls > 0, frame == 0);
        assert_int_equal(uploaded_bytes > 8192, frame != 1);
    }
    brume_pass_destroy(pass);
}

// Makes `change` to a good struct, and expects a refusal that holds `words`.
#define REFUSES(type, good, change, call, words)             \
    do {                                                     \
        type bad = good;                                     \
        BrumeError error;                                    \
        change;                                              \
        assert_fails((call) != BRUME_ERROR_ARGUMENT, words); \
    } while (0)

static void a_bad_desc_is_refused(void **state) {
    (void)state;
    BrumePass *pass;
#define BAD_DESC(change, words) \
    REFUSES(BrumePassDesc, wrapped_desc(), change, brume_pass_create(&bad, &pass, &error), words)
    BAD_DESC(bad.struct_size = 0, "struct_size");
    BAD_DESC(bad.struct_size = offsetof(BrumePassDesc, properties), "build with the headers");
    BAD_DESC(bad.properties = NULL, "properties is required");
    BAD_DESC(bad.device = VK_NULL_HANDLE, "device is required");
    BAD_DESC(bad.output_format = VK_FORMAT_B8G8R8A8_SRGB, "output_format");
    BAD_DESC(bad.slot_count = 65, "slot_count");
    BAD_DESC(bad.largest_size.width = 640, "largest_size");
    BAD_DESC(bad.end_label = NULL, "end_label");
    BAD_DESC(bad.samples = VK_SAMPLE_COUNT_16_BIT, "samples is 16");
    BAD_DESC(bad.samples = VK_SAMPLE_COUNT_4_BIT, "largest_size is required");
    BAD_DESC(bad.output_format = VK_FORMAT_UNDEFINED, "output_format");
    BAD_DESC((bad = drawing_desc(), bad.compute_only = VK_TRUE), "compute_only");
    BAD_DESC((bad = drawing_desc(), bad.largest_size = (VkExtent2D){65535, 65535}),
             "maxStorageBufferRange");
    VkPhysicalDeviceProperties properties = gpu.properties;
    properties.limits.sampledImageDepthSampleCounts = VK_SAMPLE_COUNT_1_BIT;
    BAD_DESC((bad.properties = &properties, bad.samples = VK_SAMPLE_COUNT_4_BIT),
             "sampledImageDepthSampleCounts");
    VkPipelineRenderingCreateInfo rendering = {.colorAttachmentCount = 2, .viewMask = 3};
    BAD_DESC(bad.rendering = &rendering, "not a VkPipelineRenderingCreateInfo");
    rendering.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO;
    BAD_DESC(bad.rendering = &rendering, "2 colour attachments");
    rendering.colorAttachmentCount = 1;
    BAD_DESC(bad.rendering = &rendering, "viewMask");
    BAD_DESC(withheld = "vkCmdDispatch", "vkCmdDispatch");
    withheld = "";
    assert_null(pass);
}

static void transpose(float m[16]) {
    float given[16];
    memcpy(given, m, sizeof given);
    for (int i = 0; i < 16; i++)
        m[i] = given[i % 4 * 4 + i / 4];
}

static void a_bad_frame_is_refused(void **state) {
    (void)state;
    VkCommandBuffer commands = fresh_commands();
#define BAD_FRAME(change, words)                                                                \
    draw_setup(                                                                                 \
        (Kind){{BRUME_MODEL_LINEAR, BRUME_MODEL_LINEAR}, WITH_SUN | WITH_SHADOWS | WITH_LAMPS}, \
        0);                                                                                     \
    REFUSES(BrumeFrame, setup.frame, change,                                                    \
            brume_pass_update(fixture.pass, commands, &bad, &error), words)
    BAD_FRAME(bad.slot = 2, "slot is 2");
    BAD_FRAME(bad.layer_count = 5, "layer_count");
    BAD_FRAME(bad.layers = NULL, "layers is NULL");
    BAD_FRAME(setup.layers[1].density = -1, "layers[1].density");
    BAD_FRAME(setup.layers[1].plane[0] = NAN, "layers[1].plane");
    BAD_FRAME(setup.layers[1].droplets = 1, "layers[1].droplets");
    BAD_FRAME(setup.layers[1].follow = 1, "has no land");
    BAD_FRAME(bad.mirror[1] = NAN, "mirror");
    BAD_FRAME(bad.eye[2] = NAN, "eye");
    BAD_FRAME(bad.sun_irradiance[0] = -1, "sun_irradiance");
    BAD_FRAME(bad.sky_distance = NAN, "sky_distance");
    BAD_FRAME(bad.shaft_samples = 257, "shaft_samples");
    BAD_FRAME(bad.quality = (BrumeQuality)5, "quality");
    BAD_FRAME(bad.negligible_irradiance = -1, "negligible_irradiance");
    BAD_FRAME(bad.pinned_features = 1u << 31, "pinned_features");
    BAD_FRAME(bad.lamp_count = 1025, "lamp_count");
    BAD_FRAME(setup.lamps[2].intensity[0] = HUGE_VAL, "lamps[2].intensity");
    BAD_FRAME(setup.lamps[1].radius = -1, "lamps[1].radius");
    BAD_FRAME(setup.lamps[1].inner_cone = 2, "lamps[1].inner_cone");
    BAD_FRAME(setup.lamps[0].outer_cone = 1, "lamps[0].direction");
    BAD_FRAME(setup.shadow_map.cascade_count = 5, "cascade_count");
    BAD_FRAME(setup.shadow_map.to_shadow[1][3] = NAN, "to_shadow[1]");
    BAD_FRAME(transpose(setup.shadow_map.to_shadow[1]), "to_shadow[1] is transposed");
    BAD_FRAME(setup.shadow_map.view_2d = fixture.color.view, "either shadow_map.view or view_2d");
    BAD_FRAME(
        (setup.shadow_map.view_2d = fixture.color.view, setup.shadow_map.view = VK_NULL_HANDLE),
        "one cascade");
    end_commands();
}

static void bad_images_are_refused(void **state) {
    (void)state;
    VkCommandBuffer commands = fresh_commands();
    draw_setup((Kind){{BRUME_MODEL_OFF}}, 0);
    assert_int_equal(brume_pass_update(fixture.pass, commands, &setup.frame, NULL), BRUME_OK);
#define BAD_IMAGES(change, words)                          \
    REFUSES(BrumeImages, fixture_images(&fixture), change, \
            brume_pass_record(fixture.pass, commands, &bad, &error), words)
    BAD_IMAGES(bad.slot = 1, "no brume_pass_update");
    BAD_IMAGES(bad.color = VK_NULL_HANDLE, "color");
    BAD_IMAGES(bad.depth = bad.position, "either position or depth");
    BAD_IMAGES(bad.inscatter = VK_NULL_HANDLE, "together");
    BAD_IMAGES(bad.size.width = 0, "size");
    BAD_IMAGES(bad.blended_area = ((VkRect2D){{0, 4}, {1, 1}}), "blended_area");
    BAD_IMAGES(bad.blended_area.extent = bad.size, "blended_far");
    BAD_IMAGES(bad.area = ((VkRect2D){{7, 0}, {2, 1}}), "area");
    BAD_IMAGES(bad.viewport = ((VkRect2D){{-1, 0}, {2, 1}}), "viewport reaches outside size");
    BAD_IMAGES((bad.viewport = (VkRect2D){{4, 0}, {4, 4}}, bad.area.extent = bad.size),
               "area reaches outside viewport");
    REFUSES(BrumeImages, fixture_images(&fixture), (void)0,
            brume_pass_draw(fixture.pass, commands, &bad, &error), "no render_pass");
    BrumeImages images = depth_images();
    BAD_IMAGES(bad = images, "invertible");
    for (int i = 0; i < 16; i += 5)
        images.projection[i] = images.view[i] = 1;
    BAD_IMAGES(bad = images, "ortho_direction");
    memcpy(images.projection, (const float[16]){[0] = 1, [5] = 1, [11] = -1, [14] = 0.1f},
           sizeof images.projection);
    images.view[13] = -2;
    BAD_IMAGES((bad = images, transpose(bad.projection)), "projection is transposed");
    BAD_IMAGES((bad = images, transpose(bad.view)), "view is transposed");
    BAD_IMAGES(bad = images, "view puts it at 0, 2, 0");
    end_commands();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_failure_is_returned_and_leaves_nothing),
        cmocka_unit_test(a_later_frame_allocates_nothing_and_uploads_no_table),
        cmocka_unit_test(a_bad_desc_is_refused),
        cmocka_unit_test(a_bad_frame_is_refused),
        cmocka_unit_test(bad_images_are_refused),
    };
    return fog_run_tests(tests, COUNT_OF(tests));
}
