// The pasture below the lookout, which is near enough to need grass, stones and a fence.
#include "scene/valley/noise.h"
#include "scene/valley/parts.h"

enum { TUFTS = 6500, BLADES = 3, STONES = 10, POSTS = 16 };

#define UP vec3(0, 1, 0)

static Vec3 random_ground(const Land *land, Random *random) {
    // In a wedge, as the camera's view is.
    double ahead = random_between(random, 42, 95);
    return land_ground(land, LOOKOUT.x - ahead * random_between(random, 0.08, 0.68),
                       LOOKOUT.z - ahead);
}

static void add_tuft(Mesh *mesh, Vec3 foot, Random *random) {
    double lushness = noise_fractal(foot.x / 7, foot.z / 7, 2);
    Vec3 color = mix3(vec3(0.13, 0.24, 0.04), vec3(0.46, 0.36, 0.09),
                      ease(-0.8, 0.9, lushness + random_between(random, -0.4, 0.4)));
    for (int i = 0; i < BLADES; i++) {
        Vec3 lean = random_direction(random);
        lean.y = 0;
        Vec3 root = vec3_step(foot, lean, 0.45), side = vec3_unit(vec3_cross(lean, UP));
        double height = random_between(random, 0.25, 0.6) * (1.2 + lushness);
        Vec3 tip = vec3_step(vec3_step(root, lean, 0.3), UP, height);
        Vec3 normal = vec3_step(UP, lean, 1.5), shade = vec3_scale(color, 0.6);
        uint32_t first = mesh_vertex(mesh, vec3_step(root, side, 0.08), normal, shade, 0, 0);
        mesh_vertex(mesh, vec3_step(root, side, -0.08), normal, shade, 0, 0);
        mesh_triangle(mesh, first, first + 1, mesh_vertex(mesh, tip, normal, color, 0, 0));
    }
}

// Two uneven rings under a peak.
static void add_stone(Mesh *mesh, Vec3 foot, double size, Random *random) {
    enum { SIDES = 6 };
    Vec3 rings[2][SIDES], peak = vec3_step(foot, UP, 0.7 * size);
    Vec3 color = vec3_scale(vec3(0.36, 0.3, 0.22), random_between(random, 0.7, 1.1));
    for (int ring = 0; ring < 2; ring++)
        for (int i = 0; i < SIDES; i++) {
            double angle = -2 * PI * i / SIDES, radius = ring ? 0.7 : 1.2;
            Vec3 even = vec3(radius * cos(angle), ring ? 0.45 : -0.9, radius * sin(angle));
            rings[ring][i] = vec3_step(foot, vec3_step(even, random_direction(random), 0.25), size);
        }
    for (int i = 0; i < SIDES; i++) {
        int next = (i + 1) % SIDES;
        mesh_polygon(mesh, (const Vec3[]){rings[0][i], rings[0][next], rings[1][i]}, 3, color);
        mesh_polygon(mesh, (const Vec3[]){rings[0][next], rings[1][next], rings[1][i]}, 3, color);
        mesh_polygon(mesh, (const Vec3[]){rings[1][i], rings[1][next], peak}, 3, color);
    }
}

static void add_fence(Mesh *mesh, const Land *land, Random *random) {
    const Vec3 wood = {0.14, 0.1, 0.07};
    Vec3 before = {0};
    for (int i = 0; i < POSTS; i++) {
        Vec3 foot = land_ground(land, LOOKOUT.x - 44 + 2.3 * i, LOOKOUT.z - 62 - 1.1 * i);
        Vec3 top = vec3_step(vec3_step(foot, UP, 1.6), random_direction(random), 0.15);
        mesh_rod(mesh, foot, top, 0.1, 0.08, 5, wood);
        for (int rail = 0; i > 0 && rail < 2; rail++)
            mesh_rod(mesh, vec3_step(before, UP, -0.25 - 0.55 * rail),
                     vec3_step(top, UP, -0.25 - 0.55 * rail), 0.06, 0.05, 4, wood);
        before = top;
    }
}

void valley_add_meadow(Builder *builder, const Land *land) {
    Mesh grass = mesh_begin(builder, FINISH_FOLIAGE), solid = mesh_begin(builder, FINISH_PLASTER);
    Random random = random_at(3, 5);
    for (int i = 0; i < TUFTS; i++)
        add_tuft(&grass, random_ground(land, &random), &random);
    for (int i = 0; i < STONES; i++) {
        Vec3 foot = random_ground(land, &random);
        add_stone(&solid, foot, exp(random_between(&random, -0.9, 0)), &random);
    }
    add_fence(&solid, land, &random);
    mesh_end(&grass);
    mesh_end(&solid);
}
