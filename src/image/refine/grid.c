#include "image/refine/grid.h"

#include "base/disjoint_sets.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#define MOST_CELLS 600000.0
#define HORIZON_IN_MEDIANS 20
#define LEAST_EDGE 0.012f // see tie_cells

Tone tone_at(const Image *image, float white, size_t pixel) {
    Tone tone;
    if (image->type == SAMPLE_U8 && !image->is_linear) {
        for (size_t c = 0; c < 3; c++)
            tone.rgb[c] = (float)((const uint8_t *)image->pixels)[4 * pixel + c] * (1.0f / 255);
        return tone;
    }
    bool is_light = image->type == SAMPLE_F32 || image->is_linear;
    for (size_t c = 0; c < 3; c++) {
        float value = image_sample(image, 4 * pixel + c);
        tone.rgb[c] = is_light ? sqrtf(lesser(greater(value / white, 0), 2)) : value;
    }
    return tone;
}

// Linear light has any scale, so its mean is taken for a mid grey. The later rounds leave the sun
// and its glare out of that.
float tone_white(const Image *image) {
    size_t count = (size_t)image->width * image->height, step = count / 4096 | 1;
    float white = 1e6f;
    for (int round = 0; round < 3; round++) {
        double sum = 0, used = 0;
        for (size_t i = 0; i < count; i += step, used++)
            sum += sqrtf(lesser(greater(image_sample(image, 4 * i + 1), 0), white));
        white = sum > 0 ? (float)pow(sum / used / 0.55, 2) : 1;
    }
    return white;
}

typedef struct Census {
    size_t measured, crowded, rows;
} Census;

static Census take_census(const DepthMap *map) {
    size_t width = map->width, measured = 0, crowded = 0, rows = 0;
    for (size_t y = 0; y < map->height; y++) {
        const float *row = map->values + y * width, *next = row + (y + 1 < map->height ? width : 0);
        size_t before = measured;
        for (size_t x = 0; x < width; x++) {
            measured += row[x] < INFINITY;
            crowded += (row[x] < INFINITY) & !isnan(row[x + (x + 1 < width)]) & !isnan(next[x]);
        }
        rows += measured > before;
    }
    return (Census){measured, crowded, rows};
}

static bool is_dense(Census census) {
    return 3 * census.crowded > 2 * census.measured;
}

bool depth_is_dense(const DepthMap *map) {
    return is_dense(take_census(map));
}

static void measure_density(Grid *grid, const DepthMap *map) {
    Census census = take_census(map);
    grid->is_dense = is_dense(census);
    grid->spacing =
        (float)sqrt((double)(census.rows * map->width + 1) / (double)(census.measured + 1)) /
        (float)grid->cell_size;
}

// A cell's tone is the mean of its pixels', and its depth that of the measured one nearest its
// middle.
static void fill_cell(Grid *grid, const DepthMap *map, const Image *image, SkyRule sky, int column,
                      int row) {
    int size = grid->cell_size, nearest = INT32_MAX;
    float distance = NAN, pixels = 0, infinite = 0;
    Tone sum = {{0}};
    for (int v = 0; v < size && row * size + v < (int)map->height; v++) {
        for (int u = 0; u < size && column * size + u < (int)map->width; u++, pixels++) {
            size_t pixel = (size_t)(row * size + v) * map->width + (size_t)(column * size + u);
            Tone tone = tone_at(image, grid->white, pixel);
            for (int c = 0; c < 3; c++)
                sum.rgb[c] += tone.rgb[c];
            float value = map->values[pixel];
            int gap = abs(2 * u + 1 - size) + abs(2 * v + 1 - size);
            infinite += value == INFINITY;
            if (gap < nearest &&
                (value < INFINITY || (value == INFINITY && sky == SKY_IS_SOUGHT))) {
                nearest = gap;
                distance = value;
            }
        }
    }
    size_t at = (size_t)row * (size_t)grid->width + (size_t)column;
    for (int c = 0; c < 3; c++)
        grid->tones[at].rgb[c] = sum.rgb[c] / pixels;
    grid->sky[at] = sky == SKY_IS_MARKED && infinite == pixels;
    grid->levels[at] = distance;
}

