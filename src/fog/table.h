// A custom density, as a straight line in each of many cells.
#pragma once

#include "fog/common.h"

#define BRUME_TABLE_CELLS 16000 // as in fog.glsl

// One texel of BRUME_TABLE in fog.glsl. Columns are in cells, not lengths.
typedef struct BrumeCell {
    float column, column_rest; // at the cell's top; a difference of two does not cancel
    float density, change;
} BrumeCell;

struct BrumeTable {
    double range;
    double top, bottom;                     // the depths between which nearly all the fog lies
    uint64_t hash;                          // of the cells: an address may be reused
    BrumeCell cells[BRUME_TABLE_CELLS + 1]; // the last has no bottom
};

// The mean density between two depths, where 0 <= a <= b.
double brume_table_mean(const BrumeTable *table, double a, double b);
