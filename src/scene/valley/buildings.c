#include "scene/valley/buildings.h"

#include "base/memory.h"

#define STOREY 2.9
#define FOOTING 6.0 // how far walls reach down, to meet sloping ground
#define TIMBER vec3(0.11, 0.06, 0.03)
#define STONE vec3(0.3, 0.28, 0.25)
#define IRON vec3(0.02, 0.02, 0.022)
#define WHITEWASH vec3(0.85, 0.81, 0.72)

void site_move(Site *site, Transform place) {
    site->plaster.place = site->tiles.place = site->glow.place = place;
}

// Moves to a wall of a block, so that Z points out of it. Side 0 is the front.
static double face_wall(Site *site, const Transform *block, Vec3 size, int side) {
    static const Vec3 outward[] = {{0, 0, 1}, {1, 0, 0}, {0, 0, -1}, {-1, 0, 0}};
    Vec3 out = outward[side];
    Transform wall = transform_facing(vec3(out.x * size.x / 2, 0, out.z * size.z / 2), out);
    site_move(site, transform_multiply(block, &wall));
    return side % 2 ? size.z : size.x;
}

static void add_panel(Mesh *mesh, Vec3 base, double width, double height, Vec3 color) {
    double left = base.x - width / 2, right = base.x + width / 2, top = base.y + height;
    const Vec3 corners[] = {
        {left, base.y, base.z}, {right, base.y, base.z}, {right, top, base.z}, {left, top, base.z}};
    mesh_polygon(mesh, corners, 4, color);
}

static void add_arch(Mesh *mesh, Vec3 base, double width, double height, Vec3 color) {
    Vec3 corners[9] = {{base.x - width / 2, base.y, base.z}, {base.x + width / 2, base.y, base.z}};
    for (int i = 0; i < 7; i++)
        corners[2 + i] = vec3(base.x + width / 2 * cos(i * PI / 6),
                              base.y + height + width / 2 * (sin(i * PI / 6) - 1), base.z);
    mesh_polygon(mesh, corners, COUNT_OF(corners), color);
}

static void add_window(Site *site, double x, double y, Vec3 shutters, Random *random) {
    bool is_lit = random_chance(random, 0.3);
    Vec3 light = mix3(vec3(0.8, 0.33, 0.07), vec3(1, 0.62, 0.22), random_between(random, 0, 1));
    add_panel(&site->plaster, vec3(x, y - 0.08, 0.03), 1.06, 1.41, TIMBER);
    for (int pane = 0; pane < 4; pane++)
        add_panel(is_lit ? &site->glow : &site->plaster,
                  vec3(x + (pane % 2 ? 0.24 : -0.24), y + (pane < 2 ? 0 : 0.78), 0.06), 0.41,
                  pane < 2 ? 0.71 : 0.47, is_lit ? light : vec3(0.03, 0.04, 0.06));
    for (int side = -1; side <= 1; side += 2)
        add_panel(&site->plaster, vec3(x + 0.78 * side, y - 0.05, 0.07), 0.46, 1.35, shutters);
    mesh_box(&site->plaster, vec3(x, y - 0.2, 0.1), vec3(1.25, 0.12, 0.2), STONE);
}

// The gables, and a roof whose ridge runs along Z, over a block of `size`.
static void add_roof(Site *site, Vec3 size, double pitch, Vec3 gable_color, Vec3 color) {
    const double overhang = 0.9, thickness = 0.25;
    double ridge = size.y + pitch * size.x / 2, eaves = size.y - pitch * overhang;
    for (int side = -1; side <= 1; side += 2) {
        double x = side * (size.x / 2 + overhang), z = side * (size.z / 2 + overhang);
        const Vec3 gable[] = {{-side * size.x / 2, size.y, side * size.z / 2},
                              {side * size.x / 2, size.y, side * size.z / 2},
                              {0, ridge, side * size.z / 2}};
        const Vec3 under[] = {{x, eaves, -z}, {x, eaves, z}, {0, ridge, z}, {0, ridge, -z}};
        Vec3 over[4];
        for (int i = 0; i < 4; i++)
            over[i] = vec3_add(under[i ^ 1], vec3(0, thickness, 0));
        mesh_polygon(&site->plaster, gable, 3, gable_color);
        mesh_polygon(&site->plaster, under, 4, TIMBER);
        mesh_polygon(&site->tiles, over, 4, color);
        for (int i = 0; i < 4; i++) {
            int next = (i + 1) % 4;
            const Vec3 edge[] = {under[next], under[i], over[i ^ 1], over[next ^ 1]};
            mesh_polygon(&site->plaster, edge, 4, TIMBER);
        }
    }
}

static void add_walls(Site *site, Vec3 size, Vec3 color) {
    mesh_box(&site->plaster, vec3(0, 0, 0), size, color);
    mesh_box(&site->tiles, vec3(0, -FOOTING, 0), vec3(size.x + 0.2, FOOTING + 0.7, size.z + 0.2),
             STONE);
}

static void add_balcony(Site *site, double width, double y) {
    mesh_box(&site->plaster, vec3(0, y, 0.55), vec3(width, 0.15, 1.1), TIMBER);
    mesh_box(&site->plaster, vec3(0, y + 1, 1.05), vec3(width, 0.1, 0.12), TIMBER);
    int posts = (int)(width / 0.35);
    for (int i = 0; i <= posts; i++) {
        double x = (width - 0.1) * ((double)i / posts - 0.5);
        mesh_rod(&site->plaster, vec3(x, y, 1.05), vec3(x, y + 1, 1.05), 0.06, 0.06, 3, TIMBER);
    }
}

