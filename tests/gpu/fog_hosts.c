// Real hosts' frames: viewports, several views, several samples, and targets that only blend.
#include "host_targets.h"

#include "gpu/transfer.h"

#include <barriers.h>
#include <stdio.h>

#define assert_brume(call) require((call) == BRUME_OK, "%s", error.message)

// They touch, lie on no tile's or cell's edge, and are each wide enough for the grid.
static const View split[] = {{{{3, 5}, {601, 190}}, {0, 2, 0}, 0.2},
                             {{{37, 195}, {563, 199}}, {4, 3, 3}, -0.3, {0.2, -0.1}}};

static Host single, multi;
static GpuImage shadow_map;
static HostPicture picture, kept;

// The sun's matrix: rays run along (-0.1, -0.3, 1), through a map 60 wide that starts at z = -40.
static const float to_sun[16] = {1 / 30.f,  0,         0,     0, 0, 1 / 30.f, 0,    0,
                                 0.1f / 30, 0.3f / 30, 0.01f, 0, 0, 0,        0.4f, 1};

static void use_plain_fog(void) {
    setup.layers[0] = (BrumeLayer)BRUME_LAYER_INIT;
    setup.layers[0].plane[3] = -7;
    setup.layers[0].density = 0.04;
    setup.layers[0].sharpness = 0.03;
    setup.frame = (BrumeFrame){sizeof setup.frame, .layers = setup.layers, .layer_count = 1};
}

// Shafts from a plain 2D map, lamps in tiles, and a tint. Every lit test shares its pipelines.
static void use_lit_fog(void) {
    use_plain_fog();
    for (int c = 0; c < 3; c++) {
        setup.layers[0].color[c] = 0.1;
        setup.layers[0].albedo[c] = 0.9;
        setup.layers[0].extinction[c] = 0.7 + 0.3 * c;
        setup.frame.sun_irradiance[c] = 4 - c;
    }
    setup.layers[0].anisotropy = 0.5;
    memcpy(setup.frame.sun_direction, (const double[]){0.1, 0.3, -1}, sizeof(double[3]));
    setup.shadow_map =
        (BrumeShadowMap){sizeof setup.shadow_map, .cascade_count = 1, .view_2d = shadow_map.view};
    setup.frame.shadow_map = &setup.shadow_map;
    setup.lamps[0] = (BrumeLamp){sizeof(BrumeLamp), {-5, 3, -9}, {20, 10, 5}, .range = 6};
    setup.lamps[1] = (BrumeLamp){sizeof(BrumeLamp), {9, 1, -4}, {5, 10, 20}, .range = 5};
    setup.frame.lamps = setup.lamps;
    setup.frame.lamp_count = 2;
}

static const BrumeFrame *frame_for(const View *view, uint32_t slot) {
    BrumeError error;
    setup.frame.slot = slot;
    memcpy(setup.frame.eye, view->eye, sizeof view->eye);
    assert_brume(
        brume_shadow_matrix(to_sun, VK_FALSE, view->eye, setup.shadow_map.to_shadow[0], &error));
    return &setup.frame;
}

static BrumeImages drawn_images(const Host *host, const View *view, uint32_t slot) {
    BrumeImages images = host_images(host, view, slot);
    images.color = images.output = VK_NULL_HANDLE;
    return images;
}

typedef enum Way { WRITTEN, DRAWN } Way;

// All in one command buffer, with a slot for each view.
static void fog_views(Host *host, const View *views, uint32_t count, Way way) {
    BrumeError error;
    BrumeImages images[2];
    host_paint(host, views, count);
    VkCommandBuffer commands = host_begin(host);
    for (uint32_t i = 0; i < count; i++) {
        images[i] = (way == DRAWN ? drawn_images : host_images)(host, &views[i], i);
        // The layers cannot see that two views write different pixels.
        gpu_image_use(commands, &host->output, GPU_USE_STORAGE);
        assert_brume(brume_pass_update(host->pass, commands, frame_for(&views[i], i), &error));
        assert_brume(brume_pass_record(host->pass, commands, &images[i], &error));
    }
    if (way == DRAWN) {
        host_begin_drawing(host);
        for (uint32_t i = 0; i < count; i++)
            assert_brume(brume_pass_draw(host->pass, commands, &images[i], &error));
        vkCmdEndRendering(commands);
    }
    host_finish(host, way == DRAWN ? &host->color : &host->output, picture);
}

