#include "image/refine/background.h"

#include "base/disjoint_sets.h"
#include "base/memory.h"
#include "image/refine/grid.h"

#include <stdlib.h>

enum { TONE_STEPS = 24, TONE_BINS = TONE_STEPS * TONE_STEPS * TONE_STEPS };
#define FAINTEST 0.003f // in tone; under one code

// Missing values side by side. The first run of a region holds its sums.
typedef struct Run {
    int y, left, end;
    uint32_t rim, blank, cut, peak, brighter; // places on the rim, by what the image shows there
    uint32_t samples, like_sky, clear;
    bool is_sky;
} Run;

typedef struct Tones {
    uint32_t counts[TONE_BINS];
    uint64_t total;
} Tones;

typedef struct Survey {
    DepthMap *map;
    const Image *image;
    float white;
    Run *runs;
    uint32_t *firsts; // of each run's region
    size_t count;
    Tones sky, surfaces;
} Survey;

static size_t pixel_at(const Survey *survey, int x, int y) {
    const DepthMap *map = survey->map;
    const Image *image = survey->image;
    size_t column = (2 * (size_t)within(x, (int)map->width) + 1) * image->width / map->width / 2;
    size_t row = (2 * (size_t)within(y, (int)map->height) + 1) * image->height / map->height / 2;
    return row * image->width + column;
}

static Tone tone_under(const Survey *survey, int x, int y) {
    return tone_at(survey->image, survey->white, pixel_at(survey, x, y));
}

static size_t tone_bin(Tone tone) {
    size_t bin = 0;
    for (int c = 0; c < 3; c++)
        bin = bin * TONE_STEPS + (size_t)lesser(tone.rgb[c] * TONE_STEPS, TONE_STEPS - 1);
    return bin;
}

static bool list_runs(Survey *survey, Error *error) {
    const DepthMap *map = survey->map;
    size_t capacity = 0;
    for (int y = 0, width = (int)map->width; y < (int)map->height; y++) {
        const float *row = map->values + (size_t)y * map->width;
        for (int x = 0; x < width; x++) {
            if (!isnan(row[x]))
                continue;
            Run *grown =
                memory_grow(survey->runs, &capacity, survey->count + 1, sizeof *grown, error);
            if (!grown)
                return false;
            int left = x;
            while (x < width && isnan(row[x]))
                x++;
            (survey->runs = grown)[survey->count++] = (Run){y, left, x};
        }
    }
    return true;
}

static void join_runs(const Survey *survey) {
    const Run *runs = survey->runs;
    uint32_t *firsts = survey->firsts;
    for (uint32_t i = 0, above = 0; i < survey->count; i++) {
        firsts[i] = i;
        while (runs[above].y < runs[i].y - 1 ||
               (runs[above].y < runs[i].y && runs[above].end <= runs[i].left))
            above++;
        for (uint32_t j = above; runs[j].y < runs[i].y && runs[j].left < runs[i].end; j++) {
            uint32_t a = root_of(firsts, i), b = root_of(firsts, j);
            firsts[a > b ? a : b] = a > b ? b : a;
        }
    }
    for (size_t i = 0; i < survey->count; i++)
        firsts[i] = firsts[firsts[i]];
}

// An outline there is a step far greater than those within. The pixels at the rim are left out if
// they can be, since antialiasing mixes them.
static void judge_rim(const Survey *survey, Run *region, int x, int y, int dx, int dy) {
    const DepthMap *map = survey->map;
    if (!isfinite(depth_at(map, x + dx, y + dy)))
        return;
    int in = isnan(depth_at(map, x - dx, y - dy));
    int out = 1 + isfinite(depth_at(map, x + 2 * dx, y + 2 * dy));
    int deep = in;
    while (deep < in + 3 && isnan(depth_at(map, x - (deep + 1) * dx, y - (deep + 1) * dy)))
        deep++;
    // In a narrow gap, the surface's own steps are the measure.
    bool is_narrow = deep < in + 3;
    Tone inside = tone_under(survey, x - in * dx, y - in * dy);
    Tone outside = tone_under(survey, x + out * dx, y + out * dy);
    int other = is_narrow ? 2 * out + in : -deep;
    float step = tone_gap(inside, outside);
    float usual =
        tone_gap(is_narrow ? outside : inside, tone_under(survey, x + other * dx, y + other * dy));
    // Blur, or a busy background, hides that. The step is still the greatest of those about it.
    Tone tones[4];
    for (int i = 0, along = -7; i < 4; i++, along += 5)
        tones[i] = tone_under(survey, x + along * dx, y + along * dy);
    region->peak += tone_gap(tones[1], tones[2]) >
                    greater(tone_gap(tones[0], tones[1]), tone_gap(tones[2], tones[3]));
    region->rim++;
    region->blank += step < FAINTEST;
    region->cut += step >= FAINTEST + 3 * usual;
    region->brighter += inside.rgb[2] > outside.rgb[2];
}

