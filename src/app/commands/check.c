// brume check
#include "app/arguments.h"
#include "app/check/trials.h"
#include "base/memory.h"
#include "base/text.h"
#include "render/renderer.h"

#include <stdio.h>

static const Flag flags[] = {
    {"--setups", "N", "How many random set-ups of each kind to try (default 5)"},
};

static bool run_trials(Jig *jig, unsigned setups, Error *error) {
    char device[sizeof jig->gpu->properties.deviceName], driver[sizeof jig->gpu->driver];
    text_printable(device, sizeof device, jig->gpu->properties.deviceName);
    text_printable(driver, sizeof driver, jig->gpu->driver);
    printf("Device: %s\nDriver: %s\n\n%-14s %9s %9s\n", device, driver, "test", "worst", "bound");
    const Trial *failed = NULL;
    for (size_t i = 0; trial_at(i); i++) {
        const Trial *trial = trial_at(i);
        double worst;
        if (!trial_run(jig, trial, setups, &worst, error))
            return false;
        bool holds = worst <= trial->bound;
        failed = failed || holds ? failed : trial;
        printf("%-14s %9.1e %9.0e  %-4s  %s\n", trial->name, worst, trial->bound,
               holds ? "ok" : "FAIL", trial->what);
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
        Jig jig;
        BrumePassDesc desc = fog_pass_desc(&gpu, VK_FORMAT_R32G32B32A32_SFLOAT, 1);
        ok = jig_create(&jig, &gpu, &desc, error) && run_trials(&jig, (unsigned)setups, error);
        jig_destroy(&jig);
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
