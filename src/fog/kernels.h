// Variants of the fog shader, for the benchmark. Not part of the public interface.
#pragma once

#include <brume/vulkan.h>

typedef enum BrumeKernel {
    BRUME_KERNEL_FOG,
    BRUME_KERNEL_COPY,  // reads and writes what the fog does, and computes nothing
    BRUME_KERNEL_MARCH, // the first layer as exponential fog, in 64 steps
} BrumeKernel;

typedef struct BrumeWorkgroup {
    uint32_t width, height;
    uint32_t rows; // the pixels that each invocation takes, from 1 to 4
} BrumeWorkgroup;

// For the pass's later records. A zeroed workgroup means the pass's own choice.
void brume_pass_use_kernel(BrumePass *pass, BrumeKernel kernel, BrumeWorkgroup workgroup);
