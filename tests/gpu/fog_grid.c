// The coarse grid, its slices and the lamps' tiles, on a whole picture.
#include "fog_support.h"

#include "commands/check/landscape.h"

#include "spirv/test_grid.h"

static Landscape landscape;
static float kept[LANDSCAPE_PIXELS][4];

static const Kind shafts = {{BRUME_MODEL_EXPONENTIAL}, WITH_SUN | WITH_SHADOWS};
static const Kind lamps = {{BRUME_MODEL_EXPONENTIAL}, WITH_LAMPS};

// The eye is well inside the first layer.
static void draw_picture(Kind kind, uint64_t seed) {
    Error error;
    setup_draw(&setup, kind, seed, sheet, landscape.fixture.shadows.view);
    setup.layers[0].plane[3] = -12;
    setup.layers[0].density = 0.04;
    assert_ok(landscape_draw(&landscape, &setup, &error));
}

static void fog_picture(void) {
    Error error;
    BrumeImages images = fixture_images(&landscape.fixture);
    assert_ok(landscape_fog(&landscape, &setup.frame, &images, 1, &error));
}

static void keep_with_quality(BrumeQuality quality) {
    setup.frame.quality = quality;
    fog_picture();
    memcpy(kept, landscape.pixels, sizeof kept);
    setup.frame.quality = BRUME_QUALITY_DEFAULT;
}

// Each pixel's difference from the kept one, as a share of that one and a tenth of the mean.
static double worst_difference(void) {
    double mean = 0, worst = 0;
    for (size_t i = 0; i < LANDSCAPE_PIXELS; i++)
        mean += kept[i][1] / LANDSCAPE_PIXELS;
    assert_true(mean > 1e-3);
    for (size_t i = 0; i < LANDSCAPE_PIXELS; i++) {
        require(isfinite(landscape.pixels[i][1]), "pixel %zu is not finite", i);
        worst = fmax(worst,
                     fabs(landscape.pixels[i][1] - (double)kept[i][1]) / (kept[i][1] + 0.1 * mean));
    }
    return worst;
}

static void a_better_quality_is_nearer_the_march(void **state) {
    (void)state;
    const double bounds[] = {
        [BRUME_QUALITY_LOW] = 0.04, [BRUME_QUALITY_MEDIUM] = 0.025, [BRUME_QUALITY_HIGH] = 0.01};
    double before = 1;
    draw_picture(shafts, 0);
    for (BrumeQuality quality = BRUME_QUALITY_LOW; quality <= BRUME_QUALITY_HIGH; quality++) {
        setup.frame.quality = quality;
        fog_picture();
        LandscapeError error = landscape_error(&landscape, &setup);
        assert_near(error.anywhere, 0, fmin(before, bounds[quality]));
        assert_near(error.at_outlines, 0, 1.5 * bounds[quality]);
        before = error.anywhere;
    }
}

static void an_orthographic_view_of_every_feature_matches_the_march(void **state) {
    (void)state;
    draw_picture((Kind){{BRUME_MODEL_LINEAR, BRUME_MODEL_CONSTANT},
                        WITH_SUN | WITH_SHADOWS | WITH_LAMPS | WITH_LIMITS | WITH_ORTHO},
                 1);
    fog_picture();
    LandscapeError error = landscape_error(&landscape, &setup);
    assert_near(error.anywhere, 0, 0.025);
    assert_near(error.at_outlines, 0, 0.0375);
}

static void a_ray_with_no_shadow_stays_exact(void **state) {
    (void)state;
    Error error;
    draw_picture(shafts, 0);
    for (size_t i = 0; i < sizeof setup.shadows / sizeof(float); i++)
        memcpy((char *)setup.shadows + i * sizeof(float), &(float){1}, sizeof(float));
    assert_ok(fixture_upload(&landscape.fixture, NULL, NULL, setup.shadows, &error));
    fog_picture();
    LandscapeError off = landscape_error(&landscape, &setup);
    assert_near(fmax(off.anywhere, off.at_outlines), 0, 2e-5);
}

