#include "fog/diffuse/problem.h"

#include "fog/layer.h"
#include "fog/pack_phases.h"
#include "fog/table.h"

#include <brume/scattering.h>

#include <float.h>
#include <math.h>
#include <string.h>

#define MOST_SKY_SIDE 4096
#define BRIGHTEST 1e15
// The cosine of 0.01 degrees, which allows for planes that were typed with five digits.
#define PARALLEL (1 - 1.5e-8)

void brume_find_up(const BrumeLayer *layers, size_t layer_count, double up[3]) {
    memcpy(up, (const double[]){0, 1, 0}, 3 * sizeof *up);
    for (size_t i = layer_count; i-- > 0;) {
        BrumeLayer layer = brume_unit_layer(&layers[i]);
        if (layer.model != BRUME_MODEL_OFF)
            memcpy(up, layer.plane, 3 * sizeof *up);
    }
}

uint32_t brume_bouncing_layers(const BrumeLayer *layers, size_t layer_count) {
    double up[3];
    brume_find_up(layers, layer_count, up);
    uint32_t bits = 0;
    for (size_t i = 0; i < layer_count && i < BRUME_MAX_LAYERS; i++) {
        BrumeLayer layer = brume_unit_layer(&layers[i]);
        const BrumeModelInfo *model = brume_model_info(layer.model);
        if (model && layer.model != BRUME_MODEL_OFF && !(model->traits & BRUME_TRAIT_NO_TOP) &&
            brume_dot(layer.plane, up) >= PARALLEL)
            bits |= 1u << i;
    }
    return bits;
}

double brume_layer_weight(const BrumeLayer *layer) {
    const double *extinction = layer->extinction;
    return fmin(fmax(fmax(extinction[0], extinction[1]), fmax(extinction[2], 1e-20)), 1e6);
}

double brume_thickness_at(const BrumeProblem *problem, double height) {
    double sum = 0;
    for (uint32_t i = 0; i < problem->layer_count; i++) {
        const BrumeSlabLayer *layer = &problem->layers[i];
        sum += layer->weight * brume_column(&layer->medium, layer->top - height);
    }
    return sum;
}

static BrumeResult check_scattering(const BrumeScattering *given, BrumeError *error) {
    if (!isfinite(given->ground) || !isfinite(given->sky_rotation))
        return brume_refuse(error, "scattering.ground and sky_rotation must be finite");
    if (!brume_within(given->ground_color, 3, 0, 1))
        return brume_refuse(error, "scattering.ground_color must be from 0 to 1");
    if (!brume_within(given->sky_color, 3, 0, DBL_MAX))
        return brume_refuse(error, "scattering.sky_color must be finite and not negative");
    if (!given->sky)
        return BRUME_OK;
    if (given->sky_width < 1 || given->sky_width > MOST_SKY_SIDE || given->sky_height < 1 ||
        given->sky_height > MOST_SKY_SIDE)
        return brume_refuse(error, "scattering.sky is %ux%u, but each side must be from 1 to %d",
                            (unsigned)given->sky_width, (unsigned)given->sky_height, MOST_SKY_SIDE);
    for (size_t i = 0; i < (size_t)4 * given->sky_width * given->sky_height; i++)
        if (i % 4 < 3 && !(given->sky[i] >= 0 && given->sky[i] <= FLT_MAX))
            return brume_refuse(error, "scattering.sky must be finite and not negative: texel %zu",
                                i / 4);
    return BRUME_OK;
}

// One that follows the land is solved as it would lie on the level ground.
static void add_layer(BrumeProblem *problem, const BrumeLayer *layer, const BrumePhase *phase) {
    double top = layer->follow * problem->scattering.ground - layer->plane[3];
    BrumeSlabLayer made = {brume_medium(layer, BRUME_LARGEST),
                           fmin(fmax(top, -BRUME_FAR), BRUME_FAR), .anisotropy = layer->anisotropy,
                           .weight = brume_layer_weight(layer), .phase = phase};
    for (int c = 0; c < 3; c++) {
        made.extinction[c] = fmin(layer->extinction[c], made.weight);
        made.albedo[c] = fmin(layer->albedo[c], 1); // more would gain light without end
    }
    problem->layers[problem->layer_count++] = made;
}

