// Custom densities, against functions whose integrals are known.
#include "support/support.h"

#include <brume/fog.h>

#define RANGE 100.0

static float samples[BRUME_TABLE_SAMPLES];

static double sample_depth(size_t index, size_t count) {
    return ((double)index + 0.5) * RANGE / (double)count;
}

static BrumeTable *table_of(size_t count) {
    BrumeTable *table;
    BrumeError error;
    assert_ok(brume_table_create(samples, count, RANGE, &table, &error) == BRUME_OK);
    return table;
}

// Between two depths that are `run` apart across the plane.
static double depth_through(const BrumeTable *table, double from, double to, double run) {
    BrumeLayer layer = BRUME_LAYER_INIT;
    layer.model = BRUME_MODEL_CUSTOM;
    layer.table = table;
    double depth[3];
    brume_optical_depth(&layer, 1, (double[]){0, -from, 0}, (double[]){run, -to, 0}, depth);
    return depth[0];
}

static void a_smooth_density_is_right_at_any_slope(void **state) {
    (void)state;
    for (size_t i = 0; i < BRUME_TABLE_SAMPLES; i++)
        samples[i] = (float)(2 + sin(sample_depth(i, BRUME_TABLE_SAMPLES)));
    BrumeTable *table = table_of(BRUME_TABLE_SAMPLES);
    uint64_t seed = 1;
    for (int round = 0; round < 1000; round++) {
        double from = random_between(&seed, 0, 90);
        double drop = round % 10 ? pow(10, random_between(&seed, -10, 1)) : 0;
        double mean = 2 + sin(from + drop / 2) * (drop > 0 ? sin(drop / 2) / (drop / 2) : 1);
        assert_near(depth_through(table, from, from + drop, 1) / hypot(1, drop), mean, 1e-5);
    }
    brume_table_destroy(table);
}

static void a_sheet_a_thousandth_of_the_range_thick_is_right(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < 8; round++) {
        double top = random_between(&seed, 1, 98), thickness = RANGE / 1000 * (1 + 0.003 * round);
        for (size_t i = 0; i < BRUME_TABLE_SAMPLES; i++) {
            double x = sample_depth(i, BRUME_TABLE_SAMPLES);
            samples[i] = x > top && x < top + thickness ? 3 : 0;
        }
        BrumeTable *table = table_of(BRUME_TABLE_SAMPLES);
        assert_near(depth_through(table, -5, 1e9, 0) / (3 * thickness), 1, 0.005);
        assert_near(depth_through(table, top + thickness / 2, top + thickness / 2, 7), 21, 1e-9);
        assert_near(depth_through(table, top / 2, top / 2, 7), 0, 0);
        brume_table_destroy(table);
    }
}

static void few_samples_are_joined_by_lines_and_the_last_goes_on(void **state) {
    (void)state;
    samples[0] = 1;
    samples[1] = 3;
    BrumeTable *table = table_of(2);
    assert_near(depth_through(table, 50, 50, 1), 2, 1e-6);
    assert_near(depth_through(table, -10, 110, 0), 230, 1e-4);
    brume_table_destroy(table);
    samples[1] = 1e-10f;
    table = table_of(2);
    assert_near(depth_through(table, 101, 1e12, 0), 0, 0);
    brume_table_destroy(table);
}

static void a_bad_sample_is_refused_with_its_depth(void **state) {
    (void)state;
    const float values[] = {-1, NAN, INFINITY};
    const char *const words[] = {"negative at depth 75", "NaN at depth 75", "infinite at depth 75"};
    BrumeTable *table;
    BrumeError error;
    for (size_t i = 0; i < 3; i++) {
        assert_fails(brume_table_create((float[]){1, values[i]}, 2, RANGE, &table, &error) ==
                         BRUME_OK,
                     words[i]);
        assert_null(table);
    }
    assert_fails(brume_table_create(samples, 0, RANGE, &table, &error) == BRUME_OK, "empty");
    assert_fails(brume_table_create(samples, 1, 0, &table, &error) == BRUME_OK, "range");
    assert_fails(brume_table_create(samples, 1, 1, NULL, &error) == BRUME_OK, "NULL");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_smooth_density_is_right_at_any_slope),
        cmocka_unit_test(a_sheet_a_thousandth_of_the_range_thick_is_right),
        cmocka_unit_test(few_samples_are_joined_by_lines_and_the_last_goes_on),
        cmocka_unit_test(a_bad_sample_is_refused_with_its_depth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