static bool is_on_outline(const View *view, int x, int y) {
    int poles = 0;
    for (int k = 0; k < 4; k++)
        poles += scene_hit(view, x, y, k, 4).what == HIT_POLE;
    return poles % 4 != 0;
}

// The mean error over the mean light, at random pixels: anywhere, or only on the poles' outlines.
static double error_in(const View *view, int samples, bool at_outlines) {
    const VkRect2D port = view->viewport;
    const BrumeFrame *frame = frame_for(view, 0);
    double off = 0, light = 0;
    for (uint32_t i = 0, taken = 0; taken < 60; i++) {
        int x = port.offset.x + (int)(fmod(i * 0.7548776662, 1) * port.extent.width);
        int y = port.offset.y + (int)(fmod(i * 0.5698402910, 1) * port.extent.height);
        if (at_outlines && !is_on_outline(view, x, y))
            continue;
        double truth[3];
        vec3_to_doubles(scene_truth(view, frame, x, y, samples), truth);
        for (int c = 0; c < 3; c++) {
            off += fabs(picture[y][x][c] - truth[c]);
            light += truth[c];
        }
        taken++;
    }
    return off / light;
}

static void assert_views_match(const View *views, size_t count, int samples, double bound) {
    for (size_t i = 0; i < count; i++) {
        double anywhere = error_in(&views[i], samples, false);
        double at_outlines = error_in(&views[i], samples, true);
        printf("%.3f%% off the march, %.3f%% on outlines\n", 100 * anywhere, 100 * at_outlines);
        assert_near(anywhere, 0, bound);
        assert_near(at_outlines, 0, bound);
    }
}

static bool is_in(const View *view, int x, int y) {
    return (uint32_t)(x - view->viewport.offset.x) < view->viewport.extent.width &&
           (uint32_t)(y - view->viewport.offset.y) < view->viewport.extent.height;
}

// Alpha is the host's, and the pixels outside the views are as they were.
static void assert_the_rest_stays(const View *views, size_t count, float outside) {
    for (int y = 0; y < HOST_HEIGHT; y++) {
        for (int x = 0; x < HOST_WIDTH; x++) {
            if (is_in(&views[0], x, y) || is_in(&views[count - 1], x, y))
                assert_near(picture[y][x][3], 0.6, 1e-3);
            else
                assert_near(picture[y][x][1], outside, 0);
        }
    }
}

static void each_view_of_a_split_screen_matches_the_march(void **state) {
    (void)state;
    use_plain_fog();
    fog_views(&single, split, 2, WRITTEN);
    assert_views_match(split, 2, 1, 5e-4);
    assert_the_rest_stays(split, 2, -1);
    use_lit_fog();
    fog_views(&single, split, 2, WRITTEN);
    assert_views_match(split, 2, 1, 0.02);
    assert_the_rest_stays(split, 2, -1);
}

static void the_manuals_barriers_pass_validation(void **state) {
    (void)state;
    Error error;
    use_plain_fog();
    host_paint(&single, split, 1);
    const BrumeImages images = host_images(&single, split, 0);
    assert_ok(gpu_commands_begin(&gpu, &fixture.commands, &error));
    VkCommandBuffer commands = fixture.commands.buffer;
    before_fog(commands, single.color.handle, single.depth.handle, single.output.handle);
    assert_int_equal(brume_pass_update(single.pass, commands, frame_for(split, 0), NULL), BRUME_OK);
    assert_int_equal(brume_pass_record(single.pass, commands, &images, NULL), BRUME_OK);
    after_fog(commands, single.output.handle);
    single.color.use = single.depth.use = single.output.use = GPU_USE_SAMPLED;
    host_finish(&single, &single.output, picture);
    assert_views_match(split, 1, 1, 5e-4);
}