static void no_frame_depends_on_another_and_areas_join(void **state) {
    (void)state;
    draw_picture(shafts, 0);
    keep_with_quality(BRUME_QUALITY_DEFAULT);
    draw_picture(shafts, 1);
    fog_picture();
    draw_picture(shafts, 0);
    BrumeImages parts[3];
    const VkRect2D areas[] = {{{0, 0}, {LANDSCAPE_WIDTH, 301}},
                              {{0, 301}, {500, LANDSCAPE_HEIGHT - 301}},
                              {{500, 301}, {LANDSCAPE_WIDTH - 500, LANDSCAPE_HEIGHT - 301}}};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        parts[i] = fixture_images(&landscape.fixture);
        parts[i].area = areas[i];
    }
    Error error;
    assert_ok(landscape_fog(&landscape, &setup.frame, parts, COUNT_OF(parts), &error));
    assert_near(worst_difference(), 0, 0);
}

static void averaged_frames_converge(void **state) {
    (void)state;
    static float mean[LANDSCAPE_PIXELS];
    draw_picture(shafts, 0);
    setup.frame.shaft_samples = BRUME_MAX_SAMPLES;
    keep_with_quality(BRUME_QUALITY_EVERY_PIXEL);
    setup.frame.shaft_samples = 0;
    double errors[20] = {0};
    for (uint32_t frame = 0; frame < COUNT_OF(errors); frame++) {
        setup.frame.sample_index = frame;
        fog_picture();
        for (size_t i = 0; i < LANDSCAPE_PIXELS; i++) {
            mean[i] += (landscape.pixels[i][1] - mean[i]) / (float)(frame + 1);
            errors[frame] += fabsf(mean[i] - kept[i][1]);
        }
    }
    assert_near(errors[15], 0, 0.8 * errors[0]); // what is left is the grid's own blur
    // By then a frame is that of every pixel, whose mean has no bias.
    keep_with_quality(BRUME_QUALITY_EVERY_PIXEL);
    fog_picture();
    assert_near(worst_difference(), 0, 0);
}

// Every pixel counts here, since a mean would not see a blurred core.
static void cores_and_cone_edges_stay_sharp(void **state) {
    (void)state;
    draw_picture(lamps, 0);
    setup.lamps[0] = (BrumeLamp){sizeof(BrumeLamp), {1.01, 1, -12}, {30, 30, 30}};
    setup.lamps[1] = (BrumeLamp){sizeof(BrumeLamp), {-6, 5, -20},       {200, 200, 200},
                                 {0.3, -1, 0},      .inner_cone = 0.49, .outer_cone = 0.5};
    setup.lamps[2] = (BrumeLamp){sizeof(BrumeLamp), {4.02, 2.02, -30}, {20, 20, 20}, .range = 0.08};
    setup.frame.lamp_samples = 8;
    keep_with_quality(BRUME_QUALITY_EVERY_PIXEL);
    fog_picture();
    assert_near(worst_difference(), 0, 0.12);
    assert_true(worst_difference() > 0);
}

static BrumeLamp street[1000];

// More than a tile can list stand in one place.
static void light_street(size_t crowd) {
    uint64_t seed = 2;
    for (size_t i = 0; i < COUNT_OF(street); i++) {
        street[i] = (BrumeLamp){sizeof(BrumeLamp), .intensity = {9, 9, 9}, .range = 3};
        street[i].position[0] = i < crowd ? 20 : random_between(&seed, -60, 60);
        street[i].position[1] = random_between(&seed, -3, 1);
        street[i].position[2] = i < crowd ? -50 : random_between(&seed, -80, 40);
    }
    setup.frame.lamps = street;
    setup.frame.lamp_count = COUNT_OF(street);
}

typedef struct Point {
    float position[4], pixel[4], inscatter[4], lamplight[4];
} Point;

static Point points[100];

