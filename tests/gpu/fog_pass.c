// The pass's inputs and outputs.
#include "fog_support.h"

#include "gpu/transfer.h"

static const Kind plain = {{BRUME_MODEL_EXPONENTIAL}};

static void with_no_fog_the_output_is_the_input(void **state) {
    (void)state;
    draw_setup(plain, 0);
    setup.layers[0].density = 0;
    setup.colors[3][0] = -2;
    FixturePixels output;
    run_setup(&fixture.output, output);
    assert_memory_equal(output, setup.colors, sizeof output);
}

static void the_parts_recombine_and_alpha_passes(void **state) {
    (void)state;
    draw_setup(plain, 1);
    FixturePixels output, kept, added;
    run_setup(&fixture.output, output);
    run_setup(&fixture.transmittance, kept);
    run_setup(&fixture.inscatter, added);
    for (size_t i = 0; i < FIXTURE_PIXELS; i++) {
        for (int c = 0; c < 3; c++)
            assert_near(output[i][c], setup.colors[i][c] * kept[i][c] + added[i][c], 2e-7);
        assert_near(output[i][3], setup.colors[i][3], 0);
    }
}

static void the_picture_is_the_same_far_from_the_origin(void **state) {
    (void)state;
    draw_setup(plain, 1);
    FixturePixels near, far;
    run_setup(&fixture.output, near);
    setup.frame.eye[0] = setup.frame.eye[1] = 4e6;
    setup.layers[0].plane[3] -= 4e6 * setup.layers[0].plane[1];
    run_setup(&fixture.output, far);
    assert_near(largest_difference(near, far), 0, 1e-6);
}

// Two records in one frame, each fogging its own area of the image that it reads.
static void areas_are_fogged_in_place(void **state) {
    (void)state;
    draw_setup(plain, 1);
    FixturePixels whole, output;
    run_setup(&fixture.output, whole);
    BrumeImages images[2] = {fixture_images(&fixture)};
    images[0].color = fixture.output.view;
    images[0].color_layout = VK_IMAGE_LAYOUT_GENERAL;
    images[1] = images[0];
    images[0].area = (VkRect2D){{1, 1}, {2, 2}};
    images[1].area = (VkRect2D){{5, 3}, {3, 1}};
    Error error;
    assert_ok(gpu_upload_image(&gpu, &fixture.output, setup.colors, sizeof setup.colors,
                               GPU_USE_STORAGE, &error) &&
              fixture_run(&fixture, &setup.frame, images, 2, &error) &&
              fixture_read(&fixture, &fixture.output, output, &error));
    for (size_t i = 0; i < FIXTURE_PIXELS; i++) {
        size_t x = i % FIXTURE_WIDTH, y = i / FIXTURE_WIDTH;
        bool is_fogged = (x >= 1 && x < 3 && y >= 1 && y < 3) || (x >= 5 && y == 3);
        assert_memory_equal(output[i], is_fogged ? whole[i] : setup.colors[i], sizeof output[i]);
    }
}

// A float with five bits of exponent and no sign.
static double small_float(uint64_t bits, int mantissa) {
    int exponent = (int)(bits >> mantissa & 31);
    double fraction = ldexp((double)(bits & ((1u << mantissa) - 1)), -mantissa);
    return exponent ? ldexp(1 + fraction, exponent - 15) : ldexp(fraction, -14);
}

