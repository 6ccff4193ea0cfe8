#include "settings/builtin/depth_samples.h"

#include "base/quantile.h"
#include "settings/builtin/triangle.h"

#include <stdlib.h>

// A budget of triangles and ray-triangle tests, since instancing lets a small file hold very many.
#define MOST_WORK 30000000

// Places are in pixels from the middle of the view, and in lengths along the camera's axis.
typedef struct Lens {
    Transform from_world; // less the eye
    bool is_parallel;
} Lens;

static Lens lens_of(const Camera *camera) {
    CameraAxes axes = camera_axes(camera);
    bool is_parallel = camera->ortho_height > 0;
    double height = is_parallel ? camera->ortho_height : 2 * tan(camera->fov * PI / 360);
    Vec3 x = vec3_scale(axes.right, DEPTH_SAMPLES_HEIGHT / height);
    Vec3 y = vec3_scale(axes.up, -DEPTH_SAMPLES_HEIGHT / height), z = axes.forward;
    return (Lens){{{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}, {0, 0, 0}}, is_parallel};
}

// The pixels of one axis whose centres lie between two places.
static bool covered(const double places[3], int size, int *first, int *last) {
    double low = places[0], high = low, shift = (size - 1) / 2.0;
    for (int i = 1; i < 3; i++) {
        low = places[i] < low ? places[i] : low;
        high = places[i] > high ? places[i] : high;
    }
    if (!(low + shift <= size - 1 && high + shift >= 0))
        return false;
    *first = size - 1 - (int)clamp(size - 1 - low - shift, 0, size - 1);
    *last = (int)clamp(high + shift, 0, size - 1);
    return *first <= *last;
}

// The distance along the camera's axis, or 0 for a miss.
static double hit_depth(const Lens *lens, const Vec3 corners[3], double x, double y) {
    Vec3 origin = lens->is_parallel ? vec3(x, y, 0) : vec3(0, 0, 0);
    Vec3 direction = lens->is_parallel ? vec3(0, 0, 1) : vec3(x, y, 1);
    return triangle_distance(corners, origin, direction);
}

static bool is_beside_view(const Vec3 corners[3]) {
    int beyond_all = 15;
    for (int i = 0; i < 3; i++) {
        double x = corners[i].z * DEPTH_SAMPLES_WIDTH / 2,
               y = corners[i].z * DEPTH_SAMPLES_HEIGHT / 2;
        beyond_all &= (corners[i].x > x) | (corners[i].x < -x) << 1 | (corners[i].y > y) << 2 |
                      (corners[i].y < -y) << 3;
    }
    return beyond_all != 0;
}

// Whether the side in view is over 60 degrees from facing up.
static bool is_steep(const Lens *lens, const Vec3 corners[3]) {
    Vec3 across = vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
    if ((lens->is_parallel ? across.z : vec3_dot(across, corners[0])) > 0)
        across = vec3_scale(across, -1);
    // A normal goes back to the world by the transpose.
    const Transform *to_lens = &lens->from_world;
    const Vec3 normal = {vec3_dot(to_lens->x, across), vec3_dot(to_lens->y, across),
                         vec3_dot(to_lens->z, across)};
    return normal.y < 0.5 * vec3_length(normal);
}

