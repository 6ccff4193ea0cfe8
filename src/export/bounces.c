// Light adds, so the sun's and the sky's are fitted apart. The solver's table is read at Chebyshev
// nodes of each variable. Its square root, which the table holds, is fitted as a sum of products,
// and each factor becomes the series through its nodes.
#include "export/bounces.h"

#include "base/half.h"
#include "base/memory.h"
#include "export/low_rank.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CHANNEL, LEVEL, ELEVATION, AZIMUTH, THICKNESS, SUN, AXES };
static const int sizes[AXES] = {3, 8, 13, 8, 7, 6};

#define SIDE BRUME_LIT_SOURCE_SIDE
#define SKY_TERMS 4
#define NEGLIGIBLE 12 // thousandths, at the end of a series
#define RANGE 16.0    // the fit holds for fog this much thinner or thicker than the look's

typedef struct Baker {
    Packing *packing;
    Error *error;
    BrumeFrame frame;
    BrumeLayer layers[BRUME_MAX_LAYERS];
    BrumeScattering scattering;
    double thickness;      // of these layers
    double middle, spread; // of the logarithm of the thicknesses that are fitted
    double own[AXES];      // where the look lies on the last two axes
    LowRank fit;
    long thousandths[AXES][LOW_RANK_NODES][LOW_RANK_TERMS + SKY_TERMS];
    int term_count; // the sun's, and then the sky's
    float samples[3 * 8 * 13 * 8 * 7 * 6];
} Baker;

static double node_at(int axis, int node) {
    return cos(PI * (node + 0.5) / sizes[axis]);
}

// As brume_direction_place and a device's filter.
static double read_root(const Packing *packing, int channel, double level, double rise,
                        double azimuth) {
    double flat = sqrt(1 - rise * rise), ahead = cos(azimuth), aside = sin(azimuth);
    double size = fabs(ahead) + fabs(aside), root = 0;
    const double places[3] = {0.5 + copysign((size - ahead) / (3 * size - ahead), aside),
                              0.5 + rise / (2 + flat), level};
    for (int corner = 0; corner < 8; corner++) {
        double weight = 1;
        size_t index = 0;
        for (int axis = 2; axis >= 0; axis--) {
            double place = places[axis] * (SIDE - 1);
            int first = (int)fmin(place, SIDE - 2), step = corner >> axis & 1;
            weight *= step ? place - first : 1 - (place - first);
            index = index * SIDE + (size_t)(first + step);
        }
        root += weight * half_to_float(packing->lit.source[4 * index + (size_t)channel]);
    }
    return root * sqrt((double)packing->data.diffuse.unit[channel]);
}

static bool sample(Baker *baker, bool is_sky) {
    float *next = baker->samples;
    for (int solve = 0; solve < sizes[THICKNESS] * baker->fit.sizes[SUN]; solve++) {
        BrumeFrame frame = baker->frame;
        BrumeLayer layers[BRUME_MAX_LAYERS];
        BrumeScattering scattering = baker->scattering;
        double x = node_at(THICKNESS, solve % sizes[THICKNESS]);
        for (size_t i = 0; i < frame.layer_count; i++) {
            layers[i] = baker->layers[i];
            for (int c = 0; c < 3; c++)
                layers[i].extinction[c] *=
                    exp(baker->middle + x * baker->spread) / baker->thickness;
        }
        double root = (1 + node_at(SUN, solve / sizes[THICKNESS])) / 2;
        vec3_to_doubles(frame_sun_at(&frame, root * root), frame.sun_direction);
        for (int c = 0; c < 3; c++) {
            frame.sun_irradiance[c] = !is_sky;
            scattering.sky_color[c] *= is_sky;
        }
        scattering.sky = is_sky ? scattering.sky : NULL;
        frame.layers = layers;
        frame.scattering = &scattering;
        if (!packing_run(baker->packing, &frame, baker->error))
            return false;
        for (int a = 0; a < sizes[AZIMUTH]; a++)
            for (int e = 0; e < sizes[ELEVATION]; e++)
                for (int i = 0; i < 3 * sizes[LEVEL]; i++)
                    *next++ = (float)read_root(
                        baker->packing, i % 3, (1 + node_at(LEVEL, i / 3)) / 2,
                        node_at(ELEVATION, e),
                        is_sky ? PI * node_at(AZIMUTH, a) : acos(node_at(AZIMUTH, a)));
    }
    return true;
}

