// Where the buildings stand: a street that climbs to the church, and farms around it.
#include "base/memory.h"
#include "scene/valley/buildings.h"
#include "scene/valley/parts.h"

#define STREET_HALF_WIDTH 5.5

// `along` is in metres from the street's foot, and `across` to the right of one who climbs it.
static Vec3 street_point(double along, double across) {
    Vec3 climb = vec3_unit(vec3_sub(STREET_TOP, STREET_FOOT));
    return vec3_step(vec3_step(STREET_FOOT, climb, along),
                     vec3_unit(vec3_cross(climb, vec3(0, 1, 0))), across);
}

static double street_length(void) {
    return vec3_length(vec3_sub(STREET_TOP, STREET_FOOT));
}

static void add_paving(Site *site) {
    const double half = STREET_HALF_WIDTH + 3, end = street_length() + 12;
    const Vec3 paving[] = {street_point(-2, -half), street_point(-2, half), street_point(end, half),
                           street_point(end, -half)};
    site_move(site, transform_identity());
    mesh_polygon(&site->tiles, paving, 4, vec3(0.27, 0.26, 0.25));
}

static void add_row_of_houses(Site *site, int side) {
    Random random = random_at(side, 7);
    double along = 4;
    while (along < street_length() - 22) {
        double width = random_between(&random, 8.2, 11.5), depth = random_between(&random, 10, 14);
        double across = side * (STREET_HALF_WIDTH + random_between(&random, 0, 2.5));
        Vec3 door = street_point(along + width / 2, across);
        Vec3 opposite = street_point(along + width / 2 + random_between(&random, -0.7, 0.7), 0);
        int floors = random_chance(&random, 0.3) ? 3 : 2;
        building_add_house(site, transform_facing(door, vec3_sub(opposite, door)), width, depth,
                           floors, &random);
        along += width + random_between(&random, 2, 6);
    }
}

static void add_lamps(Site *site, Scene *scene) {
    for (int i = 0; i < VALLEY_LAMPS; i++) {
        Vec3 foot = street_point(14 + (street_length() - 12) * i / (VALLEY_LAMPS - 1),
                                 (i % 2 ? -1 : 1) * (STREET_HALF_WIDTH - 1.8));
        scene->lights[scene->light_count++] = (Light){
            .kind = LIGHT_POINT,
            .position = building_add_street_lamp(site, transform_facing(foot, vec3(0, 0, 1))),
            .direction = {0, -1, 0},
            .intensity = {56, 31, 11}};
    }
}

static void add_farms(Site *site, const Land *land) {
    static const double places[][2] = {{-42, 52}, {-8, 72},   {-58, 34}, {22, 135}, {72, 48},
                                       {98, 82},  {125, 122}, {60, 8},   {4, 104},  {-250, -290}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        Random random = random_at((int)i, 11);
        Vec3 door = land_ground(land, places[i][0], places[i][1]);
        double turn = random_between(&random, -1.2, 1.2), width = random_between(&random, 8.2, 11);
        door.y += 1;
        building_add_house(site, transform_facing(door, vec3(sin(turn), 0, cos(turn))), width,
                           1.4 * width, 1 + (i % 3 != 0), &random);
    }
}

void valley_add_village(Builder *builder, const Land *land) {
    Site site = {mesh_begin(builder, FINISH_PLASTER), mesh_begin(builder, FINISH_TILES),
                 mesh_begin(builder, FINISH_GLOW)};
    add_paving(&site);
    add_row_of_houses(&site, -1);
    add_row_of_houses(&site, 1);
    add_lamps(&site, builder->scene);
    building_add_church(&site, transform_facing(street_point(street_length() + 12, 1),
                                                vec3_sub(STREET_FOOT, STREET_TOP)));
    add_farms(&site, land);
    mesh_end(&site.plaster);
    mesh_end(&site.tiles);
    mesh_end(&site.glow);
}
