// Keys in time: their text, how settings move between them, and how edits become keys.
#include "support/support.h"

#include "base/memory.h"
#include "settings/duplicate.h"
#include "settings/preset.h"
#include "settings/resolve.h"
#include "workbench/keying.h"

static Settings settings, again;

static bool parse(const char *text, Error *error) {
    return preset_parse("p.ini", text, strlen(text), &settings, error);
}

static const Settings *at(double time) {
    settings_put(&settings, KEY(SCENE_TIME), time);
    return &settings;
}

static void assert_at(Vec3 got, double x, double y, double z) {
    assert_near(vec3_length(vec3_sub(got, vec3(x, y, z))), 0, 1e-12);
}

static void read_fixture(void) {
    Error error;
    assert_ok(preset_read(SOURCE_FOLDER "/tests/fixtures/keys.ini", &settings, &error));
}

static void numbers_move_in_a_straight_line_and_then_stay(void **state) {
    (void)state;
    read_fixture();
    assert_near(settings.fog[0].plane[3], -4, 0); // the preset's own time is 1
    assert_near(at(0)->fog[0].plane[3], -2, 0);
    assert_near(at(5)->fog[0].plane[3], -7, 0);
    assert_near(at(99)->fog[0].plane[3], -4, 0);
    assert_at(at(1)->fog[0].color, 0.25, 0.25, 0.5);
    assert_near(2.996 / at(1)->fog[0].density, 175, 1e-12);
    assert_near(at(1)->fog[0].wisps.size, 5 * 3 + 1, 1e-12);
    assert_at(at(1)->sky.zenith, 0.58, 0.66, 0.84);
    assert_near(at(1)->sky.distance, 200, 1e-12);
    assert_near(at(1)->lamp[1].intensity, 2, 0);
    assert_at(at(3)->volume[0].rotation, 0, 270, 0);
}

static void directions_and_planes_turn_at_a_steady_rate(void **state) {
    (void)state;
    Error error;
    assert_ok(parse("[sun]\ndirection = 0, 5, 0\n[sun @ 3]\ndirection = 1, 0, 0\n"
                    "[sun @ 5]\ndirection = -2, 0, 0\n"
                    "[fog]\nheight = 7\n[fog @ 2]\nplane = 2, 0, 0, -200\n",
                    &error));
    assert_at(at(1)->sun.direction, 0.5, sqrt(0.75), 0);
    assert_at(at(4)->sun.direction, 0, 1, 0);
    // Half way from y = 7 to x = 100, it still passes through the line that they share.
    const double *plane = at(1)->fog[0].plane;
    assert_at(vec3(plane[0], plane[1], plane[2]), sqrt(0.5), sqrt(0.5), 0);
    assert_near(100 * plane[0] + 7 * plane[1] + plane[3], 0, 1e-12);
}

// The cubics are 3s^2 - 2s^3 from rest to rest, 2s^2 - s^3 from rest, and s + s^2 - s^3 to rest.
static void an_ease_slows_its_side_of_a_key_and_the_wind_still_adds_up(void **state) {
    (void)state;
    Error error;
    assert_ok(parse("[scene]\nease = both\n[scene @ 8]\nease = none\n[scene @ 12]\nease = in\n"
                    "[fog]\nstart = 0\n[fog @ 4]\nstart = 64\nwind = 64, 0, 0\n"
                    "[fog @ 8]\nstart = 128\n[fog @ 12]\nstart = 192\n",
                    &error));
    const double starts[][2] = {{1, 10}, {3, 54}, {4, 64}, {5, 64 + 7}, {9, 128 + 19}, {13, 192}};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        assert_near(at(starts[i][0])->fog[0].start, starts[i][1], 1e-12);
    // The integral is 4 * 64 (s^3 - s^4 / 2).
    assert_near(2 * keyframes_mean(at(2), KEY(FOG_WIND)).x, 24, 1e-12);
    assert_ok(keying_set_ease(&settings, 0, EASE_NONE, &error));
    assert_near(at(1)->fog[0].start, 19, 1e-12);
    assert_near(at(5)->fog[0].start, 64 + 7, 1e-12);
    assert_fails(parse("[film @ 1]\nfps = 2\n", &error), "film.fps: cannot change");
}

static void a_copy_takes_its_keys_along(void **state) {
    (void)state;
    Error error;
    assert_ok(parse("[lamp3]\nname = car\nposition = 1, 2, 3\n[lamp3 @ 2]\nposition = 5, 2, 3\n"
                    "[lamp3 @ 4]\nposition = 5, 2, 9\nintensity = 5\n",
                    &error));
    assert_ok(settings_duplicate(&settings, SECTION_LAMP, 2, 0, &error));
    settings_carry(&settings, KEY(LAMP_POSITION), vec3(1, 7, 3));
    assert_at(at(3)->lamp[0].position, 5, 7, 6);
    assert_at(settings.lamp[2].position, 5, 2, 6);
    assert_near(settings.lamp[0].intensity, 4, 0);
    assert_string_equal(settings.lamp[0].name.text, "car");
    assert_false(settings_given(&settings, KEY(LAMP_DIRECTION)));
}

