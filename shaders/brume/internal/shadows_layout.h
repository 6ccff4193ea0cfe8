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

// Directions lie on a spiral over the upper hemisphere. It winds so often that those of 1, 2, 4 or
// 8 balls are all spread evenly, and so is every second, fourth or eighth of a ball's.
#define BRUME_SKY_WINDINGS 101.0
#define BRUME_SKY_MAPS 32 // of a ball
#define BRUME_SKY_BALLS 8
// A map's depth runs from this many of its ball's radii toward the sky, to the ball's far side.
#define BRUME_SKY_REACH 63.0

// A scale is 1 over a radius. An unused ball is all 0.
BRUME_STRUCT(BrumeSkyBall) {
    BrumeVec3 centre;
    float scale;
    BrumeVec3 core;
    float core_scale;
    float phase;   // the sine of direction k's elevation is (k + phase) / BRUME_SKY_MAPS
    float is_peer; // 1 if it counts beside the ball before it, and 0 if only where that does not
    float weight;
    float first_layer;
};

BRUME_STRUCT(BrumeSkyShadowData) {
    BrumeVec4 east, up, south; // the first's w is the strength, and the second's counts the balls
    BrumeSkyBall balls[BRUME_SKY_BALLS]; // smallest first
};

BRUME_STRUCT(BrumeShadowData) {
    BrumeMat4 to_shadow[4]; // of the sun's cascades: to u and v from the centre, and depth
    BrumeSkyShadowData sky;
    float shadow_sign; // -1 for a reversed map
};

#endif
