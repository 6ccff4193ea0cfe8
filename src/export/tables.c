#include "export/tables.h"

#include "base/memory.h"
#include "export/densities.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define STEP_CELLS 64 // of a custom density's table, to one of ours
#define STEPS (BRUME_TABLE_CELLS / STEP_CELLS)
#define MOST_TEXELS 2000 // in one array: WGSL promises 2,047
// After the records, each volume has its wind, and what the sun and then the sky add to its colour
// and its tilt.
#define EXTRA_TEXELS 5

static void write_table(Writer *out, const char *name, const char *comment, const float *values,
                        size_t count) {
    for (size_t i = 0; i < count; i++) {
        const float *v = values + 4 * i;
        if (i % MOST_TEXELS == 0)
            writer_add(out, "const vec4 %ss%.0zu[] = vec4[](", name, i / MOST_TEXELS);
        writer_add(out, "vec4(%s, %s, %s, %s)%s", float_text(v[0]).text, float_text(v[1]).text,
                   float_text(v[2]).text, float_text(v[3]).text,
                   i + 1 < count && (i + 1) % MOST_TEXELS ? ", " : ");\n");
    }
    writer_add(out, "// %s\nvec4 %s(int i) {\n", comment, name);
    for (size_t part = count ? (count - 1) / MOST_TEXELS : 0; part > 0; part--)
        writer_add(out, "if (i >= %zu) return %ss%zu[i - %zu];\n", part * MOST_TEXELS, name, part,
                   part * MOST_TEXELS);
    if (count)
        writer_add(out, "return %ss[i];\n}\n", name);
    else
        writer_add(out, "return vec4(0.0);\n}\n");
}

// The column at a step's top, the density there, and its change in one cell. The line keeps the
// step's column, and stays above 0.
static void fit_step(const BrumeCell *cells, size_t step, float texel[4]) {
    const size_t first = step * STEP_CELLS, half = STEP_CELLS / 2;
    double upper = cells[first].density, lower = upper;
    if (step < STEPS) {
        upper = densities_mean(cells, first, half);
        lower = densities_mean(cells, first + half, half);
    }
    double mean = (upper + lower) / 2, rise = fmin(fmax(lower - upper, -mean), mean);
    texel[0] = cells[first].column;
    texel[1] = cells[first].column_rest;
    texel[2] = (float)(mean - rise);
    texel[3] = (float)(rise / (double)half);
}

void tables_write_steps(const Packing *packing, Marks *marks, Writer *out) {
    const BrumeLitFrame *lit = &packing->lit;
    float steps[BRUME_MAX_LAYERS][STEPS + 1][4] = {0};
    size_t count = 0;
    for (size_t i = 0; i < BRUME_MAX_LAYERS; i++) {
        for (size_t step = 0; lit->tables[i] && step <= STEPS; step++)
            fit_step((const BrumeCell *)lit->tables[i], step, steps[i][step]);
        count = lit->tables[i] ? (i + 1) * (STEPS + 1) : count;
    }
    write_table(out, "brume_step", "A custom density, as a straight line in each step.",
                (const float *)steps, count);
    marks_whole(marks, "table_cells", BRUME_LIT_TABLE_CELLS);
    marks_whole(marks, "table_steps", STEPS + 1);
    marks_whole(marks, "step_cells", STEP_CELLS);
}

typedef struct Records {
    BrumeFrame frame; // with no light from the sun or the sky
    BrumeScattering scattering;
    BrumeVolume volumes[BRUME_MAX_VOLUMES];
    size_t count, first_volume, volume_count;
    float texels[BRUME_LIT_MOST_TEXELS + EXTRA_TEXELS * BRUME_MAX_VOLUMES][4];
} Records;

static BrumeVolumeData volume_in(const Records *records, const float *texels, size_t index) {
    BrumeVolumeData volume;
    memcpy(&volume, texels + 4 * (records->first_volume + BRUME_VOLUME_TEXELS * index),
           sizeof volume);
    return volume;
}

static const float *packed_records(const Packing *packing) {
    return packing->lit.data + (size_t)4 * BRUME_FRAME_TEXELS;
}

// Of the lamps and the volumes. Droplets' phases follow them.
static size_t count_records(const Packing *packing) {
    return BRUME_LAMP_TEXELS * (size_t)packing->data.lamp_count +
           BRUME_VOLUME_TEXELS * (size_t)packing->data.volume_count;
}

