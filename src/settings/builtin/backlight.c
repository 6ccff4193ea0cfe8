#include "settings/builtin/backlight.h"

#include "base/memory.h"

// Samples come row by row. Neighbours that are more pixels' widths apart lie on different things.
#define OUTLINE_PIXELS 6

static double gap(const DepthSample *a, const DepthSample *b) {
    return vec3_length(vec3_sub(a->point, b->point));
}

// Whether the row goes on behind a thing's last sample, or with the sky.
static bool stands_before(const DepthSample *own, const DepthSample *other, double pixel) {
    Vec3 way = vec3_unit(vec3_sub(own->point, own->origin));
    Vec3 other_way = vec3_unit(vec3_sub(other->point, other->origin));
    double apart = vec3_length(vec3_sub(way, other_way)) / pixel;
    return apart < 1.5 ? other->distance > own->distance : apart < DEPTH_SAMPLES_WIDTH / 3.0;
}

// The run of a row that is nearest to the view's middle, for its width.
static Backlight front_of_thing(const Camera *camera, const DepthSamples *samples) {
    const double pixel = 2 * tan(camera->fov * PI / 360) / DEPTH_SAMPLES_HEIGHT;
    const DepthSample *items = samples->items;
    Backlight best = {0};
    double best_score = 0;
    for (size_t first = 1, end; first < samples->count; first = end) {
        for (end = first + 1; end < samples->count; end++)
            if (gap(&items[end - 1], &items[end]) > OUTLINE_PIXELS * pixel * items[end].distance)
                break;
        if (end == samples->count || end - first < 3 || end - first > DEPTH_SAMPLES_WIDTH / 2 ||
            !stands_before(&items[first], &items[first - 1], pixel) ||
            !stands_before(&items[end - 1], &items[end], pixel))
            continue;
        Vec3 middle = items[(first + end) / 2].point;
        Vec3 way = vec3_unit(vec3_sub(middle, camera->eye));
        double aside = vec3_length(vec3_sub(way, camera_axes(camera).forward)) / pixel;
        double score = fmin((double)(end - first), 10) / (16 + aside * aside);
        if (score > best_score) {
            best_score = score;
            best =
                (Backlight){middle, middle, (double)(end - first) * pixel * items[first].distance};
        }
    }
    return best;
}

static bool is_in_the_open(const Subject *subject, Vec3 place, double width) {
    const Camera above = {vec3(place.x, subject->bounds.high.y + width, place.z),
                          place,
                          {0, 0, -1},
                          .ortho_height = width};
    DepthSamples seen;
    depth_samples_take(&(Subject){subject->bounds, above, subject->scene}, &seen);
    return seen.is_guess || depth_samples_height(&seen, 0.98) < place.y;
}

// A ridge may end below the place, and leave the lamp to dazzle.
static bool is_hidden(const Subject *subject, Vec3 place) {
    const Camera toward = {subject->camera.eye, place, {0, 1, 0}, .fov = 1};
    DepthSamples seen;
    depth_samples_take(&(Subject){subject->bounds, toward, subject->scene}, &seen);
    return seen.count > DEPTH_SAMPLES * 9 / 10 &&
           depth_samples_distance(&seen, 0.9) < vec3_length(vec3_sub(place, toward.eye));
}

Backlight backlight_find(const Subject *subject, const Measures *measures) {
    if (!subject->scene || subject->is_framed || measures->samples.is_guess ||
        subject->camera.ortho_height > 0)
        return (Backlight){0};
    Backlight found = front_of_thing(&subject->camera, &measures->samples);
    Vec3 away = vec3_sub(found.place, measures->eye);
    away = vec3_unit(vec3(away.x, 0, away.z));
    // From well behind it, the shadow is a narrow wedge toward the eye.
    const double widths[] = {2, 1.6, 2.5, 1.2, 3, 0.8};
    for (size_t i = 0; found.width > 0 && i < COUNT_OF(widths); i++) {
        found.place = vec3_step(found.front, away, widths[i] * found.width);
        if (is_in_the_open(subject, found.place, 0.3 * found.width) &&
            is_hidden(subject, found.place))
            return found;
    }
    return (Backlight){0};
}
