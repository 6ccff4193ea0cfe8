// Reading and writing preset files.
#include "support/support.h"

#include "base/memory.h"
#include "os/file.h"
#include "settings/preset.h"

static Settings settings, again;

static bool parse(const char *text, Error *error) {
    return preset_parse("in/p.ini", text, strlen(text), &settings, error);
}

static void format_1_keeps_its_meaning(void **state) {
    (void)state;
    Error error;
    assert_ok(preset_read(SOURCE_FOLDER "/tests/fixtures/format1.ini", &settings, &error));
    const Settings *s = &settings;
    const FogSettings *fog = &s->fog[0];
    const LampSettings *lamp = &s->lamp[0];
    // clang-format off
    const double pairs[][2] = {
        {s->scene.up, 1}, {s->scene.camera, -1}, {s->scene.time, 1.5}, {s->scene.confine, 1},
        {s->camera.eye.y, 2}, {s->camera.target.z, 6}, {s->camera.up.z, 1}, {s->camera.fov, 35},
        {s->camera.ortho_height, 12}, {s->image.size[0], 320}, {s->image.size[1], 200},
        {s->image.samples, 3}, {s->image.tonemap, 2}, {s->image.exposure, -0.5},
        {s->image.dither, 0}, {s->image.show, 4}, {s->compare.enabled, 1},
        {s->compare.model, BRUME_MODEL_HEIGHT}, {s->compare.split, 0.25}, {s->sky.zenith.x, 0.1},
        {s->sky.horizon.x, 0.4}, {s->sky.ground.x, 0.7}, {s->sky.sun_glow, 2}, {s->sky.clouds, 0.4},
        {s->sky.rotation, 90}, {s->sky.intensity, 1.25}, {s->sky.distance, 5000},
        {s->sun.direction.z, -3}, {s->sun.irradiance.y, 5}, {s->sun.shadows, 0}, {s->sun.shafts, 0},
        {s->sun.shaft_samples, 24}, {fog->model, BRUME_MODEL_CUSTOM}, {fog->plane[3], -9},
        {fog->density, 0.125}, {fog->sharpness, 0.0625}, {fog->falloff, 7}, {fog->color.z, 0.75},
        {fog->extinction.z, 0.25}, {fog->albedo.y, 0.8}, {fog->anisotropy, 0.6},
        {fog->dimming, 0.5}, {fog->start, 2}, {fog->max_opacity, 0.875}, {fog->range, 40},
        {fog->show_plane, 1}, {s->fog[1].model, BRUME_MODEL_OFF},
        {s->fog[3].model, BRUME_MODEL_EXPONENTIAL}, {s->fog[3].plane[3], -8},
        {s->fog[3].density, 0.01}, {s->lamps.scale, 0.01}, {s->lamps.samples, 6},
        {lamp->position.x, 7}, {lamp->color.y, 0.5}, {lamp->intensity, 20}, {lamp->direction.x, 1},
        {lamp->cone, 30}, {lamp->softness, 0.5}, {lamp->range, 15}, {s->lamp[255].position.z, -3}};
    // clang-format on
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        require(fabs(pairs[i][0] - pairs[i][1]) < 1e-15, "pair %zu is %g", i, pairs[i][0]);
    assert_string_equal(s->scene.name.text, "Main street");
    assert_string_equal(s->scene.animation.text, "all");
    assert_string_equal(s->sky.image.path.text, SOURCE_FOLDER "/tests/fixtures/sky.hdr");
    assert_string_equal(fog->profile.path.text, "strata");
}

static void its_later_keys_keep_their_meaning(void **state) {
    (void)state;
    Error error;
    assert_ok(
        preset_read(SOURCE_FOLDER "/tests/fixtures/format1_additions.ini", &settings, &error));
    const Settings *s = &settings;
    const WispSettings *wisps = &s->fog[0].wisps;
    const VolumeSettings *v = &s->volume[0];
    // clang-format off
    const double pairs[][2] = {
        {s->image.fog_quality, 2}, {s->image.tonemap, 3}, {s->compare.once, 1},
        {s->sky.follows_sun, 1}, {s->sky.shadows, 0.75}, {wisps->height, 3}, {wisps->size, 11},
        {wisps->seed, 7}, {wisps->wind.z, -2}, {v->shape, BRUME_SHAPE_CYLINDER}, {v->center.z, 3},
        {v->size.y, 5}, {v->rotation.x, 10}, {v->model, BRUME_MODEL_RATIONAL}, {v->density, 0.25},
        {v->sharpness, 0.125}, {v->color.y, 0.2}, {v->extinction.z, 0.25}, {v->albedo.y, 0.8},
        {v->anisotropy, 0.5}, {v->dimming, 0.75}, {v->wisps.height, 0.5}, {v->wisps.size, 2},
        {v->wisps.seed, 9}, {v->wisps.wind.y, 4}, {v->carve, 0}, {s->volume[255].carve, 1},
        {s->volume[255].density, 1}, {s->scattering.multiple, 1}, {s->scattering.ground, -6},
        {s->scattering.ground_color.z, 0.5}, {s->lamps.radius, 0.25}, {s->lamps.shadows, 1},
        {s->lamp[0].radius, 0.5}};
    // clang-format on
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        require(fabs(pairs[i][0] - pairs[i][1]) < 1e-15, "pair %zu is %g", i, pairs[i][0]);
}

