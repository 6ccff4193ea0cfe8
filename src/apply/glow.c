#include "apply/glow.h"

#include "base/memory.h"

#include <stdlib.h>

// A light that a camera has clipped is brighter than white, and the more so the darker the picture
// is. By day, what is clipped is mostly white paint. It is taken as this over the mean light.
#define CLIPPED_LIGHT 0.4
#define MOST_GAIN 16.0
#define FIRST_CLIPPED 0.85f // in linear light: about code 237

typedef struct Reducer {
    GlowSources *sources;
    uint32_t stride, row_length;
    LightTables *tables;
    float (*light)[4], (*positions)[4]; // of one row of the image
    float (*clipped)[4]; // the part of each sum that is, with its brightest pixel in w
    double total;
} Reducer;

// Each block takes the position of its brightest pixel.
static void add_row(Reducer *reducer, const Image *image, const Rays *rays,
                    const DepthMap *distances, size_t y) {
    light_load(reducer->tables, image, y * image->width, image->width, *reducer->light);
    rays_positions(rays, distances, y * image->width, image->width, *reducer->positions);
    const bool is_float = image->type == SAMPLE_F32;
    for (size_t x = 0; x < image->width; x++) {
        const float *light = reducer->light[x], *position = reducer->positions[x];
        const size_t at = y / reducer->stride * reducer->row_length + x / reducer->stride;
        const float cover = image->has_alpha && !is_float ? light[3] : 1;
        const float most = fmaxf(fmaxf(light[0], light[1]), light[2]);
        const bool may_clip = !is_float && position[3] != 0;
        const float clipped = may_clip ? fmaxf(most - FIRST_CLIPPED, 0) / (1 - FIRST_CLIPPED) : 0;
        if (!isfinite(light[0] + light[1] + light[2]))
            continue;
        for (int c = 0; c < 3; c++) {
            reducer->sources->colors[at][c] += cover * light[c];
            reducer->clipped[at][c] += cover * light[c] * clipped * clipped;
        }
        reducer->total += (light[0] + light[1] + light[2]) / 3;
        if (most < reducer->clipped[at][3])
            continue;
        reducer->clipped[at][3] = most;
        for (int c = 0; c < 4; c++)
            reducer->sources->positions[at][c] = position[c];
    }
}

// To the clip space of a picture of this many pixels.
static Projection projection_of(const Rays *rays, double width, double height) {
    const Vec3 forward = vec3_from_floats(rays->forward);
    const Row w = rays->is_orthographic ? (Row){.offset = 1} : (Row){forward, 0};
    const double x = 2 * (rays->centre_x + 0.5) / width - 1,
                 y = 2 * (rays->centre_y + 0.5) / height - 1;
    const Vec3 right = vec3_scale(vec3_from_floats(rays->right), 2 / (rays->step_x * width));
    const Vec3 down = vec3_scale(vec3_from_floats(rays->up), -2 / (rays->step_y * height));
    return (Projection){{vec3_step(right, w.normal, x), x * w.offset},
                        {vec3_step(down, w.normal, y), y * w.offset},
                        {vec3_scale(forward, -w.offset), 0.5},
                        w};
}

bool glow_sources_create(GlowSources *sources, VkExtent2D largest, const Image *image,
                         const Rays *rays, const DepthMap *distances, Error *error) {
    const size_t count = (size_t)largest.width * largest.height;
    const uint32_t stride = (uint32_t)ceil(
        fmax((double)image->width / largest.width, (double)image->height / largest.height));
    *sources = (GlowSources){{(image->width - 1) / stride + 1, (image->height - 1) / stride + 1}};
    sources->projection = projection_of(rays, (double)stride * sources->size.width,
                                        (double)stride * sources->size.height);
    Reducer reducer = {sources, stride, largest.width};
    bool ok = (sources->colors = memory_new(count, sizeof(float[4]), error)) &&
              (sources->positions = memory_new(count, sizeof(float[4]), error)) &&
              (reducer.tables = light_tables_create(error)) &&
              (reducer.clipped = memory_new(count, sizeof(float[4]), error)) &&
              (reducer.light = memory_new(image->width, sizeof(float[4]), error)) &&
              (reducer.positions = memory_new(image->width, sizeof(float[4]), error));
    for (size_t y = 0; ok && y < image->height; y++)
        add_row(&reducer, image, rays, distances, y);
    const double mean = reducer.total / ((double)image->width * image->height);
    const float gain = (float)clamp(CLIPPED_LIGHT / (mean + 1e-9), 1, MOST_GAIN) - 1;
    for (size_t i = 0; ok && i < count; i++)
        for (int c = 0; c < 3; c++)
            sources->colors[i][c] =
                (sources->colors[i][c] + gain * reducer.clipped[i][c]) / (float)(stride * stride);
    free(reducer.tables);
    free(reducer.clipped);
    free(reducer.light);
    free(reducer.positions);
    return ok;
}

void glow_sources_destroy(GlowSources *sources) {
    free(sources->colors);
    free(sources->positions);
    *sources = (GlowSources){0};
}
