#include "render/sky_balls.h"

#define FINEST_RADIUS (SKY_PEER_RADIUS / 4.0)
// A ball that follows the focus moves in steps of this share of its radius. Wherever the focus is
// among those steps, the ball holds the second share around it.
#define STEP_SHARE 0.25
#define CORE_SHARE 0.78
// Clearances, in a ball's radii. From the first it is needlessly fine, and fades. From the second
// it holds the whole scene instead, and is back in full at the third.
#define FADES_FROM 0.125
#define WHOLE_FROM 0.25
#define BACK_FROM 0.375

static Ball ball_at(Vec3 centre, double radius, double step) {
    return (Ball){vec3(round(centre.x / step) * step, round(centre.y / step) * step,
                       round(centre.z / step) * step),
                  radius};
}

// It holds the scene, clear of the rim in which the shaders blend. Rounding keeps it still while an
// animation changes the bounds a little.
static Ball whole_ball(Box scene) {
    double radius = exp2(ceil(4 * log2(1.35 * box_radius(scene))) / 4);
    return ball_at(box_centre(scene), radius, radius / 16);
}

// The sizes crowd at the fine end, where the balls count together. Returns 0 for one that would be
// not much finer than the whole, which never has to move.
static double fine_radius(double whole, uint32_t index, uint32_t count) {
    double share = (double)index / (count - 1);
    double radius = FINEST_RADIUS * pow(whole / FINEST_RADIUS, share * share);
    return radius < whole / 2.5 ? radius : 0;
}

SkyBall sky_ball(Box scene, Vec3 focus, double clearance, uint32_t index, uint32_t count) {
    const Ball whole = whole_ball(scene);
    const double radius = fine_radius(whole.radius, index, count);
    const double clear = radius > 0 ? clearance / radius : BACK_FROM;
    if (clear >= WHOLE_FROM)
        return (SkyBall){whole, whole, fmax((BACK_FROM - clear) / (BACK_FROM - WHOLE_FROM), 0)};
    return (SkyBall){ball_at(focus, radius, STEP_SHARE * radius),
                     {focus, CORE_SHARE * radius},
                     fmax((clear - FADES_FROM) / (WHOLE_FROM - FADES_FROM), 0)};
}

double sky_clearance_needed(Box scene, uint32_t count) {
    double largest = 0;
    for (uint32_t i = 0; i < count; i++)
        largest = fmax(largest, fine_radius(whole_ball(scene).radius, i, count));
    return BACK_FROM * largest;
}
