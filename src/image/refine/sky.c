// The sky starts as the smooth, bright regions that reach the top and hold no sound measurements.
// From there it spreads to the cells of its own tone: up to outlines, and into gaps among branches.
#include "image/refine/sky.h"

#include "base/memory.h"

#include <stdlib.h>

// Differences in tone.
#define SMOOTH 0.03f
#define ALIKE 0.1f
#define SAME 0.04f

#define FAR_SKY (3 * LEVEL_FAR)

typedef struct Region {
    float cells, brightness, blueness;
    float far;             // measurements beyond the horizon
    float sound, expected; // measurements that it has, and that a surface in its rows would have
    float taken;           // cells that are sky already
    bool reaches_top;
} Region;

typedef struct Search {
    Grid *grid;
    float *smooth;   // 1 or 0
    float *unsensed; // 0 near a measurement of something nearer than the horizon, or else 1
    float *sources;  // the seed nearest to each cell
    uint32_t *labels, *stack;
    Region *regions; // by label
    float usual, brightest, least_cells;
} Search;

static float brightness(Tone tone) {
    return greater(tone.rgb[1], tone.rgb[2]);
}

// From white to blue it is mostly red that changes, and a camera's red is noisy there.
static float sky_gap(Tone a, Tone b) {
    a.rgb[0] = b.rgb[0] + (a.rgb[0] - b.rgb[0]) / 3;
    a.rgb[1] = b.rgb[1] + (a.rgb[1] - b.rgb[1]) / 1.5f;
    return tone_gap(a, b);
}

static bool is_near(const Grid *grid, size_t at) {
    return grid->levels[at] > LEVEL_FAR;
}

// Matching a blank sky gives a rough surface, and a blank wall a flat one.
static bool is_sound(const Grid *grid, size_t at, int reach) {
    size_t across = (size_t)reach, down = across * (size_t)grid->width;
    if (!is_near(grid, at) || !grid->is_dense || at < down || at + down >= grid->count)
        return is_near(grid, at);
    const float *level = grid->levels + at;
    return fabsf(*(level - across) + level[across] - 2 * *level) +
               fabsf(*(level - down) + level[down] - 2 * *level) <
           0.04f;
}

static void mark_cells(const Search *search) {
    const Grid *grid = search->grid;
    size_t width = (size_t)grid->width;
    for (size_t y = 0, at = 0; y < (size_t)grid->height; y++) {
        for (size_t x = 0; x < width; x++, at++) {
            const Tone *tone = &grid->tones[at];
            float across = sky_gap(*(tone - (x > 0)), tone[x + 1 < width]);
            float down =
                sky_gap(*(tone - (y > 0 ? width : 0)), tone[at + width < grid->count ? width : 0]);
            search->smooth[at] = greater(across, down) < SMOOTH;
            search->unsensed[at] = !is_near(grid, at);
        }
    }
    // So that no region leaks through a narrow gap in an outline.
    int gap = grid_cells(grid, 0.002), sensed = grid->is_dense ? 0 : (int)ceilf(grid->spacing);
    grid_erode(grid, search->smooth, gap, gap, search->sources);
    grid_erode(grid, search->unsensed, sensed, sensed, search->sources);
}

// Returns the mean brightness of the measured surfaces.
static float survey_regions(const Search *search) {
    const Grid *grid = search->grid;
    int reach = grid_cells(grid, 0.006);
    size_t width = (size_t)grid->width;
    double surfaces = 1e-9, sum = 0;
    for (int y = 0; y < grid->height; y++) {
        size_t first = (size_t)y * width, measured = 0, near = 0;
        for (size_t at = first; at < first + width; at++) {
            measured += !isnan(grid->levels[at]);
            near += is_near(grid, at);
            sum += is_near(grid, at) ? brightness(grid->tones[at]) : 0;
        }
        surfaces += (double)near;
        for (size_t at = first; at < first + width; at++) {
            if (search->smooth[at] == 0)
                continue;
            Region *region = &search->regions[search->labels[at]];
            region->cells++;
            region->brightness += brightness(grid->tones[at]);
            region->blueness += grid->tones[at].rgb[2] - grid->tones[at].rgb[0];
            region->far += grid->levels[at] < FAR_SKY;
            region->sound += is_sound(grid, at, reach);
            region->expected += (float)measured / (float)width;
            // Some cameras put a white frame about the picture.
            size_t x = at - first;
            region->reaches_top |= y >= grid->height / 50 && y <= grid->height / 25 &&
                                   x >= width / 50 && x < width - width / 50;
        }
    }
    return (float)(sum / surfaces);
}

// That which only the brightest few cells pass.
static float highlight(const Grid *grid) {
    enum { STEPS = 64 };
    size_t counts[STEPS] = {0}, above = 0;
    for (size_t at = 0; at < grid->count; at++)
        counts[(int)lesser(brightness(grid->tones[at]) * STEPS, STEPS - 1)]++;
    int step = STEPS;
    while (step > 0 && above < grid->count / 40)
        above += counts[--step];
    return (float)step / STEPS;
}

// If not, the picture may be of a room, where a screen or a lamp looks like a small sky.
static bool sees_far(const Grid *grid) {
    size_t measured = 0, far = 0;
    float limit = logf(1 + grid->horizon / (3 * grid->median));
    for (size_t at = 0; at < grid->count; at++) {
        measured += !isnan(grid->levels[at]);
        far += grid->levels[at] < limit;
    }
    return far > measured / 200;
}