// As under dynamic resolution. Every pixel counts, since the rim is where a neighbour would leak.
static void a_viewport_is_the_picture_of_an_image_of_its_own(void **state) {
    (void)state;
    BrumeError error;
    use_lit_fog();
    setup.frame.sample_index = 1; // the first cells then lie before the viewport
    fog_views(&single, split, 2, WRITTEN);
    memcpy(kept, picture, sizeof kept);

    View alone = split[1];
    const VkOffset2D at = alone.viewport.offset;
    alone.viewport.offset = (VkOffset2D){0};
    host_paint(&single, &alone, 1);
    BrumeImages images = host_images(&single, &alone, 0);
    images.size = alone.viewport.extent;
    images.viewport = (VkRect2D){0};
    VkCommandBuffer commands = host_begin(&single);
    assert_brume(brume_pass_update(single.pass, commands, frame_for(&alone, 0), &error));
    assert_brume(brume_pass_record(single.pass, commands, &images, &error));
    host_finish(&single, &single.output, picture);

    // Those that take their own samples take them elsewhere.
    int unlike = 0;
    for (int y = 0; y < (int)images.size.height; y++) {
        for (int x = 0; x < (int)images.size.width; x++) {
            double share = kept[at.y + y][at.x + x][1] / picture[y][x][1];
            assert_near(share, 1, 0.2);
            unlike += fabs(share - 1) > 1e-3;
        }
    }
    assert_in_range(unlike, 0, 300);
}

static void several_samples_keep_outlines_smooth(void **state) {
    (void)state;
    for (Way way = WRITTEN; way <= DRAWN; way++) {
        use_plain_fog();
        fog_views(&multi, split, 2, way);
        assert_views_match(split, 2, 4, 0.003);
        use_lit_fog();
        fog_views(&multi, split, 2, way);
        assert_views_match(split, 2, 4, 0.02);
        assert_the_rest_stays(split, 2, way == DRAWN ? 0 : -1);
    }
}

static void the_draw_blends_over_targets_that_cannot_be_stored_to(void **state) {
    (void)state;
    const VkFormat formats[] = {VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_B8G8R8A8_UNORM};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        Host host;
        host_create(&host, formats[i], 1, HOST_PLAIN);
        for (int is_tinted = 0; is_tinted < 2; is_tinted++) {
            use_plain_fog();
            setup.layers[0].extinction[0] = is_tinted ? 0.3 : 1;
            fog_views(&host, split, 2, DRAWN);
            assert_views_match(split, 2, 1, 0.006);
            assert_the_rest_stays(split, 2, 0);
        }
        host_destroy(&host);
    }
}

static double decoded(double code) {
    return code <= 0.04045 ? code / 12.92 : pow((code + 0.055) / 1.055, 2.4);
}

// The scene's colours are stored as they are, and so are its codes.
static double worst_light_of_codes(const View *view) {
    const VkRect2D port = view->viewport;
    double worst = 0;
    for (int y = port.offset.y; y < port.offset.y + (int)port.extent.height; y += 9) {
        for (int x = port.offset.x; x < port.offset.x + (int)port.extent.width; x += 37) {
            const Hit hit = scene_hit(view, x, y, 0, 1);
            const Reference fog = reference_pixel(frame_for(view, 0), hit.position, NULL);
            for (int c = 0; c < 3; c++)
                worst = fmax(worst, fabs(decoded(hit.color[c]) * fog.transmittance[c] +
                                         fog.inscatter[c] - decoded(picture[y][x][c])));
        }
    }
    return worst;
}

static void a_unorm_target_may_hold_srgb(void **state) {
    (void)state;
    Host host;
    BrumeError error;
    host_create(&host, VK_FORMAT_B8G8R8A8_UNORM, 1, HOST_HOLDS_SRGB);
    use_plain_fog();
    fog_views(&host, split, 1, WRITTEN);
    assert_near(worst_light_of_codes(split), 0, 0.002);
    fog_views(&host, split, 1, DRAWN);
    assert_near(worst_light_of_codes(split), 0, 0.08);

    BrumeImages images = host_images(&host, split, 0);
    images.output = VK_NULL_HANDLE;
    host_paint(&host, split, 1);
    VkCommandBuffer commands = host_begin(&host);
    assert_brume(brume_pass_update(host.pass, commands, frame_for(split, 0), &error));
    assert_brume(brume_pass_record(host.pass, commands, &images, &error));
    host_begin_drawing(&host);
    assert_brume(brume_pass_draw(host.pass, commands, &images, &error));
    vkCmdEndRendering(commands);
    host_finish(&host, &host.color, picture);
    assert_near(worst_light_of_codes(split), 0, 0.006);
    host_destroy(&host);
}