// Errors count as shares of the light at their nodes, and most of all near the look itself and the
// horizon. Returns the samples' mean, which it divides them by.
static double choose_weights(Baker *baker) {
    LowRank *fit = &baker->fit;
    double means[AXES][LOW_RANK_NODES] = {{0}}, mean = 1e-30;
    int count = 1;
    for (int axis = 0; axis < AXES; axis++)
        count *= fit->sizes[axis];
    for (int i = 0; i < count; i++)
        mean += (double)baker->samples[i] / count;
    for (int i = 0; i < count; i++) {
        baker->samples[i] /= (float)mean;
        for (int axis = 0, index = i; axis < AXES; index /= fit->sizes[axis++])
            means[axis][index % fit->sizes[axis]] +=
                (double)baker->samples[i] * fit->sizes[axis] / count;
    }
    for (int axis = 0; axis < AXES; axis++) {
        for (int node = 0; node < fit->sizes[axis]; node++) {
            double away = node_at(axis, node) - baker->own[axis];
            double care = axis >= THICKNESS   ? 0.35 + exp(-8 * away * away)
                          : axis == ELEVATION ? 1.2 - away * away
                                              : 1;
            fit->weights[axis][node] = care / (means[axis][node] + 0.2);
        }
    }
    return mean;
}

static void make_series(LowRank *fit, int axis, int term) {
    double values[LOW_RANK_NODES] = {0};
    int size = fit->sizes[axis];
    for (int k = 0; k < size; k++)
        for (int node = 0; node < size; node++)
            values[k] += (k ? 2.0 : 1.0) / size * fit->factors[axis][node][term] *
                         cos(PI * k * (node + 0.5) / size);
    for (int k = 0; k < size; k++)
        fit->factors[axis][k][term] = values[k];
}

// In thousandths, with a term's size shared evenly by its factors. Returns what the sum lacks.
static double keep_terms(Baker *baker, int axes) {
    LowRank *fit = &baker->fit;
    double peaks[LOW_RANK_TERMS][AXES] = {{0}}, whole[LOW_RANK_TERMS] = {0}, largest = 1e-30;
    for (int term = 0; term < fit->term_count; term++) {
        whole[term] = axes < AXES ? fit->factors[SUN][0][term] : 1;
        for (int axis = 0; axis < axes; axis++) {
            if (axis != CHANNEL)
                make_series(fit, axis, term);
            for (int k = 0; k < sizes[axis]; k++)
                peaks[term][axis] = fmax(peaks[term][axis], fabs(fit->factors[axis][k][term]));
            whole[term] *= peaks[term][axis];
        }
        largest = fmax(largest, fabs(whole[term]));
    }
    for (int term = 0; term < fit->term_count; term++, baker->term_count++) {
        for (int axis = 0; axis < axes; axis++) {
            double scale = pow(fabs(whole[term]) / largest, 1.0 / axes) /
                           (peaks[term][axis] + 1e-300) * (!axis && whole[term] < 0 ? -999 : 999);
            for (int k = 0; k < sizes[axis]; k++)
                baker->thousandths[axis][k][baker->term_count] =
                    lround(scale * fit->factors[axis][k][term]);
        }
    }
    return largest * pow(1000 / 999.0, axes);
}

static bool fit_source(Baker *baker, bool is_sky, Marks *marks) {
    LowRank *fit = &baker->fit;
    memcpy(fit->sizes, sizes, sizeof sizes);
    fit->sizes[SUN] = is_sky ? 1 : sizes[SUN];
    if (!sample(baker, is_sky))
        return false;
    double unit = choose_weights(baker);
    fit->term_count = is_sky ? SKY_TERMS : LOW_RANK_TERMS;
    low_rank_fit(fit, baker->samples);
    unit *= keep_terms(baker, is_sky ? SUN : AXES);
    marks_float(marks, is_sky ? "sky_unit" : "sun_unit", unit * unit);
    return true;
}

// A look may start with no fog above the ground, and gain some later.
static bool find_range(Baker *baker, const BrumeFrame *frame) {
    baker->frame = *frame;
    baker->frame.layers =
        memcpy(baker->layers, frame->layers, frame->layer_count * sizeof(BrumeLayer));
    baker->frame.scattering = &baker->scattering;
    baker->frame.lamp_count = baker->frame.volume_count = 0;
    baker->scattering = *frame->scattering;
    for (size_t i = 0; i < frame->layer_count; i++) {
        baker->layers[i].density = fmax(baker->layers[i].density, 1e-9);
        baker->layers[i].sharpness = fmax(baker->layers[i].sharpness, 1e-12);
    }
    for (int tries = 0; tries < 20 && baker->thickness < 1e-3; tries++) {
        baker->scattering.ground -= tries ? pow(4, tries) / 100 : 0;
        if (!packing_run(baker->packing, &baker->frame, baker->error))
            return false;
        baker->thickness = baker->packing->data.diffuse.thickness;
    }
    double low = log(clamp(baker->thickness / RANGE, 0.01, 0.5));
    double high = log(clamp(baker->thickness * RANGE, 8, 1e6));
    baker->middle = (high + low) / 2;
    baker->spread = (high - low) / 2;
    baker->own[THICKNESS] = (log(baker->thickness) - baker->middle) / baker->spread;
    const double *sun = frame->sun_direction;
    double rise = vec3_dot(frame_up(frame), vec3_unit(vec3(sun[0], sun[1], sun[2])));
    baker->own[SUN] = 2 * sqrt(fmax(rise, 0)) - 1;
    return true;
}

