#include "settings/builtin/beam.h"

#include "base/quantile.h"
#include "base/random.h"
#include "settings/builtin/occluders.h"

// A sun is judged on a grid of the view's rays, at some steps along each. The noise of a few steps
// passes for a beam, so the best suns are judged again with more.
enum { COLUMNS = 24, ROWS = 12, RAYS = COLUMNS * ROWS, FEW_STEPS = 5, MANY_STEPS = 20 };
enum { SUNS = 96, FINALISTS = 16, REFINEMENTS = 12, MOST_PROBES = 200000 };

// The sines of the sun's elevation.
#define LOWEST 0.05
#define HIGHEST 0.995
// A ray's glow is the lit share of the view's depth, times the dust's phase function over its
// value from the side. This much looks half as bright as any more can.
#define PLAIN_GLOW 0.25
#define ANISOTROPY 0.55
#define MOST_GAIN 4

typedef struct Search {
    const Measures *measures;
    const DepthSample *rays[RAYS]; // NULL for the sky
    Occluders occluders;
    uint64_t seed;
} Search;

static Vec3 way_of(const DepthSample *sample) {
    return vec3_unit(vec3_sub(sample->point, sample->origin));
}

static double reach_of(const Search *search, const DepthSample *sample) {
    return fmin(sample->distance, search->measures->far);
}

static Vec3 air_at(const Search *search, const DepthSample *sample, double share) {
    return vec3_step(sample->origin, way_of(sample), 0.98 * share * reach_of(search, sample));
}

static void choose_rays(Search *search, const Camera *camera) {
    const DepthSamples *samples = &search->measures->samples;
    const CameraAxes axes = camera_axes(camera);
    for (size_t i = 0; i < samples->count; i++) {
        const Vec3 seen = depth_samples_project(camera, &axes, samples->items[i].point);
        // The small shift keeps a sample from lying on the edge between two cells.
        const int column = (int)clamp((seen.x + 1.001) / 2 * COLUMNS, 0, COLUMNS - 1),
                  row = (int)clamp((seen.y + 1.001) / 2 * ROWS, 0, ROWS - 1);
        search->rays[row * COLUMNS + column] = &samples->items[i];
    }
}

static double glow_of(const Search *search, int ray, Vec3 toward, int steps) {
    const DepthSample *sample = search->rays[ray];
    if (!sample)
        return 0;
    const double shift = fmod(ray * 0.6180339887498949, 1);
    int lit = 0;
    for (int i = 0; i < steps; i++)
        lit += !occluders_hide(&search->occluders, air_at(search, sample, (i + shift) / steps),
                               toward);
    // The glare around the sun is no beam.
    const double facing = fmin(vec3_dot(way_of(sample), toward), 0.6), g = ANISOTROPY;
    return pow(1 - 2 * g * facing / (1 + g * g), -1.5) * lit / steps * reach_of(search, sample) /
           search->measures->far;
}

// A beam that is level, upright or aimed at the eye shows little of its length.
static double slant_of(const Search *search, Vec3 toward) {
    return (1.5 - fabs(toward.y - 0.6)) *
           (2 - fabs(vec3_dot(toward, search->measures->ahead) - 0.35));
}

typedef struct Trial {
    Vec3 toward;
    double score, peak; // the second is the glow of the brightest few rays
    bool is_seen;
} Trial;

// A neighbour that is dark only because a wall cuts it short says little.
static double step_down(const Search *search, const double seen[RAYS], int own, int column,
                        int row) {
    const int other = (int)clamp(row, 0, ROWS - 1) * COLUMNS + (int)clamp(column, 0, COLUMNS - 1);
    if (!search->rays[own] || !search->rays[other])
        return 0;
    return (seen[own] - seen[other]) *
           fmin(reach_of(search, search->rays[other]) / reach_of(search, search->rays[own]), 1);
}

// How much a cell outshines those to both sides of it, or over and under it. One edge counts for
// less than two.
static double ridge_at(const Search *search, const double seen[RAYS], int ray) {
    const int column = ray % COLUMNS, row = ray / COLUMNS;
    double ridge = 0;
    for (int reach = 2; reach <= 4; reach += 2)
        for (int is_upright = 0; is_upright < 2; is_upright++) {
            const int x = is_upright ? 0 : reach, y = reach - x;
            const double a = step_down(search, seen, ray, column - x, row - y),
                         b = step_down(search, seen, ray, column + x, row + y);
            ridge = fmax(ridge, 0.75 * fmin(a, b) + 0.25 * fmax(a, b));
        }
    return ridge;
}

static bool ends_in_sun(const Search *search, int ray, Vec3 toward) {
    return search->rays[ray] &&
           !occluders_hide(&search->occluders, air_at(search, search->rays[ray], 1), toward);
}

// The lit share of the air just before the eye, which veils the whole picture.
static double veil_of(const Search *search, Vec3 toward) {
    const DepthSamples *samples = &search->measures->samples;
    const size_t points = 32;
    double share = 0;
    for (size_t i = 0; i < points; i++) {
        const DepthSample *sample = &samples->items[i * 71 % samples->count];
        const Vec3 air =
            air_at(search, sample, 0.2 * (double)(i * 13 % points + 1) / (double)points);
        share += !occluders_hide(&search->occluders, air, toward) / (double)points;
    }
    return share;
}

