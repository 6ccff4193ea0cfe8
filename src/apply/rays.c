#include "apply/rays.h"

#include "render/projection.h"

bool lens_is_plausible(const Lens *lens) {
    const double *numbers = lens->intrinsics;
    return !lens->is_calibrated ||
           (numbers[0] >= 1 && numbers[1] >= 1 && fabs(numbers[2]) < 1e7 && fabs(numbers[3]) < 1e7);
}

Rays rays_of_camera(const Camera *camera, const Lens *lens, const Image *image) {
    const Margins margins = image->margins;
    uint32_t width = image->width - margins.left - margins.right;
    uint32_t height = image->height - margins.top - margins.bottom;
    double aspect = image->pixel_aspect > 0 ? image->pixel_aspect : 1;
    Rays rays = {.is_orthographic = camera->ortho_height > 0,
                 .depth_is_range = lens->depth_is_range};
    CameraAxes axes = camera_axes(camera);
    vec3_to_floats(axes.right, rays.right);
    vec3_to_floats(axes.up, rays.up);
    vec3_to_floats(axes.forward, rays.forward);
    double focal = lens->fov_x > 0 ? width * aspect / (2 * tan(lens->fov_x * PI / 360))
                                   : 1 / camera_pixel_size(camera, (VkExtent2D){width, height});
    double intrinsics[4] = {focal / aspect, focal, (width - 1) / 2.0, (height - 1) / 2.0};
    for (int axis = 0; lens->is_calibrated && axis < 2; axis++) {
        double scale = lens->size[axis] > 0 ? (axis ? height : width) / lens->size[axis] : 1;
        intrinsics[axis] = lens->intrinsics[axis] * scale;
        intrinsics[2 + axis] = lens->intrinsics[2 + axis] * scale + (scale - 1) / 2;
    }
    rays.step_x = (float)(1 / intrinsics[0]);
    rays.step_y = (float)(1 / intrinsics[1]);
    rays.centre_x = (float)(intrinsics[2] + margins.left);
    rays.centre_y = (float)(intrinsics[3] + margins.top);
    return rays;
}

// Pixels side by side.
typedef struct Run {
    float middle[4], right[4]; // a pixel's ray, or its start, is middle + right * u
    float v, x;
    const float *distances;
    int count;
} Run;

static void perspective_run(Rays rays, Run run, float *out) {
    for (int i = 0; i < run.count; i++, out += 4) {
        float u = (run.x + (float)i - rays.centre_x) * rays.step_x, along = run.distances[i];
        float w = along < INFINITY ? 1.0f : 0.0f;
        if (along == INFINITY)
            along = 1;
        else if (rays.depth_is_range)
            along /= sqrtf(1 + u * u + run.v * run.v);
        for (int c = 0; c < 4; c++)
            out[c] = (run.middle[c] + run.right[c] * u) * along;
        out[3] = w;
    }
}

static void orthographic_run(Rays rays, Run run, float *out) {
    for (int i = 0; i < run.count; i++, out += 4) {
        float u = (run.x + (float)i - rays.centre_x) * rays.step_x;
        bool is_sky = isinf(run.distances[i]);
        for (int c = 0; c < 3; c++)
            out[c] = run.middle[c] + run.right[c] * u +
                     (is_sky ? 0 : rays.forward[c] * run.distances[i]);
        out[3] = is_sky ? 0.0f : 1.0f;
    }
}

static void place_run(const Rays *rays, float x, float y, const float *distances, size_t count,
                      float *positions) {
    Run run = {.v = (rays->centre_y - y) * rays->step_y,
               .x = x,
               .distances = distances,
               .count = (int)count};
    for (int c = 0; c < 3; c++) {
        run.middle[c] = rays->up[c] * run.v + (rays->is_orthographic ? 0 : rays->forward[c]);
        run.right[c] = rays->right[c];
    }
    (rays->is_orthographic ? orthographic_run : perspective_run)(*rays, run, positions);
}

void rays_position(const Rays *rays, float x, float y, float distance, float position[4]) {
    place_run(rays, x, y, &distance, 1, position);
}

void rays_positions(const Rays *rays, const DepthMap *distances, size_t first, size_t count,
                    float *positions) {
    for (size_t done = 0; done < count;) {
        size_t x = (first + done) % distances->width, y = (first + done) / distances->width;
        size_t left = distances->width - x, run = left < count - done ? left : count - done;
        place_run(rays, (float)x, (float)y, distances->values + first + done, run,
                  positions + 4 * done);
        done += run;
    }
    for (size_t i = 0; rays->directions && i < count; i++) {
        const float *direction = rays->directions + 3 * (first + i);
        float distance = distances->values[first + i];
        for (int c = 0; c < 3 && !isnan(direction[0]); c++)
            positions[4 * i + c] = direction[c] * (isinf(distance) ? 1 : distance);
    }
}