// At random pixels that show a surface, this share of the way to it.
static void run_points(double least_share) {
    uint64_t seed = 3;
    for (size_t k = 0; k < COUNT_OF(points);) {
        size_t i = (size_t)random_between(&seed, 0, LANDSCAPE_PIXELS - 1),
               row = i / LANDSCAPE_WIDTH;
        double share = random_between(&seed, least_share, 1);
        points[k] = (Point){
            .position[3] = 1,
            .pixel = {(float)(i % LANDSCAPE_WIDTH) + 0.5f, (float)row + 0.5f, least_share == 1}};
        vec3_to_floats(vec3_scale(vec3_from_floats(landscape.positions[i]), share),
                       points[k].position);
        k += landscape.positions[i][3] > 0;
    }
    run_shader_with(&landscape.fixture, GPU_SHADER(test_grid_spirv), points, sizeof points,
                    COUNT_OF(points));
}

static double lamplight_at(const Point *point) {
    Vec3 at = vec3_from_floats(point->position);
    double light = 0;
    for (size_t i = 0; i < setup.frame.lamp_count; i++) {
        const BrumeLamp *lamp = &setup.frame.lamps[i];
        double kept_light[3], falloff = reference_lamp_falloff(lamp, at);
        brume_transmittance(setup.layers, 1, (double[]){at.x, at.y, at.z}, lamp->position,
                            kept_light);
        light += lamp->intensity[0] * falloff * kept_light[0];
    }
    return light;
}

// The small fixture has no tiles. One of its pixels looks at the crowd.
static void assert_glow_is_that_of_all_lamps(void) {
    size_t chosen[FIXTURE_PIXELS];
    for (size_t k = 0; k < FIXTURE_PIXELS; k++) {
        chosen[k] = k ? (255 + 2 * k) * LANDSCAPE_WIDTH + 29 * k : 280 * LANDSCAPE_WIDTH + 701;
        memcpy(setup.positions[k], landscape.positions[chosen[k]], sizeof setup.positions[k]);
    }
    FixturePixels wanted;
    run_setup(&fixture.inscatter, wanted);
    assert_true(wanted[0][0] > 0.1);
    for (size_t k = 0; k < FIXTURE_PIXELS; k++)
        assert_near(landscape.pixels[chosen[k]][0], wanted[k][0], 1e-4 * wanted[k][0]);
}

static void tiles_list_every_lamp_that_reaches_and_few_more(void **state) {
    (void)state;
    draw_picture(lamps, 0);
    light_street(260);
    setup.frame.quality = BRUME_QUALITY_EVERY_PIXEL;
    fog_picture();
    assert_glow_is_that_of_all_lamps();
    const size_t count = COUNT_OF(points);
    double listed[2] = {0}, light = 0;
    for (int is_opaque = 0; is_opaque < 2; is_opaque++) {
        run_points(is_opaque ? 1 : 0.2);
        for (size_t k = 0; k < COUNT_OF(points); k++) {
            double wanted = lamplight_at(&points[k]);
            assert_near(points[k].lamplight[0], wanted, 1e-3 * wanted + 1e-4);
            listed[is_opaque] += fmin(points[k].lamplight[3], 100);
            light += wanted;
        }
    }
    assert_true(light > 10 && listed[1] < listed[0] && listed[0] < 15 * (double)count);
}

static void lamps_with_no_range_are_culled_within_the_bound(void **state) {
    (void)state;
    draw_picture(lamps, 0);
    light_street(0);
    setup.frame.lamp_count = 50;
    setup.frame.negligible_irradiance = 1;
    for (size_t i = 0; i < COUNT_OF(street); i++)
        street[i].range = 0;
    fog_picture();
    run_points(1);
    for (size_t k = 0; k < COUNT_OF(points); k++) {
        assert_near(points[k].lamplight[0], lamplight_at(&points[k]), 1);
        assert_true(points[k].lamplight[3] < 40);
    }
}

