#include "fog/diffuse/slab.h"

#include <math.h>

// Past this thickness, what lies beneath no longer shows.
#define THICKEST 1e6
#define THINNEST 1e-9
// The beam's peak and the tables' fading leave next to nothing in the modes after these.
#define MOST_MODES 13
// The sharpest lobes that the streams carry without ringing.
#define MOST_FORWARD 0.9
#define MOST_BACKWARD (-0.75)

static double logit(const BrumeDiffuseData *data, double thickness) {
    return log2((thickness + data->top_margin) /
                (data->thickness - thickness + data->ground_margin));
}

double brume_level_at(const BrumeDiffuseData *data, double thickness) {
    return logit(data, fmin(fmax(thickness, 0), data->thickness)) * data->level_scale +
           data->level_offset;
}

static double thickness_of_level(const BrumeDiffuseData *data, double level) {
    double ratio = exp2((level - data->level_offset) / data->level_scale);
    return (ratio * ((double)data->thickness + data->ground_margin) - data->top_margin) /
           (1 + ratio);
}

// Cells are even within a margin of either end, and grow in proportion beyond it.
static void lay_levels(double thickness, BrumeDiffuseData *data) {
    data->thickness = brume_clamped(thickness, THINNEST, THICKEST);
    double near = data->thickness / (1.0 + data->thickness);
    data->top_margin = (float)(0.03 * near);
    data->ground_margin = (float)(0.1 * near + 0.004 * data->thickness);
    double first = logit(data, 0), last = logit(data, data->thickness);
    data->level_scale = (float)(1 / (last - first));
    data->level_offset = (float)(-first / (last - first));
}

// Above all the fog that matters.
static double ceiling_of(const BrumeProblem *problem) {
    double ceiling = -BRUME_FAR;
    for (uint32_t i = 0; i < problem->layer_count; i++)
        ceiling = fmax(ceiling, problem->layers[i].top);
    double rise = 1e-9;
    while (rise < BRUME_FAR && brume_thickness_at(problem, ceiling + rise) > THINNEST / 100)
        rise *= 4;
    return ceiling + rise;
}

static double height_of(const BrumeProblem *problem, double thickness, double tolerance, double low,
                        double high) {
    double middle = low;
    for (int step = 0; step < 100; step++) {
        middle = (low + high) / 2;
        double excess = brume_thickness_at(problem, middle) - thickness;
        if (fabs(excess) <= tolerance)
            break;
        *(excess > 0 ? &low : &high) = middle;
    }
    return middle;
}

// (3) A sharper lobe is carried as the sharpest one, with enough light left unturned that the mean
// cosine is right. The peak's moments are a Gaussian that meets the lobe's at a tangent, so that
// the rest fades out within the streams' degrees and does not ring.
static void set_moments(BrumeSlab *slab, uint32_t layer, double anisotropy) {
    double lobe = fmin(fmax(anisotropy, MOST_BACKWARD), MOST_FORWARD);
    double unturned = fmax(anisotropy - lobe, 0) / (1 - lobe), power = 1;
    for (int l = 0; l < BRUME_PEAK_TERMS; l++) {
        slab->gathered[layer][l] = power;
        slab->carried[layer][l] = unturned + (1 - unturned) * power;
        double exponent = l < BRUME_TERMS ? 0.5 * (BRUME_TERMS + (double)l * l / BRUME_TERMS) : l;
        slab->peak[layer][l] = unturned + (1 - unturned) * pow(fmax(lobe, 0), exponent);
        if (l < MOST_MODES && l >= slab->mode_count && fabs(power) > 4e-3)
            slab->mode_count = l + 1;
        power = fabs(power) > 1e-12 ? power * lobe : 0;
    }
}

_Static_assert(BRUME_PHASE_MOMENTS >= BRUME_PEAK_TERMS, "droplets have too few moments");

// All that is past the streams' degrees stays with the beam. The tables' directions are too few for
// so sharp an aureole, so a ray gathers a softer one.
static void set_droplets(BrumeSlab *slab, uint32_t layer, const BrumePhase *phase) {
    for (int l = 0; l < BRUME_PEAK_TERMS; l++) {
        slab->carried[layer][l] = phase->moments[l];
        slab->peak[layer][l] = phase->moments[l < BRUME_TERMS ? BRUME_TERMS : l];
        slab->gathered[layer][l] = phase->moments[l] * exp(-l * l / 600.0);
    }
    slab->mode_count = MOST_MODES;
}

void brume_cut_slab(const BrumeProblem *problem, BrumeSlab *slab, BrumeDiffuseData *data) {
    double ground = fmin(fmax(problem->scattering.ground, -BRUME_FAR), BRUME_FAR);
    double height = fmax(ceiling_of(problem), ground), above = 0;
    lay_levels(brume_thickness_at(problem, ground), data);
    for (int node = 0; node <= BRUME_CELLS; node++) {
        double thickness = thickness_of_level(data, (double)node / BRUME_CELLS);
        if (node > 0)
            height = height_of(problem, thickness, 1e-3 * (thickness - above), ground, height);
        above = thickness;
        for (uint32_t i = 0; i < problem->layer_count; i++) {
            const BrumeSlabLayer *layer = &problem->layers[i];
            double column = brume_column(&layer->medium, layer->top - height);
            slab->columns[node][i] = node > 0 ? fmax(column, slab->columns[node - 1][i]) : 0;
        }
    }
    slab->mode_count = BRUME_LEAST_MODES;
    for (uint32_t i = 0; i < problem->layer_count; i++) {
        if (problem->layers[i].phase)
            set_droplets(slab, i, problem->layers[i].phase);
        else
            set_moments(slab, i, problem->layers[i].anisotropy);
    }
}

void brume_scale_cells(const BrumeProblem *problem, const BrumeSlab *slab, int channel,
                       BrumeSlabCell cells[BRUME_CELLS]) {
    for (int k = 0; k < BRUME_CELLS; k++) {
        cells[k] = (BrumeSlabCell){0};
        for (uint32_t i = 0; i < problem->layer_count; i++) {
            const BrumeSlabLayer *layer = &problem->layers[i];
            double depth =
                layer->extinction[channel] * (slab->columns[k + 1][i] - slab->columns[k][i]);
            double albedo = layer->albedo[channel], delta = slab->carried[i][BRUME_TERMS];
            cells[k].depth += depth * (1 - albedo * delta);
            for (int l = 0; l < BRUME_TERMS; l++) {
                cells[k].scattering[l] += depth * albedo * (slab->carried[i][l] - delta);
                cells[k].beam_depth[l] += depth * (1 - albedo * slab->peak[i][l]);
                cells[k].beam_scattering[l] +=
                    depth * albedo * (slab->carried[i][l] - slab->peak[i][l]);
            }
        }
    }
}
