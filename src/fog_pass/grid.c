#include "fog_pass/grid.h"

#include "fog_pass/rect.h"

#include <math.h>

// The grid is never finer than this, so its memory does not grow with the picture.
#define MOST_CELLS_ACROSS 480
#define MOST_CELLS_DOWN 270
// From this one on, averaged frames sample every pixel, so that their mean tends to the truth.
#define FIRST_EXACT_SAMPLE 16
// The ratio of one slice's distance to the next, where the most slices allow it.
#define SLICE_RATIO 1.25

// How far past its area a record samples.
#define MARGIN_CELLS 5
_Static_assert(MARGIN_CELLS > BRUME_SKY_BLUR_CELLS && BRUME_SKY_BLUR_CELLS > BRUME_BLUR_CELLS &&
                   MARGIN_CELLS >= BRUME_SLICE_CELLS,
               "too near");

static const struct {
    uint32_t cells_down; // and across in proportion
    int cell_samples, own_samples, lamp_pairs;
    float tolerance, sharpness;
} qualities[] = {
    [BRUME_QUALITY_LOW] = {180, 16, 16, 2, 0.25f, 0.04f},
    [BRUME_QUALITY_MEDIUM] = {270, 18, 32, 3, 0.1f, 0.015f},
    [BRUME_QUALITY_HIGH] = {270, 64, 96, 4, 0.04f, 0.005f},
};

static uint32_t divide_up(uint32_t a, uint32_t b) {
    return (a + b - 1) / b;
}

static uint32_t larger(uint32_t a, uint32_t b) {
    return a > b ? a : b;
}

static int stride_for(VkExtent2D size, uint32_t cells_down) {
    uint32_t cells_across = cells_down * MOST_CELLS_ACROSS / MOST_CELLS_DOWN;
    return (int)larger(divide_up(size.width, cells_across), divide_up(size.height, cells_down));
}

bool brume_has_grid(VkExtent2D largest_size) {
    return stride_for(largest_size, MOST_CELLS_DOWN) > 1;
}

// A pixel needs a cell on each side, wherever the grid has been shifted.
static VkExtent2D most_cells(VkExtent2D largest_size, uint32_t coarser) {
    if (!brume_has_grid(largest_size))
        return (VkExtent2D){1, 1};
    return (VkExtent2D){divide_up(MOST_CELLS_ACROSS, coarser) + 2,
                        divide_up(MOST_CELLS_DOWN, coarser) + 2};
}

VkExtent2D brume_most_cells(VkExtent2D largest_size) {
    return most_cells(largest_size, 1);
}

VkExtent2D brume_most_slice_cells(VkExtent2D largest_size) {
    return most_cells(largest_size, BRUME_SLICE_CELLS);
}

uint32_t brume_most_listed(VkExtent2D largest_size) {
    return brume_has_grid(largest_size) ? largest_size.width * largest_size.height / 6 : 0;
}

VkExtent2D brume_most_tiles(VkExtent2D largest_size) {
    return (VkExtent2D){larger(divide_up(largest_size.width, BRUME_TILE_SIDE), 1),
                        larger(divide_up(largest_size.height, BRUME_TILE_SIDE), 1)};
}

VkExtent2D brume_range_size(const int range[4]) {
    if (range[2] < range[0] || range[3] < range[1])
        return (VkExtent2D){0};
    return (VkExtent2D){(uint32_t)(range[2] - range[0] + 1), (uint32_t)(range[3] - range[1] + 1)};
}

static int clamped(int value, int low, int high) {
    return value < low ? low : value > high ? high : value;
}

// The cells around every pixel of an area, and `margin` more on each side.
static void cells_around(const BrumeGridLayout *grid, VkRect2D area, int stride, int margin,
                         int range[4]) {
    const int first[] = {area.offset.x, area.offset.y};
    const int count[] = {(int)area.extent.width, (int)area.extent.height};
    for (int axis = 0; axis < 2; axis++) {
        int shift = grid->shift[axis], last = (grid->shift[2 + axis] + shift) / stride + 1;
        range[axis] = clamped((first[axis] + shift) / stride - margin, 0, last);
        range[2 + axis] =
            clamped((first[axis] + count[axis] - 1 + shift) / stride + 1 + margin, 0, last);
    }
}

// Those of every ray that the record may sample.
static void lay_tiles(BrumeGridLayout *grid, VkRect2D area, VkOffset2D first) {
    int margin = grid->stride > 1 ? grid->stride * MARGIN_CELLS : 0;
    const int pixels[] = {area.offset.x - margin, area.offset.y - margin,
                          area.offset.x + (int)area.extent.width - 1 + margin,
                          area.offset.y + (int)area.extent.height - 1 + margin};
    for (int i = 0; i < 4; i++)
        grid->tiles[i] =
            clamped(pixels[i], i % 2 ? first.y : first.x, grid->shift[2 + i % 2]) / BRUME_TILE_SIDE;
}

