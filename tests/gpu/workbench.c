// Files dropped on the window, without the window.
#include "support/support.h"

#include "commands/arguments.h"
#include "os/file.h"
#include "workbench/controls.h"
#include "workbench/in_use.h"
#include "workbench/opening.h"
#include "workbench/placing.h"
#include "workbench/timeline.h"

// One triangle, of the given scale.
#define SCENE(scale)                                                                              \
    "{\"asset\":{\"version\":\"2.0\"},\"scenes\":[{\"nodes\":[0]}],"                              \
    "\"nodes\":[{\"mesh\":0,\"scale\":[" scale "]}],"                                             \
    "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0}}]}],"                          \
    "\"accessors\":[{\"bufferView\":0,\"componentType\":5126,\"count\":3,\"type\":\"VEC3\"}],"    \
    "\"bufferViews\":[{\"buffer\":0,\"byteLength\":36}],\"buffers\":[{\"byteLength\":36,\"uri\":" \
    "\"data:application/octet-stream;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA\"}]}"

static Arguments arguments;
static Workbench bench;

static Path written(const char *name, const char *text) {
    Error error;
    Path path = scratch_path(name);
    assert_ok(file_write(path.text, text, strlen(text), &error));
    return path;
}

static void wait_for_scene(void) {
    while (bench.shot.loading) {
        system_sleep(0.001);
        workbench_poll_files(&bench);
    }
}

static void drop(Path path) {
    Controls controls = {0};
    controls_handle(&controls, &bench, &(Event){.kind = EVENT_DROP, .path = path.text}, false);
    wait_for_scene();
    workbench_apply(&bench);
}

static int open_bench(void **state) {
    (void)state;
    Error error;
    static Path scene;
    assert_true(system_set_environment("XDG_STATE_HOME", scratch_path("state").text));
    scene = written("first.gltf", SCENE("1,1,1"));
    assert_ok(arguments_parse(&arguments, 2, (char *[]){scene.text, "--validate"}, &error));
    ShotSource source;
    assert_ok(arguments_shot_source(&arguments, &source, &error));
    assert_ok(workbench_open(&bench, &source, &arguments.gpu, &error));
    workbench_resize(&bench, (VkExtent2D){64, 48});
    return 0;
}

static int close_bench(void **state) {
    (void)state;
    Error error;
    assert_ok(workbench_close(&bench, true, &error));
    arguments_destroy(&arguments);
    return 0;
}

static void a_file_that_fails_leaves_everything_as_it_was(void **state) {
    (void)state;
    const Scene *scene = bench.shot.scene;
    settings_put(workbench_edit(&bench, REDRAW_PICTURE), KEY(FOG_DENSITY), 0.375);
    const Path files[] = {written("cut.gltf", "{\"asset\":"),
                          written("wrong.ini", "[fog]\ndensity = 1\ndensty = 2\n"),
                          written("sky.hdr", "#?RADIANCE\n"),
                          written("broken.glsl", "float density(float x"),
                          scratch_path("absent.glb")};
    for (size_t i = 0; i < sizeof files / sizeof files[0]; i++) {
        drop(files[i]);
        require(bench.notice.is_mistake && strstr(bench.notice.text, path_name(files[i].text)),
                "%s: %s", files[i].text, bench.notice.text);
        assert_ptr_equal(bench.shot.scene, scene);
        assert_near(bench.shot.settings.fog[0].density, 0.375, 0);
        assert_int_equal(bench.shot.settings.fog[0].model, BRUME_MODEL_EXPONENTIAL);
    }
}

static void only_a_large_change_of_exposure_draws_the_picture_anew(void **state) {
    (void)state;
    const struct {
        double stops;
        Redraw redraw;
    } steps[] = {
        {1.5, REDRAW_TONE_MAP}, {-17, REDRAW_PICTURE}, {-16, REDRAW_TONE_MAP}, {0, REDRAW_PICTURE}};
    workbench_apply(&bench);
    for (size_t i = 0; i < sizeof steps / sizeof steps[0]; i++) {
        bench.redraw = REDRAW_NOTHING;
        settings_put(workbench_edit(&bench, REDRAW_TONE_MAP), KEY(IMAGE_EXPOSURE), steps[i].stops);
        workbench_apply(&bench);
        assert_int_equal(bench.redraw, steps[i].redraw);
    }
}

static void a_name_stays_text_in_the_notice(void **state) {
    (void)state;
    drop(scratch_path("%s%n\x1b[2J.glb"));
    assert_non_null(strstr(bench.notice.text, "%s%n\\x1b[2J.glb"));
}

static void a_scene_gets_a_camera_and_fog_of_its_own_size(void **state) {
    (void)state;
    double density = bench.draft.fog[0].density;
    workbench_set_camera(&bench, workbench_camera(&bench));
    drop(written("large.gltf", SCENE("1000,1000,1000")));
    assert_false(bench.notice.is_mistake);
    assert_near(bench.shot.bounds.high.x, 1000, 1e-6);
    assert_true(bench.shot.settings.fog[0].density < density / 100);
    assert_true(vec3_length(workbench_camera(&bench).eye) > 500);
    assert_int_equal(bench.shot.settings.image.size[0], 64);
}

