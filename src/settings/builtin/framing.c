// Chooses a view of a scene that has no camera.
#include "base/quantile.h"
#include "settings/builtin/depth_samples.h"

#define BEARING 22       // degrees from +Z toward +X
#define MARGIN 1.1       // of the view, over what it must hold
#define STRAY_SHARE 0.02 // of the vertices, at each end of each axis, that may be a backdrop
#define BACKDROP_SIZE 4  // how much wider than the rest those must reach to count as one

enum { DETAIL_SAMPLES = 2048, FIT_SAMPLES = 2000000 };

// Steps evenly through a scene's vertices.
typedef struct Walk {
    const Scene *scene;
    size_t step, instance, vertex;
} Walk;

static const Primitive *primitive_of(const Scene *scene, size_t instance) {
    return &scene->primitives[scene->instances[instance].primitive];
}

static Walk walk_begin(const Scene *scene, size_t most) {
    size_t total = 0;
    for (size_t i = 0; i < scene->instance_count; i++)
        total += scene->instances[i].is_sky ? 0 : primitive_of(scene, i)->vertex_count;
    return (Walk){.scene = scene, .step = 1 + total / most};
}

static bool walk_next(Walk *walk, Vec3 *point) {
    for (; walk->instance < walk->scene->instance_count; walk->instance++) {
        const Primitive *primitive = primitive_of(walk->scene, walk->instance);
        if (walk->scene->instances[walk->instance].is_sky)
            continue;
        if (walk->vertex < primitive->vertex_count) {
            *point = transform_point(&walk->scene->instances[walk->instance].to_world,
                                     vec3_from_floats(primitive->positions + 3 * walk->vertex));
            walk->vertex += walk->step;
            return true;
        }
        walk->vertex -= primitive->vertex_count;
    }
    return false;
}

// Where nearly all the vertices are, if that is a small part of the whole; or else the whole.
static Box detailed_part(const Subject *subject) {
    double axes[3][DETAIL_SAMPLES], low[3], high[3];
    size_t count = 0;
    Walk walk = walk_begin(subject->scene, DETAIL_SAMPLES);
    for (Vec3 point; walk_next(&walk, &point); count++) {
        axes[0][count] = point.x;
        axes[1][count] = point.y;
        axes[2][count] = point.z;
    }
    if (count == 0 || box_radius(subject->scene->bounds) == 0)
        return subject->bounds;
    // As many from each end, and so none of a handful.
    size_t strays = (size_t)(STRAY_SHARE * (double)(count - 1));
    for (int i = 0; i < 3; i++) {
        low[i] = quantile(axes[i], count, STRAY_SHARE);
        high[i] = axes[i][count - 1 - strays];
    }
    Box detail = {{low[0], low[1], low[2]}, {high[0], high[1], high[2]}};
    // Of this pose: the room that an animation sweeps is no backdrop.
    double share = box_radius(detail) / box_radius(subject->scene->bounds);
    return share > 1e-6 && share * BACKDROP_SIZE < 1 ? detail : subject->bounds;
}

// A view of `centre` from along `back`. For each of its two axes, and each side of that, it gathers
// how far back the eye must be to clear every point, and how far out the points are from
// `distance`.
typedef struct Fit {
    Vec3 centre, back, axes[2];
    double slopes[2], distance;
    double clearances[2][2], extents[2][2], nearest;
} Fit;

static void fit_point(Fit *fit, Vec3 point) {
    point = vec3_sub(point, fit->centre);
    double depth = vec3_dot(point, fit->back);
    fit->nearest = fmax(fit->nearest, depth);
    for (int i = 0; i < 2; i++)
        for (int side = 0; side < 2; side++) {
            double out = vec3_dot(point, fit->axes[i]) * (side ? -1 : 1);
            fit->clearances[i][side] = fmax(fit->clearances[i][side], depth + out / fit->slopes[i]);
            if (fit->distance > fmax(depth, 0))
                fit->extents[i][side] = fmax(fit->extents[i][side], out / (fit->distance - depth));
        }
}

static void fit_part(Fit *fit, const Subject *subject, Box part) {
    Walk walk = walk_begin(subject->scene, FIT_SAMPLES);
    // Fit the vertices only if this pose fills the part. An animation may sweep a larger box.
    if (!box_is_empty(subject->scene->bounds) &&
        box_radius(subject->scene->bounds) > 0.95 * box_radius(part)) {
        for (Vec3 p; walk_next(&walk, &p);)
            if (box_radius(box_add_point(part, p)) < 1.05 * box_radius(part))
                fit_point(fit, p);
        return;
    }
    for (int i = 0; i < 8; i++)
        fit_point(fit, box_corner(part, i));
}

static Camera fit_camera(const Subject *subject, Box part, double elevation, double aspect) {
    const Vec3 vertical = {0, 1, 0};
    double slope = tan(subject->camera.fov * PI / 360) / MARGIN;
    Fit fit = {.centre = box_centre(part), .slopes = {slope * aspect, slope}};
    fit.back = vec3_rotate(vec3(0, sin(elevation * PI / 180), cos(elevation * PI / 180)), vertical,
                           BEARING * PI / 180);
    fit.axes[0] = vec3_unit(vec3_cross(vertical, fit.back));
    fit.axes[1] = vec3_cross(fit.back, fit.axes[0]);
    fit_part(&fit, subject, part);
    fit.distance = fit.nearest + box_radius(part) / 4;
    for (int i = 0; i < 2; i++) {
        const double *sides = fit.clearances[i];
        fit.centre = vec3_step(fit.centre, fit.axes[i], fit.slopes[i] * (sides[0] - sides[1]) / 2);
        fit.distance = fmax(fit.distance, (sides[0] + sides[1]) / 2);
    }
    // Only the tighter axis is centred so far. With the distance known, centre the other.
    fit_part(&fit, subject, part);
    for (int i = 0; i < 2; i++)
        fit.centre = vec3_step(fit.centre, fit.axes[i],
                               (fit.distance - fit.nearest / 2) *
                                   (fit.extents[i][0] - fit.extents[i][1]) / 2);
    return (Camera){vec3_step(fit.centre, fit.back, fit.distance), fit.centre, vertical,
                    subject->camera.fov, 0};
}

static double variety_from(const Subject *subject, Camera camera) {
    DepthSamples samples;
    depth_samples_take(&(Subject){subject->bounds, camera, subject->scene}, &samples);
    return (double)depth_samples_variety(&samples);
}

void subject_frame(Subject *subject, double aspect) {
    Box part = detailed_part(subject);
    subject->camera = fit_camera(subject, part, 16, aspect);
    subject->is_framed = true;
    if (box_radius(part) < box_radius(subject->bounds))
        return;
    // Fog shows best from low down, but outer walls can hide what a scene is about.
    Camera high = fit_camera(subject, part, 36, aspect);
    if (variety_from(subject, high) > 1.7 * variety_from(subject, subject->camera))
        subject->camera = high;
}
