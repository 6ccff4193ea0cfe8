#include "fog_support.h"

#include "base/half.h"
#include "gpu/transfer.h"

Gpu gpu;
Fixture fixture;
Setup setup;
BrumeTable *sheet;

int fog_run_tests(const struct CMUnitTest *tests, size_t count) {
    Error error;
    bool ok = gpu_create(&gpu, &(GpuOptions){.validate = true}, &error);
    int failures = 0;
    if (ok) {
        BrumePassDesc desc = fog_pass_desc(&gpu, VK_FORMAT_R32G32B32A32_SFLOAT, 2);
        ok = fixture_create(&fixture, &gpu, &desc, &error) && setup_table(&sheet, &error);
        if (ok)
            failures = _cmocka_run_group_tests("fog", tests, count, NULL, NULL);
        brume_table_destroy(sheet);
        fixture_destroy(&fixture);
    }
    ok = gpu_destroy(&gpu, ok ? &error : NULL) && ok;
    if (!ok)
        error_print(&error);
    return failures || !ok;
}

void draw_setup(Kind kind, uint64_t seed) {
    setup_draw(&setup, kind, seed, sheet, fixture.shadows.view);
}

void run_setup(GpuImage *output, FixturePixels pixels) {
    Error error;
    BrumeImages images = fixture_images(&fixture);
    assert_ok(fixture_upload(&fixture, setup.colors, setup.positions, setup.shadows, &error) &&
              fixture_run(&fixture, &setup.frame, &images, 1, &error) &&
              fixture_read(&fixture, output, pixels, &error));
}

double largest_difference(FixturePixels a, FixturePixels b) {
    double largest = 0;
    for (size_t i = 0; i < FIXTURE_PIXELS; i++) {
        for (int c = 0; c < 3; c++) {
            require(isfinite(a[i][c]) && isfinite(b[i][c]), "pixel %zu is not finite", i);
            largest = fmax(largest, fabs((double)a[i][c] - b[i][c]));
        }
    }
    return largest;
}

void read_halves(GpuImage *image, FixturePixels pixels) {
    Error error;
    uint16_t texels[FIXTURE_PIXELS][4];
    assert_ok(gpu_download_image(&gpu, image, texels, sizeof texels, &error));
    for (size_t i = 0; i < FIXTURE_PIXELS; i++)
        for (int c = 0; c < 4; c++)
            pixels[i][c] = half_to_float(texels[i][c]);
}

static VkDescriptorSet bind_frame(const BrumePass *pass, GpuConstants *constants) {
    BrumeSurfaceBinding binding = {sizeof binding};
    BrumeError error;
    assert_ok(brume_pass_surface_binding(pass, 0, &binding, &error) == BRUME_OK);
    fog_add_constants(constants, binding.constants);
    return binding.set;
}

void run_shader(GpuShader shader, const BrumeFrame *frame, void *data, size_t size,
                uint32_t groups) {
    Error error;
    assert_ok(!frame || fixture_run(&fixture, frame, NULL, 0, &error));
    run_shader_with(frame ? &fixture : NULL, shader, data, size, groups);
}

void run_shader_with(const Fixture *updated, GpuShader shader, void *data, size_t size,
                     uint32_t groups) {
    Error error;
    GpuBuffer buffer;
    GpuSets own;
    VkDescriptorSet sets[2];
    assert_ok(
        gpu_buffer_create(&gpu, &buffer, "Test", size,
                          VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
                              VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                          GPU_MEMORY_DEVICE, &error) &&
        gpu_upload_buffer(&gpu, &buffer, data, size, GPU_USE_STORAGE, &error) &&
        gpu_sets_create(&gpu, &own, "Test", &(VkDescriptorType){VK_DESCRIPTOR_TYPE_STORAGE_BUFFER},
                        1, VK_SHADER_STAGE_COMPUTE_BIT, 1, &error) &&
        gpu_set_allocate(&gpu, &own, "Test", &sets[0], &error) &&
        gpu_commands_begin(&gpu, &fixture.commands, &error));
    gpu_set_write(&gpu, &own, sets[0], &(GpuBinding){&buffer});
    GpuConstants constants = {0};
    sets[1] = updated ? bind_frame(updated->pass, &constants) : VK_NULL_HANDLE;

    const VkDescriptorSetLayout layouts[] = {own.layout, brume_pass_surface_layout(fixture.pass)};
    const uint32_t set_count = updated ? 2 : 1;
    VkPipelineLayout layout;
    VkPipeline pipeline;
    assert_ok(gpu_layout_create(&gpu, "Test", layouts, set_count, 0, 0, &layout, &error) &&
              gpu_compute_pipeline(&gpu, "Test", shader, layout, &constants, &pipeline, &error));
    VkCommandBuffer commands = fixture.commands.buffer;
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, set_count, sets, 0,
                            NULL);
    vkCmdDispatch(commands, groups, 1, 1);
    assert_ok(gpu_commands_finish(&gpu, &fixture.commands, &error) &&
              gpu_download_buffer(&gpu, &buffer, data, size, &error));
    vkDestroyPipeline(gpu.device, pipeline, NULL);
    vkDestroyPipelineLayout(gpu.device, layout, NULL);
    gpu_sets_destroy(&gpu, &own);
    gpu_buffer_destroy(&gpu, &buffer);
}
