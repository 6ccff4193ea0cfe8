// The light of a ray and at a point, in double. A ray takes many short pieces, where a shader takes
// two samples.
#include "fog/diffuse/solver.h"

#include "fog/land.h"
#include "fog/pack_phases.h"
#include "fog/segment.h"

#include <math.h>

#define MOST_STEPS 20000
#define SPENT_DEPTH 40
#define ENDLESS 1e20

// What a ray has met by some distance along it.
typedef struct Progress {
    double distance, point[3];
    double columns[BRUME_MAX_LAYERS]; // of each layer's density, from the eye
    double seen[BRUME_MAX_LAYERS][3],
        depth[3];    // optical depths from the eye: each layer's, and all the fog's
    double shade[3]; // the optical depth toward the sun
    double thickness;
} Progress;

static double column_at(const BrumeSolver *solver, const BrumeLayer *layer, const double point[3]) {
    BrumeMedium medium = brume_medium(layer, BRUME_LARGEST);
    double follow = brume_following(layer, solver->land);
    double lift = follow != 0 ? follow * brume_land_height(solver->land, point) : 0;
    return fmin(brume_column(&medium, brume_depth(layer, point) + lift), 1e30);
}

static double thickness_at(const BrumeSolver *solver, const double point[3]) {
    double sum = 0;
    for (size_t i = 0; i < solver->layer_count; i++)
        if (solver->bouncing >> i & 1)
            sum += brume_layer_weight(&solver->layers[i]) *
                   column_at(solver, &solver->layers[i], point);
    return sum;
}

static BrumeSegment segment_from(const BrumeSolver *solver, const double point[3],
                                 const double unit[3], double length) {
    return (BrumeSegment){{point[0], point[1], point[2]},
                          {unit[0], unit[1], unit[2]},
                          length,
                          solver->time,
                          solver->volumes,
                          solver->volume_count,
                          solver->land};
}

static double column_along(const BrumeLayer *layer, const BrumeSegment *segment, double start) {
    double near = brume_depth(layer, segment->origin);
    double far = near - brume_dot(layer->plane, segment->unit) * segment->length;
    return brume_layer_column(layer, segment, near, far, start);
}

// The same `length` further on, but for its light.
static Progress advance(const BrumeSolver *solver, const Progress *from, const double unit[3],
                        double length) {
    Progress to = *from;
    const BrumeSegment piece = segment_from(solver, from->point, unit, length);
    to.distance += length;
    for (int i = 0; i < 3; i++)
        to.point[i] += length * unit[i];
    for (size_t i = 0; i < solver->layer_count; i++) {
        const BrumeLayer *layer = &solver->layers[i];
        to.columns[i] += column_along(layer, &piece, fmax(layer->start - from->distance, 0));
        for (int c = 0; c < 3 && to.columns[i] > 0; c++) {
            to.seen[i][c] = brume_capped(to.columns[i] * layer->extinction[c], layer->max_opacity);
            to.depth[c] += to.seen[i][c] - from->seen[i][c];
        }
    }
    for (size_t i = 0; i < solver->volume_count; i++) {
        const BrumeBody body = brume_body(&solver->volumes[i]);
        double column = body.volume.carve ? 0 : brume_body_column(&body, &piece);
        for (int c = 0; c < 3 && column > 0; c++)
            to.depth[c] += column * body.volume.extinction[c];
    }
    return to;
}

static void find_shade(const BrumeSolver *solver, Progress *at) {
    const BrumeSegment sunward = segment_from(solver, at->point, solver->sun_direction, ENDLESS);
    at->shade[0] = at->shade[1] = at->shade[2] = 0;
    for (size_t i = 0; i < solver->layer_count; i++) {
        const BrumeLayer *layer = &solver->layers[i];
        if (layer->model == BRUME_MODEL_OFF || layer->dimming == 0 ||
            brume_dot(layer->plane, solver->sun_direction) <= 0)
            continue;
        double shade = fmin(column_along(layer, &sunward, 0), 1e30) * layer->dimming;
        for (int c = 0; c < 3; c++)
            at->shade[c] += shade * layer->extinction[c];
    }
    for (size_t i = 0; i < solver->volume_count; i++) {
        const BrumeBody body = brume_body(&solver->volumes[i]);
        double shade =
            body.volume.carve ? 0 : body.volume.dimming * brume_body_column(&body, &sunward);
        for (int c = 0; c < 3; c++)
            at->shade[c] += shade * body.volume.extinction[c];
    }
    at->thickness = thickness_at(solver, at->point);
}

static bool is_short(const Progress *from, const Progress *to, const Progress *end) {
    for (int c = 0; c < 3; c++) {
        double longest = 0.01 * fmin(end->depth[c], 1) + 0.03 * from->depth[c] + 1e-12;
        if (from->depth[c] < SPENT_DEPTH && to->depth[c] - from->depth[c] > longest)
            return false;
    }
    return true;
}

// The mean of exp(-s) between two values of s.
static double mean_decay(double a, double b) {
    double h = fabs(b - a);
    return exp(-fmin(a, b)) * (h > 0 ? -expm1(-h) / h : 1);
}

