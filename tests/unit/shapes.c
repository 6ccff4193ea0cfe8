// Volumes and wisps on the CPU, against integrals that are known and sums of the density.
#include "support/support.h"

#include "base/memory.h"
#include "base/vector.h"

#include <brume/scattering.h>

static BrumeVolume volume_of(BrumeShape shape, BrumeModel model, double x, double y, double z) {
    BrumeVolume volume = BRUME_VOLUME_INIT;
    volume.shape = shape;
    volume.model = model;
    volume.density = 0.5;
    volume.sharpness = 0.25;
    memcpy(volume.size, (double[]){x, y, z}, sizeof volume.size);
    return volume;
}

static BrumeFrame frame_of(const BrumeLayer *layer, const BrumeVolume *volumes, size_t count) {
    return (BrumeFrame){sizeof(BrumeFrame), .layers = layer, .layer_count = layer != NULL,
                        .volumes = volumes, .volume_count = count};
}

static double depth_between(const BrumeFrame *frame, Vec3 from, Vec3 to) {
    double depth[3];
    brume_frame_optical_depth(frame, (double[]){from.x, from.y, from.z},
                              (double[]){to.x, to.y, to.z}, depth);
    return depth[0];
}

static double along_x(BrumeVolume volume, double y, double z) {
    const BrumeFrame frame = frame_of(NULL, &volume, 1);
    return depth_between(&frame, vec3(-100, y, z), vec3(100, y, z));
}

static void known_chords_have_their_known_depths(void **state) {
    (void)state;
    // The depth rises to 2, stays there for 6, and falls again.
    assert_near(along_x(volume_of(BRUME_SHAPE_BOX, BRUME_MODEL_LINEAR, 10, 4, 8), 0, 0), 0.25 * 16,
                1e-5);
    assert_near(along_x(volume_of(BRUME_SHAPE_BOX, BRUME_MODEL_EXPONENTIAL, 6, 8, 8), 0, 0),
                2 * 0.5 * (3 - 2 * (1 - exp(-1.5))), 1e-5);
    assert_near(along_x(volume_of(BRUME_SHAPE_ELLIPSOID, BRUME_MODEL_CONSTANT, 20, 10, 4), 3, 0),
                0.5 * 16, 1e-5);
    // A cone of depth 2 over a chord of 20.
    assert_near(along_x(volume_of(BRUME_SHAPE_ELLIPSOID, BRUME_MODEL_LINEAR, 20, 10, 4), 0, 0),
                0.25 * 20, 1e-5);
    // Off the centre of a unit ball, 1 - sqrt(m^2 + s^2) integrates to h - m^2 asinh(h / m).
    assert_near(along_x(volume_of(BRUME_SHAPE_CYLINDER, BRUME_MODEL_LINEAR, 2, 9, 2), 1, 0.6),
                0.25 * (0.8 - 0.36 * asinh(0.8 / 0.6)), 1e-6);
    assert_true(along_x(volume_of(BRUME_SHAPE_CYLINDER, BRUME_MODEL_CONSTANT, 2, 9, 2), 4.6, 0) ==
                0);
}

static void a_turned_volume_turns_its_axes(void **state) {
    (void)state;
    // A third of a turn about the diagonal takes x to y, y to z, and z to x.
    BrumeVolume volume = volume_of(BRUME_SHAPE_BOX, BRUME_MODEL_CONSTANT, 2, 4, 8);
    memcpy(volume.rotation, (double[]){3, 3, 3, 3}, sizeof volume.rotation);
    assert_near(along_x(volume, 0, 0), 0.5 * 8, 1e-9);
    assert_near(brume_volume_depth(&volume, (double[]){0, 0.75, 0}), 0.25, 1e-12);
    assert_near(brume_volume_depth(&volume, (double[]){0, 0, 1.5}), 0.5, 1e-12);
}