// The tiles', and one cell more, from which the filter takes a direction.
VkRect2D brume_area_read(const BrumeGridLayout *grid, VkRect2D viewport) {
    int pixels[4];
    for (int i = 0; i < 4; i++) {
        int edge = grid->tiles[i] * BRUME_TILE_SIDE +
                   (i < 2 ? -grid->stride : BRUME_TILE_SIDE - 1 + grid->stride);
        pixels[i] =
            clamped(edge, i % 2 ? viewport.offset.y : viewport.offset.x, grid->shift[2 + i % 2]);
    }
    return (VkRect2D){{pixels[0], pixels[1]}, brume_range_size(pixels)};
}

static void lay_slices(BrumeGridLayout *grid, int most, const BrumeImages *images) {
    int stride = grid->stride * BRUME_SLICE_CELLS, in_area[4];
    cells_around(grid, images->blended_area, stride, 0, grid->slice_cells);
    cells_around(grid, images->area, stride, 0, in_area);
    for (int i = 0; i < 4; i++) {
        bool is_narrower = (i < 2) == (in_area[i] > grid->slice_cells[i]);
        grid->slices_drawn[i] = is_narrower ? in_area[i] : grid->slice_cells[i];
    }
    // What is nearer than the first slice takes its own samples.
    double far = fmin(images->blended_far, BRUME_FAR);
    double octaves = fmax(log2(far / fmax(images->blended_near, far / 1000)), 0.01);
    grid->slice_count = clamped((int)ceil(octaves / log2(SLICE_RATIO)) + 1, 2, most);
    grid->first_slice = (float)(log2(far) - octaves);
    grid->slice_step = (float)(octaves / (grid->slice_count - 1));
}

bool brume_takes_samples(const BrumePacked *frame) {
    return frame->features &
           (BRUME_FEATURE_SHAFTS | BRUME_FEATURE_MIXED | BRUME_FEATURE_LAMP_GLOW |
            BRUME_FEATURES_OF_SHAPES | (frame->layer_count ? BRUME_FEATURE_SKY_SHADOWS : 0));
}

static void lay_cells(BrumeGridLayout *grid, const BrumePacked *frame, const BrumeImages *images) {
    // Averaged frames visit each sixteenth of a cell, far apart at first, as Bayer's matrix does.
    uint32_t n = frame->sample_index;
    uint32_t x = (n & 1) << 1 | (n >> 2 & 1), y = x ^ ((n & 2) | (n >> 3 & 1));
    grid->stride = stride_for(images->viewport.extent, qualities[frame->quality].cells_down);
    grid->shift[0] = grid->stride * (int)x / 4 - images->viewport.offset.x;
    grid->shift[1] = grid->stride * (int)y / 4 - images->viewport.offset.y;
    int blurred =
        frame->features & BRUME_FEATURE_SKY_SHADOWS ? BRUME_SKY_BLUR_CELLS : BRUME_BLUR_CELLS + 1;
    cells_around(grid, images->area, grid->stride, blurred, grid->cells);
    grid->tolerance = qualities[frame->quality].tolerance;
    grid->sharpness = qualities[frame->quality].sharpness;
    // After a few frames, their mean hides the grain of fewer samples.
    const int fewer = n < 4 ? 1 : 2;
    grid->cell_samples = qualities[frame->quality].cell_samples / fewer;
    grid->own_samples = qualities[frame->quality].own_samples / fewer;
    // Among wisps each knot adds a sample.
    if (frame->features & BRUME_FEATURE_WISPS) {
        grid->cell_samples = grid->cell_samples * 2 / 3;
        grid->own_samples /= 2;
    }
    grid->lamp_pairs = frame->data.lamp_pairs;
    if (!frame->sets_lamp_samples)
        grid->lamp_pairs = clamped(grid->lamp_pairs, 1, qualities[frame->quality].lamp_pairs);
    if (frame->sets_shaft_samples)
        grid->cell_samples = grid->own_samples = frame->data.shaft_samples;
}

BrumeGridLayout brume_grid_layout(const BrumePacked *frame, const BrumeImages *images,
                                  VkExtent2D largest_size) {
    BrumeGridLayout grid = {.shift = {0, 0, (int)brume_right(images->viewport) - 1,
                                      (int)brume_bottom(images->viewport) - 1},
                            .stride = 1,
                            .most_listed = (int)brume_most_listed(largest_size),
                            .tiles_across = (int)brume_most_tiles(largest_size).width};
    if (frame->features & BRUME_FEATURE_GRID && brume_takes_samples(frame) &&
        brume_has_grid(images->viewport.extent) && frame->sample_index < FIRST_EXACT_SAMPLE) {
        lay_cells(&grid, frame, images);
        if (!brume_is_empty(images->blended_area))
            lay_slices(&grid,
                       BRUME_MOST_SLICES / (frame->features & BRUME_FEATURES_OF_SHAPES ? 2 : 1),
                       images);
    }
    lay_tiles(&grid, images->area, images->viewport.offset);
    return grid;
}