static void a_preset_brings_its_view_and_a_panorama_keeps_the_edits(void **state) {
    (void)state;
    Error error;
    workbench_set_camera(&bench, (Camera){{9, 9, 9}, {0, 0, 0}, {0, 1, 0}, 50});
    drop(written("view.ini", "[camera]\neye = 1, 2, 3\n[fog]\nmodel = linear\n"));
    assert_near(workbench_camera(&bench).eye.y, 2, 0);
    assert_int_equal(bench.shot.settings.fog[0].model, BRUME_MODEL_LINEAR);

    workbench_set_model(&bench, BRUME_MODEL_RATIONAL);
    Image sky;
    Path path = scratch_path("sky.png");
    assert_ok(image_create(&sky, 8, 4, SAMPLE_U8, &error) && image_write(path.text, &sky, &error));
    image_destroy(&sky);
    drop(path);
    assert_string_equal(bench.shot.settings.sky.image.path.text, path.text);
    assert_int_equal(bench.shot.settings.fog[0].model, BRUME_MODEL_RATIONAL);
}

static void the_old_scene_stays_in_use_while_a_new_one_loads(void **state) {
    (void)state;
    placing_add(&bench, SECTION_LAMP);
    Path large = written("large.gltf", SCENE("1000,1000,1000"));
    assert_true(workbench_open_file(&bench, large.text));
    workbench_set_model(&bench, BRUME_MODEL_LINEAR);
    workbench_apply(&bench);
    assert_int_equal(workbench_frame(&bench).fog.layers[0].model, BRUME_MODEL_LINEAR);
    assert_near(bench.shot.bounds.high.x, 1, 1e-6);
    assert_false(workbench_open_preset(&bench, "haze"));
    wait_for_scene();
    assert_near(bench.shot.bounds.high.x, 1000, 1e-6);

    workbench_undo(&bench, -1);
    wait_for_scene();
    assert_near(bench.shot.bounds.high.x, 1, 1e-6);
    assert_int_equal(workbench_frame(&bench).lamp_count, 1);
    // A redo that fails can be tried again.
    system_remove(large.text);
    workbench_undo(&bench, 1);
    wait_for_scene();
    assert_true(bench.notice.is_mistake);
    written("large.gltf", SCENE("1000,1000,1000"));
    workbench_undo(&bench, 1);
    wait_for_scene();
    assert_near(bench.shot.bounds.high.x, 1000, 1e-6);
    assert_true(workbench_open_file(&bench, large.text)); // closing must wait for it
}

static double intensity_at(double time) {
    timeline_seek(&bench, time);
    return bench.draft.lamp[0].intensity;
}

static void put_intensity(double intensity) {
    workbench_checkpoint(&bench);
    settings_put(workbench_edit(&bench, REDRAW_PICTURE), KEY(LAMP_INTENSITY), intensity);
}

static void edits_become_keys_and_are_undone(void **state) {
    (void)state;
    placing_add(&bench, SECTION_LAMP);
    put_intensity(10);
    timeline_set_key(&bench);
    put_intensity(30); // before the time is moved, which the first key allows
    timeline_seek(&bench, 4);
    timeline_set_key(&bench);
    assert_near(intensity_at(1), 15, 0);
    put_intensity(0);
    assert_near(intensity_at(0.5), 5, 0);
    workbench_undo(&bench, -1);
    assert_near(bench.draft.lamp[0].intensity, 12.5, 0);

    timeline_seek(&bench, 3.75);
    timeline_play(&bench, true);
    const double times[] = {4, 0, 0.5};
    for (size_t i = 0; i < sizeof times / sizeof times[0]; i++) {
        timeline_advance(&bench, 0.5);
        assert_near(bench.draft.scene.time, times[i], 0);
    }
    workbench_undo(&bench, 1); // playing is no change, and so leaves this to redo
    assert_near(bench.draft.lamp[0].intensity, 5, 0);
    settings_reset_section(workbench_edit(&bench, REDRAW_PICTURE), SECTION_LAMP, 0);
    workbench_apply(&bench);
    assert_int_equal(bench.shot.settings.keyframes.count, 0);
}

static void a_grid_shows_the_visibility_in_use_and_a_numbered_one_plays(void **state) {
    (void)state;
    Error error;
    Settings *draft = &bench.draft;
    for (unsigned i = 0; i < BRUME_MAX_LAYERS; i++)
        settings_reset_section(draft, SECTION_FOG, i);
    assert_ok(settings_set_text(draft, KEY(VOLUME_GRID), "a#b/puff.npy", &error));
    double visibility[4];
    numbers_in_use(&bench.shot, draft, KEY(VOLUME_VISIBILITY), visibility);
    assert_near(visibility[0], -log(0.05), 1e-3);
    assert_false(timeline_can_play(&bench));
    assert_ok(settings_set_text(draft, KEY(VOLUME_GRID), "puff_##.npy", &error));
    assert_true(timeline_can_play(&bench));
}

#define WITH_BENCH(test) cmocka_unit_test_setup_teardown(test, open_bench, close_bench)

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_BENCH(a_file_that_fails_leaves_everything_as_it_was),
        WITH_BENCH(the_old_scene_stays_in_use_while_a_new_one_loads),
        WITH_BENCH(edits_become_keys_and_are_undone),
        WITH_BENCH(a_grid_shows_the_visibility_in_use_and_a_numbered_one_plays),
        WITH_BENCH(a_name_stays_text_in_the_notice),
        WITH_BENCH(a_scene_gets_a_camera_and_fog_of_its_own_size),
        WITH_BENCH(a_preset_brings_its_view_and_a_panorama_keeps_the_edits),
        WITH_BENCH(only_a_large_change_of_exposure_draws_the_picture_anew),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