// Returns how many rays it tested.
static int draw_triangle(const Lens *lens, const Vec3 corners[3], size_t number,
                         DepthSamples *samples) {
    double xs[3], ys[3];
    int ahead = 0, left = 0, right = DEPTH_SAMPLES_WIDTH - 1, top = 0,
        bottom = DEPTH_SAMPLES_HEIGHT - 1;
    for (int i = 0; i < 3; i++) {
        double scale = lens->is_parallel || corners[i].z <= 0 ? 1 : 1 / corners[i].z;
        ahead += corners[i].z > 0;
        xs[i] = corners[i].x * scale;
        ys[i] = corners[i].y * scale;
    }
    // One that crosses the eye's plane may cover any pixel.
    bool is_bounded = ahead == 3 || lens->is_parallel;
    bool is_in_view = is_bounded ? covered(xs, DEPTH_SAMPLES_WIDTH, &left, &right) &&
                                       covered(ys, DEPTH_SAMPLES_HEIGHT, &top, &bottom)
                                 : !is_beside_view(corners);
    if (ahead == 0 || !is_in_view)
        return 0;
    for (int row = top; row <= bottom; row++)
        for (int column = left; column <= right; column++) {
            DepthSample *nearest = &samples->items[row * DEPTH_SAMPLES_WIDTH + column];
            double depth = hit_depth(lens, corners, column - (DEPTH_SAMPLES_WIDTH - 1) / 2.0,
                                     row - (DEPTH_SAMPLES_HEIGHT - 1) / 2.0);
            if (depth > 0 && (nearest->distance == 0 || depth < nearest->distance))
                *nearest = (DepthSample){
                    .distance = depth, .triangle = number, .is_steep = is_steep(lens, corners)};
        }
    return (bottom - top + 1) * (right - left + 1);
}

static void draw_scene(const Scene *scene, const Camera *camera, DepthSamples *samples) {
    Lens lens = lens_of(camera);
    size_t number = 0, work = 0;
    for (size_t i = 0; i < scene->instance_count; i++) {
        const Primitive *primitive = &scene->primitives[scene->instances[i].primitive];
        if (primitive->topology != TOPOLOGY_TRIANGLES || scene->instances[i].is_sky)
            continue;
        Transform to_eye = scene->instances[i].to_world;
        to_eye.origin = vec3_sub(to_eye.origin, camera->eye);
        Transform to_view = transform_multiply(&lens.from_world, &to_eye);
        for (size_t at = 0; at + 2 < primitive->index_count && work < MOST_WORK; at += 3) {
            Vec3 corners[3];
            for (size_t k = 0; k < 3; k++) {
                const float *position =
                    primitive->positions + (size_t)3 * primitive->indices[at + k];
                corners[k] = transform_point(&to_view, vec3_from_floats(position));
            }
            work += 1 + draw_triangle(&lens, corners, number++, samples);
        }
    }
}

static void keep_hits(const Camera *camera, DepthSamples *samples) {
    Vec3 forward = camera_axes(camera).forward;
    for (size_t i = 0; i < DEPTH_SAMPLES; i++) {
        DepthSample hit = samples->items[i];
        if (hit.distance == 0)
            continue;
        Vec3 direction;
        size_t column = i % DEPTH_SAMPLES_WIDTH, row = i / DEPTH_SAMPLES_WIDTH;
        camera_ray(camera, (VkExtent2D){DEPTH_SAMPLES_WIDTH, DEPTH_SAMPLES_HEIGHT},
                   (double)column + 0.5, (double)row + 0.5, &hit.origin, &direction);
        hit.distance /= vec3_dot(direction, forward);
        hit.point = vec3_step(hit.origin, direction, hit.distance);
        samples->items[samples->count++] = hit;
    }
}

static void guess(const Subject *subject, DepthSamples *samples) {
    const int side = 6;
    Vec3 eye = subject->camera.eye, size = vec3_sub(subject->bounds.high, subject->bounds.low);
    samples->is_guess = true;
    samples->count = 0;
    for (int i = 0; i < side * side * side; i++) {
        int x = i % side, y = i / side % side, z = i / side / side;
        Vec3 point = vec3_step(subject->bounds.low, vec3(size.x * x, size.y * y, size.z * z),
                               1.0 / (side - 1));
        samples->items[samples->count++] =
            (DepthSample){eye, point, vec3_length(vec3_sub(point, eye)), 0};
    }
}

void depth_samples_take(const Subject *subject, DepthSamples *samples) {
    *samples = (DepthSamples){0};
    if (subject->scene)
        draw_scene(subject->scene, &subject->camera, samples);
    keep_hits(&subject->camera, samples);
    if (subject->samples)
        *samples = *subject->samples;
    if (samples->count < DEPTH_SAMPLES / 100)
        guess(subject, samples);
}

