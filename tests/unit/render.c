// The parts of the renderer that need no device.
#include "support/support.h"

#include "base/half.h"
#include "render/cascades.h"
#include "render/clearance.h"
#include "render/environment.h"
#include "render/lamp_choice.h"
#include "render/mipmaps.h"
#include "render/screen_area.h"
#include "render/sky_balls.h"
#include "render/software/closed_parts.h"

static Vec3 random_vector(uint64_t *seed, double size) {
    Vec3 v;
    v.x = random_between(seed, -size, size);
    v.y = random_between(seed, -size, size);
    v.z = random_between(seed, -size, size);
    return v;
}

static const Box land = {{-500, 0, -500}, {500, 100, 500}};

static void a_pixels_ray_projects_onto_that_pixel(void **state) {
    (void)state;
    uint64_t seed = 1;
    const VkExtent2D size = {160, 90};
    for (int i = 0; i < 200; i++) {
        Camera camera = {
            random_vector(&seed, 400), random_vector(&seed, 400), {0, 1, 0}, 50, i % 2 ? 30 : 0};
        const double jitter[2] = {0.25, -0.375};
        double x = random_between(&seed, 0, 160), y = random_between(&seed, 0, 90);
        Vec3 origin, direction;
        camera_ray(&camera, size, x + jitter[0], y + jitter[1], &origin, &direction);
        Vec3 point = vec3_step(vec3_sub(origin, camera.eye), direction, 700);
        Projection p = camera_projection(&camera, size, jitter, land);
        assert_near((row_at(p.x, point) / row_at(p.w, point) + 1) * 80, x, 1e-8);
        assert_near((row_at(p.y, point) / row_at(p.w, point) + 1) * 45, y, 1e-8);
        assert_true(projection_sees(&p, (Box){point, point}));
        Vec3 behind = vec3_step(point, direction, -1400);
        Vec3 aside = vec3_step(point, camera_axes(&camera).right, 3000);
        assert_false(projection_sees(&p, (Box){behind, behind}));
        assert_false(projection_sees(&p, (Box){aside, aside}));
    }
}

static bool holds(VkRect2D area, double x, double y) {
    return x >= area.offset.x && x < area.offset.x + (double)area.extent.width &&
           y >= area.offset.y && y < area.offset.y + (double)area.extent.height;
}

static void a_shadows_area_holds_every_point_that_the_box_shades(void **state) {
    (void)state;
    uint64_t seed = 3;
    const VkExtent2D size = {160, 90};
    int shaded = 0, small = 0;
    for (int i = 0; i < 300; i++) {
        const Camera camera = {
            random_vector(&seed, 600), random_vector(&seed, 50), {0, 1, 0}, 50, i % 2 ? 900 : 0};
        const Projection p = camera_projection(&camera, size, (double[2]){0}, land);
        const Vec3 centre = vec3_add(random_vector(&seed, 50), vec3(0, 50, 0));
        const Vec3 along = vec3_unit(random_vector(&seed, 1)), half = {9, 9, 9};
        const Box box = {vec3_sub(centre, half), vec3_add(centre, half)};
        const VkRect2D area = area_of_shadow(&p, size, box_from_eye(box, camera.eye), along,
                                             box_from_eye(land, camera.eye));
        small += area.extent.width * area.extent.height < 160 * 90 / 4;
        for (int step = 0; step < 100; step++) {
            Vec3 point = vec3_step(vec3_add(centre, random_vector(&seed, 9)), along, 8.0 * step);
            bool is_on_land = box_distance(box_from_eye(land, point)) == 0;
            point = vec3_sub(point, camera.eye);
            if (!is_on_land || !projection_sees(&p, (Box){point, point}))
                continue;
            shaded++;
            assert_true(holds(area, (row_at(p.x, point) / row_at(p.w, point) + 1) * 80,
                              (row_at(p.y, point) / row_at(p.w, point) + 1) * 45));
        }
    }
    assert_true(shaded > 2000 && small > 200);
}

