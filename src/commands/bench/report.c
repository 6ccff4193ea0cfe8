// The benchmark's results, for people and for programs.
#include "commands/bench/measure.h"

#include "apply/fit.h"
#include "base/text.h"
#include "text/json.h"

#include <stdio.h>
#include <stdlib.h>

static void print_row(const char *name, const Timing *timing) {
    printf("%-14s %10.3f %6.0f%%", name, timing_median(timing), 100 * timing_spread(timing));
}

void bench_print_table(const Bench *bench, const Gpu *gpu) {
    char device[sizeof gpu->properties.deviceName], driver[sizeof gpu->driver];
    text_printable(device, sizeof device, gpu->properties.deviceName);
    text_printable(driver, sizeof driver, gpu->driver);
    printf("Device: %s\nDriver: %s\n", device, driver);
    printf("%ux%u; medians of %d rounds; the spread is between the quartiles\n\n",
           bench->size.width, bench->size.height, bench->rounds);

    printf("%-14s %10s %7s\n", "pass", "ms", "spread");
    for (Pass pass = 0; pass <= PASS_COUNT; pass++) {
        print_row(pass < PASS_COUNT ? pass_name(pass) : "frame",
                  pass < PASS_COUNT ? &bench->passes[pass] : &bench->frame);
        printf("\n");
    }

    printf("\n%-14s %10s %7s %8s\n", "kernel", "ms", "spread", "x copy");
    double copy = timing_median(&bench->kernels[KERNEL_COPY]);
    for (Kernel kernel = 0; kernel < KERNEL_COUNT; kernel++) {
        const Timing *timing = &bench->kernels[kernel];
        if (timing->count == 0)
            continue;
        print_row(kernel_table[kernel].name, timing);
        printf(" %8.2f  %s", copy > 0 ? timing_median(timing) / copy : 0,
               kernel_table[kernel].summary);
        if (kernel == KERNEL_COPY)
            printf(" (at %ux%ux%u)", bench->copy_workgroup.width, bench->copy_workgroup.height,
                   bench->copy_workgroup.rows);
        if (timing->count < (size_t)bench->rounds)
            printf(" (%zu of the rounds)", timing->count);
        printf("\n");
    }
}

static int put(json_t *object, const char *key, double figure) {
    return json_object_set_new(object, key, json_real(round_to_digits(figure, 6)));
}

bool bench_print_json(const Bench *bench, const Gpu *gpu, Error *error) {
    json_t *passes = json_object(), *medians = json_object(), *spreads = json_object();
    int failed = 0;
    for (Pass pass = 0; pass < PASS_COUNT; pass++)
        failed |= put(passes, pass_name(pass), timing_median(&bench->passes[pass]));
    for (Kernel kernel = 0; kernel < KERNEL_COUNT; kernel++) {
        const Timing *timing = &bench->kernels[kernel];
        if (timing->count > 0)
            failed |= put(medians, kernel_table[kernel].name, timing_median(timing)) |
                      put(spreads, kernel_table[kernel].name, timing_spread(timing));
    }
    char *text =
        json_print(json_pack("{s:o, s:o, s:[i,i], s:i, s:f, s:o, s:o, s:o}", "device",
                             failed ? NULL : json_name(gpu->properties.deviceName), "driver",
                             json_name(gpu->driver), "size", (int)bench->size.width,
                             (int)bench->size.height, "rounds", bench->rounds, "frame_ms",
                             round_to_digits(timing_median(&bench->frame), 6), "passes_ms", passes,
                             "kernels_ms", medians, "kernels_spread", spreads),
                   error);
    bool ok = text != NULL;
    if (ok)
        fputs(text, stdout);
    free(text);
    return ok;
}
