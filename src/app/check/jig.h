// The library's pass, run on arrays: for `brume check` and the tests.
#pragma once

#include "gpu/commands.h"
#include "gpu/resource.h"

#include <brume/vulkan.h>

enum { JIG_WIDTH = 8, JIG_HEIGHT = 4, JIG_PIXELS = JIG_WIDTH * JIG_HEIGHT };
enum { JIG_SHADOW_SIDE = 16 };

typedef float JigPixels[JIG_PIXELS][4];
typedef float JigShadows[BRUME_MAX_CASCADES][JIG_SHADOW_SIDE][JIG_SHADOW_SIDE];

typedef struct Jig {
    Gpu *gpu;
    BrumePass *pass;
    GpuCommands commands;
    GpuImage color, position, shadows, output, transmittance, inscatter;
} Jig;

// `desc` gives the outputs' format. Call jig_destroy after a failure too.
bool jig_create(Jig *jig, Gpu *gpu, const BrumePassDesc *desc, Error *error);
void jig_destroy(Jig *jig);

// Any of these may be NULL, and then stays as it was.
bool jig_upload(Jig *jig, const void *colors, const void *positions, const void *shadows,
                Error *error);
// All of the jig's images.
BrumeImages jig_images(const Jig *jig);
// Updates, records each of `images`, and waits.
bool jig_run(Jig *jig, const BrumeFrame *frame, const BrumeImages *images, size_t count,
             Error *error);
// Of a jig whose format is RGBA32F.
bool jig_read(Jig *jig, GpuImage *image, JigPixels pixels, Error *error);