static void an_area_and_those_beside_it_hold_each_pixel_once(void **state) {
    (void)state;
    const VkRect2D whole = {{2, 3}, {6, 5}};
    for (uint32_t i = 0; i < 10000; i++) {
        const VkRect2D asked = {{(int)i % 10, (int)i / 10 % 10}, {i / 100 % 10, i / 1000}};
        VkRect2D part = area_shared(asked, whole), rest[4];
        areas_beside(whole, part, rest);
        for (int y = 0; y < 10; y++) {
            for (int x = 0; x < 10; x++) {
                int times = holds(part, x, y);
                assert_int_equal(times, holds(asked, x, y) && holds(whole, x, y));
                for (int k = 0; k < 4; k++)
                    times += holds(rest[k], x, y);
                assert_int_equal(times, holds(whole, x, y));
            }
        }
    }
}

// Three tetrahedra that share no vertex: one inside out, one with a face missing, and a sound one.
static void only_closed_parts_that_face_outward_come_first(void **state) {
    (void)state;
    const float corners[4][3] = {{-2, -2, 1}, {2, -2, 1}, {0, 2, 1}, {0, 0, -2}};
    const int faces[12] = {0, 1, 2, 1, 0, 3, 2, 1, 3, 0, 2, 3};
    float positions[33][3];
    uint32_t indices[33], sorted[33], closed_count;
    for (uint32_t i = 0; i < 33; i++) {
        const int corner = faces[i < 12 ? 11 - i : i < 21 ? i - 12 : i - 21];
        memcpy(positions[i], corners[corner], sizeof positions[i]);
        positions[i][0] += i < 12 ? 0.0f : i < 21 ? 10.0f : 20.0f;
        indices[i] = i;
    }
    const Primitive primitive = {
        .vertex_count = 33, .index_count = 33, .indices = indices, .positions = positions[0]};
    Error error;
    assert_ok(closed_parts_first(&primitive, sorted, &closed_count, &error));
    assert_int_equal(closed_count, 12);
    for (uint32_t i = 0; i < 33; i++)
        assert_int_equal(sorted[i], (i + 21) % 33);
}

static void sixteen_samples_take_a_row_a_column_and_a_square_each(void **state) {
    (void)state;
    unsigned rows = 0, columns = 0, squares = 0;
    double jitter[2];
    for (uint32_t i = 0; i < 16; i++) {
        sample_jitter(i, 16, jitter);
        unsigned x = (unsigned)((jitter[0] + 0.5) * 16), y = (unsigned)((jitter[1] + 0.5) * 16);
        columns |= 1u << x;
        rows |= 1u << y;
        squares |= 1u << (y / 4 * 4 + x / 4);
    }
    assert_true(rows == 0xffff && columns == 0xffff && squares == 0xffff);
    sample_jitter(0, 1, jitter);
    assert_true(jitter[0] == 0 && jitter[1] == 0);
}

static void cascades_hold_the_scene_and_move_by_whole_texels(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int i = 0; i < 200; i++) {
        Vec3 sun = i ? vec3_unit(random_vector(&seed, 1)) : vec3(0, 1, 0);
        Camera camera = {random_vector(&seed, 400), {0, 0, 0}, {0, 1, 0}, 50};
        CascadePlan plan = cascades_plan(&camera, sun, land, (Nearness){0, 9});
        assert_int_equal(plan.count, SHADOW_CASCADES);
        Projection whole = cascade_projection(&plan, plan.count - 1, vec3(0, 0, 0));
        const Row rows[] = {whole.x, whole.y, whole.z};
        for (int axis = 0; axis < 3; axis++) {
            double least, most;
            row_range(rows[axis], land, &least, &most);
            assert_true(least > (axis == 2 ? 0 : -1) && most < 1);
        }
        for (uint32_t k = 0; k < plan.count; k++) {
            double texels =
                cascade_projection(&plan, k, vec3(0, 0, 0)).x.offset * SHADOW_MAP_SIZE / 2;
            assert_near(texels, round(texels), 1e-6);
        }
        Projection finest = cascade_projection(&plan, 0, camera.eye);
        assert_true(fabs(finest.x.offset) < 0.8 && fabs(finest.y.offset) < 0.8);
        camera.eye = random_vector(&seed, 400);
        CascadePlan moved = cascades_plan(&camera, sun, land, (Nearness){0, 9});
        assert_true(cascade_same(&plan, &moved, plan.count - 1));
        assert_int_equal(cascades_plan(&camera, sun, land, (Nearness){500, 500}).count, 1);
    }
}

