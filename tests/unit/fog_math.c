// The mathematics in double, against numerical integration and its own laws.
#include "support/support.h"

#include "commands/check/reference.h"

#include <stddef.h>

#define ROUNDS 600

static const double origin[3] = {0};

static double depth_along(const BrumeLayer *layer, Vec3 from, Vec3 to) {
    double depth[3];
    brume_optical_depth(layer, 1, (double[]){from.x, from.y, from.z}, (double[]){to.x, to.y, to.z},
                        depth);
    return depth[0];
}

static BrumeLayer layer_of(BrumeModel model, double density, double sharpness) {
    BrumeLayer layer = BRUME_LAYER_INIT;
    layer.model = model;
    layer.density = density;
    layer.sharpness = sharpness;
    return layer;
}

static Vec3 random_point(uint64_t *seed, double size) {
    double x = random_between(seed, -size, size), y = random_between(seed, -size, size);
    return vec3(x, y, random_between(seed, -size, size));
}

// Every model but custom in turn, on a plane of any tilt and length.
static BrumeLayer random_layer(uint64_t *seed, int round) {
    double density = pow(10, random_between(seed, -4, 1));
    BrumeLayer layer = layer_of((BrumeModel)(1 + round % 6), density,
                                density * pow(10, random_between(seed, -4, 3)));
    layer.falloff = pow(10, random_between(seed, 0, 2));
    vec3_to_doubles(random_point(seed, 3), layer.plane);
    layer.plane[3] = random_between(seed, -20, 20);
    return layer;
}

static void densities_are_the_stated_formulas(void **state) {
    (void)state;
    const double D = 0.3, S = 0.07, x = 2.5;
    const double inside[] = {
        0, D, S * x, D * (1 - pow(1 + S * x / (2 * D), -2)), D * (1 - exp(-S * x / D)), D, D};
    const double outside[] = {0, 0, 0, 0, 0, D, D * exp(-x / 10)};
    for (BrumeModel model = 0; model < BRUME_MODEL_CUSTOM; model++) {
        BrumeLayer layer = layer_of(model, D, S);
        assert_near(brume_density(&layer, x), inside[model], 1e-15);
        assert_near(brume_density(&layer, -x), outside[model], 1e-15);
    }
    assert_string_equal(brume_model_name(BRUME_MODEL_RATIONAL), "rational");
    assert_null(brume_model_name((BrumeModel)1000));
}

static void optical_depth_is_the_integral_of_density(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < ROUNDS; round++) {
        BrumeLayer layer = random_layer(&seed, round);
        Vec3 from = random_point(&seed, 50), to = random_point(&seed, 50);
        if (round % 5 < 2) { // level, or nearly so
            layer.plane[0] = layer.plane[2] = 0;
            to.y = from.y + (round % 5) * pow(10, random_between(&seed, -12, -1));
        }
        double wanted = reference_optical_depth(&layer, from, to);
        assert_near(depth_along(&layer, from, to), wanted, 1e-9 * wanted + 1e-25);
    }
}

static void ends_swap_parts_add_and_the_scene_moves(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < ROUNDS; round++) {
        BrumeLayer layer = random_layer(&seed, round);
        Vec3 from = random_point(&seed, 50), to = random_point(&seed, 50);
        double whole = depth_along(&layer, from, to);
        assert_near(depth_along(&layer, to, from), whole, 1e-13 * whole);
        Vec3 middle = vec3_step(from, vec3_sub(to, from), random_between(&seed, 0, 1));
        assert_near(depth_along(&layer, from, middle) + depth_along(&layer, middle, to), whole,
                    1e-11 * whole);
        Vec3 shift = random_point(&seed, 4e6);
        layer.plane[3] -= vec3_dot(vec3(layer.plane[0], layer.plane[1], layer.plane[2]), shift);
        assert_near(depth_along(&layer, vec3_add(from, shift), vec3_add(to, shift)), whole,
                    1e-6 * whole);
    }
}

static void nothing_jumps_as_an_end_crosses_the_plane(void **state) {
    (void)state;
    for (BrumeModel model = 1; model < BRUME_MODEL_CUSTOM; model++) {
        BrumeLayer layer = layer_of(model, 0.1, 0.05);
        for (int side = -1; side <= 1; side += 2) {
            Vec3 far = vec3(30, 4 * side, 0);
            double on = depth_along(&layer, vec3(0, 0, 0), far);
            assert_near(depth_along(&layer, vec3(0, 1e-9, 0), far), on, 1e-8);
            assert_near(depth_along(&layer, vec3(0, -1e-9, 0), far), on, 1e-8);
        }
    }
}

