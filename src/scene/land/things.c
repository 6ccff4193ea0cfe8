// A progressive morphological filter, as surveyors use to find bare earth in laser scans. Each
// wider opening takes a slice off a hill, but takes a house or a bridge away at once.
#include "scene/land/heights.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static void keep_least(float *restrict to, const float *restrict from, size_t count) {
    for (size_t i = 0; i < count; i++)
        to[i] = from[i] < to[i] ? from[i] : to[i];
}

// Each sample becomes the least of the square that reaches `radius` from it.
static void erode(const Heights *shape, float *values, float *spare, size_t radius) {
    const size_t width = shape->width, count = width * shape->height;
    memcpy(spare, values, count * sizeof(float));
    for (size_t row = 0; row < count; row += width)
        for (size_t shift = 1; shift <= radius && shift < width; shift++) {
            keep_least(spare + row, values + row + shift, width - shift);
            keep_least(spare + row + shift, values + row, width - shift);
        }
    memcpy(values, spare, count * sizeof(float));
    for (size_t shift = width; shift <= radius * width && shift < count; shift += width) {
        keep_least(values, spare + shift, count - shift);
        keep_least(values + shift, spare, count - shift);
    }
}

static bool forget_raised(Heights *heights, size_t radius, double step, Error *error) {
    const size_t count = heights->width * heights->height;
    float *eroded = memory_new(5 * count, sizeof(float), error);
    if (!eroded)
        return false;
    float *before = eroded + count, *opened = before + count, *spare = opened + count;
    float *marks = spare + count; // -1 on a thing
    memcpy(eroded, heights->values, count * sizeof(float));
    memcpy(before, heights->values, count * sizeof(float));
    for (size_t reach = 1; reach <= radius; reach++) {
        erode(heights, eroded, spare, 1);
        // Eroding the negative dilates. Only squares whose middle is on the land count.
        for (size_t i = 0; i < count; i++)
            opened[i] = before[i] == NO_HEIGHT ? NO_HEIGHT : -eroded[i];
        erode(heights, opened, spare, reach);
        for (size_t i = 0; i < count; i++) {
            if (before[i] == NO_HEIGHT)
                continue;
            if (before[i] + opened[i] > step)
                marks[i] = -1;
            before[i] = -opened[i];
        }
    }
    // The samples beside a thing may be part of the way up its wall.
    erode(heights, marks, spare, 1);
    for (size_t i = 0; i < count; i++)
        if (marks[i] < 0)
            heights->values[i] = NO_HEIGHT;
    free(eroded);
    return true;
}

// Ledges are found in the same way, upside down, but only near the rim: a gorge is land, and a
// model's plinth is not.
bool heights_forget_things(Heights *heights, size_t radius, double step, Error *error) {
    const size_t width = heights->width, count = width * heights->height;
    Heights turned = {width, heights->height, memory_new(3 * count, sizeof(float), error)};
    if (!turned.values)
        return false;
    float *inland = turned.values + count;
    for (size_t row = 0, i = 0; row < heights->height; row++)
        for (size_t column = 0; column < width; column++, i++) {
            const bool is_known = heights->values[i] != NO_HEIGHT;
            turned.values[i] = is_known ? -heights->values[i] : NO_HEIGHT;
            inland[i] =
                is_known && row && column && row + 1 < heights->height && column + 1 < width;
        }
    erode(heights, inland, inland + count, radius);
    const bool ok =
        forget_raised(&turned, radius, step, error) && forget_raised(heights, radius, step, error);
    for (size_t i = 0; ok && i < count; i++)
        if (inland[i] == 0 && turned.values[i] == NO_HEIGHT)
            heights->values[i] = NO_HEIGHT;
    free(turned.values);
    return ok;
}
