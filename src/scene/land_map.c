#include "scene/land_map.h"

#include "base/memory.h"
#include "base/quantile.h"
#include "scene/land/heights.h"

#include <stdlib.h>

// Samples to the width of the smoothing, where the map has room for as many.
#define FINENESS 16
// What rises more steeply than this is a wall or a tree.
#define STEEPEST 1.5
// Shares of the smoothing, and the least in samples.
#define BLUR 0.17
#define LEAST_BLUR 1.0
// Level ground strays by no more than this share of its length, since floats round.
#define LEVEL 5e-7

enum { SURVEY_SIDE = 33, SURVEY_COUNT = SURVEY_SIDE * SURVEY_SIDE };

static Box widened(Box box, double margin, Box limit) {
    return (Box){
        {fmax(box.low.x - margin, limit.low.x), fmax(box.low.y - margin, limit.low.y)},
        {fmin(box.high.x + margin, limit.high.x), fmin(box.high.y + margin, limit.high.y)}};
}

// The bounds of the triangles that stand above a plain, or are too small for the survey to find.
// Large ones below it may be hidden, as a sea's bed is.
static Box bounds_off_plain(const Relief *relief, double plain, double smoothing) {
    const double length = length_of(relief->bounds), slack = LEVEL * length;
    Box found = box_empty();
    for (size_t i = 0; i < relief->triangle_count; i++) {
        if (is_narrow(relief, i, smoothing))
            continue;
        Box box = box_empty();
        for (size_t k = 0; k < 3; k++)
            box_grow(&box, relief->points[relief->triangles[i][k]]);
        if (box.high.z > plain + slack ||
            (box.low.z < plain - slack && length_of(box) < 2 * length / SURVEY_SIDE)) {
            box_grow(&found, box.low);
            box_grow(&found, box.high);
        }
    }
    return found;
}

// Where the map needs samples: everywhere, unless most of the land is one level plain, which the
// map's edge can stand for.
static bool find_window(const Relief *relief, double smoothing, Box *window, Error *error) {
    const Box all = *window = relief->bounds;
    float values[SURVEY_COUNT];
    if (!heights_draw(&(Heights){SURVEY_SIDE, SURVEY_SIDE, values}, relief, all, smoothing, error))
        return false;
    double known[SURVEY_COUNT];
    size_t count = 0, level = 0;
    for (size_t i = 0; i < SURVEY_COUNT; i++)
        if (values[i] != NO_HEIGHT)
            known[count++] = values[i];
    const double plain = count ? quantile(known, count, 0.5) : 0, slack = LEVEL * length_of(all);
    for (size_t i = 0; i < count; i++)
        level += fabs(known[i] - plain) <= slack;
    if (2 * level <= count)
        return true;

    Box detail = bounds_off_plain(relief, plain, smoothing);
    const Vec3 cell = vec3_scale(vec3_sub(all.high, all.low), 1.0 / (SURVEY_SIDE - 1));
    Box dips = box_empty();
    for (int row = 0; row < SURVEY_SIDE; row++)
        for (int column = 0; column < SURVEY_SIDE; column++) {
            const Vec3 p = vec3(all.low.x + cell.x * column, all.low.y + cell.y * row, 0);
            if (values[row * SURVEY_SIDE + column] < plain - slack)
                dips = box_add_point(box_add_point(dips, vec3_sub(p, cell)), vec3_add(p, cell));
        }
    detail = box_union(detail, dips);
    if (!box_is_empty(detail) && length_of(detail) > 0)
        *window = widened(detail, smoothing + length_of(detail) / 256, all);
    return true;
}

static size_t samples_over(double length, double cell) {
    return (size_t)clamp(ceil(length / cell) + 1, 2, LAND_MAP_MOST_SIDE);
}

