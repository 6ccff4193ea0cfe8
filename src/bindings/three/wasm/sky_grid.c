// As in docs/shadows.md, the sky is many suns, and each has a map of depths. A page's renderer may
// be of either kind, so the maps are drawn here, once.
#include "sky_grid.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { CELLS = 120000, LONGEST_SIDE = 128, MARGIN = 2, MAP_SIDE = 256, WALL_STEP = 64 };

// For each triangle of the scene, with its corners transformed.
typedef void Visit(void *context, const Vec3 corners[3]);

static void each_triangle(const Scene *scene, const Transform *outer, Visit *visit, void *context) {
    for (size_t i = 0; i < scene->instance_count; i++) {
        const Primitive *primitive = &scene->primitives[scene->instances[i].primitive];
        Transform whole = transform_multiply(outer, &scene->instances[i].to_world);
        for (size_t at = 0; at + 2 < primitive->index_count; at += 3) {
            Vec3 corners[3];
            for (size_t k = 0; k < 3; k++)
                corners[k] = transform_point(
                    &whole, vec3_from_floats(primitive->positions +
                                             (size_t)3 * primitive->indices[at + k]));
            visit(context, corners);
        }
    }
}

typedef struct Walls {
    Box bounds;
    double triangles;
} Walls;

// Open ground shades nothing above it, and would leave a room on it few cells.
static void add_wall(void *context, const Vec3 corners[3]) {
    Walls *walls = context;
    Vec3 normal = vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
    walls->triangles++;
    for (int k = 0; k < 3 && normal.y < 0.7 * vec3_length(normal); k++)
        walls->bounds = box_add_point(walls->bounds, corners[k]);
}

// Cells that are about cubes, with a margin of open ones.
static void lay_out(Box bounds, SkyGrid *grid) {
    Vec3 span = vec3_sub(bounds.high, bounds.low);
    double least = vec3_max(span) / (LONGEST_SIDE - 2 * MARGIN), sizes[3];
    vec3_to_doubles(vec3(fmax(span.x, least), fmax(span.y, least), fmax(span.z, least)), sizes);
    double cell = fmax(cbrt(sizes[0] * sizes[1] * sizes[2] / CELLS), least);
    for (int i = 0; i < 3; i++)
        grid->sides[i] = (uint32_t)ceil(sizes[i] / cell) + 2 * MARGIN;
    Vec3 half = vec3_scale(vec3(grid->sides[0], grid->sides[1], grid->sides[2]), cell / 2);
    grid->bounds = (Box){vec3_sub(box_centre(bounds), half), vec3_add(box_centre(bounds), half)};
}

// To texels across a map that holds the box, and the height toward the sky.
static Transform map_of(Box box, Vec3 toward) {
    Vec3 across = vec3_unit(vec3(toward.z, 0, -toward.x)), along = vec3_cross(toward, across);
    Transform turn = {{across.x, along.x, toward.x},
                      {across.y, along.y, toward.y},
                      {across.z, along.z, toward.z}};
    Box seen = box_transform(box, &turn);
    double x = MAP_SIDE / (seen.high.x - seen.low.x), y = MAP_SIDE / (seen.high.y - seen.low.y);
    Transform fit = {
        {x, 0, 0}, {0, y, 0}, {0, 0, 1}, {-x * seen.low.x, -y * seen.low.y, -seen.low.z}};
    return transform_multiply(&fit, &turn);
}

static double edge(Vec3 a, Vec3 b, double x, double y) {
    return (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x);
}

// The first texel whose centre is at or past a place.
static int texel_from(double place) {
    return (int)ceil(clamp(place - 0.5, 0, MAP_SIDE));
}

