// The generated valley keeps the promises of scene.h, and stays cheap enough for a software driver.
#include "scene/valley.h"
#include "scene/valley/land.h"
#include "support/support.h"

static Scene valley;

static int build(void **state) {
    (void)state;
    Error error;
    return valley_build(&valley, &error) ? 0 : -1;
}

static int destroy(void **state) {
    (void)state;
    scene_destroy(&valley);
    return 0;
}

static void assert_between(const float *values, size_t count, double low, double high) {
    for (size_t i = 0; values && i < count; i++)
        require(values[i] >= low && values[i] <= high, "value %zu is %g", i, values[i]);
}

static void every_value_is_finite_and_every_index_in_range(void **state) {
    (void)state;
    for (size_t i = 0; i < valley.primitive_count; i++) {
        const Primitive *primitive = &valley.primitives[i];
        size_t count = primitive->vertex_count;
        assert_true(primitive->material < valley.material_count);
        assert_true(primitive->index_count > 0 && primitive->index_count % 3 == 0);
        for (size_t k = 0; k < primitive->index_count; k++)
            require(primitive->indices[k] < count, "primitive %zu has a stray index", i);
        assert_between(primitive->positions, 3 * count, -1e4, 1e4);
        assert_between(primitive->uvs[0], 2 * count, -1e5, 1e5);
        assert_between(primitive->colors, 4 * count, 0, 1);
        for (size_t k = 0; k < count; k++)
            assert_near(vec3_length(vec3_from_floats(primitive->normals + 3 * k)), 1, 1e-5);
        for (size_t slot = 0; slot < TEXTURE_SLOT_COUNT; slot++) {
            int image = valley.materials[primitive->material].textures[slot].image;
            assert_true(image < 0 || ((size_t)image < valley.image_count && primitive->uvs[0]));
        }
    }
    for (size_t i = 0; i < valley.instance_count; i++)
        assert_true(valley.instances[i].primitive < valley.primitive_count);
}

static void it_is_the_same_every_time(void **state) {
    (void)state;
    Error error;
    Scene again;
    assert_ok(valley_build(&again, &error));
    assert_int_equal(again.primitive_count, valley.primitive_count);
    for (size_t i = 0; i < valley.primitive_count; i++) {
        const Primitive *a = &valley.primitives[i], *b = &again.primitives[i];
        assert_int_equal(a->vertex_count, b->vertex_count);
        assert_memory_equal(a->positions, b->positions, a->vertex_count * sizeof(float[3]));
        if (a->colors)
            assert_memory_equal(a->colors, b->colors, a->vertex_count * sizeof(float[4]));
    }
    for (size_t i = 0; i < valley.image_count; i++)
        assert_memory_equal(valley.images[i].image.pixels, again.images[i].image.pixels,
                            image_byte_count(&valley.images[i].image));
    scene_destroy(&again);
}

// Whether any corner lies on the inner side of both side planes of a 16:9 view.
static bool may_be_seen(const SceneCamera *camera, Box box) {
    Vec3 right = vec3_unit(vec3_cross(camera->forward, camera->up));
    double slope = tan(camera->fov * PI / 360) * 16 / 9;
    bool inside_left = false, inside_right = false;
    for (int i = 0; i < 8; i++) {
        Vec3 corner = vec3_sub(box_corner(box, i), camera->eye);
        double reach = slope * vec3_dot(corner, camera->forward), x = vec3_dot(corner, right);
        inside_left |= x > -reach;
        inside_right |= x < reach;
    }
    return inside_left && inside_right;
}

static void it_stays_within_its_budget(void **state) {
    (void)state;
    size_t all = 0, seen = 0;
    for (size_t i = 0; i < valley.instance_count; i++) {
        const Instance *instance = &valley.instances[i];
        const Primitive *primitive = &valley.primitives[instance->primitive];
        all += primitive->index_count / 3;
        if (may_be_seen(valley.cameras, box_transform(primitive->bounds, &instance->to_world)))
            seen += primitive->index_count / 3;
    }
    assert_in_range(seen, 100000, 450000);
    assert_in_range(all, seen, 1000000);
    assert_in_range(valley.material_count, 1, 8);
    assert_in_range(valley.light_count, 2, 16);
}

static void its_cameras_and_lamps_stand_above_the_ground(void **state) {
    (void)state;
    Error error;
    Land *land = land_create(&error);
    assert_ok(land);
    for (size_t i = 0; i < valley.camera_count; i++) {
        Vec3 eye = valley.cameras[i].eye;
        assert_true(eye.y > land_ground(land, eye.x, eye.z).y + 1);
    }
    assert_true(valley.lights[0].kind == LIGHT_DIRECTIONAL && valley.lights[0].direction.y < 0);
    for (size_t i = 1; i < valley.light_count; i++) {
        Vec3 lamp = valley.lights[i].position;
        assert_near(lamp.y - land_ground(land, lamp.x, lamp.z).y, 4, 1.5);
    }
    free(land);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_value_is_finite_and_every_index_in_range),
        cmocka_unit_test(it_is_the_same_every_time),
        cmocka_unit_test(it_stays_within_its_budget),
        cmocka_unit_test(its_cameras_and_lamps_stand_above_the_ground),
    };
    return cmocka_run_group_tests(tests, build, destroy);
}
