// A volume's fields and its shape, in double.
#pragma once

#include "fog/medium.h"

#include <brume/shapes.h>

// One of a caller's volumes, ready for use.
typedef struct BrumeBody {
    BrumeVolume volume; // at our struct_size
    BrumeMedium medium; // off, if it neither adds nor carves anything
    double axes[3][3];  // its own x, y and z, in the world
    double half[3];
    bool is_round[3];
    double radius; // the least half size of the round axes
} BrumeBody;

// The volume has passed its check.
BrumeBody brume_body(const BrumeVolume *volume);
// Checks each of a frame's.
BrumeResult brume_check_volumes(const BrumeVolume *volumes, size_t count, BrumeError *error);

// Before any wisps.
double brume_body_depth(const BrumeBody *body, const double point[3]);
// What its voxels multiply the density by, and the least width of one; 1 and HUGE_VAL with none.
double brume_body_voxel(const BrumeBody *body, const double point[3]);
double brume_body_cell(const BrumeBody *body);
// Narrows two distances along a line to those between which its fog, wisps included, may lie.
// Returns whether any are left.
bool brume_body_chord(const BrumeBody *body, const double origin[3], const double unit[3],
                      double between[2]);
