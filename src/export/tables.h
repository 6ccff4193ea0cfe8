// The constants of an exported shader that have no names: its lamps, volumes, droplets and custom
// densities.
#pragma once

#include "export/marks.h"
#include "export/packing.h"

// Each writes a table and the function that reads it. The first two take the frame that was packed
// last, and the third packs others.
void tables_write_steps(const Packing *packing, Marks *marks, Writer *out);
void tables_write_phases(const Packing *packing, Writer *out);
bool tables_write_records(const BrumeFrame *frame, Packing *packing, Marks *marks, Writer *out);
