#include "commands/check/landscape.h"

#include "base/memory.h"
#include "base/random.h"
#include "commands/check/reference.h"

#include <stdlib.h>

#define GROUND (-4.0)
#define WALL_DISTANCE 60.0
#define WALL_TOP 6.0
#define POLES 9
#define COMPARED_PIXELS 120

bool landscape_create(Landscape *landscape, Gpu *gpu, BrumePassDesc desc, Error *error) {
    *landscape = (Landscape){0};
    desc.largest_size = (VkExtent2D){LANDSCAPE_WIDTH, LANDSCAPE_HEIGHT};
    return fixture_create(&landscape->fixture, gpu, &desc, error) &&
           (landscape->positions = memory_new(LANDSCAPE_PIXELS, sizeof(float[4]), error)) &&
           (landscape->pixels = memory_new(LANDSCAPE_PIXELS, sizeof(float[4]), error));
}

void landscape_destroy(Landscape *landscape) {
    fixture_destroy(&landscape->fixture);
    free(landscape->positions);
    free(landscape->pixels);
}

Vec3 landscape_across(size_t pixel) {
    const size_t column = pixel % LANDSCAPE_WIDTH, row = pixel / LANDSCAPE_WIDTH;
    return vec3(((double)column + 0.5 - 0.5 * LANDSCAPE_WIDTH) / LANDSCAPE_HEIGHT,
                0.5 - ((double)row + 0.5) / LANDSCAPE_HEIGHT, 0);
}

// How far ahead the scene is at a place on the screen, which is 1 tall. Poles are 1 to 9 pixels
// wide.
static double distance_ahead(double x, Vec3 origin, Vec3 ray) {
    double ahead = origin.y + WALL_DISTANCE * ray.y < WALL_TOP ? WALL_DISTANCE : HUGE_VAL;
    for (int k = 0; k < POLES; k++)
        if (fabs(x - 0.17 * (k - 0.5 * POLES)) * LANDSCAPE_HEIGHT < 0.5 * (k + 1))
            ahead = 3 + 4 * (k % 4);
    return ray.y < 0 ? fmin(ahead, fmax((GROUND - origin.y) / ray.y, 0)) : ahead;
}

bool landscape_draw(Landscape *landscape, const Setup *setup, Error *error) {
    const double *o = setup->frame.ortho_direction;
    bool is_ortho = vec3_length(vec3(o[0], o[1], o[2])) > 0;
    Vec3 forward = is_ortho ? vec3(o[0], o[1], o[2]) : vec3(0, 0, -1);
    Vec3 right = vec3_unit(vec3_cross(forward, vec3(0, 1, 0))), up = vec3_cross(right, forward);
    for (size_t i = 0; i < LANDSCAPE_PIXELS; i++) {
        Vec3 place = landscape_across(i),
             across = vec3_step(vec3_scale(right, place.x), up, place.y);
        Vec3 origin = vec3_scale(across, is_ortho ? 8 : 0);
        Vec3 ray = is_ortho ? forward : vec3_add(forward, across);
        double ahead = distance_ahead(place.x, origin, ray);
        Vec3 sky = is_ortho ? origin : vec3_unit(ray);
        vec3_to_floats(isinf(ahead) ? sky : vec3_step(origin, ray, ahead), landscape->positions[i]);
        landscape->positions[i][3] = isinf(ahead) ? 0.0f : 1.0f;
    }
    // Any colours will do, since only the inscatter is read.
    return fixture_upload(&landscape->fixture, landscape->positions, landscape->positions,
                          setup->shadows, error);
}

bool landscape_fog(Landscape *landscape, const BrumeFrame *frame, const BrumeImages *images,
                   size_t count, Error *error) {
    Fixture *fixture = &landscape->fixture;
    return fixture_run(fixture, frame, images, count, error) &&
           fixture_read(fixture, &fixture->inscatter, landscape->pixels, error);
}

static bool is_beside_outline(const Landscape *landscape, size_t i) {
    const float *a = landscape->positions[i], *b = landscape->positions[(i + 2) % LANDSCAPE_PIXELS];
    Vec3 p = vec3_from_floats(a), q = vec3_from_floats(b);
    return a[3] != b[3] || vec3_length(vec3_sub(p, q)) > 0.3 * vec3_length(p) + 1;
}

static double mean_error(const Landscape *landscape, const Setup *setup, bool at_outlines,
                         double *worst) {
    uint64_t state = 1;
    double errors[COMPARED_PIXELS] = {0}, lights[COMPARED_PIXELS] = {0}, error = 0, light = 0;
    for (int k = 0; k < COMPARED_PIXELS; k++) {
        size_t i = (size_t)random_between(&state, 0, LANDSCAPE_PIXELS - 1);
        for (size_t n = 0; at_outlines && n < LANDSCAPE_PIXELS && !is_beside_outline(landscape, i);
             n++)
            i = (i + 1) % LANDSCAPE_PIXELS;
        i = (i + (at_outlines ? (size_t)k % 4 : 0)) % LANDSCAPE_PIXELS;
        Reference wanted =
            reference_pixel(&setup->frame, landscape->positions[i], &setup->shadows[0][0][0]);
        for (int c = 0; c < 3; c++) {
            errors[k] += fabs(landscape->pixels[i][c] - wanted.inscatter[c]);
            lights[k] += wanted.inscatter[c];
        }
        error += errors[k];
        light += lights[k];
    }
    // A set-up that is all but black is held to a thousandth of white.
    light = fmax(light, 3e-3 * COMPARED_PIXELS);
    for (int k = 0; k < COMPARED_PIXELS; k++)
        *worst = fmax(*worst, errors[k] / fmax(lights[k], light / COMPARED_PIXELS));
    return error / light;
}

LandscapeError landscape_error(const Landscape *landscape, const Setup *setup) {
    LandscapeError off = {0};
    off.anywhere = mean_error(landscape, setup, false, &off.worst);
    off.at_outlines = mean_error(landscape, setup, true, &off.worst);
    off.worst = isnan(off.anywhere + off.at_outlines) ? HUGE_VAL : off.worst;
    return off;
}
