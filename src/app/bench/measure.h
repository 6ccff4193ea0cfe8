// Timing the renderer's passes, and the fog's kernels on the renderer's images.
#pragma once

#include "app/bench/kernels.h"
#include "app/bench/timing.h"
#include "app/stage.h"
#include "fog/kernels.h"

typedef struct Bench {
    VkExtent2D size;
    int rounds;
    bool wanted[KERNEL_COUNT];

    Timing frame, passes[PASS_COUNT], kernels[KERNEL_COUNT];
    BrumeWorkgroup copy_workgroup; // the fastest
} Bench;

// Fills in the results.
bool bench_measure(Bench *bench, Stage *stage, Error *error);

void bench_print_table(const Bench *bench, const Gpu *gpu);
void bench_print_json(const Bench *bench, const Gpu *gpu);
