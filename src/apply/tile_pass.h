// Runs the library's pass over images in memory, for several threads at once. An image goes through
// a small tile of fixed size, so neither the device's limits nor its memory bound the image.
#pragma once

#include "apply/glow.h"
#include "gpu/gpu.h"
#include "os/system.h"

#define TILE_PASS_MAX_LANES 64

enum { TILE_WIDTH = 512, TILE_HEIGHT = 256 };

typedef struct TilePass TilePass;

// Whoever else uses `gpu` from a thread must hold `device_lock`.
TilePass *tile_pass_create(Gpu *gpu, Mutex *device_lock, unsigned lane_count, Error *error);
void tile_pass_destroy(TilePass *tile_pass);

// Each thread has a lane of its own.
typedef struct FogJob {
    unsigned lane;
    const Frame *frame;
    const Rays *rays;
    const DepthMap *distances; // of the image's size
    const GlowSources *glow;   // at most a tile, if the frame has the glow
} FogJob;

// Fogs and grades `image`. `result` has its size and any type of sample, and may be `image`.
bool tile_pass_run(TilePass *tile_pass, const FogJob *job, const Image *image, Image *result,
                   Error *error);

// Three floats a pixel each. The fogged light is clear * transmittance + inscatter.
typedef struct FogParts {
    float *transmittance, *inscatter;
} FogParts;

// Gives the parts of `count` rays: those to `positions`, or with NULL those of the job's pixels.
bool tile_pass_parts(TilePass *tile_pass, const FogJob *job, const float *positions, size_t count,
                     FogParts parts, Error *error);
