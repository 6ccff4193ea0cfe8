// A small copy of a picture, whose light the pass spreads for the glow.
#pragma once

#include "apply/rays.h"
#include "image/light.h"
#include "render/projection.h"

typedef struct GlowSources {
    VkExtent2D size;
    float (*colors)[4], (*positions)[4]; // in rows of the largest width
    Projection projection;
} GlowSources;

// It is at most `largest`. Destroy it after a failure too.
bool glow_sources_create(GlowSources *sources, VkExtent2D largest, const Image *image,
                         const Rays *rays, const DepthMap *distances, Error *error);
void glow_sources_destroy(GlowSources *sources);
