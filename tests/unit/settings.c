// The table of settings, and getting and setting through it.
#include "support/support.h"

#include "os/file.h"
#include "settings/settings.h"

static Settings settings;

static bool set(const char *name, const char *text, Error *error) {
    Key key;
    return key_find(name, &key, error) && settings_set_text(&settings, key, text, error);
}

static void every_row_is_whole_and_its_default_valid(void **state) {
    (void)state;
    Error error;
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const Setting *row = &setting_table[id];
        require(row->key && row->help && row->help[strlen(row->help) - 1] == '.', "row %d", id);
        assert_true(id == 0 || row->section >= setting_table[id - 1].section);
        assert_true(!row->slider.logarithmic || row->slider.low > 0);
        Key found, last = KEY_AT(id, section_table[row->section].count - 1);
        assert_ok(key_find(key_name(last).text, &found, &error));
        assert_true(found.id == id && found.index == last.index);

        settings_init(&settings);
        assert_false(settings_given(&settings, last));
        if (!row->initial || id == FOG_MODEL)
            continue;
        char text[64];
        settings_get_text(&settings, last, text, sizeof text);
        assert_string_equal(text, row->initial);
        assert_ok(settings_set_text(&settings, last, row->initial, &error));
        assert_true(settings_given(&settings, last));
    }
}

static void the_manual_lists_every_row(void **state) {
    (void)state;
    Error error;
    Bytes page;
    assert_ok(file_read(SOURCE_FOLDER "/docs/settings.md", 1 << 20, &page, &error));
    const char *at = (const char *)page.data;
    bool lacks = false;
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const Setting *row = &setting_table[id];
        char takes[160], line[768];
        setting_describe(row, takes, sizeof takes);
        snprintf(line, sizeof line, "| `%s` | %s%s%s | %s | %s |\n", key_name(KEY(id)).text,
                 row->initial ? row->initial : "", row->initial && row->automatic ? ", or " : "",
                 row->automatic ? row->automatic : "", takes, row->help);
        const char *found = strstr(at, line);
        if (!found)
            print_error("%s", line);
        lacks |= !found;
        at = found ? found : at;
    }
    free(page.data);
    require(!lacks, "docs/settings.md lacks the lines above, in the table's order");
}

static void a_layer_is_off_until_a_key_of_it_is_given(void **state) {
    (void)state;
    Error error;
    settings_init(&settings);
    assert_int_equal(settings.fog[0].model, BRUME_MODEL_OFF);
    assert_ok(set("fog3.start", "1", &error));
    assert_int_equal(settings.fog[2].model, BRUME_MODEL_EXPONENTIAL);
    assert_int_equal(settings.fog[1].model, BRUME_MODEL_OFF);
    assert_ok(set("fog3.model", "off", &error) && set("fog3.density", "1", &error));
    assert_int_equal(settings.fog[2].model, BRUME_MODEL_OFF);
    settings_reset(&settings, KEY_AT(FOG_MODEL, 2));
    assert_int_equal(settings.fog[2].model, BRUME_MODEL_EXPONENTIAL);
    settings_reset_section(&settings, SECTION_FOG, 2);
    assert_int_equal(settings.fog[2].model, BRUME_MODEL_OFF);
    assert_false(settings_has_section(&settings, SECTION_FOG, 2));
    assert_near(settings.fog[2].density, 0.02, 0);
}

static void the_later_of_two_spellings_wins(void **state) {
    (void)state;
    Error error;
    double numbers[4];
    settings_init(&settings);
    assert_ok(set("fog.density", "5", &error) && set("fog.visibility", "100", &error));
    assert_near(settings.fog[0].density, 0.02996, 1e-17);
    assert_ok(set("fog.density", "2.996", &error));
    settings_get_numbers(&settings, KEY(FOG_VISIBILITY), numbers);
    assert_near(numbers[0], 1, 1e-15);
    assert_ok(set("fog.plane", "1,2,3,4", &error) && set("fog.height", "7", &error));
    assert_memory_equal(settings.fog[0].plane, ((double[]){0, 1, 0, -7}), 4 * sizeof(double));
    assert_ok(set("sky.image", "a.hdr", &error) && set("sky.clouds", "1", &error) &&
              set("sky.color", "0.5", &error));
    assert_string_equal(settings.sky.image.path.text, "");
    assert_true(settings.sky.clouds == 0 && settings.sky.zenith.z == 0.5);
}

