// A renderer's background, or a sky that was masked out, stored as missing depth.
#pragma once

#include "image/depth.h"

// Makes INFINITY of each connected region of NaN that is cut out along the image's own outlines,
// and looks like the sky. A sensor's holes are ragged, and stay, as do a sparse map's.
bool background_find(DepthMap *map, const Image *image, Error *error);