// Returns the length of the part of `vector` that is level.
static double level_part(const double vector[3], const double up[3], double unit[3]) {
    double along = brume_dot(vector, up);
    for (int i = 0; i < 3; i++)
        unit[i] = vector[i] - along * up[i];
    return brume_normalize(unit, unit);
}

static void set_sun(BrumeProblem *problem, const BrumeFrame *frame) {
    const double *up = problem->up, *sunward = problem->sunward;
    double sun[3], other[3] = {0};
    brume_normalize(frame->sun_direction, sun);
    other[fabs(up[0]) < 0.5 ? 0 : 1] = 1;
    if (level_part(sun, up, problem->sunward) < 1e-6)
        level_part(other, up, problem->sunward);
    for (int i = 0; i < 3; i++)
        problem->sideways[i] =
            up[(i + 1) % 3] * sunward[(i + 2) % 3] - up[(i + 2) % 3] * sunward[(i + 1) % 3];
    double cosine = brume_dot(sun, up);
    problem->sun_cosine = fmin(fmax(cosine, 1e-9), 1);
    for (int c = 0; c < 3; c++)
        problem->sun[c] = cosine > 0 ? fmin(frame->sun_irradiance[c], BRIGHTEST) : 0;
}

static uint64_t hash_of(const BrumeProblem *problem) {
    const BrumeScattering *given = &problem->scattering;
    const double numbers[] = {problem->sun_cosine, given->ground, given->sky_rotation,
                              given->sky_width, given->sky_height};
    const double *const vectors[] = {problem->up, problem->sunward, problem->sun,
                                     given->ground_color, given->sky_color};
    uint64_t hash = brume_hash_doubles(problem->layer_count, numbers, BRUME_COUNT_OF(numbers));
    for (size_t i = 0; i < BRUME_COUNT_OF(vectors); i++)
        hash = brume_hash_doubles(hash, vectors[i], 3);
    for (uint32_t i = 0; i < problem->layer_count; i++) {
        const BrumeSlabLayer *layer = &problem->layers[i];
        const BrumeMedium *medium = &layer->medium;
        const double own[] = {medium->model,     medium->density,
                              medium->rate,      layer->top,
                              layer->anisotropy, layer->phase ? layer->phase->diameter : 0};
        hash = brume_hash_doubles(brume_hash(hash, medium->table ? medium->table->hash : 0), own,
                                  BRUME_COUNT_OF(own));
        hash = brume_hash_doubles(brume_hash_doubles(hash, layer->extinction, 3), layer->albedo, 3);
    }
    for (size_t i = 0; given->sky && i < (size_t)given->sky_width * given->sky_height; i++) {
        const float *texel = given->sky + 4 * i;
        hash = brume_hash_doubles(hash, (const double[]){texel[0], texel[1], texel[2]}, 3);
    }
    return hash | 1;
}

BrumeResult brume_read_problem(const BrumeFrame *frame, const BrumePacked *packed,
                               const BrumeRecords *records, BrumeProblem *problem,
                               BrumeError *error) {
    *problem = (BrumeProblem){0};
    if (!frame->scattering)
        return BRUME_OK;
    BrumeResult result = brume_check_struct(frame->scattering, "scattering", error);
    if (result != BRUME_OK)
        return result;
    problem->scattering = *frame->scattering;
    if ((result = check_scattering(&problem->scattering, error)) != BRUME_OK)
        return result;
    uint32_t bouncing = brume_bouncing_layers(frame->layers, frame->layer_count);
    for (size_t i = 0; i < frame->layer_count; i++) {
        BrumeLayer layer = brume_unit_layer(&frame->layers[i]);
        if (bouncing >> i & 1)
            add_layer(problem, &layer,
                      brume_phase_of(records->phases, packed->phase_count, layer.droplets));
    }
    brume_find_up(frame->layers, frame->layer_count, problem->up);
    set_sun(problem, frame);
    problem->hash = hash_of(problem);
    return BRUME_OK;
}