static void mistakes_are_named_and_change_nothing(void **state) {
    (void)state;
    static const char *const mistakes[][3] = {
        {"fog.densty", "1", "did you mean 'density'"},
        {"fog.colour", "1", "did you mean 'color'"},
        {"fgo2.density", "1", "did you mean 'fog2'"},
        {"fog.fov", "1", "did you mean 'camera.fov'"},
        {"density", "1", "did you mean 'fog.density'"},
        {"fog5.density", "1", "fog to fog4"},
        {"lamp257.cone", "1", "lamp256"},
        {"fog.model", "exponentail", "did you mean 'exponential'"},
        {"fog.model", "soup", "off, constant, linear"},
        {"fog.density", "-1", "fog.density: -1 is not allowed"},
        {"fog.density", "", "has no value"},
        {"fog.density", "0,05", "decimal comma"},
        {"fog.color", "0,5", "decimal comma"},
        {"fog.plane", "0,0,0,1", "normal"},
        {"fog.visibility", "0", "fog.visibility"},
        {"sun.direction", "0 0 0", "direction"},
        {"sun.shadows", "maybe", "neither on nor off"},
        {"image.samples", "2.5", "whole number"},
        {"image.size", "16385x1", "16384"},
        {"image.size", "640", "needs 2 numbers"},
        {"lamp.name", "forty bytes are one too many for a name.", "longer than 39 bytes"},
        {"camera.fov", "180", "camera.fov"},
        {"preset.format", "2", "newer brume"},
    };
    static Settings before;
    settings_init(&settings);
    memcpy(&before, &settings, sizeof before);
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++) {
        Error error;
        assert_fails(set(mistakes[i][0], mistakes[i][1], &error), mistakes[i][2]);
        assert_true(error.is_usage);
        assert_memory_equal(&settings, &before, sizeof before);
    }
}

static void computed_values_are_kept_in_range(void **state) {
    (void)state;
    settings_init(&settings);
    settings_put(&settings, KEY(CAMERA_FOV), 500);
    settings_put(&settings, KEY(CAMERA_FOV), NAN);
    settings_put(&settings, KEY(IMAGE_TONEMAP), 9);
    settings_put_vec3(&settings, KEY(CAMERA_UP), vec3(0, 0, 0));
    assert_true(settings.camera.fov == 179 && settings.image.tonemap == 3);
    assert_true(settings.camera.up.y == 1);
}

static void faults_between_keys_are_found(void **state) {
    (void)state;
    Error error;
    settings_init(&settings);
    assert_ok(set("lamp7.cone", "20", &error));
    assert_fails(settings_check(&settings, &error), "lamp7.position");
    assert_ok(set("lamp7.position", "1 2 3", &error) && settings_check(&settings, &error));
    assert_ok(set("camera.eye", "1 2 3", &error) && set("camera.target", "1,2,3", &error));
    assert_fails(settings_check(&settings, &error), "same point");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_row_is_whole_and_its_default_valid),
        cmocka_unit_test(the_manual_lists_every_row),
        cmocka_unit_test(a_layer_is_off_until_a_key_of_it_is_given),
        cmocka_unit_test(the_later_of_two_spellings_wins),
        cmocka_unit_test(mistakes_are_named_and_change_nothing),
        cmocka_unit_test(computed_values_are_kept_in_range),
        cmocka_unit_test(faults_between_keys_are_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
