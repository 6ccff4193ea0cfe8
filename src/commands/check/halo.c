#include "commands/check/halo.h"

#include "base/random.h"

#include <string.h>

enum { RINGS = 6, PHOTONS = 400000, SPOT = 4 };

#define DISTANCE 30.0
#define FIRST_ANGLE (PI / 180)
#define LAST_ANGLE (20 * PI / 180)

static double ring_edge(int ring) {
    return FIRST_ANGLE * pow(LAST_ANGLE / FIRST_ANGLE, (double)ring / RINGS);
}

// RINGS for an angle that is in none.
static int ring_of(double cosine) {
    double place = log(acos(fmin(cosine, 1)) / FIRST_ANGLE) / log(LAST_ANGLE / FIRST_ANGLE);
    return place >= 0 && place < 1 ? (int)(place * RINGS) : RINGS;
}

// By Henyey-Greenstein's phase.
static Vec3 scatter(uint64_t *state, Vec3 way, double g) {
    double s = (1 - g * g) / (1 + g * random_between(state, -1, 1));
    double cosine = (1 + g * g - s * s) / (2 * g);
    Vec3 aside = vec3_unit(vec3_cross(way, fabs(way.x) < 0.7 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
    aside = vec3_rotate(aside, way, random_between(state, 0, 2 * PI));
    return vec3_step(vec3_scale(way, cosine), aside, sqrt(fmax(1 - cosine * cosine, 0)));
}

// Even fog is the same in every direction, so any point at the eye's distance from the source
// stands for the eye. Gives the rings' radiance, for a source of unit intensity toward the eye.
static void trace(const BrumeLayer *fog, bool is_lamp, uint64_t *state, double rings[RINGS + 1]) {
    for (int photon = 0; photon < PHOTONS; photon++) {
        Vec3 at = vec3(0, 0, 0), way = vec3(0, 0, 1);
        while (vec3_length(at) < 2 * DISTANCE) {
            double step = -log(1 - random_between(state, 0, 1)) / fog->density;
            double along = vec3_dot(at, way);
            double square = along * along - vec3_dot(at, at) + DISTANCE * DISTANCE;
            double out = square > 0 ? sqrt(square) - along : -1;
            if (out > 0 && out < step) {
                Vec3 eye = vec3_unit(vec3_step(at, way, out));
                double cosine = vec3_dot(eye, way);
                rings[ring_of(cosine)] += (is_lamp ? 1 : fmax(eye.z, 0)) / fmax(cosine, 0.1);
            }
            if (random_between(state, 0, 1) > fog->albedo[0])
                break;
            at = vec3_step(at, way, step);
            way = scatter(state, way, fog->anisotropy);
        }
    }
    for (int i = 0; i < RINGS; i++)
        rings[i] /=
            PHOTONS * DISTANCE * DISTANCE * 2 * PI * (cos(ring_edge(i)) - cos(ring_edge(i + 1)));
}

// Black sky, with a spot in the middle that faces the eye.
static bool draw(Landscape *landscape, bool has_spot, Error *error) {
    const double side = SPOT * DISTANCE / LANDSCAPE_HEIGHT;
    for (size_t i = 0; i < LANDSCAPE_PIXELS; i++) {
        const Vec3 ray = vec3_add(landscape_across(i), vec3(0, 0, -1));
        const bool is_spot = has_spot && fmax(fabs(ray.x), fabs(ray.y)) * DISTANCE < side / 2;
        vec3_to_floats(is_spot ? vec3_scale(ray, DISTANCE) : vec3_unit(ray),
                       landscape->positions[i]);
        landscape->positions[i][3] = is_spot;
        for (int c = 0; c < 4; c++)
            landscape->pixels[i][c] = is_spot ? (float)(1 / (side * side)) : 0;
    }
    return fixture_upload(&landscape->fixture, landscape->pixels, landscape->positions, NULL,
                          error);
}

static double compare(const Landscape *landscape, const double wanted[RINGS]) {
    double sums[RINGS + 1] = {0}, counts[RINGS + 1] = {0}, error = 0, light = 0;
    for (size_t i = 0; i < LANDSCAPE_PIXELS; i++) {
        const int ring = ring_of(-vec3_unit(vec3_from_floats(landscape->positions[i])).z);
        sums[ring] += landscape->pixels[i][0];
        counts[ring]++;
    }
    // A halo falls about as its angle grows, so this gives each ring about an equal say.
    for (int i = 0; i < RINGS; i++) {
        error += fabs(sums[i] / counts[i] - wanted[i]) * ring_edge(i);
        light += wanted[i] * ring_edge(i);
    }
    return error / light;
}

bool halo_error(Landscape *landscape, bool is_lamp, uint64_t seed, double *off, Error *error) {
    BrumeLayer fog = BRUME_LAYER_INIT;
    fog.model = BRUME_MODEL_CONSTANT;
    fog.plane[3] = -1e4;
    fog.density = random_between(&seed, 0.5, 3) / DISTANCE;
    fog.anisotropy = random_between(&seed, 0.7, 0.9);
    fog.albedo[0] = fog.albedo[1] = fog.albedo[2] = random_between(&seed, 0.7, 0.95);
    memset(fog.color, 0, sizeof fog.color);
    const BrumeLamp lamp = {sizeof lamp, .position = {0, 0, -DISTANCE}, .intensity = {1, 1, 1}};
    const BrumeFrame frame = {sizeof frame,   .layers = &fog,        .layer_count = 1,
                              .lamps = &lamp, .lamp_count = is_lamp, .glow = true};
    BrumeImages images = fixture_images(&landscape->fixture);
    const float projection[16] = {
        2.0f * LANDSCAPE_HEIGHT / LANDSCAPE_WIDTH, [5] = -2, [11] = -1, [14] = 0.1f};
    memcpy(images.projection, projection, sizeof projection);
    images.view[0] = images.view[5] = images.view[10] = images.view[15] = 1;
    if (!draw(landscape, !is_lamp, error) || !landscape_fog(landscape, &frame, &images, 1, error))
        return false;
    double wanted[RINGS + 1] = {0};
    trace(&fog, is_lamp, &seed, wanted);
    *off = compare(landscape, wanted);
    return true;
}
