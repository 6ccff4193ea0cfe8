// From a depth map to the positions that the fog pass reads.
#pragma once

#include "image/depth.h"
#include "render/frame.h"

// How a depth map's pixels become rays.
typedef struct Lens {
    bool depth_is_range; // along the ray, not along the camera's axis
    bool is_calibrated;
    bool goes_by_size;    // unless it is calibrated, a data set knows it by the image's size
    double intrinsics[4]; // fx, fy, cx, cy in pixels, with the first pixel's centre at 0
    double size[2];       // of the picture that those are for; 0 for the image's own
    double fov_x;         // above 0: a horizontal field, in degrees, in place of the camera's
} Lens;

// Focal lengths of at least a pixel, and a centre within ten million.
bool lens_is_plausible(const Lens *lens);

// Pixel (x, y) looks along forward + right * u + up * v, with u = (x - centre_x) * step_x and
// v = (centre_y - y) * step_y. An orthographic one starts at right * u + up * v instead.
typedef struct Rays {
    float right[3], up[3], forward[3];
    float centre_x, centre_y, step_x, step_y;
    bool is_orthographic, depth_is_range;
    // From a Position pass, or NULL: a unit vector for each pixel, which replaces its ray unless it
    // is NaN.
    const float *directions;
} Rays;

// The camera frames the image without its margins.
Rays rays_of_camera(const Camera *camera, const Lens *lens, const Image *image);
// Four floats for each of `count` pixels from `first` on, row after row, as BrumeImages.position.
void rays_positions(const Rays *rays, const DepthMap *distances, size_t first, size_t count,
                    float *positions);
// The same for one point of the picture, which may lie between pixels.
void rays_position(const Rays *rays, float x, float y, float distance, float position[4]);
