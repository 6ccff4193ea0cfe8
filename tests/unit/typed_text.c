// Lines, numbers and patterns as people save and type them.
#include "support/support.h"

#include "base/memory.h"
#include "text/builder.h"
#include "text/json.h"
#include "text/lines.h"
#include "text/numbers.h"
#include "text/pattern.h"

#include <stdio.h>

static bool collect(void *context, char *line, size_t number, Error *error) {
    (void)number;
    return builder_add(context, line, error) && builder_add(context, "|", error);
}

#define BYTES(literal) literal, sizeof(literal) - 1

static void every_encoding_gives_the_same_lines_in_any_pieces(void **state) {
    (void)state;
    static const struct {
        const char *bytes;
        size_t size;
    } files[] = {
        {BYTES("x\n\n\xe2\x88\x92\xf0\x9f\x8c\xab")},
        {BYTES("\xef\xbb\xbfx\r\n\r\n\xe2\x88\x92\xf0\x9f\x8c\xab\r\n")},
        {BYTES("x\r\r\xe2\x88\x92\xf0\x9f\x8c\xab\r")},
        {BYTES("\xff\xfex\0\r\0\n\0\n\0\x12\x22\x3c\xd8\x2b\xdf")},
        {BYTES("\xfe\xff\0x\0\n\0\n\x22\x12\xd8\x3c\xdf\x2b")},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        Error error;
        Builder seen = {0};
        Lines lines = {.name = "f", .visit = collect, .context = &seen};
        for (size_t at = 0; at < files[i].size; at++)
            assert_ok(lines_feed(&lines, files[i].bytes + at, 1, &error));
        assert_ok(lines_finish(&lines, &error));
        assert_string_equal(seen.text, "x||\xe2\x88\x92\xf0\x9f\x8c\xab|");
        free(seen.text);
    }
}

static void what_is_not_text_is_refused_with_its_line(void **state) {
    (void)state;
    static char line[LINE_MAX_BYTES + 1];
    memset(line, 'x', sizeof line);
    Error error;
    Builder seen = {0};
    assert_ok(lines_read("f", line, LINE_MAX_BYTES, collect, &seen, &error));
    assert_fails(lines_read("f", line, sizeof line, collect, &seen, &error),
                 "f:1: the line is longer");
    assert_fails(lines_read("f", BYTES("xy\nz\0"), collect, &seen, &error), "f:2: this is not");
    assert_fails(lines_read("f", BYTES("x\0\n\0"), collect, &seen, &error), "byte-order mark");
    assert_fails(lines_read("f", BYTES("\xff\xfex"), collect, &seen, &error), "cut short");
    assert_fails(lines_read("f", BYTES("\xff\xfe\x2b\xdf"), collect, &seen, &error), "damaged");
    free(seen.text);
}

static void json_keeps_names_and_numbers_whole(void **state) {
    (void)state;
    static const char name[] = "a\xe9\\u0000\" 0.50\xc3\xa9";
    Error error;
    char *text = json_print(
        json_pack("{s:o, s:[f,f,f]}", "n", json_name(name), "v", 0.1, 1.0 / 3, -2.0), &error);
    assert_string_equal(text, "{\n  \"n\": \"a\\udce9\\\\u0000\\\" 0.50\xc3\xa9\",\n"
                              "  \"v\": [0.1, 0.3333333333333333, -2]\n}\n");
    json_t *tree = json_parse(text, strlen(text), 0, &error);
    Path read;
    assert_true(json_name_value(json_object_get(tree, "n"), &read));
    assert_string_equal(read.text, name);
    json_decref(tree);
    free(text);
}

static void lists_of_numbers(void **state) {
    (void)state;
    static const char *const good[] = {
        "1,-2,3.5",    " 1  -2\t3.5 ",          "[1; -2; 3.5]",
        "1,-2, 35e-1", "\"1\",\"-2\",\"3.5\",", "+1 \342\210\2222 3.5"};
    static const char *const bad[][2] = {
        {"1 2", "needs 3 numbers"},  {"1 2 3 4", "has 4"},         {"1,,2,3", "empty place"},
        {",1,2,3", "empty place"},   {"1,5 2", "decimal comma"},   {"1,5;2,5;3,5", "decimal comma"},
        {"1 2 nan", "not a number"}, {"1 2 0x10", "not a number"}, {"1 2 3m", "'3m' is not"},
        {"1 (2) 3", "negative"},     {"1 2 1e999", "too large"},   {"1 2 1.2.3", "not a number"}};
    Error error;
    double numbers[3];
    for (size_t i = 0; i < COUNT_OF(good); i++) {
        assert_ok(numbers_parse(good[i], numbers, 3, &error));
        assert_memory_equal(numbers, ((double[]){1, -2, 3.5}), sizeof numbers);
    }
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_fails(numbers_parse(bad[i][0], numbers, 3, &error), bad[i][1]);
    assert_string_equal(number_text(0.1).text, "0.1");
    assert_string_equal(number_text(0.1 + 0.2).text, "0.30000000000000004");
}

static void a_pattern_is_no_printf_format(void **state) {
    (void)state;
    Error error;
    Path path;
    assert_ok(pattern_expand(&path, "%s%n_100%%d_%04d%.png", 12, &error));
    assert_string_equal(path.text, "%s%n_100%d_0012%.png");
    assert_fails(pattern_expand(&path, "f.png", 0, &error), "one number");
    assert_fails(pattern_expand(&path, "%d_%d.png", 0, &error), "one number");
    assert_fails(pattern_expand(&path, "%999999999d.png", 0, &error), "one number");
    char wide[sizeof path.text] = {0};
    snprintf(wide, sizeof wide, "%4050s%%99d", "x");
    assert_fails(pattern_expand(&path, wide, 0, &error), "longer");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_the_same_lines_in_any_pieces),
        cmocka_unit_test(what_is_not_text_is_refused_with_its_line),
        cmocka_unit_test(json_keeps_names_and_numbers_whole),
        cmocka_unit_test(lists_of_numbers),
        cmocka_unit_test(a_pattern_is_no_printf_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