// Of the series on an axis, for the terms from `first` on.
static int series_length(const Baker *baker, int axis, int first) {
    int length = 1;
    for (int k = 0; k < sizes[axis]; k++)
        for (int term = first; term < baker->term_count; term++)
            length = axis == CHANNEL || labs(baker->thousandths[axis][k][term]) > NEGLIGIBLE
                         ? k + 1
                         : length;
    return length;
}

// Four terms make a group, which has a series for each axis. The sky's has none for the sun.
static void write_table(const Baker *baker, Writer *tables) {
    writer_add(tables,
               "// The fit to every bounce, in thousandths.\nconst ivec4 brume_fit[] = ivec4[](");
    for (int term = 0; term < baker->term_count; term += 4) {
        for (int axis = 0; axis < (term < LOW_RANK_TERMS ? AXES : SUN); axis++) {
            for (int k = 0; k < series_length(baker, axis, 0); k++) {
                const long *four = baker->thousandths[axis][k] + term;
                writer_add(tables, "%sivec4(%ld, %ld, %ld, %ld)", term + axis + k ? ", " : "",
                           four[0], four[1], four[2], four[3]);
            }
        }
    }
    writer_add(tables, ");\n");
}

static void set_marks(const Baker *baker, Marks *marks) {
    static const char *const names[AXES] = {"by_channel", "by_level",     "by_elevation",
                                            "by_azimuth", "by_thickness", "by_sun"};
    int first = 0;
    for (int axis = 0; axis < AXES; first += series_length(baker, axis++, 0))
        writer_add(marks_open(marks, names[axis]), "%d, %d", first, series_length(baker, axis, 0));
    marks_whole(marks, "levels", series_length(baker, LEVEL, 0));
    marks_whole(marks, "group_size", first);
    marks_whole(marks, "groups", baker->term_count / 4);
    marks_whole(marks, "sky_group", LOW_RANK_TERMS / 4);
    marks_flag(marks, "is_sky_even", series_length(baker, AZIMUTH, LOW_RANK_TERMS) == 1);
    marks_float(marks, "thick_scale", 1 / baker->spread);
    marks_float(marks, "thick_offset", -baker->middle / baker->spread);
    marks_vec3(marks, "ahead", baker->packing->data.diffuse.sunward);
    marks_vec3(marks, "aside", baker->packing->data.diffuse.sideways);
}

bool bounces_fit(const BrumeFrame *frame, Packing *packing, Marks *marks, Writer *tables) {
    Baker *baker = memory_new(1, sizeof *baker, tables->error);
    if (!baker)
        return false;
    baker->packing = packing;
    baker->error = tables->error;
    bool has_sky = vec3_length(bounces_sky_light(frame)) > 0;
    marks_float(marks, "sky_unit", 0);
    bool ok = find_range(baker, frame) && fit_source(baker, false, marks) &&
              (!has_sky || fit_source(baker, true, marks));
    write_table(baker, tables);
    set_marks(baker, marks);
    free(baker);
    return ok;
}

Vec3 bounces_sky_light(const BrumeFrame *frame) {
    const BrumeScattering *given = frame->scattering;
    if (!given)
        return (Vec3){0};
    Vec3 sum = vec3(1, 1, 1), up = frame_up(frame);
    double total = 1;
    for (size_t i = 0; given->sky && i < (size_t)given->sky_width * given->sky_height; i++) {
        size_t row = i / given->sky_width, column = i % given->sky_width;
        double polar = PI * ((double)row + 0.5) / given->sky_height;
        double turn =
            2 * PI * (((double)column + 0.5) / given->sky_width - 0.5) - given->sky_rotation;
        Vec3 toward = vec3(sin(polar) * sin(turn), cos(polar), -sin(polar) * cos(turn));
        double weight = fmax(vec3_dot(toward, up), 1e-12) * sin(polar);
        const float *texel = given->sky + 4 * i;
        sum = vec3_step(i ? sum : (Vec3){0}, vec3(texel[0], texel[1], texel[2]), weight);
        total = (i ? total : 0) + weight;
    }
    const double *color = given->sky_color;
    return vec3_scale(vec3(sum.x * color[0], sum.y * color[1], sum.z * color[2]), 1 / total);
}
