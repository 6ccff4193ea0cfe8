// Variants of the fog shader, for the benchmark. Not part of the public interface.
#pragma once

#include <brume/vulkan.h>

typedef enum BrumeKernel {
    BRUME_KERNEL_FOG,
    BRUME_KERNEL_COPY,  // reads and writes what the fog does, and computes nothing
    BRUME_KERNEL_MARCH, // the first layer as exponential fog, in 64 steps
} BrumeKernel;

// For the pass's later records. An empty workgroup means the pass's own.
void brume_pass_use_kernel(BrumePass *pass, BrumeKernel kernel, VkExtent2D workgroup);
