// Each cell's level by the vote of the cells of like colour about it.
#pragma once

#include "image/refine/grid.h"

// A level that the vote bears out stays. Any other becomes the vote's, and `trust` then says how
// firmly each is to be held: 0 where no measurement is near.
bool vote_on_levels(Grid *grid, Error *error);
