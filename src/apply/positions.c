#include "apply/positions.h"

#include "apply/least_squares.h"
#include "base/memory.h"

enum { FIT_SAMPLES = 20000 };

typedef struct Sightings {
    const float *directions;
    size_t width, count, step;
    double middle[2], size; // pixels are measured from the middle, in units of this size
    Margins margins;
} Sightings;

static bool sighting(const Sightings *seen, size_t at, double pixel[2], Vec3 *direction) {
    size_t x = at % seen->width, y = at / seen->width;
    pixel[0] = ((double)x - seen->middle[0]) / seen->size;
    pixel[1] = ((double)y - seen->middle[1]) / seen->size;
    *direction = vec3_from_floats(seen->directions + 3 * at);
    return !isnan(direction->x);
}

// A pinhole's ray is linear in the pixel: x * columns[0] + y * columns[1] + columns[2]. That is a
// homography onto the plane across the mean direction.
static bool fit_pinhole(const Sightings *seen, Vec3 columns[3]) {
    Vec3 mean = {0}, direction;
    double p[2], h[8];
    for (size_t i = 0; i < seen->count; i += seen->step)
        if (sighting(seen, i, p, &direction))
            mean = vec3_add(mean, direction);
    if (vec3_length(mean) == 0)
        return false;
    CameraAxes axes = camera_axes(&(Camera){.target = mean, .up = {0, 1, 0}});
    LinearFit fit = {.unknowns = 8};
    for (size_t i = 0; i < seen->count; i += seen->step) {
        if (!sighting(seen, i, p, &direction))
            continue;
        double u = vec3_dot(direction, axes.right), v = vec3_dot(direction, axes.up);
        double w = vec3_dot(direction, axes.forward), x = p[0], y = p[1];
        linear_fit_add(&fit, (const double[]){w * x, w * y, w, 0, 0, 0, -u * x, -u * y}, u);
        linear_fit_add(&fit, (const double[]){0, 0, 0, w * x, w * y, w, -v * x, -v * y}, v);
    }
    if (!linear_fit_solve(fit, h))
        return false;
    const Transform to_world = {axes.right, axes.up, axes.forward};
    for (int i = 0; i < 3; i++)
        columns[i] = transform_vector(&to_world, vec3(h[i], h[3 + i], i < 2 ? h[6 + i] : 1));
    return true;
}

static bool fit_camera(const Sightings *seen, Camera *camera, Lens *lens) {
    Vec3 columns[3];
    if (!fit_pinhole(seen, columns))
        return false;
    Vec3 forward = vec3_unit(vec3_cross(columns[0], columns[1]));
    Camera fitted = {camera->eye, vec3_add(camera->eye, forward), vec3_scale(columns[1], -1),
                     camera->fov, 0};
    double ahead = vec3_dot(columns[2], forward);
    if (!(ahead > 0))
        return false;
    fitted.up = vec3_unit(fitted.up);
    CameraAxes axes = camera_axes(&fitted);
    for (int i = 0; i < 2; i++) {
        Vec3 axis = i ? axes.up : axes.right;
        double rate = vec3_dot(columns[i], axis) / seen->size;
        lens->intrinsics[i] = fabs(ahead / rate);
        lens->intrinsics[2 + i] = seen->middle[i] - vec3_dot(columns[2], axis) / rate -
                                  (i ? seen->margins.top : seen->margins.left);
        lens->size[i] = 0;
    }
    lens->is_calibrated = true;
    *camera = fitted;
    return true;
}

// The mean angle, in pixels, by which the positions miss the rays of the camera.
static double misfit(const Sightings *seen, const Rays *rays) {
    double sum = 0, count = 0, pixel[2];
    Vec3 direction;
    for (size_t i = 0; i < seen->count; i += seen->step) {
        if (!sighting(seen, i, pixel, &direction))
            continue;
        size_t x = i % seen->width, y = i / seen->width;
        float ray[4];
        rays_position(rays, (float)x, (float)y, INFINITY, ray);
        sum += vec3_length(vec3_sub(vec3_unit(vec3_from_floats(ray)), direction));
        count++;
    }
    return count > 0 ? sum / count / rays->step_y : 0;
}

static bool find_camera(const Image *image, const float *directions, Camera *camera, Lens *lens,
                        Error *error) {
    uint32_t width = image->width, height = image->height;
    size_t count = (size_t)width * height, known = 0;
    bool needs_rays = false;
    for (size_t i = 0; i < count; i++) {
        known += !isnan(directions[3 * i]);
        needs_rays |= isnan(directions[3 * i]) && image_sample(image, 4 * i + 3) > 0;
    }
    Sightings seen = {directions,
                      width,
                      count,
                      known / FIT_SAMPLES + 1,
                      {(width - 1) / 2.0, (height - 1) / 2.0},
                      fmax(width, height),
                      image->margins};
    fit_camera(&seen, camera, lens);
    Rays rays = rays_of_camera(camera, lens, image);
    return !needs_rays || misfit(&seen, &rays) <= 2 + seen.size / 200 ||
           fail(error, "the positions fit no pinhole camera at this eye, so the sky has no rays; "
                       "check the eye and which axis is up, or give the sky far positions");
}

bool positions_to_distances(const DepthMap axes[3], const DepthEncoding *encoding, bool is_z_up,
                            const Image *image, Camera *camera, Lens *lens, DepthMap *distances,
                            float **directions, Error *error) {
    size_t count = (size_t)axes->width * axes->height;
    bool is_parallel = camera->ortho_height > 0;
    if (!depth_create(distances, axes->width, axes->height, error) ||
        (!is_parallel && !(*directions = memory_new(count, 3 * sizeof(float), error))))
        return false;
    const Transform turn = is_z_up ? FROM_Z_UP : transform_identity();
    Vec3 forward = camera_axes(camera).forward;
    for (size_t i = 0; i < count; i++) {
        Vec3 stored = {axes[0].values[i], axes[1].values[i], axes[2].values[i]};
        Vec3 offset =
            vec3_sub(transform_vector(&turn, vec3_scale(stored, encoding->scale)), camera->eye);
        double size = vec3_length(stored);
        double distance = is_parallel ? vec3_dot(offset, forward) : vec3_length(offset);
        bool is_missing = (size == 0 && !encoding->zero_is_value) || isnan(size);
        distances->values[i] = is_missing ? NAN : size >= DEPTH_HUGE ? INFINITY : (float)distance;
        if (!is_parallel)
            vec3_to_floats(isfinite(distances->values[i]) && distance > 0 ? vec3_unit(offset)
                                                                          : vec3(NAN, NAN, NAN),
                           *directions + 3 * i);
    }
    depth_to_distances(distances, &(DepthEncoding){.scale = 1, .sky_from = encoding->sky_from});
    lens->depth_is_range = !is_parallel;
    return is_parallel || find_camera(image, *directions, camera, lens, error);
}
