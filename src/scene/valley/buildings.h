// Buildings. Each stands at the origin of `place` and faces along its Z axis.
#pragma once

#include "scene/valley/mesh.h"
#include "scene/valley/noise.h"

typedef struct Site {
    Mesh plaster, tiles, glow;
} Site;

void site_move(Site *site, Transform place);

// Its front is a gable, `width` wide, and it reaches `depth` back from there.
void building_add_house(Site *site, Transform place, double width, double depth, int floors,
                        Random *random);
// The tower stands at the origin, with the nave behind it.
void building_add_church(Site *site, Transform place);
// Returns where its light is, in the world.
Vec3 building_add_street_lamp(Site *site, Transform place);