// Only the way on from the mirror has fog. Here that is the plane z = -3, seen from z = 0.
static void a_mirrored_view_starts_at_the_mirror(void **state) {
    (void)state;
    use_plain_fog();
    memcpy(setup.frame.mirror, (const double[]){0, 0, -2, -6}, sizeof setup.frame.mirror);
    fog_views(&single, split, 1, WRITTEN);
    for (int y = 10; y < 190; y += 9) {
        for (int x = 10; x < 600; x += 37) {
            const Hit hit = scene_hit(split, x, y, 0, 1);
            const Vec3 eye = vec3(0, 2, 0), way = vec3_from_floats(hit.position);
            const Vec3 end = vec3_step(eye, way, hit.what == HIT_SKY ? 1e9 : 1);
            const double share =
                end.z > -3 ? 1
                           : exp(-reference_optical_depth(setup.layers,
                                                          vec3_step(eye, way, -3 / way.z), end));
            assert_near(picture[y][x][0], hit.color[0] * share + 0.7 * (1 - share), 1e-3);
        }
    }
}

static double mean_difference(const View *view) {
    double sum = 0;
    for (int y = 0; y < HOST_HEIGHT; y++)
        for (int x = 0; x < HOST_WIDTH; x++)
            sum += is_in(view, x, y) ? fabsf(picture[y][x][0] - kept[y][x][0]) : 0;
    return sum / view->viewport.extent.width / view->viewport.extent.height;
}

static void a_host_that_only_draws_spreads_the_glow_itself(void **state) {
    (void)state;
    Host host;
    BrumeError error;
    host_create(&host, single.color.format, 1, HOST_SPREADS);
    use_plain_fog();
    for (int c = 0; c < 3; c++) {
        setup.layers[0].color[c] = 0;
        setup.layers[0].albedo[c] = 1;
    }
    setup.layers[0].anisotropy = 0.8;
    fog_views(&host, &split[1], 1, WRITTEN);
    memcpy(kept, picture, sizeof kept);
    setup.frame.glow = true;
    fog_views(&host, split, 2, WRITTEN);
    const double glow = mean_difference(&split[1]);
    assert_true(glow > 0.005);
    memcpy(kept, picture, sizeof kept);

    const BrumeImages whole = host_images(&host, &split[1], 0);
    const BrumeImages images = drawn_images(&host, &split[1], 0);
    host_paint(&host, &split[1], 1);
    VkCommandBuffer commands = host_begin(&host);
    assert_brume(brume_pass_update(host.pass, commands, frame_for(&split[1], 0), &error));
    assert_fails(brume_pass_record(host.pass, commands, &images, &error) == BRUME_OK,
                 "brume_pass_spread");
    assert_brume(brume_pass_spread(host.pass, commands, &whole, &error));
    assert_brume(brume_pass_record(host.pass, commands, &images, &error));
    host_begin_drawing(&host);
    assert_brume(brume_pass_draw(host.pass, commands, &images, &error));
    vkCmdEndRendering(commands);
    host_finish(&host, &host.color, picture);
    assert_near(mean_difference(&split[1]), 0, 0.02 * glow);
    host_destroy(&host);
}

// As in the layers of an array, the eyes have the same viewport.
static void each_eye_is_drawn_before_the_other_is_recorded(void **state) {
    (void)state;
    BrumeError error;
    const VkRect2D all = {.extent = {HOST_WIDTH, HOST_HEIGHT}};
    const View eyes[] = {{all, {-0.3, 2, 0}, 0, {0.15}}, {all, {0.3, 2, 0}, 0, {-0.15}}};
    Host right;
    host_create(&right, single.color.format, 1, HOST_PLAIN);
    Host *const layers[] = {&single, &right};
    BrumeImages images[2];
    use_plain_fog();
    for (uint32_t i = 0; i < 2; i++) {
        host_paint(layers[i], &eyes[i], 1);
        images[i] = drawn_images(layers[i], &eyes[i], i);
    }
    VkCommandBuffer commands = host_begin(&single);
    gpu_image_use(commands, &right.depth, GPU_USE_SAMPLED);
    for (uint32_t i = 0; i < 2; i++) {
        assert_brume(brume_pass_update(single.pass, commands, frame_for(&eyes[i], i), &error));
        assert_fails(brume_pass_draw(single.pass, commands, &images[i], &error) == BRUME_OK,
                     "record it first");
        assert_brume(brume_pass_record(single.pass, commands, &images[i], &error));
        host_begin_drawing(layers[i]);
        assert_brume(brume_pass_draw(single.pass, commands, &images[i], &error));
        vkCmdEndRendering(commands);
    }
    assert_fails(brume_pass_draw(single.pass, commands, &images[0], &error) == BRUME_OK,
                 "slot 0 has no fog to draw");
    host_finish(&single, &single.color, picture);
    assert_views_match(&eyes[0], 1, 1, 0.002);
    host_begin(&right);
    host_finish(&right, &right.color, picture);
    assert_views_match(&eyes[1], 1, 1, 0.002);
    host_destroy(&right);
}