void building_add_house(Site *site, Transform place, double width, double depth, int floors,
                        Random *random) {
    static const Vec3 washes[] = {{0.85, 0.81, 0.72},
                                  {0.8, 0.6, 0.33},
                                  {0.8, 0.72, 0.55},
                                  {0.72, 0.47, 0.35},
                                  {0.7, 0.72, 0.7}};
    Vec3 wash = washes[(int)random_between(random, 0, 5)],
         size = {width, floors * STOREY + 0.5, depth};
    Vec3 shutters = random_chance(random, 0.5) ? vec3(0.05, 0.13, 0.08) : vec3(0.22, 0.06, 0.04);
    Vec3 roof = mix3(vec3(0.72, 0.27, 0.11), vec3(0.33, 0.22, 0.16), random_between(random, 0, 1));
    double pitch = random_between(random, 0.65, 1);
    place.origin = vec3_step(place.origin, place.z, -depth / 2);
    site_move(site, place);
    add_walls(site, size, wash);
    add_roof(site, size, pitch, random_chance(random, 0.6) ? vec3_scale(TIMBER, 1.8) : wash, roof);
    mesh_box(&site->plaster, vec3(0.18 * width, size.y, -0.2 * depth),
             vec3(0.8, pitch * width / 2 + 0.9, 0.8), wash);
    for (int side = 0; side < 4; side++) {
        double length = face_wall(site, &place, size, side);
        int bays = (int)(length / 2.7);
        for (int i = 0; i < bays * floors; i++) {
            int storey = i / bays;
            double x = length * ((i % bays + 0.5) / bays - 0.5);
            if (side == 0 && i == bays / 2)
                add_arch(&site->plaster, vec3(x, 0, 0.13), 1.3, 2.4, TIMBER);
            else
                add_window(site, x, 1.25 + storey * STOREY, shutters, random);
        }
        if (side % 2 == 0)
            add_window(site, 0, size.y + 0.4, shutters, random);
        if (side == 0 && floors > 1 && random_chance(random, 0.5))
            add_balcony(site, 0.85 * width, STOREY + 0.2);
    }
}

static void add_tower(Site *site, const Transform *place) {
    const Vec3 size = {6.4, 27, 6.4}, slate = {0.16, 0.09, 0.07};
    site_move(site, *place);
    add_walls(site, size, WHITEWASH);
    for (int i = 1; i <= 3; i++)
        mesh_box(&site->plaster, vec3(0, 9 * i - 0.2, 0), vec3(6.9, 0.4, 6.9), STONE);
    mesh_rod(&site->tiles, vec3(0, 27, 0), vec3(0, 48, 0), 3.3, 0, 8, slate);
    mesh_rod(&site->plaster, vec3(0, 47, 0), vec3(0, 50.5, 0), 0.14, 0.14, 4, IRON);
    mesh_box(&site->plaster, vec3(0, 49.3, 0), vec3(1.5, 0.24, 0.24), IRON);
    for (int side = 0; side < 4; side++) {
        face_wall(site, place, size, side);
        const Vec3 gable[] = {{-3.2, 27, 0}, {3.2, 27, 0}, {0, 32, 0}}, back = {0, 32, -3.2};
        mesh_polygon(&site->plaster, gable, 3, WHITEWASH);
        mesh_polygon(&site->tiles, (const Vec3[]){gable[0], gable[2], back}, 3, slate);
        mesh_polygon(&site->tiles, (const Vec3[]){gable[2], gable[1], back}, 3, slate);
        for (int i = -1; i <= 1; i += 2)
            add_arch(&site->plaster, vec3(1.1 * i, 20.5, 0.05), 1.3, 4.2, IRON);
        add_arch(&site->glow, vec3(0, 12, 0.05), 1, 2.8, vec3(1, 0.55, 0.17));
        if (side == 0)
            add_arch(&site->plaster, vec3(0, 0, 0.15), 2.6, 4.4, TIMBER);
    }
}

void building_add_church(Site *site, Transform place) {
    const Vec3 nave = {12, 11, 26};
    add_tower(site, &place);
    // The nave lies across the end of the street, so that both it and the valley see its length.
    Transform turn = transform_facing(vec3(-14, 0, -4), vec3(1, 0, 0));
    place = transform_multiply(&place, &turn);
    site_move(site, place);
    add_walls(site, nave, WHITEWASH);
    add_roof(site, nave, 1.2, WHITEWASH, vec3(0.62, 0.22, 0.1));
    for (int side = 1; side < 4; side += 2) {
        face_wall(site, &place, nave, side);
        for (int bay = -2; bay <= 2; bay++) {
            add_arch(&site->glow, vec3(4.6 * bay, 3.6, 0.05), 1.3, 4.6, vec3(1, 0.55, 0.17));
            mesh_box(&site->plaster, vec3(4.6 * bay + 2.3, 0, 0.3), vec3(0.7, 8.5, 0.6), WHITEWASH);
        }
    }
}

Vec3 building_add_street_lamp(Site *site, Transform place) {
    site_move(site, place);
    mesh_rod(&site->plaster, vec3(0, -0.5, 0), vec3(0, 1, 0), 0.14, 0.08, 8, IRON);
    mesh_rod(&site->plaster, vec3(0, 1, 0), vec3(0, 3.7, 0), 0.06, 0.04, 8, IRON);
    mesh_rod(&site->glow, vec3(0, 3.7, 0), vec3(0, 4.15, 0), 0.13, 0.24, 4, vec3(1, 0.85, 0.5));
    mesh_rod(&site->plaster, vec3(0, 4.13, 0), vec3(0, 4.45, 0), 0.34, 0, 4, IRON);
    return transform_point(&place, vec3(0, 3.9, 0));
}
