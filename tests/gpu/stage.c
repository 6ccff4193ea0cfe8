// The stage's changes are whole or not at all, and saved files are noticed.
#include "support/support.h"

#include "app/stage.h"
#include "base/memory.h"
#include "os/file.h"

#define TRIANGLE(size) "v 0 0 0\nv " size " 0 0\nv 0 " size " 0\nf 1 2 3\n"
#define PROFILE(value) "float density(float x, float D, float S) { return " value "; }\n"

static Arguments arguments;
static Stage stage;

// By renaming, as editors do.
static Path save(const char *name, const char *text) {
    Error error;
    Path path = scratch_path(name);
    assert_ok(file_write(path.text, text, strlen(text), &error));
    return path;
}

static double density_now(void) {
    Frame frame = stage_frame(&stage, 0);
    return brume_density(&frame.fog.layers[0], 1);
}

static void assert_draws(void) {
    Error error;
    Frame frame = stage_frame(&stage, 0);
    assert_ok(renderer_draw_still(stage.renderer, &frame, 1, &error));
}

static int open_stage(void **state) {
    (void)state;
    static Path scene, preset;
    scene = save("small.obj", TRIANGLE("1"));
    preset = save("p.ini", "[fog]\nmodel = constant\ndensity = 2\nstart = 9\n");
    char *words[] = {"render", scene.text,    "--preset",  preset.text,
                     "--set",  "fog.start=3", "--validate"};
    Error error;
    assert_ok(arguments_parse(&arguments, COUNT_OF(words), words, &error));
    assert_ok(stage_open(&stage, &arguments, &arguments.gpu, &(RendererDesc){0}, &error));
    assert_ok(renderer_set_size(stage.renderer, (VkExtent2D){16, 16}, &error));
    return 0;
}

static int close_stage(void **state) {
    (void)state;
    Error error;
    assert_ok(stage_close(&stage, true, &error));
    arguments_destroy(&arguments);
    return 0;
}

static void a_saved_preset_reloads_under_the_flags(void **state) {
    (void)state;
    Error error;
    assert_false(stage_files_changed(&stage));
    save("p.ini", "[fog]\nmodel = constant\ndensty = 4\n");
    assert_true(stage_files_changed(&stage));
    assert_fails(stage_reload(&stage, &error), "p.ini:3");
    assert_false(stage_files_changed(&stage));
    assert_near(density_now(), 2, 0);

    save("p.ini", "[fog]\nmodel = constant\ndensity = 4\nstart = 9\n");
    assert_true(stage_files_changed(&stage));
    assert_ok(stage_reload(&stage, &error));
    assert_near(density_now(), 4, 0);
    assert_near(stage.settings.fog[0].start, 3, 0);
}

static void a_broken_profile_leaves_the_last_good_one(void **state) {
    (void)state;
    Error error;
    save("f.glsl", PROFILE("oops"));
    save("p.ini", "[fog]\nmodel = custom\nprofile = f.glsl\ndensity = 5\n");
    assert_fails(stage_reload(&stage, &error), "f.glsl:1");
    assert_false(stage_files_changed(&stage));
    save("f.glsl", PROFILE("2.0 * D"));
    assert_true(stage_files_changed(&stage));
    assert_ok(stage_reload(&stage, &error));
    assert_near(density_now(), 10, 1e-5);

    // While the file is broken, the good one is sampled again and not compiled again.
    save("f.glsl", PROFILE("-D"));
    assert_fails(stage_reload(&stage, &error), "f.glsl");
    assert_false(stage_files_changed(&stage));
    static Settings edited;
    edited = stage.settings;
    settings_put(&edited, KEY(FOG_DENSITY), 7);
    assert_ok(stage_set_settings(&stage, &edited, &error));
    assert_near(density_now(), 14, 1e-5);
    assert_draws();

    save("f.glsl", PROFILE("3.0 * D"));
    assert_true(stage_files_changed(&stage));
    assert_ok(stage_reload(&stage, &error));
    assert_near(density_now(), 21, 1e-5);
    assert_draws();
}

static void a_file_that_fails_changes_nothing(void **state) {
    (void)state;
    static const char *const files[][2] = {{"bad.glb", "glTF"},
                                           {"bad.HDR", "no image"},
                                           {"bad.ini", "[sky]\nimage = absent.hdr"},
                                           {"bad.glsl", "float"}};
    static Stage before;
    memcpy(&before, &stage, sizeof before);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        Error error;
        assert_fails(stage_open_file(&stage, save(files[i][0], files[i][1]).text, &error),
                     i == 2 ? "absent.hdr" : files[i][0]);
        assert_memory_equal(&stage.settings, &before.settings, sizeof before.settings);
        assert_memory_equal(&stage.profiles, &before.profiles, sizeof before.profiles);
        assert_ptr_equal(stage.scene, before.scene);
    }
    assert_draws();
}

static void a_look_is_sized_again_for_a_new_scene(void **state) {
    (void)state;
    Error error;
    assert_ok(stage_open_preset(&stage, "haze", &error));
    double density = stage.settings.fog[0].density;
    assert_ok(stage_open_file(&stage, save("large.obj", TRIANGLE("1000")).text, &error));
    assert_near(stage.settings.fog[0].density * 1000 / density, 1, 1e-6);
    assert_near(stage.settings.fog[0].start, 3, 0);
    save("p.ini", "");
    assert_false(stage_files_changed(&stage));
    assert_draws();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_saved_preset_reloads_under_the_flags),
        cmocka_unit_test(a_broken_profile_leaves_the_last_good_one),
        cmocka_unit_test(a_file_that_fails_changes_nothing),
        cmocka_unit_test(a_look_is_sized_again_for_a_new_scene),
    };
    return cmocka_run_group_tests(tests, open_stage, close_stage);
}
