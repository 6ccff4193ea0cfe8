#include "support/support.h"

#include "base/memory.h"
#include "image/light.h"
#include "os/file.h"

static void every_code_survives_a_round_trip(void **state) {
    (void)state;
    Error error;
    LightTables *tables = light_tables_create(&error);
    assert_ok(tables);
    for (unsigned code = 0; code < 65536; code++) {
        uint16_t wide[4] = {(uint16_t)code, 0, 65535, (uint16_t)code}, wide_back[4];
        uint8_t narrow[4] = {(uint8_t)code, 0, 255, (uint8_t)code}, narrow_back[4];
        float light[4];
        light_load(tables, &(Image){1, 1, SAMPLE_U16, true, wide}, 0, 1, light);
        light_store(tables, light, 0, 1, &(Image){1, 1, SAMPLE_U16, true, wide_back});
        assert_memory_equal(wide, wide_back, sizeof wide);
        light_load(tables, &(Image){1, 1, SAMPLE_U8, true, narrow}, 0, 1, light);
        light_store(tables, light, 0, 1, &(Image){1, 1, SAMPLE_U8, true, narrow_back});
        assert_memory_equal(narrow, narrow_back, sizeof narrow);
        uint16_t halves[4];
        memset(narrow_back, 9, 3);
        light_load_halves(tables, &(Image){1, 1, SAMPLE_U8, true, narrow}, 0, 1, halves);
        light_store_halves(tables, halves, 0, 1, &(Image){1, 1, SAMPLE_U8, true, narrow_back});
        assert_memory_equal(narrow, narrow_back, sizeof narrow);
    }
    free(tables);
}

static void light_takes_the_nearest_code(void **state) {
    (void)state;
    Error error;
    LightTables *tables = light_tables_create(&error);
    assert_ok(tables);
    uint64_t seed = 2;
    for (int i = 0; i < 200000; i++) {
        double encoded = random_between(&seed, 0, 1);
        double linear = encoded < 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4);
        const float light[4] = {(float)linear, i % 2 ? NAN : -1.0f, i % 2 ? INFINITY : 7.0f, 1};
        uint16_t wide[4];
        uint8_t narrow[4];
        light_store(tables, light, 0, 1, &(Image){1, 1, SAMPLE_U16, true, wide});
        light_store(tables, light, 0, 1, &(Image){1, 1, SAMPLE_U8, true, narrow});
        assert_near(wide[0], encoded * 65535, 0.53);
        assert_near(narrow[0], encoded * 255, 0.5001);
        assert_true(wide[1] == 0 && narrow[1] == 0 && wide[2] == 65535 && narrow[2] == 255);
    }
    free(tables);
}

static void samples_are_rescaled_or_linearized(void **state) {
    (void)state;
    Error error;
    Image image;
    assert_ok(image_create(&image, 1, 1, SAMPLE_U8, &error));
    memcpy(image.pixels, (uint8_t[]){0, 188, 255, 51}, 4);
    assert_ok(image_rescale_samples(&image, SAMPLE_U16, &error));
    assert_memory_equal(image.pixels, ((uint16_t[]){0, 188 * 257, 65535, 51 * 257}), 8);
    assert_ok(image_linearize(&image, &error));
    assert_near(image_sample(&image, 1), 0.50289, 1e-5);
    assert_near(image_sample(&image, 3), 0.2, 1e-7);
    image_destroy(&image);
    assert_fails(image_create(&image, 32769, 1, SAMPLE_U8, &error), "limit");
    assert_fails(image_create(&image, 16385, 16384, SAMPLE_U8, &error), "limit");
}

static Bytes noise_file(const char *name, SampleType type) {
    Error error;
    Image image;
    assert_ok(image_create(&image, 12, 20, SAMPLE_U8, &error));
    uint64_t seed = 3;
    for (size_t i = 0; i < image_byte_count(&image); i++)
        ((uint8_t *)image.pixels)[i] = (uint8_t)random_between(&seed, 0, 256);
    Path path = scratch_path(name);
    Bytes file;
    assert_ok(image_rescale_samples(&image, type, &error));
    assert_ok(image_write(path.text, &image, &error));
    assert_ok(file_read(path.text, 1 << 20, &file, &error));
    image_destroy(&image);
    return file;
}

static void a_file_cut_anywhere_is_refused(void **state) {
    (void)state;
    Error error;
    // A PNG's last chunk, and the checksums before it, hold no pixels.
    const struct {
        const char *name;
        SampleType type;
        size_t trailer;
    } cases[] = {{"a.png", SAMPLE_U16, 20}, {"a.jpg", SAMPLE_U8, 2}, {"a.exr", SAMPLE_F32, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Bytes file = noise_file(cases[i].name, cases[i].type);
        Image image;
        assert_ok(image_decode(file.data, file.size, &image, &error));
        image_destroy(&image);
        for (size_t size = 0; size < file.size - cases[i].trailer; size++)
            require(!image_decode(file.data, size, &image, &error) && !image.pixels,
                    "%s is read from %zu of its %zu bytes", cases[i].name, size, file.size);
        free(file.data);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_code_survives_a_round_trip),
        cmocka_unit_test(light_takes_the_nearest_code),
        cmocka_unit_test(samples_are_rescaled_or_linearized),
        cmocka_unit_test(a_file_cut_anywhere_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
