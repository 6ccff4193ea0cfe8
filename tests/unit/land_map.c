// Finding the land in scenes whose ground is a formula.
#include "scene/land_map.h"
#include "support/support.h"

typedef double Ground(double x, double z);

static const Vec3 UP = {0, 1, 0};

static Primitive primitives[8];
static Instance instances[2000];
static Scene scene = {.primitives = primitives, .instances = instances};
static LandMap map;

static int clear(void **state) {
    (void)state;
    for (size_t i = 0; i < scene.primitive_count; i++) {
        free(primitives[i].positions);
        free(primitives[i].indices);
    }
    scene.primitive_count = scene.instance_count = 0;
    land_map_destroy(&map);
    return 0;
}

// A square of `cells` each way about the origin, which is not yet placed.
static uint32_t mesh(Ground *ground, double half, uint32_t cells) {
    const uint32_t side = cells + 1;
    Primitive made = {.vertex_count = side * side, .index_count = 6 * cells * cells};
    made.positions = calloc(made.vertex_count, 3 * sizeof(float));
    made.indices = calloc(made.index_count, sizeof(uint32_t));
    require(made.positions && made.indices, "out of memory");
    for (uint32_t row = 0, at = 0, *index = made.indices; row < side; row++)
        for (uint32_t column = 0; column < side; column++, at++) {
            const double x = half * (2.0 * column / cells - 1), z = half * (2.0 * row / cells - 1);
            vec3_to_floats(vec3(x, ground(x, z), z), made.positions + (size_t)3 * at);
            const uint32_t quad[] = {at, at + side, at + 1, at + 1, at + side, at + side + 1};
            for (size_t k = 0; row < cells && column < cells && k < 6; k++)
                *index++ = quad[k];
        }
    primitives[scene.primitive_count] = made;
    return (uint32_t)scene.primitive_count++;
}

static Instance *place(uint32_t primitive, Vec3 at, double scale) {
    instances[scene.instance_count] =
        (Instance){primitive, {{scale, 0, 0}, {0, scale, 0}, {0, 0, scale}, at}};
    return &instances[scene.instance_count++];
}

static void add(Ground *ground, double half, uint32_t cells) {
    place(mesh(ground, half, cells), vec3(0, 0, 0), 1);
}

static void find(Vec3 up, double smoothing) {
    Error error;
    land_map_destroy(&map);
    scene_compute_bounds(&scene);
    assert_ok(land_map_find(&scene, up, smoothing, &map, &error));
    assert_in_range(map.width, 2, 1024);
    assert_in_range(map.height, 2, 1024);
    const Vec3 across = vec3_cross(vec3_unit(map.u_step), vec3_unit(map.v_step));
    assert_near(fabs(vec3_dot(across, up)), 1, 1e-9);
}

// How far the map is above a point.
static double above(Vec3 point, Vec3 up) {
    const Vec3 p = vec3_sub(point, map.origin), du = map.u_step, dv = map.v_step;
    const double u = clamp(vec3_dot(p, du) / vec3_dot(du, du), 0, map.width - 1);
    const double v = clamp(vec3_dot(p, dv) / vec3_dot(dv, dv), 0, map.height - 1);
    const double i = fmin(floor(u), map.width - 2), j = fmin(floor(v), map.height - 2);
    const float *z = map.heights + (size_t)j * map.width + (size_t)i, *next = z + map.width;
    return (z[0] + (z[1] - z[0]) * (u - i)) * (1 - (v - j)) +
           (next[0] + (next[1] - next[0]) * (u - i)) * (v - j) - vec3_dot(p, up);
}

// The greatest error over a square of the first instance, edges included.
static double worst_along(Vec3 up, Ground *ground, double half) {
    double worst = 0;
    for (int row = -50; row <= 50; row++)
        for (int column = -50; column <= 50; column++) {
            const double x = half * column / 50, z = half * row / 50;
            const Vec3 p = transform_point(&instances[0].to_world, vec3(x, ground(x, z), z));
            const double off = fabs(above(p, up));
            require(isfinite(off), "no height at %g, %g", x, z);
            worst = fmax(worst, off);
        }
    return worst;
}

static double worst(Ground *ground, double half) {
    return worst_along(UP, ground, half);
}

static double level(double x, double z) {
    return 0 * x * z;
}

static double slope(double x, double z) {
    return 0.3 * x - 0.1 * z;
}

static double cliff(double x, double z) {
    return 3 * x + z;
}

static double hills(double x, double z) {
    return 8 * sin(0.05 * x + 1) * cos(0.04 * z + 2) + 1.5 * sin(0.17 * x) * cos(0.13 * z);
}

static double ridge(double x, double z) {
    return -0.6 * fabs(x + 0.3 * z);
}

static double island(double x, double z) {
    return 30 * exp(-(x * x + z * z) / 2000) - 2;
}

static double island_in_sea(double x, double z) {
    return fmax(island(x, z), 0);
}

static double crown(double x, double z) {
    return 12 - 0.2 * (x * x + z * z);
}

// As a scan has them: one mesh with the ground.
static double houses_on_slope(double x, double z) {
    return slope(x, z) + (fmod(x + 100, 40) < 10 && fmod(z + 100, 40) < 8 ? 9 : 0);
}

static double vale(double x, double z) {
    return -20 * exp(-x * x / 1500) + 0 * z;
}

static double on_plinth(double x, double z) {
    return fmax(fabs(x), fabs(z)) > 95 ? -20 : 0;
}

