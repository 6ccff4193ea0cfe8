// What the renderer draws and what it keeps, seen through its own counts.
#include "support/support.h"

#include "os/file.h"
#include "render/renderer.h"
#include "render/work.h"

static void repeated_meshes_are_one_draw_and_those_out_of_view_none(void **state) {
    (void)state;
    float positions[] = {0, 0, 0, 1, 0, 0, 0, 1, 0};
    uint32_t indices[] = {0, 1, 2};
    Material material = material_default();
    Primitive primitive = {
        .vertex_count = 3, .index_count = 3, .indices = indices, .positions = positions};
    // A row of ten ahead of the eye, and ten more behind it.
    Instance instances[20];
    for (int i = 0; i < 20; i++) {
        instances[i] = (Instance){0, transform_identity()};
        instances[i].to_world.origin = vec3(i % 10 - 5, 0, i < 10 ? -20 : 20);
    }
    Scene scene = {.materials = &material,
                   .primitives = &primitive,
                   .instances = instances,
                   .material_count = 1,
                   .primitive_count = 1,
                   .instance_count = 20};
    scene_compute_bounds(&scene);
    const Frame frame = {.camera = {.target = {0, 0, -1}, .up = {0, 1, 0}, .fov = 50}};

    Error error;
    Gpu gpu;
    assert_ok(gpu_create(&gpu, &(GpuOptions){.validate = true}, &error));
    Renderer *renderer = renderer_create(&gpu, &(RendererDesc){0}, &error);
    assert_ok(renderer && renderer_set_scene(renderer, &scene, &error) &&
              renderer_set_size(renderer, (VkExtent2D){32, 32}, &error) &&
              renderer_draw_still(renderer, &frame, 1, NULL, &error) &&
              renderer_wait(renderer, &error));
    RenderStats stats = renderer_stats(renderer);
    assert_int_equal(stats.draws, 1);
    assert_int_equal(stats.instances, 10);
    renderer_destroy(renderer);
    assert_ok(gpu_destroy(&gpu, &error));
}

static size_t maps_drawn(Renderer *renderer, const Frame *frame) {
    Error error;
    assert_ok(renderer_draw_still(renderer, frame, 1, NULL, &error) &&
              renderer_wait(renderer, &error));
    return renderer_stats(renderer).shadow_maps;
}

static void shadow_maps_are_kept_while_nothing_moves(void **state) {
    (void)state;
    float positions[] = {-1, -1, 0, 1, -1, 0, 0, 1, 0};
    uint32_t indices[] = {0, 1, 2};
    Material material = material_default();
    Primitive primitive = {
        .vertex_count = 3, .index_count = 3, .indices = indices, .positions = positions};
    Instance instances[] = {{0, transform_identity()}, {0, transform_identity()}};
    instances[0].to_world.origin = vec3(0, 0, -20);
    instances[1].to_world.origin = vec3(0, 0, -10);
    Scene scene = {.materials = &material,
                   .primitives = &primitive,
                   .instances = instances,
                   .material_count = 1,
                   .primitive_count = 1,
                   .instance_count = 2,
                   .duration = 1};
    scene_compute_bounds(&scene);
    BrumeLamp lamps[] = {{sizeof(BrumeLamp), {0, 0, -5}, {9, 9, 9}},
                         {sizeof(BrumeLamp), {0, 0, -15}, {9, 9, 9}, {0, 0, -1}, 0, 0.5}};
    Frame frame = {.camera = {.target = {0, 0, -1}, .up = {0, 1, 0}, .fov = 50},
                   .sky.shadows = 1,
                   .lamps = lamps,
                   .lamp_count = 2,
                   .lamp_shadows = true};

    Error error;
    Gpu gpu;
    assert_ok(gpu_create(&gpu, &(GpuOptions){.validate = true}, &error));
    Renderer *renderer = renderer_create(&gpu, &(RendererDesc){0}, &error);
    assert_ok(renderer && renderer_set_scene(renderer, &scene, &error) &&
              renderer_set_size(renderer, (VkExtent2D){32, 32}, &error));
    const size_t sky_maps = (size_t)BRUME_MAX_SKY_CASCADES * BRUME_SKY_DIRECTIONS;
    assert_int_equal(maps_drawn(renderer, &frame), 6 + 1 + sky_maps);
    frame.camera.eye.x += 0.5;
    lamps[0].intensity[0] = 8;
    assert_int_equal(maps_drawn(renderer, &frame), 0);
    lamps[0].position[0] += 0.1;
    assert_int_equal(maps_drawn(renderer, &frame), 6);
    // Once a thing is known to move, only the one face that sees it is drawn again.
    const size_t expected[] = {6 + 1 + sky_maps, 1, 1};
    for (size_t i = 0; i < 3; i++) {
        instances[1].to_world.origin.x += 0.1;
        scene.pose_serial++;
        assert_int_equal(maps_drawn(renderer, &frame), expected[i]);
    }
    assert_int_equal(maps_drawn(renderer, &frame), 0);
    renderer_destroy(renderer);
    assert_ok(gpu_destroy(&gpu, &error));
}