static void lamps_gain_and_lose_their_shadows_by_degrees(void **state) {
    (void)state;
    enum { COUNT = 200, STEPS = 2000 };
    uint64_t seed = 3;
    BrumeLamp lamps[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        lamps[i] = (BrumeLamp){sizeof(BrumeLamp), .intensity = {10, 10, 10}};
        vec3_to_doubles(random_vector(&seed, 100), lamps[i].position);
    }
    Frame frame = {.camera = {.up = {0, 1, 0}, .fov = 50}, .lamps = lamps, .lamp_count = COUNT};
    double before[COUNT] = {0}, changes = 0;
    // A walk of 100, with a half turn.
    for (int step = 0; step <= STEPS; step++) {
        double share = (double)step / STEPS, now[COUNT] = {0};
        frame.camera.eye = vec3(100 * share - 50, 0, 0);
        frame.camera.target = vec3_add(frame.camera.eye, vec3(cos(PI * share), 0, sin(PI * share)));
        ChosenLamp chosen[MOST_SHADOW_LAMPS];
        assert_int_equal(lamps_choose(&frame, 1.5, chosen), MOST_SHADOW_LAMPS);
        for (size_t i = 0; i < MOST_SHADOW_LAMPS; i++) {
            now[chosen[i].lamp] = chosen[i].strength;
            assert_true(i >= 32 || chosen[i].strength == 1);
        }
        for (size_t i = 0; i < COUNT; i++) {
            assert_true(step == 0 || fabs(now[i] - before[i]) < 0.05);
            changes += step ? fabs(now[i] - before[i]) : 0;
            before[i] = now[i];
        }
    }
    assert_true(changes > 64);
}

static void lamps_in_view_come_before_those_behind_it(void **state) {
    (void)state;
    const BrumeLamp lamps[] = {{sizeof(BrumeLamp), {0, 0, 10}, {1, 1, 1}},
                               {sizeof(BrumeLamp), {0, 0, -20}, {1, 1, 1}},
                               {sizeof(BrumeLamp), {0, 0, 10}, {99, 99, 99}, .range = 9},
                               {sizeof(BrumeLamp), {0, 0, -20}, {0, 0, 5}}};
    const Frame frame = {.camera = {.target = {0, 0, -1}, .up = {0, 1, 0}, .fov = 50},
                         .lamps = lamps,
                         .lamp_count = 4};
    ChosenLamp chosen[MOST_SHADOW_LAMPS];
    assert_int_equal(lamps_choose(&frame, 1, chosen), 3);
    assert_true(chosen[0].lamp == 3 && chosen[1].lamp == 1 && chosen[2].lamp == 0);
}

static void clearance_is_to_the_nearest_point_of_any_triangle(void **state) {
    (void)state;
    enum { CORNERS = 900, SIDE = 40 };
    uint64_t seed = 4;
    float positions[CORNERS][3];
    uint32_t indices[CORNERS];
    for (uint32_t i = 0; i < CORNERS; i++) {
        Vec3 along = vec3(floor(i / 3.0) / 10, 0, 0);
        vec3_to_floats(vec3_add(along, random_vector(&seed, 1)), positions[indices[i] = i]);
    }
    Primitive primitive = {.vertex_count = CORNERS,
                           .index_count = CORNERS,
                           .indices = indices,
                           .positions = positions[0]};
    Instance instance = {0, {{0, 2, 0}, {-1, 0, 0}, {0, 0, 1}, {5, -30, 0}}};
    Scene scene = {.primitives = &primitive,
                   .instances = &instance,
                   .primitive_count = 1,
                   .instance_count = 1};
    scene_compute_bounds(&scene);
    Clearance clearance = {0};
    for (int trial = 0; trial < 10; trial++) {
        Vec3 eye = vec3_add(vec3(5, 6 * trial - 30, 0), random_vector(&seed, 2));
        double found, nearest = HUGE_VAL;
        for (int i = 0; i < CORNERS; i += 3)
            for (int u = 0; u <= SIDE; u++)
                for (int v = 0; u + v <= SIDE; v++) {
                    const double shares[] = {u, v, SIDE - u - v};
                    Vec3 point = {0};
                    for (int k = 0; k < 3; k++)
                        point =
                            vec3_step(point, vec3_from_floats(positions[i + k]), shares[k] / SIDE);
                    point = transform_point(&instance.to_world, point);
                    nearest = fmin(nearest, vec3_length(vec3_sub(point, eye)));
                }
        Error error;
        assert_ok(clearance_find(&clearance, &scene, eye, 100, &found, &error));
        assert_true(found <= nearest + 1e-9 && found > nearest - 0.05);
    }
    clearance_destroy(&clearance);
}