static void zero_and_huge_parameters_give_their_limits(void **state) {
    (void)state;
    const Vec3 from = {0, 3, 0}, to = {12, -6, 0}; // 10 of its 15 are in the fog
    for (BrumeModel model = BRUME_MODEL_RATIONAL; model <= BRUME_MODEL_EXPONENTIAL; model++) {
        const double cases[][3] = {{0, 1, 0},      {1, 0, 0},     {0, 0, 0},     {2, 1e14, 20},
                                   {2, 1e308, 20}, {1e14, 2, 60}, {1e308, 2, 60}};
        for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
            BrumeLayer layer = layer_of(model, cases[i][0], cases[i][1]);
            assert_near(depth_along(&layer, from, to), cases[i][2], 1e-9);
        }
    }
    BrumeLayer height = layer_of(BRUME_MODEL_HEIGHT, 2, 0);
    height.falloff = 0;
    assert_near(depth_along(&height, from, to), 20, 1e-12);
    assert_near(depth_along(&height, to, to), 0, 0);
}

static void start_opacity_and_extinction_apply_to_each_layer(void **state) {
    (void)state;
    BrumeLayer layers[] = {layer_of(BRUME_MODEL_UNIFORM, 0.1, 0),
                           layer_of(BRUME_MODEL_UNIFORM, 0.2, 0)};
    layers[0].start = 4;
    layers[0].extinction[1] = 0.5;
    layers[1].max_opacity = 0.6;
    double kept[3], capped = 1 - 0.6 * (1 - exp(-2 / 0.6));
    brume_transmittance(layers, 2, origin, (double[]){10, 0, 0}, kept);
    assert_near(kept[0], exp(-0.6) * capped, 1e-15);
    assert_near(kept[1], exp(-0.3) * capped, 1e-15);
    brume_transmittance(layers, 1, origin, (double[]){3, 0, 0}, kept);
    assert_near(kept[0], 1, 0);
}

static void things_vanish_where_the_clearest_channel_does(void **state) {
    (void)state;
    BrumeLayer layer = layer_of(BRUME_MODEL_CONSTANT, 0.1, 0);
    layer.extinction[2] = 0.5;
    const double eye[3] = {0, 3, 0}, down[3] = {8, -6, 0}, up[3] = {0, 1, 0};
    assert_near(brume_vanishing_distance(&layer, 1, eye, down, 0.05), 5 - log(0.05) / 0.05, 1e-9);
    assert_true(brume_vanishing_distance(&layer, 1, eye, up, 0.05) == HUGE_VAL);
    layer.max_opacity = 0.9;
    assert_true(brume_vanishing_distance(&layer, 1, eye, down, 0.05) == HUGE_VAL);
}

static void a_struct_of_other_headers_is_refused(void **state) {
    (void)state;
    for (uint32_t size = sizeof(BrumeLayer) - 8; size <= sizeof(BrumeLayer) + 8; size += 16) {
        BrumeLayer layer = BRUME_LAYER_INIT;
        BrumeError error;
        layer.struct_size = size;
        assert_fails(brume_layer_check(&layer, &error) == BRUME_OK, "build with the headers");
    }
}

static void a_bad_field_is_named(void **state) {
    (void)state;
#define FIELD(name, value) \
    { #name, offsetof(BrumeLayer, name), value }
    const struct {
        const char *name;
        size_t offset;
        double value;
    } cases[] = {FIELD(density, -1),       FIELD(sharpness, NAN),
                 FIELD(falloff, HUGE_VAL), FIELD(color, -1),
                 FIELD(extinction, NAN),   FIELD(albedo, -1),
                 FIELD(anisotropy, 1),     FIELD(dimming, -1),
                 FIELD(start, -1),         FIELD(max_opacity, 2),
                 FIELD(plane, NAN),        {"plane", offsetof(BrumeLayer, plane[1]), 0}};
    BrumeError error;
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        BrumeLayer layer = BRUME_LAYER_INIT;
        memcpy((char *)&layer + cases[i].offset, &cases[i].value, sizeof(double));
        assert_fails(brume_layer_check(&layer, &error) == BRUME_OK, cases[i].name);
    }
    BrumeLayer layer = layer_of(BRUME_MODEL_CUSTOM, 1, 1);
    assert_fails(brume_layer_check(&layer, &error) == BRUME_OK, "table");
    layer.model = (BrumeModel)99;
    assert_fails(brume_layer_check(&layer, &error) == BRUME_OK, "model");
    layer.struct_size = 0;
    assert_fails(brume_layer_check(&layer, &error) == BRUME_OK, "struct_size");
    assert_int_equal(brume_layer_check(NULL, NULL), BRUME_ERROR_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(densities_are_the_stated_formulas),
        cmocka_unit_test(optical_depth_is_the_integral_of_density),
        cmocka_unit_test(ends_swap_parts_add_and_the_scene_moves),
        cmocka_unit_test(nothing_jumps_as_an_end_crosses_the_plane),
        cmocka_unit_test(zero_and_huge_parameters_give_their_limits),
        cmocka_unit_test(start_opacity_and_extinction_apply_to_each_layer),
        cmocka_unit_test(things_vanish_where_the_clearest_channel_does),
        cmocka_unit_test(a_struct_of_other_headers_is_refused),
        cmocka_unit_test(a_bad_field_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
