// The shadows of the sun, lamps and the sky, as shaders read them. C and GLSL both include this.
#ifndef BRUME_SHADOWS_LAYOUT_H
#define BRUME_SHADOWS_LAYOUT_H

#include "types.h"

#define BRUME_LAMP_MAP_SLOTS 64
#define BRUME_LAMP_MAP_TEXELS 5

BRUME_STRUCT(BrumeLampMapData) {
    BrumeVec4 to_x, to_y, to_z; // rows, to the cube's axes; their w are the first face's corner
    BrumeVec3 step;
    float strength;
    float far_depth, depth_scale; // the depth at z is far_depth + depth_scale / z
    float width, height;          // of a face
};

// Directions lie on a Fibonacci spiral, evenly over the upper hemisphere.
#define BRUME_SKY_MAPS 32
#define BRUME_GOLDEN_ANGLE 2.399963229728653
// A map's depth runs from this many of its ball's radii toward the sky, to the ball's far side.
#define BRUME_SKY_REACH 63.0

BRUME_STRUCT(BrumeSkyShadowData) {
    BrumeVec4 east, up, south; // the w of the first is the strength
    BrumeVec4 balls[3];        // the centre, and 1 over the radius; no point lies in an unused one
};

BRUME_STRUCT(BrumeShadowData) {
    BrumeMat4 to_shadow[4]; // of the sun's cascades: to u and v from the centre, and depth
    BrumeSkyShadowData sky;
    float shadow_sign; // -1 for a reversed map
};

#endif