static void each_output_format_holds_the_picture(void **state) {
    (void)state;
    const struct {
        VkFormat format;
        size_t size;
        int bits, mantissa; // of red; no mantissa means UNORM
    } formats[] = {{VK_FORMAT_R16G16B16A16_SFLOAT, 8, 16, 10},
                   {VK_FORMAT_R8G8B8A8_UNORM, 4, 8},
                   {VK_FORMAT_B10G11R11_UFLOAT_PACK32, 4, 11, 6},
                   {VK_FORMAT_R16G16B16A16_UNORM, 8, 16},
                   {VK_FORMAT_A2B10G10R10_UNORM_PACK32, 4, 10}};
    draw_setup(plain, 1);
    FixturePixels wanted;
    run_setup(&fixture.output, wanted);
    for (size_t f = 0; f < COUNT_OF(formats); f++) {
        Fixture other;
        Error error;
        BrumePassDesc desc = fog_pass_desc(&gpu, formats[f].format, 1);
        assert_ok(fixture_create(&other, &gpu, &desc, &error));
        BrumeImages images = fixture_images(&other);
        unsigned char bytes[FIXTURE_PIXELS * 8];
        assert_ok(fixture_upload(&other, setup.colors, setup.positions, NULL, &error) &&
                  fixture_run(&other, &setup.frame, &images, 1, &error) &&
                  gpu_download_image(&gpu, &other.output, bytes, FIXTURE_PIXELS * formats[f].size,
                                     &error));
        fixture_destroy(&other);
        for (size_t i = 0; i < FIXTURE_PIXELS; i++) {
            uint32_t texel, most = (1u << formats[f].bits) - 1;
            memcpy(&texel, bytes + i * formats[f].size, sizeof texel);
            int mantissa = formats[f].mantissa;
            assert_near(mantissa ? small_float(texel & most, mantissa)
                                 : (double)(texel & most) / most,
                        wanted[i][0], ldexp(1, mantissa ? -mantissa : -formats[f].bits));
        }
    }
}

static void light_beyond_half_floats_is_not_stored_as_infinity(void **state) {
    (void)state;
    Fixture half;
    Error error;
    BrumePassDesc desc = fog_pass_desc(&gpu, VK_FORMAT_R16G16B16A16_SFLOAT, 1);
    assert_ok(fixture_create(&half, &gpu, &desc, &error));
    draw_setup((Kind){{BRUME_MODEL_UNIFORM}}, 0);
    setup.layers[0].color[0] = 1e9;
    BrumeImages images = fixture_images(&half);
    assert_ok(fixture_upload(&half, setup.colors, setup.positions, NULL, &error) &&
              fixture_run(&half, &setup.frame, &images, 1, &error));
    FixturePixels output, inscatter;
    read_halves(&half.output, output);
    read_halves(&half.inscatter, inscatter);
    fixture_destroy(&half);
    assert_near(output[0][0], 65504, 0);
    assert_near(inscatter[0][0], 65504, 0);
}

typedef struct Convention {
    bool is_ortho, is_reversed, is_infinite, y_up_matrix, flip_y, is_left_handed;
} Convention;

// Depth is (scale z + offset) / w, for z along the view from 0.5 to 200.
static void project(Convention convention, float projection[16]) {
    const double near = 0.5, far = 200, along = convention.is_left_handed ? 1 : -1;
    double scale = convention.is_ortho      ? 1 / (far - near)
                   : convention.is_infinite ? 1
                                            : far / (far - near);
    double offset = -near * scale;
    if (convention.is_reversed) {
        scale = (convention.is_ortho ? 0 : 1) - scale;
        offset = (convention.is_ortho ? 1 : 0) - offset;
    }
    float zoom = convention.is_ortho ? 0.1f : 1.5f;
    memset(projection, 0, 16 * sizeof *projection);
    projection[0] = zoom / 2;
    projection[5] = convention.y_up_matrix ? zoom : -zoom;
    projection[10] = (float)(along * scale);
    projection[14] = (float)offset;
    projection[convention.is_ortho ? 15 : 11] = convention.is_ortho ? 1 : (float)along;
}

// Fills the set-up's positions, and the depths that `images`' matrices give them.
static void draw_view(Convention convention, BrumeImages *images, float depths[FIXTURE_PIXELS]) {
    const double along = convention.is_left_handed ? 1 : -1;
    Vec3 forward = vec3_unit(vec3(0.5, -0.2, -1));
    Vec3 right = vec3_unit(vec3_cross(forward, vec3(0, 1, 0))), up = vec3_cross(right, forward);
    const Vec3 eye = vec3(setup.frame.eye[0] = 77, 0, 0);
    const Vec3 rows[] = {right, up, vec3_scale(forward, along)};
    for (int row = 0; row < 3; row++) {
        const double values[] = {rows[row].x, rows[row].y, rows[row].z, -vec3_dot(rows[row], eye)};
        for (int column = 0; column < 4; column++)
            images->view[4 * column + row] = (float)values[column];
    }
    images->view[15] = 1;
    const float *p = images->projection;
    project(convention, images->projection);
    vec3_to_doubles(vec3_scale(forward, convention.is_ortho), setup.frame.ortho_direction);
    for (size_t i = 0; i < FIXTURE_PIXELS; i++) {
        size_t column = i % FIXTURE_WIDTH, row = i / FIXTURE_WIDTH;
        bool is_sky = i % 3 == 0;
        double z = 1 + (double)i, w = convention.is_ortho ? 1 : z;
        double x = (2 * (double)column + 1) / FIXTURE_WIDTH - 1,
               y = (2 * (double)row + 1) / FIXTURE_HEIGHT - 1;
        Vec3 across =
            vec3_step(vec3_scale(right, x * w / p[0]), up, (convention.flip_y ? -y : y) * w / p[5]);
        vec3_to_floats(vec3_step(across, forward, is_sky && convention.is_ortho ? 0 : z),
                       setup.positions[i]);
        setup.positions[i][3] = !is_sky;
        depths[i] = is_sky ? !convention.is_reversed : (float)((p[10] * along * z + p[14]) / w);
    }
}

