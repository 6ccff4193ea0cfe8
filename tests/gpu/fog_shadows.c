// A host's own maps for lamps and the sky, each of one endless wall, worked out texel by texel.
#include "fog_support.h"

#include "gpu/transfer.h"

enum { SIDE = 128 };
#define DENSITY 0.1

static GpuImage upload(const float *depths, VkExtent2D size, uint32_t layers) {
    Error error;
    GpuImage image;
    const GpuImageDesc desc = {"Test maps", VK_FORMAT_R32_SFLOAT, size,
                               VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
                               .layers = layers};
    assert_ok(gpu_image_create(&gpu, &image, &desc, &error) &&
              gpu_upload_image(&gpu, &image, depths,
                               sizeof(float) * size.width * size.height * layers, GPU_USE_SAMPLED,
                               &error));
    return image;
}

// Constant fog about an eye at the origin, and rays of length 8 all round.
static void begin(void) {
    draw_setup((Kind){{BRUME_MODEL_CONSTANT}}, 1);
    setup.layers[0] = (BrumeLayer)BRUME_LAYER_INIT;
    setup.layers[0].model = BRUME_MODEL_CONSTANT;
    setup.layers[0].plane[3] = -100;
    setup.layers[0].density = DENSITY;
    setup.frame = (BrumeFrame){sizeof setup.frame, .layers = setup.layers, .layer_count = 1,
                               .shaft_samples = 256, .lamp_samples = 64};
    for (int i = 0; i < FIXTURE_PIXELS; i++) {
        double z = (2.0 * i + 1) / FIXTURE_PIXELS - 1, run = sqrt(1 - z * z);
        vec3_to_floats(vec3_scale(vec3(run * cos(2.4 * i), run * sin(2.4 * i), z), 8),
                       setup.positions[i]);
        setup.positions[i][3] = 1;
    }
}

static void end_rays_at_wall(Vec3 normal, double distance) {
    for (int i = 0; i < FIXTURE_PIXELS; i++) {
        Vec3 end = vec3_from_floats(setup.positions[i]);
        vec3_to_floats(vec3_scale(end, distance / fmax(vec3_dot(normal, end), distance)),
                       setup.positions[i]);
    }
}

static double texel_middle(int index) {
    return (2.0 * index + 1) / SIDE - 1;
}

// From the table of cube faces in Vulkan's specification.
static Vec3 cube_direction(int face, double s, double t) {
    const Vec3 faces[] = {{1, -t, -s}, {-1, -t, s}, {s, 1, t},
                          {s, -1, -t}, {s, -t, 1},  {-s, -t, -1}};
    return faces[face];
}

static void a_hosts_cube_keeps_a_lamps_glow_before_a_wall(void **state) {
    (void)state;
    static float strip[SIDE][6][SIDE];
    const Vec3 lamp = {0.5, -0.3, 0.4}, normals[] = {{0.48, 0.6, 0.64}, {-0.64, -0.48, -0.6}};
    const double near = 0.1, wall = 1.5;
    for (int reversed = 0; reversed < 2; reversed++) {
        Vec3 normal = normals[reversed];
        for (int i = 0; i < 6 * SIDE * SIDE; i++) {
            int column = i % SIDE, face = i / SIDE % 6, row = i / SIDE / 6;
            Vec3 ray = cube_direction(face, texel_middle(column), texel_middle(row));
            double inverse = fmax(vec3_dot(normal, ray), 0) / (wall - vec3_dot(normal, lamp));
            strip[row][face][column] = (float)(reversed ? near * inverse : 1 - near * inverse);
        }
        GpuImage image = upload(strip[0][0], (VkExtent2D){6 * SIDE, SIDE}, 1);
        begin();
        setup.layers[0].albedo[0] = setup.layers[0].albedo[1] = 1;
        memset(setup.layers[0].color, 0, sizeof setup.layers[0].color);
        const BrumeLamp lamps[] = {{sizeof(BrumeLamp), {lamp.x, lamp.y, lamp.z}, {0, 10, 0}},
                                   {sizeof(BrumeLamp), {lamp.x, lamp.y, lamp.z}, {10, 0, 0}}};
        setup.frame.lamps = lamps;
        setup.frame.lamp_count = 2;
        const BrumeLampMap map = {
            sizeof map,         .lamp = 1,
            .strength = 0.75f,  .depth = {reversed ? 0 : 1, (float)(reversed ? near : -near)},
            .step = {1 / 6.0f}, .size = {1 / 6.0f, 1}};
        const BrumeLampShadows shadows = {sizeof shadows, 0, image.view, &map, 1};
        FixturePixels got, whole, before_wall;
        setup.frame.lamp_shadows = &shadows;
        run_setup(&fixture.inscatter, got);
        setup.frame.lamp_shadows = NULL;
        run_setup(&fixture.inscatter, whole);
        end_rays_at_wall(normal, wall);
        run_setup(&fixture.inscatter, before_wall);
        assert_true(largest_difference(whole, before_wall) > 0.005);
        for (int i = 0; i < FIXTURE_PIXELS; i++) {
            assert_near(got[i][0], 0.25 * whole[i][0] + 0.75 * before_wall[i][0],
                        0.015 * whole[i][0]);
            assert_near(got[i][1], whole[i][1], 1e-4 * whole[i][1]);
        }
        gpu_image_destroy(&gpu, &image);
    }
}

