// brume check
#include "base/memory.h"
#include "base/text.h"
#include "commands/arguments.h"
#include "commands/check/accuracy.h"
#include "render/renderer.h"

#include <stdio.h>

static const Flag flags[] = {
    {"--setups", "N", "How many random set-ups of each kind to try (default 5)"},
};

static bool run_tests(Fixture *fixture, unsigned setups, Error *error) {
    char device[sizeof fixture->gpu->properties.deviceName], driver[sizeof fixture->gpu->driver];
    text_printable(device, sizeof device, fixture->gpu->properties.deviceName);
    text_printable(driver, sizeof driver, fixture->gpu->driver);
    printf("Device: %s\nDriver: %s\n\n%-14s %9s %9s\n", device, driver, "test", "worst", "bound");
    const AccuracyTest *failed = NULL;
    for (size_t i = 0; accuracy_test_at(i); i++) {
        const AccuracyTest *test = accuracy_test_at(i);
        double worst;
        if (!accuracy_test_run(fixture, test, setups, &worst, error))
            return false;
        bool holds = worst <= test->bound;
        failed = failed || holds ? failed : test;
        printf("%-14s %9.1e %9.1e  %-4s  %s\n", test->name, worst, test->bound,
               holds ? "ok" : "FAIL", test->what);
        if (!command_flush_output(error))
            return false;
    }
    return !failed || fail(error, "on this device, '%s' is outside its bound", failed->name);
}

static bool run(const Arguments *arguments, Error *error) {
    int setups = 5;
    if (!arguments_integer(arguments, "--setups", 1, 100000, &setups, error))
        return false;
    Gpu gpu = {0};
    bool ok = gpu_create(&gpu, &arguments->gpu, error);
    if (ok) {
        Fixture fixture;
        BrumePassDesc desc = fog_pass_desc(&gpu, VK_FORMAT_R32G32B32A32_SFLOAT, 1);
        desc.voxel_volumes = 1;
        ok = fixture_create(&fixture, &gpu, &desc, error) &&
             run_tests(&fixture, (unsigned)setups, error);
        fixture_destroy(&fixture);
    }
    return gpu_destroy(&gpu, ok ? error : NULL) && ok;
}

const Command check_command = {
    .name = "check",
    .usage = "",
    .summary = "Test the fog's accuracy on this device",
    .details =
        "Runs the fog's shaders on seeded random set-ups, compares them with brute force in "
        "double, and prints the worst error beside its bound. Exits with 1 if one is passed.",
    .flags = flags,
    .flag_count = COUNT_OF(flags),
    .run = run,
};
