// Finding the files of a numbered sequence.
#include "text/sequence.h"
#include "os/file.h"
#include "support/support.h"

static void it_holds_at_the_ends_and_over_gaps(void **state) {
    (void)state;
    Error error;
    const char *const names[] = {"s_0012.vdb", "s_0003.vdb", "s_10000.vdb",
                                 "s_1.vdb",    "s_0002.npy", "s#1.vdb"};
    for (size_t i = 0; i < 6; i++) {
        const Path path = scratch_path(names[i]);
        assert_ok(file_write(path.text, "x", 1, &error));
        assert_false(sequence_is_named(path.text));
    }
    const struct {
        int64_t number;
        size_t name;
    } cases[] = {{-5, 1}, {3, 1}, {11, 1}, {12, 0}, {9999, 0}, {INT64_MAX, 2}};
    Sequence sequence;
    for (size_t form = 0; form < 2; form++) {
        const Path path = scratch_path(form ? "s_####.vdb" : "s_%04d.vdb");
        assert_true(sequence_is_named(path.text));
        assert_ok(sequence_find(&sequence, path.text, &error));
        assert_int_equal(sequence.count, 3);
        for (size_t i = 0; i < 6; i++) {
            Path file;
            assert_ok(sequence_file(&sequence, cases[i].number, &file, &error));
            const Path expected = scratch_path(names[cases[i].name]);
            assert_string_equal(file.text, expected.text);
        }
        sequence_destroy(&sequence);
    }
    const Path absent = scratch_path("t_###.vdb");
    assert_fails(sequence_find(&sequence, absent.text, &error), "such as t_001.vdb");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(it_holds_at_the_ends_and_over_gaps)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