static void carving_multiplies_the_layers_and_the_other_volumes(void **state) {
    (void)state;
    BrumeLayer layer = BRUME_LAYER_INIT;
    layer.model = BRUME_MODEL_UNIFORM;
    BrumeVolume volumes[] = {volume_of(BRUME_SHAPE_BOX, BRUME_MODEL_LINEAR, 400, 1, 400),
                             volume_of(BRUME_SHAPE_BOX, BRUME_MODEL_LINEAR, 400, 2, 400),
                             volume_of(BRUME_SHAPE_BOX, BRUME_MODEL_CONSTANT, 6, 6, 6)};
    volumes[0].carve = volumes[1].carve = 1;
    const BrumeFrame frame = frame_of(&layer, volumes, 3);
    const Vec3 from = {-50, 0, 0}, to = {50, 0, 0};
    // At depths of 0.5 and 1, they take a quarter and a half.
    assert_near(depth_between(&frame, from, to), (0.02 * 100 + 3) * 0.75 * 0.5, 1e-9);
    volumes[1].density = 0;
    assert_near(depth_between(&frame, from, to), (0.02 * 100 + 3) * 0.75, 1e-9);
    volumes[0].sharpness = 9;
    assert_near(depth_between(&frame, from, to), 0, 1e-9);
}

static Vec3 point_within(uint64_t *seed, double size) {
    double x = random_between(seed, -size, size), y = random_between(seed, -size, size);
    return vec3(x, y, random_between(seed, -size, size));
}

static double noise_at(const BrumeWisps *wisps, Vec3 p, double time) {
    return brume_wisp_noise(wisps, (double[]){p.x, p.y, p.z}, time);
}

static void the_noise_is_even_smooth_and_never_repeats(void **state) {
    (void)state;
    enum { COUNT = 20000 };
    const BrumeWisps wisps = {1, 10, {3, 0, -1}}, other = {1, 10, .seed = 1};
    // Near, far, a whole period of an octave away, and the same place with another seed.
    const Vec3 offsets[] = {{0.3, 0, 0}, {0, 0, 40}, {10240, 0, 0}, {0}};
    double sum = 0, squares = 0, products[COUNT_OF(offsets)] = {0};
    uint64_t seed = 1;
    for (int i = 0; i < COUNT; i++) {
        Vec3 p = point_within(&seed, i % 2 ? 4e6 : 2000);
        double n = noise_at(&wisps, p, 0);
        assert_true(fabs(n) <= 1);
        assert_near(noise_at(&wisps, vec3_step(p, vec3(3, 0, -1), 86400), 86400), n, 1e-6);
        sum += n;
        squares += n * n;
        for (size_t k = 0; k < COUNT_OF(offsets); k++)
            products[k] += n * noise_at(k == 3 ? &other : &wisps, vec3_add(p, offsets[k]), 0);
    }
    assert_near(sum / COUNT, 0, 0.01);
    assert_near(sqrt(squares / COUNT), 0.32, 0.03);
    assert_true(products[0] / squares > 0.95);
    for (size_t k = 1; k < COUNT_OF(offsets); k++)
        assert_near(products[k] / squares, 0, 0.04);
}

static void wisps_are_the_sum_of_their_density(void **state) {
    (void)state;
    enum { STEPS = 8000 };
    const BrumeModel models[] = {BRUME_MODEL_CONSTANT, BRUME_MODEL_RATIONAL, BRUME_MODEL_HEIGHT};
    uint64_t seed = 2;
    for (size_t round = 0; round < 12; round++) {
        BrumeLayer layer = BRUME_LAYER_INIT;
        layer.model = models[round % 3];
        layer.wisps = (BrumeWisps){6, 12, {1, 0, 0}, round};
        BrumeVolume volume = volume_of(round % 3, BRUME_MODEL_EXPONENTIAL, 9, 5, 7);
        volume.wisps = (BrumeWisps){2, 5, {0, 1, 0}, round};
        BrumeLayer like = BRUME_LAYER_INIT;
        like.density = volume.density;
        like.sharpness = volume.sharpness;
        BrumeFrame frame = frame_of(&layer, &volume, 1);
        frame.time = 7;
        // Within a height of the plane, where the shift is whole.
        Vec3 from = point_within(&seed, 6), to = point_within(&seed, 6);
        double sum = 0;
        for (int i = 0; i < STEPS; i++) {
            Vec3 p = vec3_step(from, vec3_sub(to, from), (i + 0.5) / STEPS);
            double depth = brume_volume_depth(&volume, (double[]){p.x, p.y, p.z});
            sum += brume_density(&layer, 6 * noise_at(&layer.wisps, p, 7) - p.y) +
                   brume_density(&like, depth + 2 * noise_at(&volume.wisps, p, 7));
        }
        assert_near(depth_between(&frame, from, to), sum * vec3_length(vec3_sub(to, from)) / STEPS,
                    1e-4);
    }
}

