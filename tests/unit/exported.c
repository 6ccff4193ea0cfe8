// brume/preset.h and brume/lit.h. tests/engines compares what they give with the renderer.
#include "support/support.h"

#include "base/memory.h"
#include "os/file.h"

#include <brume/lit.h>
#include <brume/preset.h>

#include <stdio.h>

static int allocations, failing_allocation = -1;

void *__real_brume_allocate(size_t size, BrumeError *error);
void *__wrap_brume_allocate(size_t size, BrumeError *error);
void *__wrap_brume_allocate(size_t size, BrumeError *error) {
    return allocations++ == failing_allocation ? NULL : __real_brume_allocate(size, error);
}

static const char whole[] =
    "{\"format\": 1, \"name\": \"caf\\u00e9\", \"eye\": [1, 2e1, -0.5], \"time\": 3,\n"
    " \"sun_direction\": [0, 1, 0], \"sun_irradiance\": [2, 2, 2],\n"
    " \"layers\": [{\"model\": \"constant\", \"density\": 0.25, \"albedo\": [1, 1, 1]},\n"
    "  {\"model\": \"custom\", \"table\": {\"range\": 4, \"densities\": [0.5, 0.5]},\n"
    "   \"wisps\": {\"seed\": 9007199254740991}}],\n"
    " \"volumes\": [{\"shape\": \"cylinder\", \"carve\": true, \"center\": [50, 0, 0]}],\n"
    " \"lamps\": [{\"intensity\": [1, 2, 3]}],\n"
    " \"scattering\": {\"ground\": -9, \"sky_width\": 1, \"sky_height\": 1, \"sky\": [1, 1, 1, "
    "1]}}";

static BrumePreset *read_text(const char *text, BrumeFrame *frame) {
    BrumePreset *preset;
    BrumeError error;
    *frame = (BrumeFrame){sizeof *frame};
    assert_ok(brume_preset_read(text, strlen(text), &preset, &error) == BRUME_OK);
    assert_ok(brume_preset_frame(preset, frame, &error) == BRUME_OK);
    return preset;
}

static void what_release_2_exported_opens_whole(void **state) {
    (void)state;
    Bytes text;
    Error error;
    assert_ok(file_read(SOURCE_FOLDER "/tests/fixtures/release2/night-street.json", 1 << 20, &text,
                        &error));
    BrumeFrame frame;
    BrumePreset *preset = read_text((const char *)text.data, &frame);
    assert_true(frame.layer_count == 2 && frame.layers[1].density == 0.012272927902517505);
    assert_true(frame.lamp_count == 7 && frame.lamps->intensity[2] == 5.984603231739475);
    assert_non_null(frame.scattering->sky);
    brume_preset_destroy(preset);
    free(text.data);
}

static void every_kind_of_field_is_read(void **state) {
    (void)state;
    BrumeFrame frame;
    BrumePreset *preset = read_text(whole, &frame);
    assert_true(frame.eye[1] == 20 && frame.eye[2] == -0.5 && frame.time == 3);
    assert_true(frame.layer_count == 2 && frame.volume_count == 1 && frame.lamp_count == 1);
    assert_true(frame.volumes->shape == BRUME_SHAPE_CYLINDER && frame.volumes->carve);
    assert_true(frame.layers[1].wisps.seed == (UINT64_C(1) << 53) - 1);
    assert_true(frame.layers[1].max_opacity == 1 && frame.scattering->sky[2] == 1);
    double depth[3];
    brume_frame_optical_depth(&frame, (double[]){0, 1, 0}, (double[]){0, -2, 0}, depth);
    assert_near(depth[0], 2 * 0.25 + 2 * 0.5, 1e-6);
    brume_preset_destroy(preset);
}

