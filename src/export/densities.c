#include "export/densities.h"

#include <math.h>

#define WIDEST 64 // cells to a sample
#define TOLERANCE 0.002

double densities_mean(const BrumeCell *cells, size_t first, size_t count) {
    double sum = 0;
    for (size_t i = first; i < first + count; i++)
        sum += cells[i].density + cells[i].change / 2.0;
    return fmax(sum / (double)count, 0);
}

// The last sample is also the density of all that lies deeper.
static double sample(const BrumeCell *cells, size_t width, size_t index) {
    return (index + 1) * width >= BRUME_TABLE_CELLS ? cells[BRUME_TABLE_CELLS].density
                                                    : densities_mean(cells, index * width, width);
}

static bool is_fine_enough(const BrumeCell *cells, size_t width) {
    double peak = 0, worst = 0;
    for (size_t i = 0; i < BRUME_TABLE_CELLS; i++) {
        double place = fmax(((double)i + 0.5) / (double)width - 0.5, 0), share = fmod(place, 1);
        double rebuilt = (1 - share) * sample(cells, width, (size_t)place) +
                         share * sample(cells, width, (size_t)place + 1);
        peak = fmax(peak, densities_mean(cells, i, 1));
        worst = fmax(worst, fabs(rebuilt - densities_mean(cells, i, 1)));
    }
    return worst <= TOLERANCE * peak;
}

size_t densities_count(const BrumeTable *table) {
    size_t width = WIDEST;
    while (width > 1 && !is_fine_enough(table->cells, width))
        width /= 2;
    return BRUME_TABLE_CELLS / width;
}

float densities_sample(const BrumeTable *table, size_t count, size_t index) {
    return (float)sample(table->cells, BRUME_TABLE_CELLS / count, index);
}

void densities_write(Writer *out, const BrumeTable *table, int depth, const char *suffix) {
    for (size_t i = 0, count = densities_count(table); i < count; i++) {
        writer_add(out, "%s", !i ? "" : i % 8 ? ", " : ",");
        if (i % 8 == 0)
            writer_indent(out, depth);
        writer_add(out, "%s%s", float_text(densities_sample(table, count, i)).text, suffix);
    }
}