// On the plane, constant fog fills half of any long level ray.
static void wisps_have_no_end_to_their_range(void **state) {
    (void)state;
    BrumeLayer layer = BRUME_LAYER_INIT;
    layer.model = BRUME_MODEL_CONSTANT;
    layer.wisps.height = 1;
    const BrumeFrame frame = frame_of(&layer, NULL, 0);
    for (int power = 4; power <= 14; power += 5) {
        double length = pow(10, power);
        assert_near(depth_between(&frame, vec3(0, 0, 0), vec3(length, 0, 0)) / (0.02 * length), 0.5,
                    0.04);
    }
}

// Level through a wide slab, under a sun overhead: all of the ray has the same light.
static void a_volume_dims_its_own_sunlight(void **state) {
    (void)state;
    BrumeVolume volume = volume_of(BRUME_SHAPE_BOX, BRUME_MODEL_CONSTANT, 4, 6, 100);
    volume.albedo[0] = 0.8;
    BrumeFrame frame = frame_of(NULL, &volume, 1);
    frame.sun_direction[1] = frame.sun_irradiance[0] = 2;
    BrumeSolver *solver;
    BrumeError error;
    assert_ok(brume_solver_create(&solver, &error) == BRUME_OK);
    assert_ok(brume_solve(solver, &frame, &error) == BRUME_OK);
    double kept[3], light[3];
    brume_ray_light(solver, (double[]){-30, 1, 0}, (double[]){1, 0, 0}, 1e15, kept, light);
    assert_near(kept[0], exp(-2), 1e-9);
    assert_near(light[0], (1 - exp(-2)) * (0.7 + 0.8 * 2 * exp(-1) / (4 * PI)), 1e-3);
    brume_solver_destroy(solver);
}

static void assert_refused(BrumeVolume volume, const char *words) {
    const BrumeVolume volumes[] = {BRUME_VOLUME_INIT, volume};
    const BrumeFrame frame = frame_of(NULL, volumes, 2);
    BrumeError error;
    assert_fails(brume_frame_check(&frame, &error) == BRUME_OK, words);
}

static void a_bad_field_is_named(void **state) {
    (void)state;
    const BrumeVolume good = BRUME_VOLUME_INIT;
    assert_refused(volume_of(0, BRUME_MODEL_LINEAR, 1, 0, 1), "volumes[1].size");
    assert_refused(volume_of(3, BRUME_MODEL_LINEAR, 1, 1, 1), "volumes[1].shape");
    assert_refused(volume_of(0, BRUME_MODEL_HEIGHT, 1, 1, 1), "volumes[1].model");
    BrumeVolume bad = good;
    bad.rotation[3] = 0;
    assert_refused(bad, "volumes[1].rotation");
    bad = good;
    bad.center[2] = NAN;
    assert_refused(bad, "volumes[1].center");
    bad = good;
    bad.wisps.size = -1;
    assert_refused(bad, "volumes[1].wisps.size");

    BrumeError error;
    BrumeFrame frame = frame_of(NULL, &good, BRUME_MAX_VOLUMES + 1);
    assert_fails(brume_frame_check(&frame, &error) == BRUME_OK, "volume_count is 257");
    frame.volume_count = 1;
    assert_ok(brume_frame_check(&frame, &error) == BRUME_OK);
    frame.time = INFINITY;
    assert_fails(brume_frame_check(&frame, &error) == BRUME_OK, "time");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_chords_have_their_known_depths),
        cmocka_unit_test(a_turned_volume_turns_its_axes),
        cmocka_unit_test(carving_multiplies_the_layers_and_the_other_volumes),
        cmocka_unit_test(the_noise_is_even_smooth_and_never_repeats),
        cmocka_unit_test(wisps_are_the_sum_of_their_density),
        cmocka_unit_test(wisps_have_no_end_to_their_range),
        cmocka_unit_test(a_volume_dims_its_own_sunlight),
        cmocka_unit_test(a_bad_field_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