// The first cascade's depth range is the 5 units ahead of the eye, so the sheet is clamped to its
// near side. The march has the second one alone.
static void fitted_cascades_leak_no_light(void **state) {
    (void)state;
    static FixtureShadows maps;
    memcpy(maps[1], setup.shadows[0], sizeof maps[1]);
    for (int y = 0; y < FIXTURE_SHADOW_SIDE; y++)
        for (int x = 0; x < FIXTURE_SHADOW_SIDE; x++)
            maps[0][y][x] = maps[1][y][x] < 1 ? 0 : 1;
    use_lit_fog();
    setup.frame.lamp_count = 0;
    setup.frame.quality = BRUME_QUALITY_EVERY_PIXEL;
    BrumeFrame frame = *frame_for(&split[0], 0);
    BrumeShadowMap map = {sizeof map, fixture.shadows.view, .cascade_count = 2, .fitted = VK_TRUE};
    for (int c = 0; c < 2; c++)
        memcpy(map.to_shadow[c], setup.shadow_map.to_shadow[0], sizeof map.to_shadow[c]);
    map.to_shadow[0][10] = 0.2f;
    map.to_shadow[0][14] = 1;
    frame.shadow_map = &map;

    Error error;
    const BrumeImages images = host_images(&single, &split[0], 0);
    assert_ok(fixture_upload(&fixture, NULL, NULL, maps, &error));
    host_paint(&single, split, 1);
    VkCommandBuffer commands = host_begin(&single);
    assert_int_equal(brume_pass_update(single.pass, commands, &frame, NULL), BRUME_OK);
    assert_int_equal(brume_pass_record(single.pass, commands, &images, NULL), BRUME_OK);
    host_finish(&single, &single.output, picture);
    assert_views_match(split, 1, 1, 0.03);
}

// Half of the map's texels hold a sheet, 35 units ahead.
static int create_hosts(void **state) {
    (void)state;
    Error error;
    for (int y = 0; y < FIXTURE_SHADOW_SIDE; y++)
        for (int x = 0; x < FIXTURE_SHADOW_SIDE; x++)
            setup.shadows[0][y][x] = (x + y / 2) % 2 ? 0.05f : 1;
    const GpuImageDesc desc = {"Host's shadow map",
                               VK_FORMAT_R32_SFLOAT,
                               {FIXTURE_SHADOW_SIDE, FIXTURE_SHADOW_SIDE},
                               VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    assert_ok(gpu_image_create(&gpu, &shadow_map, &desc, &error) &&
              gpu_upload_image(&gpu, &shadow_map, setup.shadows[0], sizeof setup.shadows[0],
                               GPU_USE_SAMPLED, &error));
    host_create(&single, VK_FORMAT_R16G16B16A16_SFLOAT, 1, HOST_PLAIN);
    host_create(&multi, VK_FORMAT_R16G16B16A16_SFLOAT, 4, HOST_PLAIN);
    return 0;
}

static int destroy_hosts(void **state) {
    (void)state;
    host_destroy(&single);
    host_destroy(&multi);
    gpu_image_destroy(&gpu, &shadow_map);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(each_view_of_a_split_screen_matches_the_march, create_hosts),
        cmocka_unit_test(the_manuals_barriers_pass_validation),
        cmocka_unit_test(a_viewport_is_the_picture_of_an_image_of_its_own),
        cmocka_unit_test(fitted_cascades_leak_no_light),
        cmocka_unit_test(several_samples_keep_outlines_smooth),
        cmocka_unit_test(the_draw_blends_over_targets_that_cannot_be_stored_to),
        cmocka_unit_test(a_unorm_target_may_hold_srgb),
        cmocka_unit_test(a_mirrored_view_starts_at_the_mirror),
        cmocka_unit_test(a_host_that_only_draws_spreads_the_glow_itself),
        cmocka_unit_test_teardown(each_eye_is_drawn_before_the_other_is_recorded, destroy_hosts),
    };
    return fog_run_tests(tests, COUNT_OF(tests));
}
