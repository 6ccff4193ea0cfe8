// A custom density as samples again, from which brume_table_create makes the same table.
#pragma once

#include "export/writer.h"
#include "fog/table.h"

// As few as keep each cell within 0.2% of the peak.
size_t densities_count(const BrumeTable *table);
float densities_sample(const BrumeTable *table, size_t count, size_t index);
// Writes them between commas.
void densities_write(Writer *out, const BrumeTable *table, int depth, const char *suffix);

// The mean density over `count` cells from `first` on.
double densities_mean(const BrumeCell *cells, size_t first, size_t count);
