// The pass's pipelines: those of a GPU, pinned features, and the benchmark's baselines.
#include "fog_support.h"

#include "commands/bench/baseline.h"

static int pipelines_built;
static uint32_t group_size[2];

static VKAPI_ATTR VkResult VKAPI_CALL count_pipelines(VkDevice device, VkPipelineCache cache,
                                                      uint32_t count,
                                                      const VkComputePipelineCreateInfo *infos,
                                                      const VkAllocationCallbacks *allocator,
                                                      VkPipeline *made) {
    const VkSpecializationInfo *constants = infos->stage.pSpecializationInfo;
    for (uint32_t i = 0; i < constants->mapEntryCount; i++)
        if (constants->pMapEntries[i].constantID < 2)
            memcpy(&group_size[constants->pMapEntries[i].constantID],
                   (const char *)constants->pData + constants->pMapEntries[i].offset, 4);
    pipelines_built++;
    return vkCreateComputePipelines(device, cache, count, infos, allocator, made);
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_function(VkDevice device, const char *name) {
    return strcmp(name, "vkCreateComputePipelines") == 0 ? (PFN_vkVoidFunction)count_pipelines
                                                         : vkGetDeviceProcAddr(device, name);
}

static void create_counted(Fixture *counted, VkPhysicalDeviceType type) {
    VkPhysicalDeviceProperties properties = gpu.properties;
    properties.deviceType = type;
    BrumePassDesc desc = fog_pass_desc(&gpu, VK_FORMAT_R32G32B32A32_SFLOAT, 1);
    desc.properties = &properties;
    desc.get_device_proc_addr = get_function;
    Error error;
    assert_ok(fixture_create(counted, &gpu, &desc, &error));
    pipelines_built = 0;
}

// On another pass, with the set-up's shadows from the shared fixture.
static void run_on(Fixture *other, FixturePixels output) {
    Error error;
    BrumeImages images = fixture_images(other);
    assert_ok(fixture_upload(&fixture, NULL, NULL, setup.shadows, &error) &&
              fixture_upload(other, setup.colors, setup.positions, NULL, &error) &&
              fixture_run(other, &setup.frame, &images, 1, &error) &&
              fixture_read(other, &other->output, output, &error));
}

// The worst pixel's error, as a share of the mean light.
static double error_against_reference(FixturePixels output) {
    double worst = 0, mean = 0;
    for (size_t i = 0; i < FIXTURE_PIXELS; i++) {
        Reference fog = reference_pixel(&setup.frame, setup.positions[i], &setup.shadows[0][0][0]);
        for (int c = 0; c < 3; c++) {
            double wanted = setup.colors[i][c] * fog.transmittance[c] + fog.inscatter[c];
            require(isfinite(output[i][c]), "pixel %zu is not finite", i);
            worst = fmax(worst, fabs(output[i][c] - wanted));
            mean += wanted / (3 * FIXTURE_PIXELS);
        }
    }
    return worst / mean;
}

static void a_gpu_gets_square_groups_and_the_same_fog(void **state) {
    (void)state;
    const struct {
        Kind kind;
        double bound;
    } cases[] = {
        {{{BRUME_MODEL_EXPONENTIAL}}, 1e-4},
        {{{BRUME_MODEL_RATIONAL}, WITH_SUN | WITH_ORTHO}, 1e-4},
        {{{BRUME_MODEL_LINEAR, BRUME_MODEL_CONSTANT}, WITH_SUN | WITH_SHADOWS | WITH_LAMPS}, 0.03}};
    Fixture faked;
    create_counted(&faked, VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        draw_setup(cases[i].kind, 1);
        setup.frame.shaft_samples = setup.frame.lamp_samples = 128;
        FixturePixels output;
        run_on(&faked, output);
        assert_near(error_against_reference(output), 0, cases[i].bound);
        assert_true(group_size[0] == 8 && group_size[1] == 8);
    }
    fixture_destroy(&faked);
}

// A CPU device takes four rows at once for this fog, and `brume check` holds that to its reference.
static void a_gpu_gets_the_same_bounces(void **state) {
    (void)state;
    Fixture faked;
    create_counted(&faked, VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU);
    draw_setup((Kind){{BRUME_MODEL_LINEAR}, WITH_SUN | WITH_BOUNCES}, 1);
    FixturePixels own, other;
    run_on(&fixture, own);
    run_on(&faked, other);
    fixture_destroy(&faked);
    assert_true(error_against_reference(other) > 0.1); // which scatters once
    for (size_t i = 0; i < FIXTURE_PIXELS; i++)
        for (int c = 0; c < 3; c++)
            assert_near(other[i][c], own[i][c], 1e-4 * own[i][c] + 1e-6);
}

// Each of these needs other pipelines than the one before, unless they are pinned.
static void change_frame(int step) {
    BrumeLayer *first = &setup.layers[0], *second = &setup.layers[1];
    draw_setup((Kind){{BRUME_MODEL_EXPONENTIAL, BRUME_MODEL_CONSTANT},
                      WITH_SUN | WITH_SHADOWS | WITH_LAMPS},
               1);
    setup.frame.shaft_samples = setup.frame.lamp_samples = 128;
    first->density *= step == 1 ? 0 : step == 2 ? 1e30 : 1;
    first->sharpness *= step == 3 ? 1e30 : 1;
    second->density *= step != 4;
    if (step == 5) {
        setup.frame.sun_direction[1] = -0.5;
        first->dimming = 1;
        memcpy(second->color, first->color, sizeof first->color);
    }
    setup.frame.shadow_map = step == 6 ? NULL : setup.frame.shadow_map;
    setup.frame.lamp_count *= step != 7;
}

static void pinned_features_build_no_pipeline_in_a_frame(void **state) {
    (void)state;
    const uint32_t pinned = BRUME_FEATURE_MODELS | BRUME_FEATURE_SHAFTS | BRUME_FEATURE_MIXED |
                            BRUME_FEATURE_LAMP_GLOW | BRUME_FEATURE_SPOTS;
    assert_int_equal(brume_features() & pinned, pinned);
    Fixture counted;
    create_counted(&counted, gpu.properties.deviceType);
    BrumeImages images = fixture_images(&counted);
    change_frame(0);
    setup.frame.pinned_features = pinned;
    assert_int_equal(brume_pass_prepare(counted.pass, &setup.frame, &images, NULL), BRUME_OK);
    assert_int_equal(pipelines_built, 1);
    FixturePixels output;
    for (int step = 0; step < 8; step++) {
        change_frame(step);
        setup.frame.pinned_features = pinned;
        run_on(&counted, output);
        require(error_against_reference(output) < 0.03, "step %d is off by %g", step,
                error_against_reference(output));
    }
    assert_int_equal(pipelines_built, 1);
    setup.frame.pinned_features = 0;
    run_on(&counted, output);
    assert_int_equal(pipelines_built, 2);
    fixture_destroy(&counted);
}

static void lighting_is_keyed_only_on_what_it_uses(void **state) {
    (void)state;
    const unsigned features[] = {WITH_SUN, WITH_SUN | WITH_SHADOWS | WITH_ORTHO, WITH_TINT};
    BrumeSurfaceBinding lighting[3];
    for (size_t i = 0; i < COUNT_OF(features); i++) {
        Error error;
        draw_setup((Kind){{BRUME_MODEL_LINEAR, BRUME_MODEL_RATIONAL}, features[i]}, 1);
        setup.layers[0].dimming = 1;
        lighting[i] = (BrumeSurfaceBinding){sizeof lighting[i]};
        assert_ok(fixture_run(&fixture, &setup.frame, NULL, 0, &error));
        assert_int_equal(brume_pass_lighting_binding(fixture.pass, 0, &lighting[i], NULL),
                         BRUME_OK);
    }
    assert_memory_equal(lighting[0].constants, lighting[1].constants, sizeof lighting[0].constants);
    assert_int_equal(lighting[1].features, BRUME_FEATURE_DIMMING | BRUME_FEATURE_SUN);
    assert_int_equal(lighting[2].features, BRUME_FEATURE_DIMMING | BRUME_FEATURE_TINT);
}

// With no workgroup, the march.
static void run_baseline(Fixture *half, const size_t *workgroup, FixturePixels output) {
    Error error;
    Baseline baseline;
    assert_ok(
        fixture_upload(half, setup.colors, setup.positions, NULL, &error) &&
        baseline_create(&baseline, &gpu, &half->color, &half->position, &half->output, &error) &&
        gpu_commands_begin(&gpu, &half->commands, &error));
    gpu_image_overwrite(half->commands.buffer, &half->output, GPU_USE_STORAGE);
    if (workgroup)
        baseline_record_copy(&baseline, half->commands.buffer, *workgroup, half->output.size);
    else
        baseline_record_march(&baseline, half->commands.buffer, &setup.frame, half->output.size);
    assert_ok(gpu_commands_finish(&gpu, &half->commands, &error));
    baseline_destroy(&baseline);
    read_halves(&half->output, output);
}

static void the_baselines_do_their_work(void **state) {
    (void)state;
    Error error;
    Fixture half;
    FixturePixels output;
    BrumePassDesc desc = fog_pass_desc(&gpu, VK_FORMAT_R16G16B16A16_SFLOAT, 1);
    assert_ok(fixture_create(&half, &gpu, &desc, &error));
    for (unsigned features = 0; features <= WITH_ORTHO; features += WITH_ORTHO) {
        draw_setup((Kind){{BRUME_MODEL_EXPONENTIAL}, features}, 1);
        setup.layers[0].plane[3] = -8;
        setup.layers[0].sharpness = setup.layers[0].density / 5;
        for (size_t i = 0; i < FIXTURE_PIXELS; i++)
            setup.positions[i][3] = 1; // no 64 steps can reach the sky
        run_baseline(&half, NULL, output);
        assert_true(largest_difference(output, setup.colors) > 0.1);
        assert_near(error_against_reference(output), 0, 0.01);
    }
    run_baseline(&half, &(size_t){3}, output);
    assert_near(largest_difference(output, setup.colors), 0, 1e-3);
    fixture_destroy(&half);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gpu_gets_square_groups_and_the_same_fog),
        cmocka_unit_test(a_gpu_gets_the_same_bounces),
        cmocka_unit_test(pinned_features_build_no_pipeline_in_a_frame),
        cmocka_unit_test(lighting_is_keyed_only_on_what_it_uses),
        cmocka_unit_test(the_baselines_do_their_work),
    };
    return fog_run_tests(tests, COUNT_OF(tests));
}