// A beam is a bright ridge before a dark wall, best in the middle of the picture.
static Trial try_sun(const Search *search, Vec3 toward, int steps) {
    double glows[RAYS], seen[RAYS], mean = 0, ridges = 0;
    for (int i = 0; i < RAYS; i++) {
        glows[i] = glow_of(search, i, toward, steps);
        seen[i] = glows[i] / (glows[i] + PLAIN_GLOW);
        mean += seen[i] / RAYS;
    }
    for (int i = 0; i < RAYS; i++) {
        const int column = i % COLUMNS, row = i / COLUMNS;
        const double ridge = ridge_at(search, seen, i);
        if (ridge > 0 && !ends_in_sun(search, i, toward))
            ridges += ridge * ridge * sin(PI * (column + 0.5) / COLUMNS) *
                      sin(PI * (row + 0.5) / ROWS) / RAYS;
    }
    const double clearness = pow((1 - mean) * (1 - 0.6 * veil_of(search, toward)), 2);
    return (Trial){toward,
                   (sqrt(ridges) + 1e-3 * (1 + mean)) * clearness * slant_of(search, toward),
                   quantile(glows, RAYS, 0.97), mean > 0};
}

static Vec3 any_way_up(Search *search) {
    const double y = random_between(&search->seed, LOWEST, HIGHEST),
                 turn = random_between(&search->seed, 0, 2 * PI), level = sqrt(1 - y * y);
    return vec3(level * cos(turn), y, level * sin(turn));
}

static Vec3 any_air(Search *search) {
    const DepthSamples *samples = &search->measures->samples;
    const size_t index = (size_t)random_between(&search->seed, 0, (double)samples->count);
    return air_at(search, &samples->items[index], random_between(&search->seed, 0.1, 1));
}

// Each ray from the air that gets out names a sun that shines in, however small the opening. The
// score is 0 if none does.
static Trial find_sun(Search *search) {
    Trial trials[SUNS], best = {0};
    double scores[SUNS];
    size_t count = 0;
    for (int probes = 0; probes < MOST_PROBES && count < SUNS; probes++) {
        const Vec3 from = any_air(search), toward = any_way_up(search);
        if (occluders_hide(&search->occluders, from, toward))
            continue;
        trials[count] = try_sun(search, toward, FEW_STEPS);
        scores[count] = trials[count].score;
        count++;
    }
    const double least =
        count > FINALISTS ? quantile(scores, count, 1 - FINALISTS / (double)count) : 0;
    for (size_t i = 0; i < count; i++) {
        const Trial trial =
            trials[i].score >= least ? try_sun(search, trials[i].toward, MANY_STEPS) : best;
        best = trial.score > best.score ? trial : best;
    }
    for (int i = 0; best.score > 0 && i < REFINEMENTS; i++) {
        Vec3 nudge = any_way_up(search);
        nudge.y *= i % 2 ? -1 : 1;
        const Vec3 toward = vec3_unit(vec3_step(best.toward, nudge, 0.2 - 0.15 * i / REFINEMENTS));
        const Trial trial = toward.y > LOWEST ? try_sun(search, toward, MANY_STEPS) : best;
        best = trial.score > best.score ? trial : best;
    }
    return best;
}

// The longest well-slanted line through the air in the middle of the view, from just under a wall
// or the ceiling.
static Beam place_lamp(Search *search, Beam beam) {
    const Measures *m = search->measures;
    Vec3 centre = {0};
    for (size_t i = 0; i < m->samples.count; i++)
        centre = vec3_step(centre, air_at(search, &m->samples.items[i], 0.7),
                           1.0 / (double)m->samples.count);
    // A pillar may stand there, but no point on a ray of the view is inside anything.
    Vec3 through = m->eye;
    for (int i = 0; i < RAYS * FEW_STEPS; i++) {
        const Vec3 air = any_air(search);
        if (vec3_length(vec3_sub(air, centre)) < vec3_length(vec3_sub(through, centre)))
            through = air;
    }
    double best = 0;
    for (int i = 0; i < RAYS; i++) {
        const Vec3 toward = any_way_up(search);
        const double up = fmin(occluders_distance(&search->occluders, through, toward), m->middle);
        const double down = fmin(
            occluders_distance(&search->occluders, through, vec3_scale(toward, -1)), m->middle);
        const double score = sqrt(up + down) * toward.y * pow(slant_of(search, toward), 2);
        if (score > best) {
            best = score;
            beam = (Beam){BEAM_LAMP, toward, 1, vec3_step(through, toward, 0.95 * up), up + down};
        }
    }
    return beam;
}

static Beam beam_of(BeamSource source, Trial trial) {
    return (Beam){source, trial.toward,
                  PLAIN_GLOW / clamp(trial.peak, PLAIN_GLOW / MOST_GAIN, PLAIN_GLOW)};
}

Beam beam_find(const Subject *subject, const Measures *measures, const Light *own_sun) {
    const Scene *scene = subject->scene;
    Beam beam = {own_sun ? BEAM_OWN_SUN : BEAM_SUN, vec3_step(measures->ahead, vec3(0, 1, 0), 1),
                 1};
    Search search = {measures};
    choose_rays(&search, &subject->camera);
    Error unused; // without the memory to search, the sun stands ahead
    if (scene &&
        occluders_create(&search.occluders, scene, measures->eye, measures->middle, &unused)) {
        const Trial own =
            own_sun ? try_sun(&search, vec3_scale(own_sun->direction, -1), MANY_STEPS) : (Trial){0};
        const Trial found = own.peak > 0 ? own : find_sun(&search);
        beam = found.is_seen ? beam_of(own.peak > 0 ? BEAM_OWN_SUN : BEAM_SUN, found)
                             : place_lamp(&search, beam);
    }
    occluders_destroy(&search.occluders);
    return beam;
}