static void the_keys_of_version_2_keep_their_meaning(void **state) {
    (void)state;
    Error error;
    assert_ok(preset_read(SOURCE_FOLDER "/tests/fixtures/format1_version2.ini", &settings, &error));
    const Settings *s = &settings;
    // clang-format off
    const double pairs[][2] = {
        {s->compare.without, WITHOUT_DROPLETS}, {s->fog[0].droplets, 12}, {s->fog[0].follow, 0.75},
        {s->fog[0].follow_smoothing, 40}, {s->volume[0].grid_fps, 30}, {s->volume[0].droplets, 5},
        {s->scattering.glow, 1}, {s->scene.ease, EASE_OUT}, {s->film.size[0], 640},
        {s->film.size[1], 360}, {s->film.fps, 25}};
    // clang-format on
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        require(pairs[i][0] == pairs[i][1], "pair %zu is %g", i, pairs[i][0]);
    assert_string_equal(s->lamp[0].name.text, "Left headlight");
    assert_string_equal(s->volume[0].name.text, "Smoke");
    assert_string_equal(s->grid_files[s->volume[0].grid].path.text,
                        SOURCE_FOLDER "/tests/fixtures/smoke_####.vdb");
}

static void every_key_is_in_a_fixture(void **state) {
    (void)state;
    const char *const files[] = {SOURCE_FOLDER "/tests/fixtures/format1.ini",
                                 SOURCE_FOLDER "/tests/fixtures/format1_additions.ini",
                                 SOURCE_FOLDER "/tests/fixtures/format1_version2.ini"};
    bool is_given[SETTING_COUNT] = {0};
    for (size_t file = 0; file < COUNT_OF(files); file++) {
        Error error;
        assert_ok(preset_read(files[file], &settings, &error));
        for (SettingId id = 0; id < SETTING_COUNT; id++)
            for (unsigned i = 0; i < section_table[setting_table[id].section].count; i++)
                is_given[id] |= settings_given(&settings, KEY_AT(id, i));
    }
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        require(is_given[id] || setting_table[id].is_alias, "no fixture has %s",
                key_name(KEY(id)).text);
}

static void spellings_read_as_the_plain_form(void **state) {
    (void)state;
    static const char *const spellings[] = {
        "[fog2]\r\nplane = 0, 1, 0, -2\r\nmax_opacity = 0.5\r\n",
        "[fog2]\rplane = 0, 1, 0, -2\rmax_opacity = 0.5",
        "\xef\xbb\xbf[FOG2]\nPLANE = 0 1 0 -2\nMax_Opacity = 5E-1\n",
        "\t[ fog 2 ] # second\n\n   plane=0,1,0,\342\210\2222#low\n  max-opacity: .5 ; half\n",
        "; note\n// note\n[fog2]\nplane = \"0, 1, 0, -2\"\nmax_opacity = '0.5'  # half\n",
        "[fog2]\nplane = (0; 1; 0; -2)\nmax_opacity\xc2\xa0=\xc2\xa0\xe2\x80\x9c+0.5\xe2\x80\x9d\n",
        "fog2.height = 2\n[sky]\nfog2.max_opacity = 0.5 // half\n",
    };
    Error error;
    assert_ok(parse("[fog2]\nplane = 0, 1, 0, -2\nmax_opacity = 0.5\n", &error));
    assert_true(settings.fog[1].plane[3] == -2 && settings.fog[1].max_opacity == 0.5);
    memcpy(&again, &settings, sizeof again);
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        assert_ok(parse(spellings[i], &error));
        assert_memory_equal(&settings, &again, sizeof again);
    }
}

