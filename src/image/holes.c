// Fills each hole from the nearest measured pixel, so that no depth is invented between a near
// surface and a far one. This is the separable distance transform of Meijster, Roerdink and
// Hesselink: down the columns, then along the rows, in time linear in the pixels.
#include "image/depth.h"

#include "base/memory.h"

#include <stdlib.h>

#define NO_GAP UINT16_MAX

// Gives each hole the nearest value in its column, and records how many rows away that was.
static void fill_columns(DepthMap *map, uint16_t *gaps) {
    size_t width = map->width, count = width * map->height;
    float *values = map->values;
    for (size_t i = 0; i < count; i++) {
        gaps[i] = isnan(values[i]) ? NO_GAP : 0;
        if (i >= width && gaps[i - width] < gaps[i]) {
            gaps[i] = (uint16_t)(gaps[i - width] + 1);
            values[i] = values[i - width];
        }
    }
    for (size_t i = count - width; i-- > 0;) {
        if (gaps[i + width] + 1 < gaps[i]) {
            gaps[i] = (uint16_t)(gaps[i + width] + 1);
            values[i] = values[i + width];
        }
    }
}

// A column whose value is the nearest for the pixels from `from` on.
typedef struct Source {
    int64_t column, from;
    int64_t height; // column^2 + gap^2
    float value;
} Source;

static size_t find_sources(const float *values, const uint16_t *gaps, int64_t first, int64_t last,
                           Source *sources) {
    size_t count = 0;
    for (int64_t x = first; x <= last; x++) {
        if (gaps[x] == NO_GAP)
            continue;
        Source next = {x, first, x * x + (int64_t)gaps[x] * gaps[x], values[x]};
        for (; count > 0; count--) {
            const Source *top = &sources[count - 1];
            int64_t rise = next.height - top->height, run = 2 * (x - top->column);
            if (rise >= run * top->from) {
                next.from = rise / run + 1;
                break;
            }
        }
        sources[count++] = next;
    }
    return count;
}

// A measured pixel hides all that lies behind it, so each run of holes is a problem of its own.
static void fill_row(float *values, const uint16_t *gaps, int64_t width, Source *sources) {
    for (int64_t start = 0; start < width; start++) {
        if (gaps[start] == 0)
            continue;
        int64_t end = start;
        while (end < width && gaps[end] != 0)
            end++;
        size_t count =
            find_sources(values, gaps, start - (start > 0), end - (end == width), sources);
        for (size_t at = 0; start < end; start++) {
            while (at + 1 < count && sources[at + 1].from <= start)
                at++;
            values[start] = count ? sources[at].value : INFINITY;
        }
    }
}

bool depth_fill_holes(DepthMap *map, Error *error) {
    size_t width = map->width;
    uint16_t *gaps = memory_new(width * map->height, sizeof *gaps, error);
    Source *sources = gaps ? memory_new(width, sizeof *sources, error) : NULL;
    bool ok = sources != NULL;
    if (ok) {
        fill_columns(map, gaps);
        for (size_t y = 0; y < map->height; y++)
            fill_row(map->values + y * width, gaps + y * width, map->width, sources);
    }
    free(sources);
    free(gaps);
    return ok;
}