// A sky is blue, or is brighter than the things beneath it and among the brightest of all or seen
// to be far. At any hour, it is where a laser found nothing. A cloud or a patch behind wires is
// known by the sky having spread into it.
static bool is_sky(const Search *search, const Region *region) {
    if (region->cells <= (float)search->grid->count / 4000)
        return false;
    float mean = region->brightness / region->cells;
    bool is_bright = mean > greater(1.15f * search->usual, 0.45f);
    bool is_blue =
        mean > 0.45f && region->blueness > (is_bright ? 0.15f : 0.35f) * region->brightness;
    bool is_void = !search->grid->is_dense && region->expected > 50 + 20 * region->sound;
    if (is_bright && region->taken > region->cells / 6)
        return true;
    return region->reaches_top && region->cells > search->least_cells &&
           region->sound <= region->expected / 2 &&
           (is_blue || is_void ||
            (is_bright &&
             (mean > 0.8f * search->brightest || region->far > region->expected / 4 + 1)));
}

// Returns how many cells are seeds.
static size_t plant_seeds(const Search *search) {
    Grid *grid = search->grid;
    size_t seeds = 0;
    for (size_t at = 0; at < grid->count; at++)
        search->regions[search->labels[at]].taken += grid->sky[at];
    for (size_t at = 0; at < grid->count; at++) {
        bool is_seed = search->smooth[at] > 0 && (grid->is_dense || search->unsensed[at] > 0) &&
                       is_sky(search, &search->regions[search->labels[at]]);
        grid->sky[at] |= is_seed;
        search->sources[at] = is_seed ? (float)at : NAN;
        seeds += is_seed;
    }
    return seeds;
}

// `is_joined` says that a way of the sky's tone leads from the cell to a seed.
static bool looks_like_sky(const Search *search, size_t at, bool is_joined) {
    const Grid *grid = search->grid;
    size_t source = (size_t)search->sources[at], width = (size_t)grid->width;
    float gap = tone_gap(grid->tones[at], grid->tones[source]);
    if (sky_gap(grid->tones[at], grid->tones[source]) >= ALIKE)
        return false;
    int dx = (int)(at % width) - (int)(source % width),
        dy = (int)(at / width) - (int)(source / width);
    float away = sqrtf((float)(dx * dx + dy * dy) / (2 * (float)grid->count));
    // Sky that is cut off lies no lower than the rest, while a pale wall mostly does.
    bool is_high = dy < grid->height / 12;
    if (search->unsensed[at] > 0)
        return is_joined || (is_high && away < (grid->is_dense ? 0.15f : 0.3f));
    if (gap >= ALIKE)
        return false;
    if (!grid->is_dense)
        return gap < SAME && !is_near(grid, at) && away < 0.03f;
    // Matching spreads a near thing's depth over the sky about it and within it. Little else
    // is as bright as a glaring sky, so there the tone can be believed farther off.
    bool is_glaring = brightness(grid->tones[source]) > 0.85f * search->brightest;
    if (is_glaring && is_high && search->smooth[at] > 0 && away < 0.25f)
        return true;
    return is_joined ? away < (gap < SAME || is_glaring ? 0.2f : 0.012f)
                     : is_high && (is_glaring ? away < 0.15f : away < 0.06f && gap < SAME);
}

static void spread(const Search *search) {
    Grid *grid = search->grid;
    size_t width = (size_t)grid->width, waiting = 0;
    uint32_t *stack = search->stack;
    for (size_t at = 0; at < grid->count; at++)
        if (grid->sky[at])
            stack[waiting++] = (uint32_t)at;
    while (waiting > 0) {
        uint32_t at = stack[--waiting], x = at % (uint32_t)width;
        const size_t beside[] = {at - (x > 0), at + (x + 1 < width), at >= width ? at - width : at,
                                 at + width < grid->count ? at + width : at};
        for (size_t i = 0; i < COUNT_OF(beside); i++) {
            if (!grid->sky[beside[i]] && looks_like_sky(search, beside[i], true)) {
                grid->sky[beside[i]] = true;
                stack[waiting++] = (uint32_t)beside[i];
            }
        }
    }
    for (size_t at = 0; at < grid->count; at++)
        grid->sky[at] = grid->sky[at] || looks_like_sky(search, at, false);
}

// Numbers the smooth regions from 1, with 0 for the rest, and returns how many numbers that takes.
static size_t number_regions(const Search *search) {
    uint32_t count = 1, *labels = search->labels;
    grid_label_regions(search->grid, grid_both_marked, search->smooth, labels);
    for (size_t at = 0; at < search->grid->count; at++)
        labels[at] = search->smooth[at] == 0 ? 0 : labels[at] == at ? count++ : labels[labels[at]];
    return count;
}

static bool run_search(Search *search, Error *error) {
    const Grid *grid = search->grid;
    mark_cells(search);
    if (!(search->regions = memory_new(number_regions(search), sizeof(Region), error)))
        return false;
    search->usual = survey_regions(search);
    search->brightest = highlight(grid);
    search->least_cells = (float)grid->count / (sees_far(grid) ? 150 : 20);
    DepthMap sources = {(uint32_t)grid->width, (uint32_t)grid->height, search->sources};
    size_t before = 0;
    for (int round = 0; round < 2; round++) {
        size_t seeds = plant_seeds(search);
        if (seeds == before)
            break;
        if (!depth_fill_holes(&sources, error))
            return false;
        spread(search);
        before = seeds;
    }
    return true;
}

bool sky_find(Grid *grid, Error *error) {
    size_t count = grid->count;
    float *planes = memory_new(count, 3 * sizeof *planes, error);
    uint32_t *labels = planes ? memory_new(count, 2 * sizeof *labels, error) : NULL;
    bool ok = labels != NULL;
    if (ok) {
        Search search = {grid, planes, planes + count, planes + 2 * count, labels, labels + count};
        ok = run_search(&search, error);
        free(search.regions);
    }
    free(labels);
    free(planes);
    return ok;
}
