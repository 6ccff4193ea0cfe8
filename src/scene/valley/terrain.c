// The meshes of the ground and the water.
#include "scene/valley/parts.h"

// Every normal points straight up, which makes the land's normal map one of world directions.
static void add_tile(Mesh *mesh, const Land *land, int first_column, int first_row) {
    const uint32_t side = LAND_TILE / LAND_STEP + 1;
    for (int row = first_row; row <= first_row + LAND_TILE; row += LAND_STEP)
        for (int column = first_column; column <= first_column + LAND_TILE; column += LAND_STEP) {
            uint32_t last =
                mesh_vertex(mesh, land_point(land, column, row), vec3(0, 1, 0), vec3(1, 1, 1),
                            (column + 0.5) / LAND_SAMPLES, (row + 0.5) / LAND_SAMPLES);
            if (row == first_row || column == first_column)
                continue;
            mesh_triangle(mesh, last - side - 1, last - 1, last);
            mesh_triangle(mesh, last - side - 1, last, last - side);
        }
    mesh_flush(mesh);
}

static bool is_wet(const Land *land, int first_column, int first_row, int cells) {
    for (int row = first_row; row <= first_row + cells; row++)
        for (int column = first_column; column <= first_column + cells; column++)
            if (land->heights[row][column] < 0)
                return true;
    return false;
}

static void add_water(Mesh *mesh, const Land *land) {
    const int cells = 8;
    for (int row = 0; row < LAND_CELLS; row += cells)
        for (int column = 0; column < LAND_CELLS; column += cells) {
            Vec3 a = land_point(land, column, row),
                 b = land_point(land, column + cells, row + cells);
            const Vec3 patch[] = {{a.x, 0, b.z}, {b.x, 0, b.z}, {b.x, 0, a.z}, {a.x, 0, a.z}};
            if (is_wet(land, column, row, cells))
                mesh_polygon(mesh, patch, 4, vec3(0.1, 0.17, 0.19));
        }
}

void valley_add_terrain(Builder *builder, const Land *land) {
    Mesh ground = mesh_begin(builder, FINISH_LAND), water = mesh_begin(builder, FINISH_WATER);
    for (int row = 0; row < LAND_CELLS; row += LAND_TILE)
        for (int column = 0; column < LAND_CELLS; column += LAND_TILE)
            add_tile(&ground, land, column, row);
    add_water(&water, land);
    mesh_end(&ground);
    mesh_end(&water);
}