static void mistakes_are_named(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"[fog]\ndensity = 1", "brume export --to json"},
        {"{\"format\": 2}", "the format is 2"},
        {"{\n\"layers\": [{\n\"densty\": 1}]}", "line 3"},
        {"{\"layers\": [{\"model\": \"thick\"}]}", "\"thick\" is no model"},
        {"{\"layers\": [{\"density\": -1}]}", "density"},
        {"{\"layers\": [{}, {}, {}, {}, {}]}", "more than 4 layers"},
        {"{\"layers\": [{\"table\": {\"range\": 1, \"densities\": [-1]}}]}", "negative"},
        {"{\"eye\": [1, 2]}", "eye has 2 numbers"},
        {"{\"quality\": 0.5}", "whole number"},
        {"{\"scattering\": {\"sky_width\": 9, \"sky_height\": 9, \"sky\": [1]}}", "sky has 1"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        BrumePreset *preset;
        BrumeError error;
        assert_fails(brume_preset_read(cases[i][0], strlen(cases[i][0]), &preset, &error) ==
                         BRUME_OK,
                     cases[i][1]);
        assert_null(preset);
    }
}

static void a_text_cut_short_is_refused(void **state) {
    (void)state;
    for (size_t size = 0; size < strlen(whole); size++) {
        BrumePreset *preset;
        assert_int_equal(brume_preset_read(whole, size, &preset, NULL), BRUME_ERROR_ARGUMENT);
    }
}

static void each_allocation_may_fail(void **state) {
    (void)state;
    BrumePreset *preset;
    BrumePacker *packer;
    BrumeResult result;
    do {
        allocations = 0;
        failing_allocation++;
        result = brume_preset_read(whole, strlen(whole), &preset, NULL);
        assert_true(result == BRUME_OK || (result == BRUME_ERROR_MEMORY && !preset));
    } while (result != BRUME_OK);
    assert_true(failing_allocation >= 8 && failing_allocation == allocations);
    assert_int_equal(brume_packer_create(&packer, NULL), BRUME_ERROR_MEMORY);
    failing_allocation = -1;
    brume_preset_destroy(preset);
}

static void packing_allocates_nothing_and_says_what_changed(void **state) {
    (void)state;
    BrumeFrame frame;
    BrumePreset *preset = read_text(whole, &frame);
    BrumePacker *packer;
    BrumeError error;
    BrumeLitFrame first = {sizeof first}, next = first;
    char defines[1024];
    assert_ok(brume_packer_create(&packer, &error) == BRUME_OK);
    allocations = 0;
    assert_ok(brume_pack(packer, &frame, &first, &error) == BRUME_OK);
    assert_true(first.source && !first.tables[0] && first.tables[1]);
    snprintf(defines, sizeof defines, "%s", first.defines);

    frame.eye[0] += 10;
    frame.time += 1;
    assert_ok(brume_pack(packer, &frame, &next, &error) == BRUME_OK);
    assert_string_equal(next.defines, defines);
    assert_true(next.source_version == first.source_version);
    frame.sun_direction[0] = 1;
    assert_ok(brume_pack(packer, &frame, &next, &error) == BRUME_OK);
    assert_true(next.source_version != first.source_version);
    assert_true(next.table_versions[1] == first.table_versions[1]);
    assert_int_equal(allocations, 0);

    static float kept[4 * BRUME_LIT_MOST_TEXELS];
    memcpy(kept, next.data, 4 * next.texel_count * sizeof *kept);
    frame.eye[0] = NAN;
    assert_fails(brume_pack(packer, &frame, &next, &error) == BRUME_OK, "eye");
    assert_memory_equal(kept, next.data, 4 * next.texel_count * sizeof *kept);
    brume_packer_destroy(packer);
    brume_preset_destroy(preset);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_release_2_exported_opens_whole),
        cmocka_unit_test(every_kind_of_field_is_read),
        cmocka_unit_test(mistakes_are_named),
        cmocka_unit_test(a_text_cut_short_is_refused),
        cmocka_unit_test(each_allocation_may_fail),
        cmocka_unit_test(packing_allocates_nothing_and_says_what_changed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