static double phase(const BrumeSolver *solver, double anisotropy, double droplets, double cosine,
                    int channel) {
    const BrumePhase *table = brume_phase_of(solver->phases, solver->phase_count, droplets);
    if (table) {
        double values[3];
        brume_read_phase(table, cosine, values);
        return values[channel];
    }
    double spread = 1 + anisotropy * (anisotropy - 2 * cosine);
    return (1 - anisotropy * anisotropy) / (4 * BRUME_PI * spread * sqrt(spread));
}

// The light that reaches the eye from a piece, for each unit of a medium's optical depth there.
typedef struct PieceLight {
    double kept[3], diffuse[3], sun[3];
} PieceLight;

static void add_volumes(const BrumeSolver *solver, const BrumeSegment *piece,
                        const PieceLight *light, double inscatter[3]) {
    double cosine = fmin(brume_dot(piece->unit, solver->sun_direction), 1);
    for (size_t i = 0; i < solver->volume_count; i++) {
        const BrumeBody body = brume_body(&solver->volumes[i]);
        const BrumeVolume *volume = &body.volume;
        double column = volume->carve ? 0 : brume_body_column(&body, piece);
        for (int c = 0; c < 3; c++) {
            double lit =
                light->sun[c] * phase(solver, volume->anisotropy, volume->droplets, cosine, c) +
                light->diffuse[c];
            inscatter[c] += column * volume->extinction[c] *
                            (light->kept[c] * volume->color[c] + volume->albedo[c] * lit);
        }
    }
}

static void add_piece(const BrumeSolver *solver, const double unit[3], const Progress *from,
                      const Progress *to, double inscatter[3]) {
    PieceLight light = {{0}};
    double cosine = fmin(brume_dot(unit, solver->sun_direction), 1);
    if (solver->bouncing)
        brume_read_table(&solver->data, (const uint16_t *)solver->tables.source, BRUME_SOURCE_SIDE,
                         unit, (from->thickness + to->thickness) / 2, light.diffuse);
    for (int c = 0; c < 3; c++) {
        light.kept[c] = mean_decay(from->depth[c], to->depth[c]);
        light.diffuse[c] *= light.kept[c];
        light.sun[c] = solver->sun_irradiance[c] *
                       mean_decay(from->depth[c] + from->shade[c], to->depth[c] + to->shade[c]);
        for (size_t i = 0; i < solver->layer_count; i++) {
            const BrumeLayer *layer = &solver->layers[i];
            if (layer->model == BRUME_MODEL_OFF)
                continue;
            double lit =
                light.sun[c] * phase(solver, layer->anisotropy, layer->droplets, cosine, c) +
                (solver->bouncing >> i & 1 ? light.diffuse[c] : 0);
            inscatter[c] += fmax(to->seen[i][c] - from->seen[i][c], 0) *
                            (light.kept[c] * layer->color[c] + layer->albedo[c] * lit);
        }
    }
    const BrumeSegment piece =
        segment_from(solver, from->point, unit, to->distance - from->distance);
    add_volumes(solver, &piece, &light, inscatter);
}

void brume_ray_light(const BrumeSolver *solver, const double eye[3], const double direction[3],
                     double reach, double transmittance[3], double inscatter[3]) {
    double unit[3], light[3] = {0};
    brume_normalize(direction, unit);
    reach = fmin(fmax(reach, 0), BRUME_FAR);
    Progress from = {.point = {eye[0], eye[1], eye[2]}};
    const Progress end = advance(solver, &from, unit, reach);
    find_shade(solver, &from);
    // Steps start short, since a long one among wisps is slow to try.
    double step = 1e-18 * reach;
    for (int i = 0; i < MOST_STEPS && from.distance < reach; i++) {
        step = fmin(step, reach - from.distance);
        Progress to = advance(solver, &from, unit, step);
        if (!is_short(&from, &to, &end) && step > 1e-13 * from.distance) {
            step /= 2;
            continue;
        }
        find_shade(solver, &to);
        add_piece(solver, unit, &from, &to, light);
        from = to;
        step *= 1.5;
        if (fmin(fmin(from.depth[0], from.depth[1]), from.depth[2]) > SPENT_DEPTH)
            break;
    }
    for (int c = 0; c < 3; c++) {
        transmittance[c] = exp(-end.depth[c]);
        inscatter[c] = light[c];
    }
}

void brume_diffuse_irradiance(const BrumeSolver *solver, const double point[3],
                              const double normal[3], double irradiance[3]) {
    double unit[3], light[3] = {0}, depth[3] = {0};
    brume_normalize(normal, unit);
    if (solver->bouncing)
        brume_read_table(&solver->data, (const uint16_t *)solver->tables.irradiance,
                         BRUME_IRRADIANCE_SIDE, unit, thickness_at(solver, point), light);
    // The other layers dim it as they do the sky's light.
    for (size_t i = 0; i < solver->layer_count; i++) {
        const BrumeLayer *layer = &solver->layers[i];
        for (int c = 0; c < 3 && layer->model != BRUME_MODEL_OFF && !(solver->bouncing >> i & 1);
             c++)
            depth[c] += 2 * layer->dimming * layer->extinction[c] * column_at(solver, layer, point);
    }
    for (int c = 0; c < 3; c++)
        irradiance[c] = BRUME_PI * light[c] * exp(-depth[c]);
}
