// Cascadic multigrid: the problem is solved on ever coarser copies, and each answer starts the next
// finer one, where a few sweeps that solve whole lines at once fit it to the edges.
#include "image/refine/solve.h"

#include "base/memory.h"

#include <stdlib.h>

enum { MOST_STAGES = 12, COARSEST_CELLS = 200, FINEST_SWEEPS = 2 };
// Stereo's holes lie beside things, and there the depth carries along the rows.
#define GRAIN 12
#define INERTIA 1e-7f  // holds a cell that is tied to nothing
#define FAR_PULL 2e-7f // and sends it far away

typedef struct Stage {
    size_t width, height;
    float *weights, *targets; // the targets are multiplied by the weights
    float *across, *down;
    float *levels;
} Stage;

static bool coarsen(const Stage *fine, Stage *coarse, Error *error) {
    size_t width = (fine->width + 1) / 2, height = (fine->height + 1) / 2, count = width * height;
    float *planes = memory_new(count, 5 * sizeof *planes, error);
    if (!planes)
        return false;
    *coarse = (Stage){width,
                      height,
                      planes,
                      planes + count,
                      planes + 2 * count,
                      planes + 3 * count,
                      planes + 4 * count};
    for (size_t y = 0, at = 0; y < fine->height; y++) {
        for (size_t x = 0; x < fine->width; x++, at++) {
            size_t to = y / 2 * width + x / 2;
            coarse->weights[to] += fine->weights[at];
            coarse->targets[to] += fine->targets[at];
            // The way from one coarse cell to the next leads over two ties in a row.
            if (x % 2 && x + 1 < fine->width)
                coarse->across[to] += fine->across[at] * fine->across[at - 1] /
                                      (fine->across[at] + fine->across[at - 1] + 1e-12f);
            if (y % 2 && y + 1 < fine->height)
                coarse->down[to] += fine->down[at] * fine->down[at - fine->width] /
                                    (fine->down[at] + fine->down[at - fine->width] + 1e-12f);
        }
    }
    return true;
}

// A cell that is held firmly starts at its own target, so that outlines start sharp.
static void start_from(const Stage *coarse, const Stage *fine) {
    for (size_t y = 0, at = 0; y < fine->height; y++) {
        for (size_t x = 0; x < fine->width; x++, at++) {
            float guess = coarse->levels[y / 2 * coarse->width + x / 2];
            fine->levels[at] = (fine->targets[at] + 1e-4f * guess) / (fine->weights[at] + 1e-4f);
        }
    }
}

// One direction of a stage, as lines side by side.
typedef struct Lines {
    size_t count, length, line_step, cell_step;
    const float *along, *between; // the ties
} Lines;

// Thomas's algorithm on every other line from `first` on, a few at a time so that their divisions
// overlap. `slack` is 1 less the carry, which is kept apart since the carry may round to 1.
static void solve_lines(const Stage *stage, const Lines *lines, size_t first, size_t end,
                        float *carries, float *slack) {
    size_t step = lines->cell_step, side = lines->line_step;
    float *levels = stage->levels;
    for (size_t cell = 0; cell < lines->length; cell++) {
        for (size_t line = first; line < end; line += 2) {
            size_t at = line * side + cell * step;
            float held = stage->weights[at] + INERTIA,
                  sum = stage->targets[at] + INERTIA * levels[at];
            if (line > 0) {
                held += lines->between[at - side];
                sum += lines->between[at - side] * levels[at - side];
            }
            if (line + 1 < lines->count) {
                held += lines->between[at];
                sum += lines->between[at] * levels[at + side];
            }
            if (cell > 0) {
                held += lines->along[at - step] * slack[line];
                sum += lines->along[at - step] * levels[at - step];
            }
            float after = cell + 1 < lines->length ? lines->along[at] : 0,
                  scale = 1 / (held + after);
            carries[at] = after * scale;
            slack[line] = held * scale;
            levels[at] = sum * scale;
        }
    }
    for (size_t cell = lines->length - 1; cell-- > 0;)
        for (size_t line = first, at; line < end; line += 2)
            at = line * side + cell * step, levels[at] += carries[at] * levels[at + step];
}

static void sweep(const Stage *stage, float *carries, float *slack) {
    enum { ROWS_AT_ONCE = 6 };
    const Lines rows = {stage->height, stage->width, stage->width, 1, stage->across, stage->down};
    const Lines columns = {stage->width, stage->height, 1,
                           stage->width, stage->down,   stage->across};
    for (size_t parity = 0; parity < 2; parity++)
        solve_lines(stage, &columns, parity, columns.count, carries, slack);
    for (size_t parity = 0; parity < 2; parity++)
        for (size_t row = parity; row < rows.count; row += ROWS_AT_ONCE)
            solve_lines(stage, &rows, row,
                        row + ROWS_AT_ONCE < rows.count ? row + ROWS_AT_ONCE : rows.count, carries,
                        slack);
}

// Across a step in the levels, and to the sky.
static void loosen(const Grid *grid, float *ties, size_t step) {
    for (size_t at = 0; at + step < grid->count; at++) {
        float gap = (grid->levels[at] - grid->levels[at + step]) / 0.12f, square = gap * gap;
        bool both_held = grid->trust[at] > 0 && grid->trust[at + step] > 0;
        float tie = ties[at];
        ties[at] = grid->sky[at] || grid->sky[at + step] ? 0
                   : both_held
                       ? (tie + LEAST_TIE) / (1 + square * square) + 0.05f * tie / (1 + square)
                       : tie + LEAST_TIE;
    }
}

static void pose_problem(const Grid *grid, const Stage *stage) {
    loosen(grid, grid->across, 1);
    loosen(grid, grid->down, (size_t)grid->width);
    float farthest = INFINITY;
    for (size_t at = 0; at < grid->count; at++)
        farthest = grid->trust[at] > 1e-3f ? lesser(farthest, grid->levels[at]) : farthest;
    farthest = isinf(farthest) ? logf(1 + grid->horizon / grid->median) : farthest;
    for (size_t at = 0; at < grid->count; at++) {
        stage->targets[at] = (grid->trust[at] > 0 ? grid->trust[at] * grid->levels[at] : 0) +
                             (grid->sky[at] ? 0 : FAR_PULL * farthest);
        stage->weights[at] += grid->sky[at] ? 0 : FAR_PULL;
        if (grid->is_dense && grid->trust[at] < 1e-3f)
            stage->across[at] *= GRAIN;
    }
}

bool solve_levels(Grid *grid, Error *error) {
    size_t width = (size_t)grid->width, height = (size_t)grid->height, used = 1;
    float *targets = memory_new(2 * grid->count + width + height, sizeof *targets, error);
    if (!targets)
        return false;
    float *carries = targets + grid->count, *slack = carries + grid->count;
    Stage stages[MOST_STAGES] = {
        {width, height, grid->trust, targets, grid->across, grid->down, grid->levels}};
    pose_problem(grid, &stages[0]);
    bool ok = true;
    for (; ok && used < MOST_STAGES &&
           (used == 1 || stages[used - 1].width * stages[used - 1].height > COARSEST_CELLS);
         used++)
        ok = coarsen(&stages[used - 1], &stages[used], error);
    for (size_t i = used; ok && i-- > 0;) {
        if (i + 1 < used)
            start_from(&stages[i + 1], &stages[i]);
        for (size_t sweeps = i + 1 < used ? (size_t)FINEST_SWEEPS << i : 500; sweeps > 0; sweeps--)
            sweep(&stages[i], carries, slack);
    }
    for (size_t i = 1; i < used; i++)
        free(stages[i].weights);
    free(targets);
    return ok;
}