void tables_write_phases(const Packing *packing, Writer *out) {
    float rows[BRUME_PHASE_SLOTS * BRUME_PHASE_TEXELS][4];
    size_t count = packing->lit.texel_count - BRUME_FRAME_TEXELS - count_records(packing);
    memcpy(rows, packed_records(packing) + 4 * count_records(packing), count * sizeof *rows);
    // Three decimals of a logarithm are plenty, and only lamps read the integral.
    for (size_t i = 0; i < count; i++) {
        for (int c = 0; c < 3; c++)
            rows[i][c] = roundf(1000 * rows[i][c]) / 1000;
        rows[i][3] = packing->data.lamp_count ? rows[i][3] : 0;
    }
    write_table(
        out, "brume_phase_row",
        "Droplets at one angle: the logarithm of their phase, and the root of its integral.",
        (const float *)rows, count);
}

// The packer sorts the volumes. Given its place in the frame as its wisps' size, each says which it
// is.
static bool add_winds(Records *records, Packing *packing, Error *error) {
    BrumeFrame frame = records->frame;
    for (size_t i = 0; i < frame.volume_count; i++) {
        records->volumes[i] = frame.volumes[i];
        records->volumes[i].wisps.size = (double)i + 1;
    }
    frame.volumes = records->volumes;
    if (!packing_run(packing, &frame, error))
        return false;
    for (size_t i = 0; i < records->volume_count; i++) {
        size_t own = (size_t)volume_in(records, packed_records(packing), i).wisps.size - 1;
        for (int c = 0; c < 3; c++)
            records->texels[records->count + EXTRA_TEXELS * i][c] =
                (float)frame.volumes[own].wisps.wind[c];
    }
    return true;
}

static bool add_light(Records *records, const BrumeFrame *lit, size_t extra, Packing *packing,
                      Error *error) {
    if (!packing_run(packing, lit, error))
        return false;
    for (size_t i = 0; i < records->volume_count; i++) {
        BrumeMediumData dark = volume_in(records, *records->texels, i).medium,
                        bright = volume_in(records, packed_records(packing), i).medium;
        float(*extras)[4] = records->texels + records->count + EXTRA_TEXELS * i + extra;
        for (int c = 0; c < 3; c++) {
            extras[0][c] = bright.color[c] - dark.color[c];
            extras[1][c] = bright.tilt[c] - dark.tilt[c];
        }
    }
    return true;
}

static bool find_records(Records *records, const BrumeFrame *frame, Packing *packing,
                         Error *error) {
    const double *sun = frame->sun_direction;
    // A sun that is up has an irradiance of 1 on level ground.
    double rise = vec3_dot(frame_up(frame), vec3_unit(vec3(sun[0], sun[1], sun[2])));
    rise = rise > 0.01 ? rise : 0.5;
    BrumeFrame sunlit = *frame;
    vec3_to_doubles(frame_sun_at(frame, rise), sunlit.sun_direction);
    vec3_to_doubles(vec3_scale(vec3(1, 1, 1), 1 / rise), sunlit.sun_irradiance);
    if (frame->scattering) {
        records->scattering = *frame->scattering;
        memset(records->scattering.sky_color, 0, sizeof records->scattering.sky_color);
        sunlit.scattering = &records->scattering;
    }
    records->frame = sunlit;
    memset(records->frame.sun_irradiance, 0, sizeof sunlit.sun_irradiance);
    BrumeFrame skylit = records->frame;
    skylit.scattering = frame->scattering;
    if (!packing_run(packing, &records->frame, error))
        return false;
    records->first_volume = BRUME_LAMP_TEXELS * (size_t)packing->data.lamp_count;
    records->volume_count = (size_t)packing->data.volume_count;
    records->count = count_records(packing);
    memcpy(records->texels, packed_records(packing), records->count * sizeof *records->texels);
    return !records->volume_count ||
           (add_winds(records, packing, error) && add_light(records, &sunlit, 1, packing, error) &&
            add_light(records, &skylit, 3, packing, error));
}

bool tables_write_records(const BrumeFrame *frame, Packing *packing, Marks *marks, Writer *out) {
    Records *records = memory_new(1, sizeof *records, out->error);
    bool ok = records && find_records(records, frame, packing, out->error);
    if (ok) {
        write_table(out, "brume_record",
                    "Four numbers of the lamps and volumes, as brume packs them.", *records->texels,
                    records->count + EXTRA_TEXELS * records->volume_count);
        marks_whole(marks, "extras", (int)records->count);
    }
    free(records);
    return ok;
}
