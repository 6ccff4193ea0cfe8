#include "scene/land/heights.h"

#include "base/memory.h"

#include <stdlib.h>

// In samples. A sample on an edge belongs to both sides, and to the scene's rim.
#define SLACK 1e-4

static double least(double a, double b) {
    return a < b ? a : b;
}

static double most(double a, double b) {
    return a > b ? a : b;
}

// Keeps the least of each sample's z. x and y count samples.
static void draw_triangle(Heights *heights, const Vec3 p[3]) {
    const double last_column = (double)heights->width - 1, last_row = (double)heights->height - 1;
    const double low = most(least(p[0].y, least(p[1].y, p[2].y)) - SLACK, 0);
    const double high = least(most(p[0].y, most(p[1].y, p[2].y)) + SLACK, last_row);
    if (low > high || (double)(int)high < low)
        return;
    const Vec3 normal = vec3_cross(vec3_sub(p[1], p[0]), vec3_sub(p[2], p[0]));
    if (fabs(normal.z) < 1e-12)
        return;
    const double rise_x = -normal.x / normal.z, rise_y = -normal.y / normal.z;
    const double bottom = least(p[0].z, least(p[1].z, p[2].z));
    const double top = most(p[0].z, most(p[1].z, p[2].z));
    for (int row = (int)high; row >= low; row--) {
        double left = DBL_MAX, right = -DBL_MAX;
        for (size_t k = 0; k < 3; k++) {
            const Vec3 a = p[k], b = p[(k + 1) % 3];
            if (a.y == b.y || row + SLACK < least(a.y, b.y) || row - SLACK > most(a.y, b.y))
                continue;
            const double x = a.x + (b.x - a.x) * clamp((row - a.y) / (b.y - a.y), 0, 1);
            left = least(left, x);
            right = most(right, x);
        }
        left = most(left - SLACK, 0);
        right = least(right + SLACK, last_column);
        float *values = heights->values + (size_t)row * heights->width;
        for (int column = left > right ? -1 : (int)right; column >= left; column--) {
            const double z = p[0].z + rise_x * (column - p[0].x) + rise_y * (row - p[0].y);
            values[column] = (float)least(values[column], clamp(z, bottom, top));
        }
    }
}

// The narrow pieces give their least z, and the wide ones the least of -z.
static void draw_pieces(Heights *heights, const Relief *relief, Box window, double smoothing,
                        bool narrow) {
    for (size_t i = 0; i < heights->width * heights->height; i++)
        heights->values[i] = NO_HEIGHT;
    const double across = (double)(heights->width - 1) / (window.high.x - window.low.x);
    const double along = (double)(heights->height - 1) / (window.high.y - window.low.y);
    for (size_t i = 0; i < relief->triangle_count; i++) {
        if (is_narrow(relief, i, smoothing) != narrow)
            continue;
        Vec3 corners[3];
        for (size_t k = 0; k < 3; k++) {
            const Vec3 p = relief->points[relief->triangles[i][k]];
            corners[k] = vec3((p.x - window.low.x) * across, (p.y - window.low.y) * along,
                              narrow ? p.z : -p.z);
        }
        draw_triangle(heights, corners);
    }
}

bool heights_draw(Heights *heights, const Relief *relief, Box window, double smoothing,
                  Error *error) {
    const size_t count = heights->width * heights->height;
    draw_pieces(heights, relief, window, smoothing, false);
    bool has_gaps = false;
    for (size_t i = 0; i < count; i++) {
        if (heights->values[i] == NO_HEIGHT)
            has_gaps = true;
        else
            heights->values[i] = -heights->values[i];
    }
    if (!has_gaps || smoothing <= 0)
        return true;
    Heights rest = {heights->width, heights->height, memory_new(count, sizeof(float), error)};
    if (!rest.values)
        return false;
    draw_pieces(&rest, relief, window, smoothing, true);
    for (size_t i = 0; i < count; i++)
        if (heights->values[i] == NO_HEIGHT)
            heights->values[i] = rest.values[i];
    free(rest.values);
    return true;
}
