// Every bounce, fitted over the sun's height and the fog's thickness, for
// shaders/export/bounces.glsl.
#pragma once

#include "export/marks.h"
#include "export/packing.h"

// Sets that file's marks, and writes its table into `tables`. It packs other frames.
bool bounces_fit(const BrumeFrame *frame, Packing *packing, Marks *marks, Writer *tables);
// The irradiance of the frame's sky on level ground, over pi.
Vec3 bounces_sky_light(const BrumeFrame *frame);