static void with_no_smoothing_it_is_the_top_surface_at_any_size_and_place(void **state) {
    const double scales[] = {0.005, 1, 500};
    for (size_t i = 0; i < 3; i++) {
        clear(state);
        place(mesh(hills, 100, 200), vec3(4e6, -3e5, 7e6), scales[i]);
        place(mesh(level, 100, 1), vec3(4e6, -3e5 - 20 * scales[i], 7e6), scales[i]);
        find(UP, 0);
        assert_near(worst(hills, 100) / scales[i], 0, 0.02);
    }
}

static void an_even_slope_stays_exact_to_its_edges_for_any_up(void **state) {
    Ground *const grounds[] = {slope, cliff};
    const Vec3 ups[] = {UP, vec3_unit(vec3(-0.2, 1, -0.4))};
    for (size_t i = 0; i < 4; i++) {
        clear(state);
        add(grounds[i / 2], 100, 1);
        find(ups[i % 2], 30);
        assert_near(worst_along(ups[i % 2], grounds[i / 2], 100), 0, 1e-3);
    }
}

static void hills_and_ridges_keep_their_shape(void **state) {
    add(hills, 100, 100);
    find(UP, 20);
    assert_near(worst(hills, 100), 0, 0.2);
    clear(state);
    add(ridge, 100, 100);
    find(UP, 20);
    assert_near(worst(ridge, 100), 0, 1); // an opening alone would cut 7.8 from the crest
}

static void a_closed_canopy_does_not_lift_it(void **state) {
    (void)state;
    add(hills, 100, 100);
    const uint32_t tree = mesh(crown, 4, 4);
    for (int row = -60; row <= 60; row += 5)
        for (int column = -60; column <= 60; column += 5)
            place(tree, vec3(column, hills(column, row), row), 1);
    find(UP, 0);
    require(above(vec3(2, hills(2, 3), 3), UP) > 8, "the canopy is not closed");
    find(UP, land_default_smoothing(&scene, UP));
    assert_near(worst(hills, 100), 0, 0.3);
}

static void houses_a_bridge_and_a_plinth_are_not_land(void **state) {
    add(houses_on_slope, 100, 200);
    find(UP, 25);
    assert_near(worst(slope, 100), 0, 0.5);

    clear(state);
    add(vale, 100, 100);
    Instance *deck = place(mesh(level, 1, 1), vec3(0, -1, 0), 1);
    deck->to_world.x = vec3(68, 0, 30);
    deck->to_world.z = vec3(-1.5, 0, 3);
    find(UP, 25);
    assert_near(above(vec3(0, vale(0, 0), 0), UP), 0, 0.5);

    clear(state);
    add(on_plinth, 100, 100);
    find(UP, 25);
    assert_near(worst(level, 94), 0, 0.01);
}

static void tiles_narrower_than_the_smoothing_are_land_together(void **state) {
    (void)state;
    add(level, 1000, 1);
    const uint32_t tile = mesh(level, 5, 1);
    for (int row = -100; row <= 100; row += 10)
        for (int column = -100; column <= 100; column += 10)
            place(tile, vec3(column, 7, row), 1);
    find(UP, 30);
    assert_near(above(vec3(0, 7, 0), UP), 0, 0.01);
}

static void a_huge_sea_leaves_the_samples_to_its_island(void **state) {
    (void)state;
    place(mesh(island, 100, 100), vec3(12345, 0, -777), 1);
    add(level, 5e4, 1);
    place(mesh(level, 5e4, 1), vec3(0, -50, 0), 1);
    find(UP, 0);
    assert_near(worst(island_in_sea, 300), 0, 0.1);
    find(UP, land_default_smoothing(&scene, UP));
    assert_near(worst(island_in_sea, 300), 0, 0.3);
}

static void it_runs_on_between_islands_with_no_cliff(void **state) {
    (void)state;
    const uint32_t flat = mesh(level, 20, 1);
    place(flat, vec3(-80, 100, -80), 1);
    place(flat, vec3(80, 120, 80), 1);
    place(flat, vec3(-80, 130, 80), 1);
    find(UP, 0);
    assert_near(worst(level, 19.5), 0, 1e-3);
    for (size_t i = 0; i + map.width < (size_t)map.width * map.height; i++)
        assert_near(map.heights[i + map.width], map.heights[i], 2 * vec3_length(map.v_step));
}

static void the_sky_lines_and_points_are_not_land(void **state) {
    (void)state;
    add(slope, 100, 1);
    place(mesh(level, 500, 1), vec3(0, 300, 0), 1)->is_sky = true;
    place(mesh(level, 100, 1), vec3(0, 90, 0), 1);
    primitives[2].topology = TOPOLOGY_LINES;
    find(UP, 0);
    assert_near(worst(slope, 100), 0, 1e-3);
    primitives[0].topology = TOPOLOGY_POINTS;
    find(UP, land_default_smoothing(&scene, UP));
    assert_near(worst(level, 100), 0, 0);
}

int main(void) {
#define TEST(name) cmocka_unit_test_teardown(name, clear)
    const struct CMUnitTest tests[] = {
        TEST(with_no_smoothing_it_is_the_top_surface_at_any_size_and_place),
        TEST(an_even_slope_stays_exact_to_its_edges_for_any_up),
        TEST(hills_and_ridges_keep_their_shape),
        TEST(a_closed_canopy_does_not_lift_it),
        TEST(houses_a_bridge_and_a_plinth_are_not_land),
        TEST(tiles_narrower_than_the_smoothing_are_land_together),
        TEST(a_huge_sea_leaves_the_samples_to_its_island),
        TEST(it_runs_on_between_islands_with_no_cliff),
        TEST(the_sky_lines_and_points_are_not_land),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
