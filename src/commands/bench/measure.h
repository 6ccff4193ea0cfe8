// Timing the renderer's passes, and the fog's kernels on the renderer's images.
#pragma once

#include "commands/bench/baseline.h"
#include "commands/bench/kernels.h"
#include "commands/bench/timing.h"
#include "shot/shot.h"

typedef struct Bench {
    VkExtent2D size;
    int rounds;
    bool wanted[KERNEL_COUNT];

    Timing frame, passes[PASS_COUNT], kernels[KERNEL_COUNT];
    Workgroup copy_workgroup; // the fastest
} Bench;

// Fills in the results.
bool bench_measure(Bench *bench, Shot *shot, Error *error);

void bench_print_table(const Bench *bench, const Gpu *gpu);
bool bench_print_json(const Bench *bench, const Gpu *gpu, Error *error);
