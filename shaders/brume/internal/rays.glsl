// The first half of the lit fog: layers, lamps, volumes and rays. It needs the frame, from
// frame.glsl or data.glsl.

// clang-format off
#include "../fog.glsl"
#include "land.glsl"
#include "layers.glsl"
#include "phase.glsl"
#include "lists.glsl"
#include "ray.glsl"
#include "lamps.glsl"
#include "wisps.glsl"
#include "volumes.glsl"
#include "voxels.glsl"
// clang-format on
