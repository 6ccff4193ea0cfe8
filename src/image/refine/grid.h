// The cells on which a depth map is refined: its pixels, or blocks of them if it is large.
#pragma once

#include "image/depth.h"

typedef enum SkyRule {
    SKY_IS_SOUGHT,
    SKY_IS_MARKED, // it is the map's infinite values, and nothing else
    SKY_IS_ABSENT
} SkyRule;

// As the eye sees it, from 0 to 1.
typedef struct Tone {
    float rgb[3];
} Tone;

// The light that is a tone of 1, for a linear image.
float tone_white(const Image *image);
Tone tone_at(const Image *image, float white, size_t pixel);

// As from stereo matching or a depth camera; a laser's samples stand apart.
bool depth_is_dense(const DepthMap *map);

// Depth is held as a level, log(1 + horizon / distance). A step in level is a relative one nearby,
// while all that is far, where a stereo rig sees only noise, lies near 0.
typedef struct Grid {
    int width, height, cell_size;
    size_t count;
    float median, horizon; // distances; 0 if nothing finite was measured
    float white;
    bool is_dense, keeps_measurements;
    float spacing; // between sparse samples, in cells
    Tone *tones;
    float *levels; // NaN where there is no measurement
    float *trust;  // in each level, from 0 to 1
    bool *sky;
    float *across, *down; // how strongly a cell is tied to the next one, from 0 to 1
} Grid;

// A level under this is as good as infinite.
#define LEVEL_FAR 0.15f
// So that no edge of the image cuts a cell off.
#define LEAST_TIE 0.002f
// A step in level beyond this parts two things.
#define OUTLINE_STEP 0.25f

bool grid_create(Grid *grid, const DepthMap *map, const Image *image, SkyRule sky, Error *error);
void grid_destroy(Grid *grid);

// Each pixel takes the depth of the cells about it, or at an outline of the one most like it.
bool grid_to_distances(const Grid *grid, const Image *image, SkyRule sky, DepthMap *map,
                       Error *error);

// The share of the cells that are measured, where any are.
static inline float grid_density(const Grid *grid) {
    return grid->is_dense || grid->spacing < 1 ? 1 : 1 / (grid->spacing * grid->spacing);
}

// A share of the picture's size, as at least one cell.
int grid_cells(const Grid *grid, double share);

// Replaces each value with the least within `across` and `down` cells. `scratch` is as large.
void grid_erode(const Grid *grid, float *values, int across, int down, float *scratch);

// Replaces each value with the mean of those within `across` and `down` cells.
void grid_blur(const Grid *grid, float *values, int across, int down, float *scratch);

typedef bool Joined(const Grid *grid, const void *context, size_t a, size_t b);
// The context is a float for each cell, which is above 0 where it is marked.
Joined grid_both_marked;
// Names each cell by the first cell of its connected region.
void grid_label_regions(const Grid *grid, Joined *joined, const void *context, uint32_t *labels);

static inline int within(int index, int count) {
    return index < 0 ? 0 : index < count ? index : count - 1;
}

// These compile to one instruction, as fminf and fmaxf may not.
static inline float lesser(float a, float b) {
    return a < b ? a : b;
}

static inline float greater(float a, float b) {
    return a > b ? a : b;
}

static inline float tone_gap(Tone a, Tone b) {
    return greater(fabsf(a.rgb[0] - b.rgb[0]),
                   greater(fabsf(a.rgb[1] - b.rgb[1]), fabsf(a.rgb[2] - b.rgb[2])));
}

// Relative to the brightness, since fog shows most over what is dark.
static inline float tone_contrast(Tone a, Tone b) {
    return tone_gap(a, b) / (0.25f + 0.75f * (a.rgb[1] + b.rgb[1]));
}
