// The solution for every bounce, as shaders read it. C and GLSL both include this.
#ifndef BRUME_DIFFUSE_LAYOUT_H
#define BRUME_DIFFUSE_LAYOUT_H

#include "types.h"

// Both tables go by azimuth, elevation and level, and hold the square root of the light.
#define BRUME_LEVELS 48
#define BRUME_SOURCE_SIDE 48     // what a ray gathers, before the albedo
#define BRUME_IRRADIANCE_SIDE 24 // what a surface receives, over pi

BRUME_STRUCT(BrumeDiffuseData) {
    // A place's level follows from its thickness: the sum of each layer's column times its weight.
    BrumeVec4 weights; // 0 for a layer that does not bounce
    BrumeVec3 up;
    float thickness; // at the ground
    BrumeVec3 sunward;
    float top_margin;
    BrumeVec3 sideways;
    float ground_margin;
    BrumeVec3 unit; // of the tables' light
    float level_scale;
    BrumeVec3 sun_relief; // times `relief`, for their sides toward the sun
    float level_offset;
    BrumeVec4 relief; // how much more of the diffuse light the tops of each layer's billows have
};

#endif
