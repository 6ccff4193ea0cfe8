// He, Sun and Tang's rule (2009): the haziest places are those whose darkest channel is brightest,
// over a patch too large for a lamp or a glint. Only the upper half is searched, which leaves out
// white cars and road paint.
#include "apply/airlight.h"

#include "image/color.h"

#include <stdlib.h>

enum { COLUMNS = 48, ROWS = 14, PROBES = 6 };
#define BRIGHTEST_SHARE 0.015

typedef struct Patch {
    double darkest;
    Vec3 mean;
} Patch;

static Vec3 light_at(const Image *image, size_t at) {
    bool is_srgb =
        image->type != SAMPLE_F32 && !image->is_linear && !color_is_foreign(image->color);
    float light[3];
    for (size_t c = 0; c < 3; c++)
        light[c] =
            is_srgb ? srgb_to_linear(image_sample(image, at + c)) : image_sample(image, at + c);
    if (color_is_foreign(image->color))
        color_to_light(image->color, light, 1, 3);
    return vec3_from_floats(light);
}

static bool measure(const Image *image, size_t column, size_t row, Patch *patch) {
    *patch = (Patch){.darkest = INFINITY};
    for (size_t i = 0; i < PROBES * PROBES; i++) {
        size_t x = (column * PROBES + i % PROBES) * image->width / (COLUMNS * PROBES);
        size_t y = (row * PROBES + i / PROBES) * image->height / (2 * ROWS * PROBES);
        size_t at = 4 * (y * image->width + x);
        Vec3 light = light_at(image, at);
        if (!(image_sample(image, at + 3) > 0.99f) || !isfinite(vec3_length(light)))
            return false;
        patch->darkest = fmin(patch->darkest, fmin(light.x, fmin(light.y, light.z)));
        patch->mean = vec3_step(patch->mean, light, 1.0 / (PROBES * PROBES));
    }
    return true;
}

static int brightest_first(const void *a, const void *b) {
    const Patch *first = a, *second = b;
    double gap = second->darkest - first->darkest;
    gap = gap != 0 ? gap : vec3_length(second->mean) - vec3_length(first->mean);
    return (gap > 0) - (gap < 0);
}

bool airlight_estimate(const Image *image, Vec3 *color) {
    Patch patches[COLUMNS * ROWS];
    size_t count = 0;
    for (size_t i = 0; i < COLUMNS * ROWS; i++)
        count += measure(image, i % COLUMNS, i / COLUMNS, &patches[count]);
    qsort(patches, count, sizeof *patches, brightest_first);
    size_t used = (size_t)ceil(BRIGHTEST_SHARE * (double)count);
    *color = vec3(0, 0, 0);
    for (size_t i = 0; i < used; i++)
        *color = vec3_step(*color, patches[i].mean, 1 / (double)used);
    // A wide gamut holds colours that fog cannot have.
    *color = vec3(fmax(color->x, 0), fmax(color->y, 0), fmax(color->z, 0));
    return used > 0;
}