static void a_roof_keeps_the_sky_off_the_fog_where_z_is_up(void **state) {
    (void)state;
    static float maps[BRUME_SKY_DIRECTIONS][SIDE][SIDE];
    const double roof = 2;
    BrumeSkyShadows sky = {sizeof sky, .strength = 1,      .up = {0, 0, 3},
                           .turn = 1,  .cascade_count = 1, .balls = {{0.5f, 0, 0.2f, 12}}};
    for (uint32_t layer = 0; layer < BRUME_SKY_DIRECTIONS; layer++) {
        float m[16];
        assert_int_equal(brume_sky_projection(&sky, layer, m, NULL), BRUME_OK);
        assert_true(m[10] < 0); // the sky is at depth 0
        // The point of the roof at each texel's middle, by Cramer's rule.
        for (int i = 0; i < SIDE * SIDE; i++) {
            double u = texel_middle(i % SIDE) - m[8] * roof - m[12];
            double v = texel_middle(i / SIDE) - m[9] * roof - m[13];
            double scale = 1 / ((double)m[0] * m[5] - (double)m[4] * m[1]);
            double x = (u * m[5] - v * m[4]) * scale, y = (v * m[0] - u * m[1]) * scale;
            maps[layer][i / SIDE][i % SIDE] = (float)(m[2] * x + m[6] * y + m[10] * roof + m[14]);
        }
    }
    GpuImage image = upload(maps[0][0], (VkExtent2D){SIDE, SIDE}, BRUME_SKY_DIRECTIONS);
    sky.view = image.view;
    begin();
    setup.layers[0].color[0] = 1;
    setup.frame.sky_shadows = &sky;
    FixturePixels got;
    run_setup(&fixture.inscatter, got);
    for (int i = 0; i < FIXTURE_PIXELS; i++) {
        double to_roof = 8 * roof / fmax(setup.positions[i][2], roof);
        assert_near(got[i][0], exp(-DENSITY * to_roof) - exp(-DENSITY * 8), 0.02);
    }
    gpu_image_destroy(&gpu, &image);
}

static void refused(const char *naming) {
    Error error;
    assert_false(fixture_run(&fixture, &setup.frame, NULL, 0, &error));
    require(strstr(error.message, naming), "\"%s\" does not name %s", error.message, naming);
}

static void bad_maps_are_refused_by_name(void **state) {
    (void)state;
    begin();
    setup.frame.lamps = &(BrumeLamp){sizeof(BrumeLamp)};
    setup.frame.lamp_count = 1;
    const BrumeLampMap good = {sizeof good, .depth = {1, -1}, .size = {1, 1}};
    BrumeLampMap maps[] = {good, good};
    BrumeLampShadows lamps = {sizeof lamps, .maps = maps, .map_count = 2};
    setup.frame.lamp_shadows = &lamps;
    refused("lamp_shadows.view");
    lamps.view = fixture.shadows.view;
    refused("maps[1].lamp is 0, which has a map already");
    maps[1].lamp = 1;
    refused("maps[1].lamp is 1");
    float *const numbers[] = {&maps[0].strength, &maps[0].to_cube[8], &maps[0].depth[1],
                              &maps[0].size[1]};
    const char *const names[] = {"strength", "to_cube", "depth", "size"};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        *numbers[i] = NAN;
        refused(names[i]);
        maps[0] = good;
    }
    lamps.maps = NULL;
    refused("lamp_shadows.maps");
    lamps.map_count = BRUME_MAX_LAMP_MAPS + 1;
    refused("map_count");

    BrumeSkyShadows sky = {sizeof sky, .strength = 2};
    setup.frame.lamp_shadows = NULL;
    setup.frame.sky_shadows = &sky;
    refused("sky_shadows.strength");
    sky.strength = 1;
    refused("cascade_count");
    sky.cascade_count = 1;
    refused("balls[0]");
    sky.balls[0][3] = 1;
    sky.cores[0][0] = sky.cores[0][3] = 0.6f;
    refused("cores[0] must lie within");
    sky.cores[0][0] = 0.4f;
    sky.fades[0] = 2;
    refused("fades[0]");
    sky.fades[0] = 1;
    refused("sky_shadows.view");
    assert_int_equal(brume_sky_projection(&sky, BRUME_SKY_DIRECTIONS, (float[16]){0}, NULL),
                     BRUME_ERROR_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_hosts_cube_keeps_a_lamps_glow_before_a_wall),
        cmocka_unit_test(a_roof_keeps_the_sky_off_the_fog_where_z_is_up),
        cmocka_unit_test(bad_maps_are_refused_by_name),
    };
    return fog_run_tests(tests, COUNT_OF(tests));
}