static void blended_surfaces_match_the_march(void **state) {
    (void)state;
    const Kind kinds[] = {shafts, lamps};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        draw_picture(kinds[i], 0);
        fog_picture();
        run_points(0.3);
        Point own_samples[COUNT_OF(points)];
        memcpy(own_samples, points, sizeof points);

        Error error;
        BrumeImages images = fixture_images(&landscape.fixture);
        images.blended_area.extent = images.size;
        images.blended_near = 1;
        images.blended_far = 90;
        assert_ok(landscape_fog(&landscape, &setup.frame, &images, 1, &error));
        run_points(0.3);
        double off = 0, light = 0;
        size_t from_slices = 0;
        for (size_t k = 0; k < COUNT_OF(points); k++) {
            Reference wanted =
                reference_pixel(&setup.frame, points[k].position, &setup.shadows[0][0][0]);
            off += fabs(points[k].inscatter[1] - wanted.inscatter[1]);
            light += wanted.inscatter[1];
            from_slices += points[k].inscatter[1] != own_samples[k].inscatter[1];
        }
        assert_near(off / light, 0, 0.03);
        assert_true(from_slices > COUNT_OF(points) / 3);
    }
}

static VkDeviceSize allocated;

static VKAPI_ATTR VkResult VKAPI_CALL count_memory(VkDevice device,
                                                   const VkMemoryAllocateInfo *info,
                                                   const VkAllocationCallbacks *allocator,
                                                   VkDeviceMemory *memory) {
    allocated += info->allocationSize;
    return vkAllocateMemory(device, info, allocator, memory);
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_function(VkDevice device, const char *name) {
    return strcmp(name, "vkAllocateMemory") == 0 ? (PFN_vkVoidFunction)count_memory
                                                 : vkGetDeviceProcAddr(device, name);
}

static void memory_is_as_the_header_states(void **state) {
    (void)state;
    const VkExtent2D sizes[] = {{0, 0}, {1920, 1080}, {3840, 2160}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        BrumePassDesc desc = fog_pass_desc(&gpu, VK_FORMAT_R16G16B16A16_SFLOAT, 4);
        desc.get_device_proc_addr = get_function;
        desc.largest_size = sizes[i];
        BrumePass *pass;
        allocated = 0;
        assert_int_equal(brume_pass_create(&desc, &pass, NULL), BRUME_OK);
        brume_pass_destroy(pass);
        double pixels = (double)sizes[i].width * sizes[i].height;
        double stated = 0.9e6 + 4 * 2.6e6 + (i ? 20e6 + 2.3 * pixels : 0);
        assert_near((double)allocated, stated, 0.1 * stated);
        require(i != 1 || allocated <= 37000000, "%.2f MB", 1e-6 * (double)allocated);
    }
}

static int create_picture(void **state) {
    (void)state;
    Error error;
    BrumePassDesc desc = fog_pass_desc(&gpu, VK_FORMAT_R32G32B32A32_SFLOAT, 1);
    return !landscape_create(&landscape, &gpu, desc, &error);
}

static int destroy_picture(void **state) {
    (void)state;
    landscape_destroy(&landscape);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_better_quality_is_nearer_the_march, create_picture),
        cmocka_unit_test(an_orthographic_view_of_every_feature_matches_the_march),
        cmocka_unit_test(a_ray_with_no_shadow_stays_exact),
        cmocka_unit_test(no_frame_depends_on_another_and_areas_join),
        cmocka_unit_test(averaged_frames_converge),
        cmocka_unit_test(cores_and_cone_edges_stay_sharp),
        cmocka_unit_test(tiles_list_every_lamp_that_reaches_and_few_more),
        cmocka_unit_test(lamps_with_no_range_are_culled_within_the_bound),
        cmocka_unit_test(blended_surfaces_match_the_march),
        cmocka_unit_test_teardown(memory_is_as_the_header_states, destroy_picture),
    };
    return fog_run_tests(tests, COUNT_OF(tests));
}