static bool map_relief(Relief *relief, double smoothing, LandMap *map, Error *error) {
    Box window;
    if ((smoothing > 0 && !relief_find_pieces(relief, error)) ||
        !find_window(relief, smoothing, &window, error))
        return false;
    const Vec3 size = vec3_sub(window.high, window.low);
    const double length = length_of(window), reach = fmin(smoothing, length);
    const double cell = fmax(length / (LAND_MAP_MOST_SIDE - 1), reach / FINENESS);
    Heights heights = {samples_over(size.x, cell), samples_over(size.y, cell)};
    const Transform *frame = &relief->to_world;
    *map = (LandMap){(uint32_t)heights.width, (uint32_t)heights.height,
                     transform_point(frame, vec3(window.low.x, window.low.y, 0)),
                     vec3_scale(frame->x, size.x / (double)(heights.width - 1)),
                     vec3_scale(frame->y, size.y / (double)(heights.height - 1))};
    map->heights = heights.values =
        memory_new(heights.width * heights.height, sizeof(float), error);
    const size_t radius = (size_t)lround(reach / cell / 2);
    return heights.values && heights_draw(&heights, relief, window, smoothing, error) &&
           (!radius || heights_forget_things(&heights, radius, STEEPEST * cell, error)) &&
           heights_complete(&heights, radius ? fmax(BLUR * reach / cell, LEAST_BLUR) : 0, error);
}

static bool has_area(const Relief *relief) {
    return !box_is_empty(relief->bounds) && breadth_of(relief->bounds) > 0;
}

bool land_map_find(const Scene *scene, Vec3 up, double smoothing, LandMap *map, Error *error) {
    *map = (LandMap){0};
    Relief relief;
    bool ok = relief_create(&relief, scene, up, error);
    if (ok && has_area(&relief)) {
        ok = map_relief(&relief, smoothing, map, error);
    } else if (ok) {
        *map = (LandMap){2, 2, .u_step = relief.to_world.x, .v_step = relief.to_world.y,
                         .heights = memory_new(4, sizeof(float), error)};
        ok = map->heights != NULL;
    }
    relief_destroy(&relief);
    if (!ok)
        land_map_destroy(map);
    return ok;
}

void land_map_destroy(LandMap *map) {
    free(map->heights);
    *map = (LandMap){0};
}

// Pieces count as things if they are small beside the land, and not flat as a field or a pond is.
// The result holds nine tenths of them, by the ground that they cover.
static double breadth_of_things(const Relief *relief, double land) {
    enum { BINS = 64, TO_AN_OCTAVE = 4 };
    double areas[BINS] = {0}, total = 0;
    for (size_t i = 0; i < relief->piece_count; i++) {
        const Box box = relief->pieces[i];
        const double breadth = breadth_of(box), area = breadth * length_of(box);
        if (breadth <= 0 || breadth > land / 4 || box.high.z - box.low.z < breadth / 4)
            continue;
        areas[(int)fmin(TO_AN_OCTAVE * log2(land / breadth), BINS - 1)] += area;
        total += area;
    }
    double wider = 0;
    for (int bin = 0; bin < BINS; bin++) {
        wider += areas[bin];
        if (wider > total / 10)
            return land * exp2(-(double)bin / TO_AN_OCTAVE);
    }
    return 0;
}

double land_default_smoothing(const Scene *scene, Vec3 up) {
    Relief relief;
    Box window;
    Error ignored;
    // The share of the scene serves if it has no land, or memory runs out.
    double smoothing = box_is_empty(scene->bounds) ? 0 : box_radius(scene->bounds) / 50;
    if (relief_create(&relief, scene, up, &ignored) && has_area(&relief) &&
        find_window(&relief, 0, &window, &ignored) && relief_find_pieces(&relief, &ignored)) {
        const double things = breadth_of_things(&relief, length_of(relief.bounds));
        // A few triangles, so that a coarse terrain shows no facets.
        const double length = length_of(window);
        const double facets = 4 * sqrt(length * breadth_of(window) / (double)relief.triangle_count);
        smoothing = fmax(2 * things, clamp(facets, length / 200, length / 30));
    }
    relief_destroy(&relief);
    return smoothing;
}
