// Pruning keeps just the branches that can run, and leaves a module that spirv-val accepts.
#include "support/support.h"

#include "fog_pass/unpack.h"
#include "os/process.h"
#include "spirv/test_meeting.h"
#include "spirv/test_prune.h"

#include <brume/vulkan.h>

typedef struct Code {
    uint32_t *words;
    size_t size;
} Code;

static Code copy_of(const uint32_t *words, size_t size) {
    Code code = {malloc(size), size};
    require(code.words, "out of memory");
    memcpy(code.words, words, size);
    return code;
}

// The values are of the constants from `first_id` up.
static Code pruned(const uint32_t *words, size_t size, uint32_t first_id, const int32_t *values,
                   uint32_t count) {
    VkSpecializationMapEntry entries[32];
    for (uint32_t i = 0; i < count; i++)
        entries[i] = (VkSpecializationMapEntry){first_id + i, 4 * i, 4};
    const VkSpecializationInfo constants = {count, entries, 4 * (size_t)count, values};
    Code code = copy_of(words, size);
    BrumeError error;
    assert_ok(brume_prune_shader(code.words, &code.size, &constants, &error) == BRUME_OK);
    return code;
}

static void assert_valid(Code code) {
    Process validator;
    char said[400];
    require(process_start(&validator,
                          (const char *[]){"spirv-val", "--target-env", "vulkan1.1", "-", NULL}),
            "spirv-val did not start; install spirv-tools");
    assert_int_equal(fwrite(code.words, 1, code.size, validator.input), code.size);
    require(process_finish(&validator, said, sizeof said), "%s", said);
}

// Whether an OpStore (62) takes the OpConstant (43) of this mark.
static bool stores(Code code, uint32_t mark) {
    uint32_t id = 0;
    for (const uint32_t *at = code.words + 5; at < code.words + code.size / 4; at += *at >> 16) {
        if ((*at & 0xFFFF) == 43 && at[3] == 7000 + mark)
            id = at[2];
        if ((*at & 0xFFFF) == 62 && at[2] == id)
            return true;
    }
    return false;
}

static void what_can_run_stays_and_the_rest_goes(void **state) {
    (void)state;
    for (int i = 0; i < 14; i++) {
        const int32_t flag = i % 2, n = i / 2 - 3;
        const bool can_run[] = {flag,
                                flag && (n & 2),
                                !flag,
                                n > 1,
                                n < -1 || !flag,
                                flag,
                                (flag ? n + 1 : n | 1) == 3,
                                n == 1};
        Code code = pruned(test_prune_spirv, sizeof test_prune_spirv, 0, (int32_t[]){flag, n}, 2);
        assert_valid(code);
        for (uint32_t mark = 0; mark < sizeof can_run / sizeof *can_run; mark++)
            require(stores(code, mark) == can_run[mark], "mark %u, at %d and %d", mark, flag, n);
        assert_true(flag || stores(code, 8));
        free(code.words);
    }
}

static void a_constant_that_is_not_given_has_its_default(void **state) {
    (void)state;
    Code code = copy_of(test_prune_spirv, sizeof test_prune_spirv);
    assert_int_equal(brume_prune_shader(code.words, &code.size, NULL, NULL), BRUME_OK);
    assert_true(stores(code, 0) && !stores(code, 1) && !stores(code, 2));
    free(code.words);
}

// glslang never writes this, but other compilers may.
static void a_block_in_which_both_arms_meet_stays(void **state) {
    (void)state;
    for (int32_t flag = 0; flag < 2; flag++) {
        Code code = pruned(test_meeting_spirv, sizeof test_meeting_spirv, 0, &flag, 1);
        assert_valid(code);
        assert_true(stores(code, 0) == flag && stores(code, 1) == !flag && stores(code, 2));
        free(code.words);
    }
}

static void our_own_modules_stay_valid(void **state) {
    (void)state;
    const BrumeShaderId ids[] = {BRUME_SHADER_FOG, BRUME_SHADER_FROM_GRID, BRUME_SHADER_SAMPLE};
    uint64_t seed = 1;
    for (int i = 0; i < 9; i++) {
        // The four models, the features, the cascades, two switches and more features.
        const double most[BRUME_CONSTANT_COUNT] = {4, 4, 4, 4, 1 << 30, 4, 2, 2, 64};
        int32_t values[BRUME_CONSTANT_COUNT];
        for (int k = 0; k < BRUME_CONSTANT_COUNT; k++)
            values[k] = (int32_t)random_between(&seed, 0, most[k]);
        size_t count;
        uint32_t *words =
            brume_unpack_shader(brume_plain_shaders()->of[ids[i % 3]], 0, &count, NULL);
        require(words, "out of memory");
        Code code = pruned(words, 4 * count, BRUME_FIRST_CONSTANT_ID, values, BRUME_CONSTANT_COUNT);
        free(words);
        assert_true(code.size < 4 * count);
        assert_valid(code);
        free(code.words);
    }
}

static void bad_input_is_named_and_left_as_it_was(void **state) {
    (void)state;
    Code code = copy_of(test_prune_spirv, sizeof test_prune_spirv);
    BrumeError error;
    const VkSpecializationMapEntry entry = {0, 2, 4};
    const VkSpecializationInfo outside = {1, &entry, 4, &entry}, no_data = {1, &entry, 8, NULL};
    size_t odd = code.size - 1, cut = 4 * (size_t)6;
    assert_fails(brume_prune_shader(NULL, &code.size, NULL, &error) == BRUME_OK, "NULL");
    assert_fails(brume_prune_shader(code.words, &odd, NULL, &error) == BRUME_OK, "not SPIR-V");
    assert_fails(brume_prune_shader(code.words + 1, &cut, NULL, &error) == BRUME_OK, "not SPIR-V");
    assert_fails(brume_prune_shader(code.words, &cut, NULL, &error) == BRUME_OK, "cut short");
    assert_fails(brume_prune_shader(code.words, &code.size, &outside, &error) == BRUME_OK,
                 "outside dataSize");
    assert_fails(brume_prune_shader(code.words, &code.size, &no_data, &error) == BRUME_OK, "pData");
    assert_int_equal(code.size, sizeof test_prune_spirv);
    assert_memory_equal(code.words, test_prune_spirv, code.size);
    free(code.words);
}

// The sanitizers watch the reads and writes.
static void a_damaged_module_never_grows(void **state) {
    (void)state;
    uint64_t seed = 2;
    const size_t count = sizeof test_prune_spirv / 4;
    for (int i = 0; i < 20000; i++) {
        Code code = copy_of(test_prune_spirv, sizeof test_prune_spirv);
        for (int k = 0; k <= i % 4; k++)
            code.words[(size_t)random_between(&seed, 5, (double)count)] ^=
                1u << (int)random_between(&seed, 0, 20);
        BrumeError error = {0};
        if (brume_prune_shader(code.words, &code.size, NULL, &error) == BRUME_OK)
            assert_in_range(code.size, 20, sizeof test_prune_spirv);
        else
            assert_non_null(strstr(error.message, "SPIR-V"));
        free(code.words);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_can_run_stays_and_the_rest_goes),
        cmocka_unit_test(a_constant_that_is_not_given_has_its_default),
        cmocka_unit_test(a_block_in_which_both_arms_meet_stays),
        cmocka_unit_test(our_own_modules_stay_valid),
        cmocka_unit_test(bad_input_is_named_and_left_as_it_was),
        cmocka_unit_test(a_damaged_module_never_grows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