static void the_camera_passes_its_keys_with_no_jolt_and_no_overshoot(void **state) {
    (void)state;
    Error error;
    assert_ok(parse("[camera]\neye = 0, 9, 0\n[camera @ 1]\neye = 4, 1, 0\n"
                    "[camera @ 4]\neye = 5, 1, 3\n[camera @ 5]\neye = 9, 8, 6\n",
                    &error));
    assert_at(at(4)->camera.eye, 5, 1, 3);
    const double keys[] = {1, 4}, step = 1e-6;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        Vec3 before = at(keys[i] - step)->camera.eye, here = at(keys[i])->camera.eye;
        Vec3 in = vec3_sub(here, before), out = vec3_sub(at(keys[i] + step)->camera.eye, here);
        assert_true(vec3_length(in) > 0.1 * step);
        assert_near(vec3_length(vec3_sub(in, out)) / step, 0, 1e-4);
    }
    for (int i = 0; i <= 30; i++)
        assert_near(at(1 + i / 10.0)->camera.eye.y, 1, 0);
}

static void mistakes_name_their_line(void **state) {
    (void)state;
    static const char *const mistakes[][2] = {
        {"[fog @ 4]\nheight = 1\n[fog @ 2]\ndensity = 1",
         "p.ini:4: fog.density: [fog @ 2] is out of order, since it follows [fog @ 4]"},
        {"[fog @ 1]\n\nmodel = linear", "p.ini:3: fog.model: cannot change with time"},
        {"[image @ 1]\nsamples = 2", "p.ini:2: image.samples: cannot change"},
        {"[scene @ 1]\ntime = 2", "p.ini:2: scene.time: cannot change"},
        {"[sky @ 1]\nimage = a.hdr", "p.ini:2: sky.image: cannot change"},
        {"[fog @ 1]\ndensity = -1", "p.ini:2: fog.density: -1 is not allowed"},
        {"[camera @ 1]\neye = 1, 2, 3", "p.ini:2: camera.eye: has no value at 0"},
        {"\n[fog @ -1]", "p.ini:2: the seconds after @ must be from 0"},
        {"[fog @ 1,5]", "p.ini:1: the seconds after @: '1,5' seems to have a decimal"},
        {"[fog @]", "p.ini:1: the seconds after @"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        Error error;
        assert_fails(parse(mistakes[i][0], &error), mistakes[i][1]);
    }
}

static void a_plain_value_replaces_the_keys(void **state) {
    (void)state;
    read_fixture();
    settings_put(&settings, KEY(FOG_HEIGHT), 33);
    assert_near(at(4)->fog[0].plane[3], -33, 0);
    assert_at(settings.fog[0].color, 1, 1, 0.5);
}

static void there_is_a_limit(void **state) {
    (void)state;
    Error error;
    settings_init(&settings);
    for (int i = 0; i < SETTINGS_MAX_KEYFRAMES; i++)
        assert_ok(keyframes_set(&settings, (Keyframe){i, KEY(FOG_START), {i}}, &error));
    assert_fails(keyframes_set(&settings, (Keyframe){0.5, KEY(FOG_START)}, &error), "at most 4096");
    assert_near(at(4094.5)->fog[0].start, 4094.5, 0);
}

static void edit_at_random(uint64_t *seed) {
    Key key = KEY((SettingId)random_between(seed, 0, SETTING_COUNT));
    const Setting *row = &setting_table[key.id];
    if (!setting_can_change(row) || row->is_alias)
        return;
    double time = round(random_between(seed, 0, 6)) / 3, earlier[4], numbers[4];
    settings_get_numbers(at(time), key, earlier);
    for (size_t i = 0; i < 4; i++)
        numbers[i] = random_between(seed, -1, 4) * pow(10, random_between(seed, -9, 9));
    again = settings;
    settings_put_numbers(&settings, key, numbers);
    settings.keyframes = again.keyframes;
    Error error;
    assert_ok(keying_set(&settings, key, time, earlier, &error));
}

static void saved_keys_read_back_exactly(void **state) {
    (void)state;
    uint64_t seed = 19;
    for (int round = 0; round < 10; round++) {
        read_fixture();
        for (int i = 0; i < 150; i++)
            edit_at_random(&seed);
        Error error;
        Path path = scratch_path("keys.ini");
        assert_ok(preset_write(path.text, &settings, &error) &&
                  preset_read(path.text, &again, &error));
        assert_int_equal(settings.keyframes.count, again.keyframes.count);
        double time = random_between(&seed, 0, 3);
        settings_put(&again, KEY(SCENE_TIME), time);
        for (SettingId id = 0; id < SETTING_COUNT; id++) {
            double before[4], after[4];
            settings_get_numbers(at(time), KEY(id), before);
            settings_get_numbers(&again, KEY(id), after);
            require(keying_same(before, after) || !settings_given(&settings, KEY(id)), "%s",
                    key_name(KEY(id)).text);
        }
    }
}

static void a_setting_that_starts_to_move_holds_until_the_key_before(void **state) {
    (void)state;
    Error error;
    assert_ok(parse("[fog]\nheight = 2\nstart = 1\n[fog @ 4]\nheight = 10\n", &error));
    settings_put(&settings, KEY(FOG_START), 5);
    assert_ok(keying_set(&settings, KEY(FOG_START), 8, (const double[4]){1}, &error));
    assert_near(at(4)->fog[0].start, 1, 0);
    assert_near(at(6)->fog[0].start, 3, 0);

    keyframes_move(&settings, 4, 2);
    assert_near(at(5)->fog[0].start, 3, 0);
    keyframes_remove(&settings, 2);
    assert_near(settings.fog[0].plane[3], -2, 0);
    assert_false(keyframes_has(&settings, KEY(FOG_PLANE)));
    assert_near(at(4)->fog[0].start, 3, 0);
}

static BrumeLayer layer_at(double time) {
    return resolve_fog(at(time), &(Profiles){0}).layers[0];
}

static void wisps_go_by_the_integral_of_the_wind_and_keep_their_size(void **state) {
    (void)state;
    Error error;
    assert_ok(parse("[fog]\nwind = 2, 0, 0\n[fog @ 3]\nwind = 2, 0, 0\nwisp_height = 2\n"
                    "[fog @ 5]\nwind = -1, 0, 4\nwisp_height = 7\n"
                    "[volume]\ncenter = 0, 0, 0\nsize = 1, 1, 1\n[volume @ 2]\nwind = 0, 3, 0\n",
                    &error));
    const double step = 1.0 / 64;
    Vec3 gone = {0};
    for (int i = 1; i <= 8 / step; i++) {
        gone = vec3_step(gone, at((i - 0.5) * step)->fog[0].wisps.wind, step);
        const BrumeWisps wisps = layer_at(i * step).wisps;
        assert_at(vec3_scale(gone, 1 / (i * step)), wisps.wind[0], wisps.wind[1], wisps.wind[2]);
        assert_near(wisps.size, 10, 0);
    }
    assert_near(layer_at(0).wisps.wind[0], 2, 0);
    assert_near(4 * resolve_volume(at(4), 0).wisps.wind[1], 3 + 6, 1e-12);
}

static BrumeLamp lamp_at(double time) {
    BrumeLamp lamp;
    resolve_lamps(at(time), NULL, &lamp, 1);
    return lamp;
}

static void a_zero_that_means_no_limit_is_left_by_degrees(void **state) {
    (void)state;
    Error error;
    assert_ok(parse("[camera @ 2]\northo_height = 8\n[lamp]\nposition = 0, 0, 0\n"
                    "[lamp @ 2]\nrange = 30\ncone = 40\n[lamp @ 4]\nrange = 0\ncone = 0\n",
                    &error));
    assert_near(lamp_at(0).range + lamp_at(0).outer_cone + lamp_at(4).range, 0, 0);
    const double near_the_ends[] = {0.001, 3.999};
    for (size_t i = 0; i < COUNT_OF(near_the_ends); i++) {
        assert_near(lamp_at(near_the_ends[i]).range, 60000, 1e-3);
        assert_near(lamp_at(near_the_ends[i]).inner_cone, PI, 0.01);
    }
    assert_near(lamp_at(1).outer_cone, 110 * PI / 180, 1e-12);
    assert_near(lamp_at(2).inner_cone, 30 * PI / 180, 1e-12);
    assert_near(at(1.9)->camera.ortho_height, 0, 0);
    assert_near(at(2)->camera.ortho_height, 8, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_move_in_a_straight_line_and_then_stay),
        cmocka_unit_test(directions_and_planes_turn_at_a_steady_rate),
        cmocka_unit_test(an_ease_slows_its_side_of_a_key_and_the_wind_still_adds_up),
        cmocka_unit_test(a_copy_takes_its_keys_along),
        cmocka_unit_test(the_camera_passes_its_keys_with_no_jolt_and_no_overshoot),
        cmocka_unit_test(wisps_go_by_the_integral_of_the_wind_and_keep_their_size),
        cmocka_unit_test(a_zero_that_means_no_limit_is_left_by_degrees),
        cmocka_unit_test(mistakes_name_their_line),
        cmocka_unit_test(a_plain_value_replaces_the_keys),
        cmocka_unit_test(there_is_a_limit),
        cmocka_unit_test(saved_keys_read_back_exactly),
        cmocka_unit_test(a_setting_that_starts_to_move_holds_until_the_key_before),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
