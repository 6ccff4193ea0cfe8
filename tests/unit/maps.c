// A host's land and voxels on the CPU, against integrals that are known.
#include "support/support.h"

#include <brume/frame.h>

#define assert_brume(call) require((call) == BRUME_OK, "%s", error.message)

// A ramp that climbs by 1 in 5 along x, from x = -10 to 10, in a world with Z up.
static const float ramp[] = {-2, 0, 2, -2, 0, 2};
static const BrumeLandDesc ramp_desc = {sizeof ramp_desc, 3,          2,          ramp,
                                        {-10, -5, 100},   {10, 0, 0}, {0, 10, 0}, {0, 0, 7}};

static double depth_between(const BrumeFrame *frame, const double from[3], const double to[3]) {
    BrumeError error;
    double depth[3];
    assert_brume(brume_frame_check(frame, &error));
    brume_frame_optical_depth(frame, from, to, depth);
    return depth[0];
}

static void a_layer_rises_by_its_share_of_the_land(void **state) {
    (void)state;
    BrumeError error;
    BrumeLand *land;
    assert_brume(brume_land_create(&ramp_desc, &land, &error));
    assert_near(brume_land_height(land, (double[]){5, 99, 0}), 101, 1e-9);
    assert_near(brume_land_height(land, (double[]){-500, 0, 0}), 98, 1e-9);
    BrumeLayer layer = BRUME_LAYER_INIT;
    layer.model = BRUME_MODEL_LINEAR;
    layer.sharpness = 0.1;
    layer.follow = 0.5;
    memcpy(layer.plane, (double[]){0, 0, 1, 0}, sizeof layer.plane);
    BrumeFrame frame = {sizeof frame, .layers = &layer, .layer_count = 1};
    assert_fails(brume_frame_check(&frame, &error) == BRUME_OK, "has no land");
    frame.land = land;
    // At z = 50 the depth is 0 up to x = 0, rises to 1 at the map's edge, and stays so.
    assert_near(depth_between(&frame, (double[]){-30, 0, 50}, (double[]){30, 0, 50}),
                0.1 * (5 + 20), 1e-4);
    brume_land_destroy(land);
}

static void voxels_are_trilinear_and_level_past_their_centres(void **state) {
    (void)state;
    BrumeError error;
    BrumeVoxels *voxels;
    const float values[] = {0, 4, 2, 2};
    assert_brume(brume_voxels_create(values, (uint32_t[]){2, 1, 2}, &voxels, &error));
    BrumeVolume volume = BRUME_VOLUME_INIT;
    volume.model = BRUME_MODEL_CONSTANT;
    volume.density = 0.5;
    volume.size[0] = volume.size[1] = volume.size[2] = 4;
    volume.voxels = voxels;
    const BrumeFrame frame = {sizeof frame, .volumes = &volume, .volume_count = 1};
    assert_near(depth_between(&frame, (double[]){-9, 0, -1.5}, (double[]){0, 0, -1.5}), 0.5, 1e-3);
    assert_near(depth_between(&frame, (double[]){1.5, 1, -9}, (double[]){1.5, 1, 9}), 6, 1e-3);
    assert_near(depth_between(&frame, (double[]){0.5, -9, -0.5}, (double[]){0.5, 9, -0.5}), 5.5,
                1e-3);
    brume_voxels_destroy(voxels);
}

static void bad_maps_are_refused(void **state) {
    (void)state;
    BrumeError error;
    BrumeLand *land;
    BrumeLandDesc bad = ramp_desc;
    bad.height = 1;
    assert_fails(brume_land_create(&bad, &land, &error) == BRUME_OK, "3x1");
    bad = ramp_desc;
    bad.v_step[0] = 3;
    assert_fails(brume_land_create(&bad, &land, &error) == BRUME_OK, "right angles");
    bad = ramp_desc;
    bad.heights = (const float[]){0, 0, 0, 0, NAN, 0};
    assert_fails(brume_land_create(&bad, &land, &error) == BRUME_OK, "sample 1, 1");
    BrumeVoxels *voxels;
    assert_fails(brume_voxels_create(ramp + 1, (uint32_t[]){2, 1, 2}, &voxels, &error) == BRUME_OK,
                 "negative: 0, 0, 1");
    assert_fails(brume_voxels_create(ramp, (uint32_t[]){1, 4000, 1}, &voxels, &error) == BRUME_OK,
                 "1x4000x1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_layer_rises_by_its_share_of_the_land),
        cmocka_unit_test(voxels_are_trilinear_and_level_past_their_centres),
        cmocka_unit_test(bad_maps_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