static PFN_vkQueueSubmit real_submit;
static unsigned submissions;

static VkResult counted_submit(VkQueue queue, uint32_t count, const VkSubmitInfo *info,
                               VkFence fence) {
    submissions++;
    return real_submit(queue, count, info, fence);
}

// Two samples of a split screen: lamps in lit fog, over a wall and a pane in front of it.
static void draw_lamps(Gpu *gpu, double submission_work, Image aovs[AOV_POSITION]) {
    float positions[] = {-9, -9, 0, 9, -9, 0, 0, 9, 0};
    uint32_t indices[] = {0, 1, 2};
    Material materials[] = {material_default(), material_default()};
    materials[1].alpha_mode = ALPHA_BLEND;
    materials[1].base_color[3] = 0.5f;
    Primitive primitives[2];
    Instance instances[2];
    BrumeLamp lamps[2];
    for (uint32_t i = 0; i < 2; i++) {
        primitives[i] = (Primitive){.vertex_count = 3,
                                    .index_count = 3,
                                    .indices = indices,
                                    .positions = positions,
                                    .material = i};
        instances[i] = (Instance){i, transform_identity()};
        instances[i].to_world.origin = vec3(6.0 * i, 0, i ? -15 : -20);
        lamps[i] = (BrumeLamp){sizeof(BrumeLamp), {8.0 * i - 4, 1, -10}, {40, 30, 20}};
    }
    Scene scene = {.materials = materials,
                   .primitives = primitives,
                   .instances = instances,
                   .material_count = 2,
                   .primitive_count = 2,
                   .instance_count = 2};
    scene_compute_bounds(&scene);
    Frame frame = {.camera = {.target = {0, 0, -1}, .up = {0, 1, 0}, .fov = 50},
                   .lamps = lamps,
                   .lamp_count = 2,
                   .fog = {{BRUME_LAYER_INIT}, 1},
                   .compare = true,
                   .split = 0.4};
    frame.fog.layers[0].plane[3] = -20;
    frame.fog.layers[0].albedo[0] = 1;
    frame.other_fog = frame.fog;
    frame.other_fog.layers[0].density *= 2;

    Error error;
    const RendererDesc desc = {.aovs = true, .submission_work = submission_work};
    Renderer *renderer = renderer_create(gpu, &desc, &error);
    assert_ok(renderer && renderer_set_scene(renderer, &scene, &error) &&
              renderer_set_size(renderer, (VkExtent2D){40, 45}, &error));
    submissions = 0;
    assert_ok(renderer_draw_still(renderer, &frame, 2, NULL, &error));
    unsigned drawing = submissions;
    for (Aov aov = AOV_COLOR; aov < AOV_POSITION; aov++)
        assert_ok(renderer_read_aov(renderer, &frame, aov, &aovs[aov], &error));
    submissions = drawing;
    renderer_destroy(renderer);
}

