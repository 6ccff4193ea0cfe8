#include "image/refine/trust.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

// Shares of the picture's size.
#define SPECKLE 0.022
#define FATTENING 0.006
#define MARGIN 0.05
#define GAP_REACH 0.03

#define SURFACE_STEP 0.07f // in level

static bool on_one_surface(const Grid *grid, const void *context, size_t a, size_t b) {
    (void)context;
    return fabsf(grid->levels[a] - grid->levels[b]) < SURFACE_STEP;
}

typedef struct Patch {
    uint32_t cells, edges; // the latter are cells that the image parts from a neighbour
    int left, right, top, bottom;
} Patch;

// False matches come as small, round patches that join nothing about them, where the image is
// plain. A fair patch that is full of detail is a thing, such as a traffic light, and so is a long
// one, such as a pole or the gap between two. But a streak beyond the horizon is a reflection.
static float trust_in(Patch patch, float level, int side) {
    uint32_t large = (uint32_t)(side * side);
    int across = patch.right - patch.left + 1, down = patch.bottom - patch.top + 1;
    int length = across > down ? across : down;
    if (patch.cells >= (2 * patch.edges > patch.cells ? large / 2 : large) || down > side ||
        (level > LEVEL_FAR && 2 * length > side &&
         (int64_t)length * length > 3 * (int64_t)patch.cells))
        return 1;
    return patch.cells >= large / 4 ? 0.002f : 0;
}

static bool doubt_speckles(Grid *grid, Error *error) {
    uint32_t *labels = memory_new(grid->count, sizeof *labels, error);
    Patch *patches = labels ? memory_new(grid->count, sizeof *patches, error) : NULL;
    bool ok = patches != NULL;
    if (ok) {
        grid_label_regions(grid, on_one_surface, NULL, labels);
        for (int y = 0, at = 0; y < grid->height; y++) {
            for (int x = 0; x < grid->width; x++, at++) {
                Patch *patch = &patches[labels[at]];
                if (patch->cells++ == 0)
                    *patch = (Patch){1, 0, x, x, y};
                patch->edges += lesser(grid->across[at], grid->down[at]) < 0.1f;
                patch->left = x < patch->left ? x : patch->left;
                patch->right = x > patch->right ? x : patch->right;
                patch->bottom = y;
            }
        }
        int side = grid_cells(grid, SPECKLE);
        for (size_t at = 0; at < grid->count; at++)
            grid->trust[at] *= trust_in(patches[labels[at]], grid->levels[at], side);
    }
    free(patches);
    free(labels);
    return ok;
}

// Each cell's nearest sure level, and the extremes of those about it.
typedef struct Relief {
    float *levels, *farthest, *nearest, *scratch; // `nearest` is negated
} Relief;

// Release `levels` with free(), also after a failure.
static bool relief_create(const Grid *grid, bool with_sky, Relief *relief, Error *error) {
    size_t count = grid->count;
    float *levels = relief->levels = memory_new(count, 4 * sizeof *levels, error);
    if (!levels)
        return false;
    *relief = (Relief){levels, levels + count, levels + 2 * count, levels + 3 * count};
    for (size_t at = 0; at < count; at++)
        levels[at] = with_sky && grid->sky[at] ? 0 : grid->trust[at] == 1 ? grid->levels[at] : NAN;
    if (!depth_fill_holes(&(DepthMap){(uint32_t)grid->width, (uint32_t)grid->height, levels},
                          error))
        return false;
    for (size_t at = 0; at < count; at++) {
        relief->farthest[at] = levels[at];
        relief->nearest[at] = -levels[at];
    }
    return true;
}

static void relief_widen(const Grid *grid, const Relief *relief, int cells) {
    grid_erode(grid, relief->farthest, cells, cells, relief->scratch);
    grid_erode(grid, relief->nearest, cells, cells, relief->scratch);
}

// After `farthest` was widened by `cells`, makes it what lies behind all that is near and narrower
// than twice that: an opening. It is negated.
static void relief_open(const Grid *grid, const Relief *relief, int cells) {
    for (size_t at = 0; at < grid->count; at++)
        relief->farthest[at] = -relief->farthest[at];
    grid_erode(grid, relief->farthest, cells, cells, relief->scratch);
}

static bool is_narrow(const Relief *opened, size_t at, float step) {
    return opened->levels[at] + opened->farthest[at] > step;
}

// On a slope, such as the road's, the fall on one side matches the rise on the other.
static float prominence(const Relief *relief, size_t at) {
    return 2 * relief->levels[at] - relief->farthest[at] + relief->nearest[at];
}

