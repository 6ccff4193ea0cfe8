// The second half of the lit fog: the light along a ray. It needs rays.glsl, and then shadows:
// host_shadows.glsl, or the three files that read maps.

// clang-format off
#include "shading.glsl"
#include "shafts.glsl"
#include "sun.glsl"
#include "diffuse.glsl"
#include "stretch.glsl"
#include "lamp_bounces.glsl"
#include "lamplight.glsl"
#include "march_land.glsl"
#include "march_layers.glsl"
#include "march_volumes.glsl"
#include "march_light.glsl"
#include "march.glsl"
#include "gather.glsl"
// clang-format on