static void survey_rims(const Survey *survey) {
    for (size_t i = 0; i < survey->count; i++) {
        const Run run = survey->runs[i];
        Run *region = &survey->runs[survey->firsts[i]];
        judge_rim(survey, region, run.left, run.y, -1, 0);
        judge_rim(survey, region, run.end - 1, run.y, 1, 0);
        for (int x = run.left; x < run.end; x++) {
            judge_rim(survey, region, x, run.y, 0, -1);
            judge_rim(survey, region, x, run.y, 0, 1);
        }
    }
}

static bool is_like_sky(const Survey *survey, Tone tone) {
    size_t bin = tone_bin(tone);
    return survey->sky.counts[bin] * (survey->surfaces.total + 1) >
           survey->surfaces.counts[bin] * survey->sky.total;
}

// Of some of the region's pixels.
static void survey_tones(const Survey *survey) {
    for (size_t i = 0; i < survey->count; i++) {
        const Run run = survey->runs[i];
        Run *region = &survey->runs[survey->firsts[i]];
        for (int x = run.left + (run.end - run.left - 1) % 8 / 2; x < run.end; x += 8) {
            region->samples++;
            region->like_sky += is_like_sky(survey, tone_under(survey, x, run.y));
            region->clear += image_sample(survey->image, 4 * pixel_at(survey, x, run.y) + 3) < 0.5f;
        }
    }
}

// Returns whether any region is left.
static bool paint_sky(const Survey *survey) {
    bool has_holes = false;
    for (size_t i = 0; i < survey->count; i++) {
        const Run run = survey->runs[i];
        bool is_sky = survey->runs[survey->firsts[i]].is_sky;
        has_holes |= !is_sky;
        for (int x = run.left; is_sky && x < run.end; x++)
            survey->map->values[(size_t)run.y * survey->map->width + (size_t)x] = INFINITY;
    }
    return has_holes;
}

// Stereo puts some of a wall at infinity too, so a tone must be likelier in the sky than elsewhere.
static void learn_tones(Survey *survey) {
    const DepthMap *map = survey->map;
    for (int y = 0; y < (int)map->height; y++) {
        for (int x = y % 4; x < (int)map->width; x += 4) {
            float depth = depth_at(map, x, y);
            bool is_sky = isinf(depth) && isinf(depth_at(map, x - 1, y - 1)) &&
                          isinf(depth_at(map, x + 1, y + 1));
            if (is_sky || isfinite(depth)) {
                Tones *tones = is_sky ? &survey->sky : &survey->surfaces;
                tones->counts[tone_bin(tone_under(survey, x, y))]++;
                tones->total++;
            }
        }
    }
}

// In renders nine tenths of the rim is an outline, and in sensors' maps under a quarter; chance
// alone gives peaks along a third of it. At the top a
// sky may have any colour, and an image that shows nothing is believed. Elsewhere it must be
// bright, as in a window.
static bool is_cut_out(const DepthMap *map, const Run *region) {
    if (region->rim <= (map->width + map->height) / 12)
        return region->rim == 0;
    float share = (float)region->cut / (float)region->rim;
    if (region->y == 0)
        return share > 0.6f || region->blank == region->rim ||
               (region->rim > (map->width + map->height) / 2 &&
                (float)region->peak > 0.48f * (float)region->rim);
    return share > 0.85f && region->brighter > region->rim / 10 * 9;
}

static bool is_gap(const Run *region) {
    return 2 * region->clear > region->samples ||
           (2 * region->like_sky > region->samples && 3 * region->cut >= region->rim);
}

static void find_regions(Survey *survey) {
    survey->white = tone_white(survey->image);
    join_runs(survey);
    survey_rims(survey);
    for (size_t i = 0; i < survey->count; i++)
        survey->runs[i].is_sky =
            survey->firsts[i] == i && is_cut_out(survey->map, &survey->runs[i]);
    if (!paint_sky(survey))
        return;
    learn_tones(survey);
    survey_tones(survey);
    for (size_t i = 0; i < survey->count; i++)
        survey->runs[i].is_sky = survey->firsts[i] == i && is_gap(&survey->runs[i]);
    paint_sky(survey);
}

bool background_find(DepthMap *map, const Image *image, Error *error) {
    if (!depth_has_holes(map) || !depth_is_dense(map))
        return true;
    Survey *survey = memory_new(1, sizeof *survey, error);
    if (!survey)
        return false;
    survey->map = map;
    survey->image = image;
    bool ok = list_runs(survey, error) &&
              (survey->firsts = memory_new(survey->count + 1, sizeof *survey->firsts, error));
    if (ok)
        find_regions(survey);
    free(survey->firsts);
    free(survey->runs);
    free(survey);
    return ok;
}