static void mistakes_name_the_file_the_line_and_the_key(void **state) {
    (void)state;
    static const char *const mistakes[][2] = {
        {"[fog]\n\ndensty = 1",
         "in/p.ini:3: unknown key 'densty' in [fog]; did you mean 'density'?"},
        {"[fog]\r\ndensity = 0,05\r\n", "in/p.ini:2: fog.density: '0,05' seems to have a decimal"},
        {"[fog]\ncolor = 0,5 0,6 0,7", ":2: fog.color: '0,5 0,6 0,7' seems to have a decimal"},
        {"density = 1", ":1: the key 'density' has no section"},
        {"[camra]", ":1: unknown section 'camra'; did you mean 'camera'?"},
        {"[fog", ":1: '[fog' lacks its ]"},
        {"[fog] density = 1", "after the section's name"},
        {"[fog]\ndensity 1", ":2: 'density 1' is neither"},
        {"[fog]\nmodel = \"linear", "fog.model: the quotation mark is not closed"},
        {"[sky]\nimage = https://example.invalid/a.hdr", "network address"},
        {"[sky]\nimage = e\"a\\x00\"", "backslash"},
        {"[preset]\nformat = 2\n[future]", ":2: preset.format: format 2 is for a newer brume"},
        {"<!DOCTYPE html><html>", "web page"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        Error error;
        assert_fails(parse(mistakes[i][0], &error), mistakes[i][1]);
    }
}

static void paths_are_relative_to_the_preset(void **state) {
    (void)state;
    Error error;
    assert_ok(
        parse("[sky]\nimage = skies\\a#1.hdr # dawn\n[fog]\nprofile = \"/x ; y.glsl\"", &error));
    assert_string_equal(settings.sky.image.path.text, "in/skies/a#1.hdr");
    assert_string_equal(settings.fog[0].profile.path.text, "/x ; y.glsl");
}

static void save_and_read(const char *name) {
    Error error;
    Path saved = scratch_path(name);
    assert_ok(preset_write(saved.text, &settings, &error));
    assert_ok(preset_read(saved.text, &again, &error));
}

static void put_random(uint64_t *seed, Key key) {
    const Setting *row = &setting_table[key.id];
    double numbers[4];
    for (size_t i = 0; i < 4; i++)
        numbers[i] = random_between(seed, -1, 4) * pow(10, random_between(seed, -9, 9));
    if (setting_number_count(row) && key.id != PRESET_FORMAT && random_between(seed, 0, 1) < 0.5)
        settings_put_numbers(&settings, key, numbers);
}

static void saved_settings_read_back_exactly(void **state) {
    (void)state;
    uint64_t seed = 7;
    for (int round = 0; round < 40; round++) {
        settings_init(&settings);
        unsigned index = (unsigned)round % BRUME_MAX_LAYERS;
        for (SettingId id = 0; id < SETTING_COUNT; id++)
            put_random(&seed, KEY_AT(id, index % section_table[setting_table[id].section].count));
        save_and_read("random.ini");
        // Saving spells these two defaults out.
        const Key cone = KEY_AT(LAMP_CONE, index), dimming = KEY_AT(FOG_DIMMING, index);
        if (settings_given(&settings, KEY_AT(LAMP_DIRECTION, index)) &&
            !settings_given(&settings, cone))
            settings_put(&settings, cone, 45);
        if (settings.fog[index].model == BRUME_MODEL_UNIFORM && !settings_given(&settings, dimming))
            settings_put(&settings, dimming, 0);
        for (SettingId id = 0; id < SETTING_COUNT; id++) {
            Key key = KEY_AT(id, index % section_table[setting_table[id].section].count);
            double before[4], after[4];
            settings_get_numbers(&settings, key, before);
            settings_get_numbers(&again, key, after);
            assert_memory_equal(before, after, sizeof before);
            if (setting_table[id].automatic || id == LAMP_DIRECTION)
                assert_int_equal(settings_given(&settings, key), settings_given(&again, key));
        }
    }
}

static void saved_paths_lead_to_the_same_file(void **state) {
    (void)state;
    static const char *const names[] = {"a/plain.glsl", "b/c/sheet",     "a/ \"q\" #;'.glsl ",
                                        "a/new\nline",  "a/back\\slash", "a/\xff\xc3\xa9%s\x1b[2J"};
    Error error;
    assert_ok(file_make_folders(scratch_path("a").text, &error));
    assert_ok(file_make_folders(scratch_path("b/c").text, &error));
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Path file = scratch_path(names[i]);
        assert_ok(file_write(file.text, "x", 1, &error));
        settings_init(&settings);
        assert_ok(settings_set_text(&settings, KEY(FOG_PROFILE), file.text, &error));
        assert_ok(settings_set_text(&settings, KEY(SCENE_NAME), names[i], &error));
        save_and_read("b/c/saved.ini");
        assert_true(file_same(again.fog[0].profile.path.text, file.text));
        assert_string_equal(again.scene.name.text, names[i]);
        if (i == 0)
            assert_non_null(strstr(again.fog[0].profile.path.text, "b/c/../../a/plain.glsl"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(format_1_keeps_its_meaning),
        cmocka_unit_test(its_later_keys_keep_their_meaning),
        cmocka_unit_test(the_keys_of_version_2_keep_their_meaning),
        cmocka_unit_test(every_key_is_in_a_fixture),
        cmocka_unit_test(spellings_read_as_the_plain_form),
        cmocka_unit_test(mistakes_name_the_file_the_line_and_the_key),
        cmocka_unit_test(paths_are_relative_to_the_preset),
        cmocka_unit_test(saved_settings_read_back_exactly),
        cmocka_unit_test(saved_paths_lead_to_the_same_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