static void the_gradients_ambient_light_is_its_cosine_weighted_mean(void **state) {
    (void)state;
    const Sky sky = {.zenith = {1, 0, 0}, .horizon = {0, 1, 0}, .ground = {0, 0, 1}};
    Vec3 terms[3];
    gradient_ambient(&sky, terms);
    // Facing up, the horizon's share is the integral of 2y (1 - y)^4, which is 1/15.
    Vec3 up = vec3_add(vec3_add(terms[0], terms[1]), terms[2]);
    assert_near(up.x, 14.0 / 15, 0.02);
    assert_near(up.y, 1.0 / 15, 0.03);
    assert_near(up.z, 0, 0.02);
}

static void mipmaps_keep_every_texel_and_fit_the_device(void **state) {
    (void)state;
    Error error;
    uint8_t pixels[3][4] = {{255, 0, 0, 255}, {0, 0, 0, 0}, {0, 255, 0, 0}};
    const Image image = {3, 1, SAMPLE_U8, true, pixels};
    Mipmaps mipmaps;
    assert_ok(mipmaps_create(&mipmaps, &image, (TexelUse){.is_srgb = true}, 2, &error));
    assert_true(mipmaps.levels == 1 && mipmaps.extent.width == 1 && mipmaps.size == 4);
    // A third of white is 156 in sRGB.
    assert_memory_equal(mipmaps.pixels, ((uint8_t[]){156, 156, 0, 85}), 4);
    free(mipmaps.memory);
}

static void halves_come_back_as_they_went(void **state) {
    (void)state;
    assert_true(half_to_float(0x3c00) == 1 && half_to_float(0xc100) == -2.5f);
    assert_true(half_to_float(1) == 0x1p-24f && half_from_float(1e9f) == 0x7bff);
    for (uint16_t half = 0; half < 0x7c00; half++)
        assert_int_equal(half_from_float(half_to_float(half)), half);
}

static double apart(Ball a, Ball b) {
    return vec3_length(vec3_sub(a.centre, b.centre));
}

static void a_ball_of_the_sky_jumps_only_where_it_does_not_count(void **state) {
    (void)state;
    const double step = 0.02;
    int moves = 0, changes = 0;
    for (uint32_t c = 0; c < 8; c++) {
        SkyBall last = sky_ball(land, vec3(0, 0, 0), 0, c, 8);
        for (int i = 1; i < 10000; i++) {
            const double walked = step * i;
            const Vec3 eye = vec3_scale(vec3_unit(vec3(1, 1, -1)), walked);
            const SkyBall ball = sky_ball(land, eye, walked / 2, c, 8);
            assert_true(apart(ball.core, ball.mapped) + ball.core.radius <= ball.mapped.radius);
            assert_near(ball.fade, last.fade, 0.01);
            if (ball.core.radius == last.core.radius)
                assert_true(apart(ball.core, last.core) < 1.001 * step);
            else
                assert_true(ball.fade > 0.99 && walked / 2 < sky_clearance_needed(land, 8));
            moves += apart(ball.mapped, last.mapped) > 0;
            changes += ball.core.radius != last.core.radius;
            last = ball;
        }
    }
    assert_true(changes > 2 && moves > changes && moves < 40);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pixels_ray_projects_onto_that_pixel),
        cmocka_unit_test(a_shadows_area_holds_every_point_that_the_box_shades),
        cmocka_unit_test(an_area_and_those_beside_it_hold_each_pixel_once),
        cmocka_unit_test(only_closed_parts_that_face_outward_come_first),
        cmocka_unit_test(sixteen_samples_take_a_row_a_column_and_a_square_each),
        cmocka_unit_test(cascades_hold_the_scene_and_move_by_whole_texels),
        cmocka_unit_test(a_ball_of_the_sky_jumps_only_where_it_does_not_count),
        cmocka_unit_test(lamps_gain_and_lose_their_shadows_by_degrees),
        cmocka_unit_test(lamps_in_view_come_before_those_behind_it),
        cmocka_unit_test(clearance_is_to_the_nearest_point_of_any_triangle),
        cmocka_unit_test(the_gradients_ambient_light_is_its_cosine_weighted_mean),
        cmocka_unit_test(mipmaps_keep_every_texel_and_fit_the_device),
        cmocka_unit_test(halves_come_back_as_they_went),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
