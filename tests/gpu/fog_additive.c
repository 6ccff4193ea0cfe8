// The shader that docs/library.md gives for blended and additive surfaces, drawn over the pass.
#include "fog_support.h"

#include "spirv/manual_surface.h"
#include "spirv/test_card.h"

// As in fog_card.vert: a card at one position, which covers the picture.
static const struct {
    float position[4], lit[4];
} card = {{3, -2, -9, 1}, {0.9f, 0.5f, 0.2f, 0.6f}};

static void draw_card(Fixture *half, GpuImage *target, bool is_additive) {
    Error error;
    BrumeSurfaceBinding binding = {sizeof binding};
    assert_int_equal(brume_pass_surface_binding(half->pass, 0, &binding, NULL), BRUME_OK);
    GpuGraphicsDesc desc = {"Card",
                            GPU_SHADER(test_card_spirv),
                            GPU_SHADER(manual_surface_spirv),
                            .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
                            .targets = {target->format},
                            .blend = is_additive ? GPU_BLEND_ADD : GPU_BLEND_ALPHA};
    gpu_constants_add(&desc.constants, 0, is_additive);
    fog_add_constants(&desc.constants, binding.constants);
    VkDescriptorSetLayout fog = brume_pass_surface_layout(half->pass);
    const VkShaderStageFlags vertex = VK_SHADER_STAGE_VERTEX_BIT;
    VkPipeline pipeline;
    assert_ok(gpu_layout_create(&gpu, "Card", (VkDescriptorSetLayout[]){fog, fog}, 2, vertex,
                                sizeof card, &desc.layout, &error) &&
              gpu_graphics_pipeline(&gpu, &desc, &pipeline, &error) &&
              gpu_commands_begin(&gpu, &half->commands, &error));
    VkCommandBuffer commands = half->commands.buffer;
    gpu_image_use(commands, target, GPU_USE_COLOR_TARGET);
    gpu_begin_rendering(commands, &(GpuRendering){target->size, .targets = {target->view}});
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, desc.layout, 1, 1,
                            &binding.set, 0, NULL);
    vkCmdPushConstants(commands, desc.layout, vertex, 0, sizeof card, &card);
    vkCmdDraw(commands, 3, 1, 0, 0);
    vkCmdEndRendering(commands);
    assert_ok(gpu_commands_finish(&gpu, &half->commands, &error));
    vkDestroyPipeline(gpu.device, pipeline, NULL);
    vkDestroyPipelineLayout(gpu.device, desc.layout, NULL);
}

// The truth is one march to the card, and another to the wall behind it.
static void the_manuals_surfaces_are_fogged_where_they_stand(void **state) {
    (void)state;
    Error error;
    Fixture half;
    GpuImage target;
    BrumePassDesc desc = fog_pass_desc(&gpu, VK_FORMAT_R16G16B16A16_SFLOAT, 1);
    const GpuImageDesc target_desc = {"Card target",
                                      desc.output_format,
                                      {FIXTURE_WIDTH, FIXTURE_HEIGHT},
                                      VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                                          VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    assert_ok(fixture_create(&half, &gpu, &desc, &error) &&
              gpu_image_create(&gpu, &target, &target_desc, &error));
    gpu_image_destroy(&gpu, &half.output);
    half.output = target;
    draw_setup((Kind){{BRUME_MODEL_EXPONENTIAL}, WITH_SUN}, 1);
    setup.layers[0].plane[3] = -5;
    setup.layers[0].density = setup.layers[0].sharpness = setup.layers[0].color[1] = 0.07;
    for (int c = 0; c < 4; c++)
        setup.positions[0][c] = c < 3 ? 3 * card.position[c] : 1;
    Reference front = reference_pixel(&setup.frame, card.position, NULL);
    Reference whole = reference_pixel(&setup.frame, setup.positions[0], NULL);

    for (int is_additive = 0; is_additive < 2; is_additive++) {
        BrumeImages images = fixture_images(&half);
        assert_ok(fixture_upload(&half, setup.colors, setup.positions, NULL, &error) &&
                  fixture_run(&half, &setup.frame, &images, 1, &error));
        draw_card(&half, &half.output, is_additive);
        FixturePixels got;
        read_halves(&half.output, got);
        for (int c = 0; c < 3; c++) {
            double wall = setup.colors[0][c] * whole.transmittance[c] + whole.inscatter[c];
            double own = card.lit[c] * front.transmittance[c], alpha = card.lit[3];
            assert_near(got[0][c],
                        is_additive ? wall + own
                                    : alpha * (own + front.inscatter[c]) + (1 - alpha) * wall,
                        3e-3);
        }
    }
    fixture_destroy(&half);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_manuals_surfaces_are_fogged_where_they_stand)};
    return fog_run_tests(tests, COUNT_OF(tests));
}