void depth_samples_keep_land(DepthSamples *samples) {
    size_t count = 0;
    for (size_t i = 0; i < samples->count; i++)
        count += !samples->items[i].is_steep;
    if (count <= samples->count / 10)
        return;
    for (size_t i = 0, kept = 0; kept < count; i++)
        if (!samples->items[i].is_steep)
            samples->items[kept++] = samples->items[i];
    samples->count = count;
}

// Steps of the golden ratio spread the points along the rays.
static Vec3 air_point(const DepthSamples *samples, size_t index, double reach) {
    const DepthSample *sample = &samples->items[index];
    double share = 0.15 + 0.8 * fmod((double)index * 0.6180339887498949, 1);
    return vec3_step(sample->origin, vec3_unit(vec3_sub(sample->point, sample->origin)),
                     share * fmin(sample->distance, reach));
}

double depth_samples_lit_share(const DepthSamples *samples, const Scene *scene, Vec3 toward_light,
                               double reach) {
    Box air = box_empty();
    for (size_t i = 0; i < samples->count; i++)
        air = box_add_point(air, air_point(samples, i, reach));
    Vec3 centre = box_centre(air);
    double away = 2 * box_radius(box_union(air, scene->bounds));
    const Camera light = {vec3_step(centre, vec3_unit(toward_light), away),
                          centre,
                          {0, 1, 0},
                          .ortho_height = fmax(1.4 * box_radius(air), 1e-9 * away)};
    DepthSamples map = {0};
    draw_scene(scene, &light, &map);
    const Lens lens = lens_of(&light);
    size_t lit = 0;
    for (size_t i = 0; i < samples->count; i++) {
        Vec3 at =
            transform_vector(&lens.from_world, vec3_sub(air_point(samples, i, reach), light.eye));
        size_t column = (size_t)clamp(at.x + DEPTH_SAMPLES_WIDTH / 2.0, 0, DEPTH_SAMPLES_WIDTH - 1);
        size_t row = (size_t)clamp(at.y + DEPTH_SAMPLES_HEIGHT / 2.0, 0, DEPTH_SAMPLES_HEIGHT - 1);
        double nearest = map.items[row * DEPTH_SAMPLES_WIDTH + column].distance;
        lit += nearest == 0 || at.z < nearest;
    }
    return (double)lit / (double)samples->count;
}

double depth_samples_height(const DepthSamples *samples, double share) {
    double heights[DEPTH_SAMPLES] = {0};
    for (size_t i = 0; i < samples->count; i++)
        heights[i] = samples->items[i].point.y;
    return quantile(heights, samples->count, share);
}

double depth_samples_distance(const DepthSamples *samples, double share) {
    double distances[DEPTH_SAMPLES] = {0};
    for (size_t i = 0; i < samples->count; i++)
        distances[i] = samples->items[i].distance;
    return quantile(distances, samples->count, share);
}

size_t depth_samples_variety(const DepthSamples *samples) {
    size_t different = 0;
    for (size_t i = 0; i < samples->count; i++) {
        size_t earlier = 0;
        while (samples->items[earlier].triangle != samples->items[i].triangle)
            earlier++;
        different += earlier == i;
    }
    return different;
}

Vec3 depth_samples_project(const Camera *camera, const CameraAxes *axes, Vec3 point) {
    const Vec3 offset = vec3_sub(point, camera->eye);
    const double depth = vec3_dot(offset, axes->forward);
    const double half = camera->ortho_height > 0
                            ? camera->ortho_height / 2
                            : fmax(depth, 1e-300) * tan(camera->fov * PI / 360);
    return vec3(vec3_dot(offset, axes->right) / half * DEPTH_SAMPLES_HEIGHT / DEPTH_SAMPLES_WIDTH,
                vec3_dot(offset, axes->up) / half, depth);
}