static void a_heavy_frame_goes_in_bands_and_looks_the_same(void **state) {
    (void)state;
    Error error;
    Gpu gpu;
    assert_ok(gpu_create(&gpu, &(GpuOptions){.validate = true}, &error));
    real_submit = vkQueueSubmit;
    vkQueueSubmit = counted_submit;
    Image whole[AOV_POSITION], banded[AOV_POSITION];
    draw_lamps(&gpu, 0, whole);
    assert_int_equal(submissions, 2);
    // The least gives each row of each of the three passes a submission.
    const double budgets[] = {1, 1e6}, fewest[] = {2 * 3 * 45, 2 * 10};
    for (int i = 0; i < 2; i++) {
        draw_lamps(&gpu, budgets[i], banded);
        assert_true(submissions >= fewest[i]);
        for (Aov aov = AOV_COLOR; aov < AOV_POSITION; aov++) {
            assert_memory_equal(whole[aov].pixels, banded[aov].pixels, sizeof(float[45][40][4]));
            image_destroy(&banded[aov]);
        }
    }
    for (Aov aov = AOV_COLOR; aov < AOV_POSITION; aov++)
        image_destroy(&whole[aov]);
    assert_ok(gpu_destroy(&gpu, &error));
}

static void only_heavy_frames_pass_the_limit_of_a_submission(void **state) {
    (void)state;
    BrumeFrame frame = {.layer_count = 2};
    const uint32_t day = BRUME_FEATURE_SUN | BRUME_FEATURE_SHAFTS | BRUME_FEATURE_MIXED;
    assert_true(1920 * 1080 * (lighting_work(&frame, day) + fog_work(&frame, day)) <
                SUBMISSION_WORK);
    frame = (BrumeFrame){.layer_count = 1, .lamp_count = 1024};
    // A lamp's 8 samples take 160 operations each, and two seconds of a small GPU are 4e11.
    uint32_t rows = rows_within(SUBMISSION_WORK, 3840 * fog_work(&frame, BRUME_FEATURE_LAMP_GLOW));
    assert_in_range(rows, 1, 4e11 / 10 / (3840.0 * 1024 * 8 * 160));
}

// Starts and ends a device, and gives how many bytes of the cache's file it was handed.
static size_t bytes_loaded(Path *file) {
    Error error;
    Gpu gpu;
    assert_ok(gpu_create(&gpu, &(GpuOptions){0}, &error));
    char name[64];
    snprintf(name, sizeof name, "brume/pipelines-%04x-%04x", gpu.properties.vendorID,
             gpu.properties.deviceID);
    *file = scratch_path(name);
    size_t size = gpu.pipeline_cache_size;
    assert_ok(gpu_destroy(&gpu, &error));
    return size;
}

static void a_damaged_pipeline_cache_never_reaches_the_driver(void **state) {
    (void)state;
    Error error;
    Path file;
    assert_true(system_set_environment("XDG_CACHE_HOME", scratch_path("").text));
    assert_int_equal(bytes_loaded(&file), 0);
    assert_true(bytes_loaded(&file) > 0);
    Bytes bytes;
    assert_ok(file_read(file.text, UINT32_MAX, &bytes, &error));
    bytes.data[1] ^= 1;
    for (size_t size = bytes.size; size > 0; size /= 8) {
        assert_ok(file_write(file.text, bytes.data, size, &error));
        assert_int_equal(bytes_loaded(&file), 0);
    }
    free(bytes.data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(repeated_meshes_are_one_draw_and_those_out_of_view_none),
        cmocka_unit_test(shadow_maps_are_kept_while_nothing_moves),
        cmocka_unit_test(a_heavy_frame_goes_in_bands_and_looks_the_same),
        cmocka_unit_test(only_heavy_frames_pass_the_limit_of_a_submission),
        cmocka_unit_test(a_damaged_pipeline_cache_never_reaches_the_driver),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