// A window that holds a near thing's edge gives that thing's depth to what lies beside it. So trust
// falls toward the near side of an outline, and the middle of a pole keeps the most.
static bool doubt_outlines(Grid *grid, Error *error) {
    static const float doubts[] = {0.2f, 0.25f, 0.4f};
    Relief relief;
    bool ok = relief_create(grid, true, &relief, error);
    int rings = COUNT_OF(doubts), reach = grid_cells(grid, FATTENING);
    for (int ring = 0; ok && ring < rings; ring++) {
        relief_widen(grid, &relief,
                     ((ring + 1) * reach + rings - 1) / rings - (ring * reach + rings - 1) / rings);
        for (size_t at = 0; at < grid->count; at++)
            grid->trust[at] *= prominence(&relief, at) > OUTLINE_STEP ? doubts[ring] : 1;
    }
    // A pole has no trusted part to vote for it.
    if (ok)
        relief_open(grid, &relief, reach);
    for (size_t at = 0; ok && at < grid->count; at++)
        if (grid->trust[at] > 0.05f && grid->trust[at] < 1 &&
            is_narrow(&relief, at, 3 * OUTLINE_STEP))
            grid->trust[at] = lesser(5 * grid->trust[at], 0.9f);
    free(relief.levels);
    return ok;
}

static bool is_scanned(const Grid *grid, size_t row) {
    float samples = 0;
    for (size_t at = row; at < row + (size_t)grid->width; at++)
        samples += grid->trust[at];
    return samples > 0.1f * grid_density(grid) * (float)grid->width;
}

// A laser would have hit a near thing, so a gap beside a narrow one more likely belongs to what
// lies behind. Without this guess, a pole would lend its depth to all that is out of range about
// it.
static bool guess_gaps(Grid *grid, Error *error) {
    Relief relief;
    if (!relief_create(grid, false, &relief, error)) {
        free(relief.levels);
        return false;
    }
    int reach = grid_cells(grid, GAP_REACH);
    grid_erode(grid, relief.farthest, reach, reach, relief.scratch);
    relief_open(grid, &relief, reach);
    float *sensed = relief.nearest;
    memcpy(sensed, grid->trust, grid->count * sizeof *sensed);
    // Things stand, so a sample speaks for its column more than for its row.
    grid_blur(grid, sensed, (int)ceilf(0.3f * grid->spacing), (int)ceilf(2 * grid->spacing),
              relief.scratch);
    // The guesses go on a little above the scan, or a pole would swell where they end.
    size_t width = (size_t)grid->width;
    int rows_left = 0;
    for (size_t end = grid->count; end > 0; end -= width) {
        if (is_scanned(grid, end - width))
            rows_left = reach;
        else if (rows_left-- > 0)
            memcpy(sensed + end - width, sensed + end, width * sizeof *sensed);
        else
            continue;
        for (size_t at = end - width; at < end; at++) {
            if (sensed[at] == 0 && !grid->sky[at] && is_narrow(&relief, at, 2 * OUTLINE_STEP)) {
                grid->levels[at] = -relief.farthest[at];
                grid->trust[at] = 0.4f * grid_density(grid);
            }
        }
    }
    free(relief.levels);
    return true;
}

// Near a side the other camera has no view, and matching settles for something too far.
static void doubt_margins(Grid *grid) {
    int margin = grid_cells(grid, MARGIN);
    for (int y = 0, at = 0; y < grid->height; y++) {
        for (int x = 0; x < grid->width; x++, at++) {
            int across = x < grid->width - 1 - x ? x : grid->width - 1 - x;
            int down = 2 * (y < grid->height - 1 - y ? y : grid->height - 1 - y);
            float inside = (float)((across < down ? across : down) + 1) / (float)margin;
            if (inside < 1)
                grid->trust[at] *= grid->levels[at] > LEVEL_FAR && inside > 0.5f
                                       ? inside * inside * inside * inside
                                       : 0;
        }
    }
}

bool trust_assign(Grid *grid, Error *error) {
    for (size_t at = 0; at < grid->count; at++) {
        grid->levels[at] = grid->sky[at] ? NAN : grid->levels[at];
        grid->trust[at] = isnan(grid->levels[at]) ? 0.0f : 1.0f;
    }
    if (grid->keeps_measurements)
        return true;
    if (!grid->is_dense)
        return guess_gaps(grid, error);
    if (!doubt_speckles(grid, error) || !doubt_outlines(grid, error))
        return false;
    doubt_margins(grid);
    return true;
}