static void draw_triangle(void *context, const Vec3 corners[3]) {
    float *heights = context;
    Vec3 a = corners[0], b = corners[1], c = corners[2];
    double area = edge(a, b, c.x, c.y);
    if (!(fabs(area) > 0 && isfinite(area)))
        return;
    int left = texel_from(fmin(fmin(a.x, b.x), c.x)), right = texel_from(fmax(fmax(a.x, b.x), c.x));
    int last = texel_from(fmax(fmax(a.y, b.y), c.y));
    for (int row = texel_from(fmin(fmin(a.y, b.y), c.y)); row < last; row++)
        for (int column = left; column < right; column++) {
            double x = column + 0.5, y = row + 0.5;
            double u = edge(b, c, x, y) / area, v = edge(c, a, x, y) / area, w = 1 - u - v;
            float height = (float)(u * a.z + v * b.z + w * c.z);
            float *highest = &heights[row * MAP_SIDE + column];
            if (u >= -1e-9 && v >= -1e-9 && w >= -1e-9 && height > *highest)
                *highest = height;
        }
}

static void count_open(const Transform *to_map, const float *heights, SkyGrid *grid) {
    double cell = (grid->bounds.high.x - grid->bounds.low.x) / grid->sides[0];
    uint8_t *open = grid->open;
    for (uint32_t z = 0; z < grid->sides[2]; z++)
        for (uint32_t y = 0; y < grid->sides[1]; y++)
            for (uint32_t x = 0; x < grid->sides[0]; x++) {
                Vec3 at = transform_point(
                    to_map, vec3_step(grid->bounds.low, vec3(x + 0.5, y + 0.5, z + 0.5), cell));
                *open++ += at.z > heights[(int)at.y * MAP_SIDE + (int)at.x];
            }
}

// A cell that is far brighter than a neighbour along an axis has a wall between them, and takes the
// neighbour's value. The filter would otherwise bring its light into the room.
static void erode(uint8_t *open, size_t count, size_t stride, size_t side) {
    for (size_t slab = 0; slab < count; slab += stride * side)
        for (uint8_t *line = open + slab; line < open + slab + stride; line++) {
            uint8_t before = line[0];
            for (size_t i = 0; i < side; i++) {
                uint8_t own = line[i * stride], after = i + 1 < side ? line[(i + 1) * stride] : own;
                uint8_t least = before < after ? before : after;
                line[i * stride] = own > least + WALL_STEP ? least : own;
                before = own;
            }
        }
}

bool sky_grid_find(const Scene *scene, SkyGrid *grid, Error *error) {
    const Transform same = transform_identity();
    Walls walls = {box_empty()};
    each_triangle(scene, &same, add_wall, &walls);
    Box bounds = box_is_empty(walls.bounds) ? scene->bounds : walls.bounds;
    bool has_size = !box_is_empty(bounds) && box_radius(bounds) > 0 && isfinite(box_radius(bounds));
    lay_out(has_size ? bounds : (Box){{0, 0, 0}, {1, 1, 1}}, grid);

    size_t count = (size_t)grid->sides[0] * grid->sides[1] * grid->sides[2];
    float *heights = memory_new((size_t)MAP_SIDE * MAP_SIDE, sizeof *heights, error);
    grid->open = heights ? memory_new(count, 1, error) : NULL;
    int suns = (int)clamp(2e7 / (walls.triangles + 1), 16, 128);
    for (int i = 0; grid->open && i < suns; i++) {
        // A Fibonacci spiral.
        double up = (i + 0.5) / suns, turn = i * PI * (3 - sqrt(5)), level = sqrt(1 - up * up);
        Transform to_map = map_of(grid->bounds, vec3(level * cos(turn), up, level * sin(turn)));
        memset(heights, 0, sizeof *heights * MAP_SIDE * MAP_SIDE);
        each_triangle(scene, &to_map, draw_triangle, heights);
        count_open(&to_map, heights, grid);
    }
    free(heights);
    if (!grid->open)
        return false;
    for (size_t i = 0; i < count; i++)
        grid->open[i] = (uint8_t)(grid->open[i] * 255 / suns);
    for (size_t axis = 0, stride = 1; axis < 3; stride *= grid->sides[axis++])
        erode(grid->open, count, stride, grid->sides[axis]);
    return true;
}
