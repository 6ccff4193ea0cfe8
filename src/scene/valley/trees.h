// Trees, each grown for itself.
#pragma once

#include "scene/valley/mesh.h"
#include "scene/valley/noise.h"

typedef struct Tree {
    Vec3 foot, color;
    double height, radius;
    int detail; // about how many triangles it may take
} Tree;

void tree_add_conifer(Mesh *mesh, const Tree *tree, Random *random);
void tree_add_broadleaf(Mesh *mesh, const Tree *tree, Random *random);
