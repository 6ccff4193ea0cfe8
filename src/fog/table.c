#include "fog/table.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// The samples joined by straight lines, at a position where sample i lies at i.
static double interpolate(const float *densities, size_t count, double position) {
    position = fmin(fmax(position, 0), (double)(count - 1));
    size_t index = (size_t)position, next = index + 1 < count ? index + 1 : index;
    double density = densities[index] +
                     (position - (double)index) * ((double)densities[next] - densities[index]);
    return fmin(density, 1e12);
}

// The least-squares line keeps the cell's column, also where the density jumps inside it.
static BrumeCell fit_cell(const float *densities, size_t count, size_t cell) {
    size_t points = (count + BRUME_TABLE_CELLS - 1) / BRUME_TABLE_CELLS;
    points = points < 2 ? 2 : points;
    double mean = 0, moment = 0, spread = 0;
    for (size_t i = 0; i < points; i++) {
        double within = ((double)i + 0.5) / (double)points;
        double position = ((double)cell + within) * (double)count / BRUME_TABLE_CELLS - 0.5;
        double density = interpolate(densities, count, position);
        mean += density / (double)points;
        moment += density * (within - 0.5);
        spread += (within - 0.5) * (within - 0.5);
    }
    double change = fmin(fmax(moment / spread, -2 * mean), 2 * mean);
    float top = (float)(mean - change / 2);
    return (BrumeCell){.density = top, .change = fmaxf((float)change, -top)};
}

static void fill_cells(BrumeTable *table, const float *densities, size_t count, float peak) {
    for (size_t i = 0; i < BRUME_TABLE_CELLS; i++)
        table->cells[i] = fit_cell(densities, count, i);
    float last = densities[count - 1];
    table->cells[BRUME_TABLE_CELLS].density = last < 1e-9 * peak ? 0 : fminf(last, 1e12f);

    double column = 0;
    for (size_t i = 0; i <= BRUME_TABLE_CELLS; i++) {
        BrumeCell *cell = &table->cells[i];
        cell->column = (float)column;
        cell->column_rest = (float)(column - cell->column);
        column += cell->density + cell->change / 2.0;
    }
}

static void find_extent(BrumeTable *table) {
    const BrumeCell *cells = table->cells, *last = &cells[BRUME_TABLE_CELLS];
    size_t top = 0, bottom = BRUME_TABLE_CELLS;
    while (top < bottom && cells[top + 1].column <= 1e-5f * last->column)
        top++;
    while (bottom > top && cells[bottom - 1].column >= (1 - 1e-5f) * last->column)
        bottom--;
    // Fog that goes on for ever has no "nearly all".
    table->top = last->density > 0 ? 0 : table->range * (double)top / BRUME_TABLE_CELLS;
    table->bottom =
        last->density > 0 ? HUGE_VAL : table->range * (double)bottom / BRUME_TABLE_CELLS;
}

static uint64_t hash_cells(const BrumeTable *table) {
    uint64_t hash = 0;
    for (size_t offset = 0; offset < sizeof table->cells; offset += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, (const char *)table->cells + offset, sizeof word);
        hash = (hash ^ word) * 0x9E3779B97F4A7C15u;
        hash ^= hash >> 29;
    }
    return hash | 1; // 0 stands for no table
}

BrumeResult brume_table_create(const float *densities, size_t count, double range,
                               BrumeTable **table, BrumeError *error) {
    if (!table)
        return brume_refuse(error, "table is NULL");
    *table = NULL;
    if (!densities || count == 0)
        return brume_refuse(error, "densities is empty");
    if (!brume_within(&range, 1, 1e-12, 1e15))
        return brume_refuse(error, "range is %g, not between 1e-12 and 1e15", range);
    float peak = 0;
    for (size_t i = 0; i < count; i++) {
        float density = densities[i];
        if (!(density >= 0 && density <= FLT_MAX))
            return brume_refuse(error, "the density is %s at depth %g",
                                isnan(density) ? "NaN"
                                : density < 0  ? "negative"
                                               : "infinite",
                                ((double)i + 0.5) * range / (double)count);
        peak = fmaxf(peak, density);
    }
    BrumeTable *made = brume_allocate(sizeof *made, error);
    if (!made)
        return BRUME_ERROR_MEMORY;
    made->range = range;
    fill_cells(made, densities, count, peak);
    find_extent(made);
    made->hash = hash_cells(made);
    *table = made;
    return BRUME_OK;
}

void brume_table_destroy(BrumeTable *table) {
    free(table);
}

// The mean over part of one cell, between positions measured in cells.
static double mean_in_cell(const BrumeTable *table, size_t index, double a, double b) {
    const BrumeCell *cell = &table->cells[index];
    if (index == BRUME_TABLE_CELLS)
        return cell->density;
    return cell->density + cell->change * ((a + b) / 2 - (double)index);
}

double brume_table_mean(const BrumeTable *table, double a, double b) {
    double rate = BRUME_TABLE_CELLS / table->range;
    a *= rate;
    b *= rate;
    size_t first = (size_t)fmin(a, BRUME_TABLE_CELLS), last = (size_t)fmin(b, BRUME_TABLE_CELLS);
    if (first == last)
        return mean_in_cell(table, first, a, b);
    const BrumeCell *from = &table->cells[first + 1], *to = &table->cells[last];
    double head = (double)(first + 1), tail = (double)last;
    double between =
        ((double)to->column - from->column) + ((double)to->column_rest - from->column_rest);
    return ((head - a) * mean_in_cell(table, first, a, head) + between +
            (b - tail) * mean_in_cell(table, last, tail, b)) /
           (b - a);
}