// An edge is what stands out from the picture's usual noise and texture.
static void tie_cells(Grid *grid) {
    size_t width = (size_t)grid->width, count = grid->count;
    double sum = 0;
    for (size_t i = 0; i + 1 < count; i++)
        sum += grid->across[i] = tone_contrast(grid->tones[i], grid->tones[i + 1]);
    for (size_t i = 0; i + width < count; i++)
        grid->down[i] = tone_contrast(grid->tones[i], grid->tones[i + width]);
    float scale = 1 / greater(0.8f * (float)(sum / (double)count), LEAST_EDGE);
    for (size_t i = 0; i < count; i++) {
        float across = grid->across[i] * scale, down = grid->down[i] * scale;
        grid->across[i] = 1 / (1 + across * across * (1 + across));
        grid->down[i] = 1 / (1 + down * down * (1 + down));
    }
    for (size_t i = width - 1; i < count; i += width)
        grid->across[i] = 0;
}

bool grid_create(Grid *grid, const DepthMap *map, const Image *image, SkyRule sky, Error *error) {
    int size = grid->cell_size = (int)ceil(sqrt((double)map->width * map->height / MOST_CELLS));
    grid->width = ((int)map->width + size - 1) / size;
    grid->height = ((int)map->height + size - 1) / size;
    size_t count = grid->count = (size_t)grid->width * (size_t)grid->height;
    if (!(grid->tones = memory_new(count, sizeof(Tone), error)) ||
        !(grid->levels = memory_new(count, 4 * sizeof(float), error)) ||
        !(grid->sky = memory_new(count, sizeof(bool), error)))
        return false;
    grid->trust = grid->levels + count;
    grid->across = grid->trust + count;
    grid->down = grid->across + count;
    grid->white = tone_white(image);
    measure_density(grid, map);
    for (int row = 0; row < grid->height; row++)
        for (int column = 0; column < grid->width; column++)
            fill_cell(grid, map, image, sky, column, row);
    double median;
    if (!depth_median(&(DepthMap){(uint32_t)grid->width, (uint32_t)grid->height, grid->levels},
                      &median, error))
        return false;
    grid->median = (float)median;
    grid->horizon = HORIZON_IN_MEDIANS * grid->median;
    for (size_t i = 0; i < count; i++)
        if (!isnan(grid->levels[i]))
            grid->levels[i] = logf(1 + grid->horizon / grid->levels[i]);
    tie_cells(grid);
    return true;
}

void grid_destroy(Grid *grid) {
    free(grid->tones);
    free(grid->levels);
    free(grid->sky);
    *grid = (Grid){0};
}

// The mean level of the cells within two of (x, y), which is in cells, by how like `tone` they are.
// Where they are all alike, that is a smooth step and not a ragged one.
static float level_by_likeness(const Grid *grid, Tone tone, float x, float y, bool takes_sky) {
    float sum = 0, total = 1e-30f, sky = 0;
    for (int v = (int)(y + 1) - 2; v <= (int)(y + 1) + 1; v++) {
        for (int u = (int)(x + 1) - 2; u <= (int)(x + 1) + 1; u++) {
            int at = within(v, grid->height) * grid->width + within(u, grid->width);
            float dx = (float)u - x, dy = (float)v - y;
            float gap = 1 + tone_gap(tone, grid->tones[at]) * 12 + 0.3f * (dx * dx + dy * dy);
            float weight = 1 / (gap * gap * gap * gap);
            sky += grid->sky[at] ? weight : 0;
            total += grid->sky[at] ? 0 : weight;
            sum += grid->sky[at] ? 0 : weight * grid->levels[at];
        }
    }
    return takes_sky && sky > total ? 0 : sum / total;
}

static void enlarge_row(const Grid *grid, const float *nearness, const Image *image, SkyRule sky,
                        size_t row, float *distances) {
    float step = 1 / (float)grid->cell_size, y = ((float)row + 0.5f) * step - 0.5f;
    int top = (int)(y + 1) - 1;
    const float *upper = nearness + (size_t)within(top, grid->height) * (size_t)grid->width;
    const float *lower = nearness + (size_t)within(top + 1, grid->height) * (size_t)grid->width;
    for (size_t column = 0; column < image->width; column++) {
        if (grid->keeps_measurements ? !isnan(distances[column])
                                     : sky == SKY_IS_MARKED && distances[column] == INFINITY)
            continue;
        float x = ((float)column + 0.5f) * step - 0.5f;
        int left = (int)(x + 1) - 1, a = within(left, grid->width),
            b = within(left + 1, grid->width);
        float least = lesser(lesser(upper[a], upper[b]), lesser(lower[a], lower[b]));
        float most = greater(greater(upper[a], upper[b]), greater(lower[a], lower[b]));
        float above = upper[a] + (upper[b] - upper[a]) * (x - (float)left);
        float below = lower[a] + (lower[b] - lower[a]) * (x - (float)left);
        float value = above + (below - above) * (y - (float)top);
        if (most > 1.1f * least && grid->cell_size > 1)
            value = expm1f(
                level_by_likeness(grid, tone_at(image, grid->white, row * image->width + column), x,
                                  y, sky == SKY_IS_SOUGHT));
        distances[column] = grid->horizon / greater(value, 0);
    }
}