static void every_depth_convention_gives_what_positions_give(void **state) {
    (void)state;
    Error error;
    GpuImage depth;
    const GpuImageDesc desc = {"Test depth",
                               VK_FORMAT_R32_SFLOAT,
                               {FIXTURE_WIDTH, FIXTURE_HEIGHT},
                               VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    assert_ok(gpu_image_create(&gpu, &depth, &desc, &error));
    for (unsigned bits = 0; bits < 64; bits++) {
        Convention convention = {bits & 1, bits & 2, bits & 4, bits & 8, bits & 16, bits & 32};
        draw_setup(plain, 1);
        BrumeImages images = fixture_images(&fixture);
        images.position = VK_NULL_HANDLE;
        images.depth = depth.view;
        images.flip_y = convention.flip_y;
        float depths[FIXTURE_PIXELS];
        draw_view(convention, &images, depths);
        FixturePixels wanted, got;
        run_setup(&fixture.output, wanted);
        assert_ok(gpu_upload_image(&gpu, &depth, depths, sizeof depths, GPU_USE_SAMPLED, &error) &&
                  fixture_run(&fixture, &setup.frame, &images, 1, &error) &&
                  fixture_read(&fixture, &fixture.output, got, &error));
        assert_true(largest_difference(wanted, setup.colors) > 0.1);
        require(largest_difference(got, wanted) < 1e-5, "convention %u is off by %g", bits,
                largest_difference(got, wanted));
    }
    gpu_image_destroy(&gpu, &depth);
}

// Each table is freed before the next is made, which most allocators put at the same address.
static void a_new_table_at_an_old_address_is_uploaded(void **state) {
    (void)state;
    draw_setup((Kind){{BRUME_MODEL_CUSTOM}}, 0);
    setup.layers[0].plane[3] = -5;
    memcpy(setup.positions[0], (float[]){10, 0, 0, 1}, sizeof setup.positions[0]);
    for (uint32_t round = 1; round <= 4; round++) {
        BrumeTable *table;
        float density = 0.01f * (float)round;
        assert_int_equal(brume_table_create(&density, 1, 100, &table, NULL), BRUME_OK);
        setup.layers[0].table = table;
        for (setup.frame.slot = 0; setup.frame.slot < 2; setup.frame.slot++) {
            Error error;
            FixturePixels kept;
            BrumeImages images = fixture_images(&fixture);
            images.slot = setup.frame.slot;
            assert_ok(fixture_upload(&fixture, setup.colors, setup.positions, NULL, &error) &&
                      fixture_run(&fixture, &setup.frame, &images, 1, &error) &&
                      fixture_read(&fixture, &fixture.transmittance, kept, &error));
            assert_near(kept[0][0], exp(-0.1 * round), 1e-6);
        }
        brume_table_destroy(table);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_no_fog_the_output_is_the_input),
        cmocka_unit_test(the_parts_recombine_and_alpha_passes),
        cmocka_unit_test(the_picture_is_the_same_far_from_the_origin),
        cmocka_unit_test(areas_are_fogged_in_place),
        cmocka_unit_test(each_output_format_holds_the_picture),
        cmocka_unit_test(light_beyond_half_floats_is_not_stored_as_infinity),
        cmocka_unit_test(every_depth_convention_gives_what_positions_give),
        cmocka_unit_test(a_new_table_at_an_old_address_is_uploaded),
    };
    return fog_run_tests(tests, COUNT_OF(tests));
}
