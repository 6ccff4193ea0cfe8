// Cleaning and completing a measured depth map, with its image as the guide. In both functions
// `map` holds distances at the image's size, with NaN where there is none. Afterwards it has no
// NaN.
#pragma once

#include "image/refine/grid.h"

bool depth_refine(DepthMap *map, const Image *image, SkyRule sky, Error *error);
// Of a dense map, changes only what is missing. A sparse one is refined.
bool depth_complete(DepthMap *map, const Image *image, SkyRule sky, Error *error);