bool grid_to_distances(const Grid *grid, const Image *image, SkyRule sky, DepthMap *map,
                       Error *error) {
    float *nearness = memory_new(grid->count, sizeof *nearness, error);
    if (!nearness)
        return false;
    for (size_t i = 0; i < grid->count; i++)
        nearness[i] = grid->sky[i] || grid->levels[i] < 1e-3f ? 0 : expf(grid->levels[i]) - 1;
    for (size_t row = 0; row < map->height; row++)
        enlarge_row(grid, nearness, image, sky, row, map->values + row * map->width);
    free(nearness);
    return true;
}

int grid_cells(const Grid *grid, double share) {
    return (int)fmax(round(share * sqrt(2.0 * (double)grid->count)), 1);
}

// In lines of `length` cells, whose neighbours lie `stride` apart. Each round reaches up to twice
// as far as all before it.
static void erode_lines(const Grid *grid, float *values, int radius, size_t stride, size_t length,
                        float *scratch) {
    for (int reached = 0, step; reached < radius; reached += step) {
        step = radius - reached < reached + 1 ? radius - reached : reached + 1;
        size_t apart = (size_t)step * stride;
        memcpy(scratch, values, grid->count * sizeof *values);
        for (size_t first = 0; first < grid->count; first += length) {
            for (size_t i = first; i + apart < first + length; i++)
                values[i] = lesser(values[i], scratch[i + apart]);
            for (size_t i = first + apart; i < first + length; i++)
                values[i] = lesser(values[i], scratch[i - apart]);
        }
    }
}

void grid_erode(const Grid *grid, float *values, int across, int down, float *scratch) {
    erode_lines(grid, values, across, 1, (size_t)grid->width, scratch);
    erode_lines(grid, values, down, (size_t)grid->width, grid->count, scratch);
}

// By running sums, with the border's values repeated beyond it.
void grid_blur(const Grid *grid, float *values, int across, int down, float *scratch) {
    int width = grid->width, height = grid->height;
    float share = 1 / (float)((2 * across + 1) * (2 * down + 1));
    memset(scratch, 0, (size_t)width * sizeof *scratch);
    for (int y = -down; y <= down; y++)
        for (int x = 0; x < width; x++)
            scratch[x] += values[within(y, height) * width + x];
    for (int y = 1; y < height; y++) {
        int entering = within(y + down, height) * width,
            leaving = within(y - down - 1, height) * width;
        for (int x = 0, at = y * width; x < width; x++, at++)
            scratch[at] = scratch[at - width] + (values[entering + x] - values[leaving + x]);
    }
    for (size_t row = 0; row < grid->count; row += (size_t)width) {
        const float *sums = scratch + row;
        float sum = 0, *means = values + row;
        for (int x = -across; x <= across; x++)
            sum += sums[within(x, width)];
        for (int x = 0; x < width; x++) {
            means[x] = sum * share;
            sum += sums[x + across + 1 < width ? x + across + 1 : width - 1] -
                   sums[x > across ? x - across : 0];
        }
    }
}

bool grid_both_marked(const Grid *grid, const void *marks, size_t a, size_t b) {
    (void)grid;
    return ((const float *)marks)[a] > 0 && ((const float *)marks)[b] > 0;
}

void grid_label_regions(const Grid *grid, Joined *joined, const void *context, uint32_t *labels) {
    uint32_t width = (uint32_t)grid->width;
    for (uint32_t y = 0, at = 0; y < (uint32_t)grid->height; y++) {
        for (uint32_t x = 0; x < width; x++, at++) {
            labels[at] = x > 0 && joined(grid, context, at - 1, at) ? labels[at - 1] : at;
            if (y == 0 || labels[at - width] == labels[at] ||
                !joined(grid, context, at - width, at))
                continue;
            uint32_t a = root_of(labels, at - width), b = root_of(labels, at);
            labels[at] = labels[a > b ? a : b] = a > b ? b : a;
        }
    }
    for (size_t at = 0; at < grid->count; at++)
        labels[at] = labels[labels[at]];
}
