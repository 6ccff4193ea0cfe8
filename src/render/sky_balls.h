// The balls that the sky's maps cover. All that the shaders make of them changes smoothly with the
// eye, and the balls themselves seldom.
#pragma once

#include "base/vector.h"

#include <stdint.h>

// Balls smaller than this count together. In the scene's units, which glTF says are metres.
#define SKY_PEER_RADIUS 128

typedef struct Ball {
    Vec3 centre;
    double radius;
} Ball;

typedef struct SkyBall {
    Ball mapped, core;
    double fade;
} SkyBall;

// Ball `index` of `count`. `clearance` is the distance from `focus` to the nearest surface.
SkyBall sky_ball(Box scene, Vec3 focus, double clearance, uint32_t index, uint32_t count);
// The clearance beyond which no ball changes.
double sky_clearance_needed(Box scene, uint32_t count);
