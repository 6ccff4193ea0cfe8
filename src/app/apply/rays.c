#include "app/apply/rays.h"

#include <string.h>

Rays rays_of_camera(const Camera *camera, const Lens *lens, uint32_t width, uint32_t height) {
    Rays rays = {.is_orthographic = camera->ortho_height > 0,
                 .depth_is_range = lens->depth_is_range};
    CameraAxes axes = camera_axes(camera);
    vec3_to_floats(axes.right, rays.right);
    vec3_to_floats(axes.up, rays.up);
    vec3_to_floats(axes.forward, rays.forward);
    double tall = rays.is_orthographic ? camera->ortho_height : 2 * tan(camera->fov * PI / 360);
    const double uncalibrated[4] = {height / tall, height / tall, (width - 1) / 2.0,
                                    (height - 1) / 2.0};
    const double *intrinsics = lens->is_calibrated ? lens->intrinsics : uncalibrated;
    rays.step_x = (float)(1 / intrinsics[0]);
    rays.step_y = (float)(1 / intrinsics[1]);
    rays.centre_x = (float)intrinsics[2];
    rays.centre_y = (float)intrinsics[3];
    return rays;
}

static void row_positions(Rays rays, const float *distances, int x, int y, size_t count,
                          float *out) {
    float v = (rays.centre_y - (float)y) * rays.step_y;
    // A perspective ray's point is (middle + right * u) * distance; an orthographic one moves
    // ahead.
    float middle[4] = {0}, right[4] = {0}, ahead[4] = {0};
    for (int c = 0; c < 3; c++) {
        ahead[c] = rays.is_orthographic ? rays.forward[c] : 0;
        middle[c] = rays.forward[c] - ahead[c] + rays.up[c] * v;
        right[c] = rays.right[c];
    }
    for (size_t i = 0; i < count; i++, x++, out += 4) {
        float u = ((float)x - rays.centre_x) * rays.step_x, distance = distances[i];
        float position[4];
        for (int c = 0; c < 4; c++)
            position[c] = middle[c] + right[c] * u;
        float scale = rays.is_orthographic  ? 1
                      : rays.depth_is_range ? distance / sqrtf(1 + u * u + v * v)
                                            : distance;
        bool is_sky = distance == INFINITY;
        if (!is_sky)
            for (int c = 0; c < 4; c++)
                position[c] = position[c] * scale + ahead[c] * distance;
        memcpy(out, position, sizeof position);
        out[3] = is_sky ? 0.0f : 1.0f;
    }
}

void rays_positions(const Rays *rays, const DepthMap *distances, size_t first, size_t count,
                    float *positions) {
    while (count > 0) {
        size_t x = first % distances->width,
               run = distances->width - x < count ? distances->width - x : count;
        row_positions(*rays, distances->values + first, (int)x, (int)(first / distances->width),
                      run, positions);
        first += run;
        count -= run;
        positions += 4 * run;
    }
}
