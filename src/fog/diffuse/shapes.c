// These are approximations. The numbers are those of docs/shapes.md.
#include "fog/diffuse/shapes.h"

#include "fog/diffuse/sky.h"

#include <math.h>
#include <string.h>

// The light above and below a place, each as an irradiance over pi.
typedef struct Surroundings {
    double above[3], below[3];
} Surroundings;

static Surroundings in_clear_air(const BrumeProblem *problem) {
    BrumeSkyModes sky;
    brume_sky_modes(problem, &sky);
    Surroundings light = {{0}};
    for (int c = 0; c < 3; c++) {
        for (int i = 0; i < BRUME_STREAMS; i++)
            light.above[c] +=
                2 * brume_stream_weights[i] * brume_stream_cosines[i] * sky.radiance[c][0][0][i];
        light.below[c] = problem->scattering.ground_color[c] *
                         (light.above[c] + problem->sun[c] * problem->sun_cosine / BRUME_PI);
    }
    return light;
}

static Surroundings in_layers(const BrumeSolver *solver, const BrumeProblem *problem,
                              double height) {
    const uint16_t *table = (const uint16_t *)solver->tables.irradiance;
    const double *up = problem->up, down[3] = {-up[0], -up[1], -up[2]};
    double thickness = brume_thickness_at(problem, height);
    Surroundings light;
    brume_read_table(&solver->data, table, BRUME_IRRADIANCE_SIDE, up, thickness, light.above);
    brume_read_table(&solver->data, table, BRUME_IRRADIANCE_SIDE, down, thickness, light.below);
    return light;
}

void brume_ground_light(const BrumeSolver *solver, const BrumeProblem *problem, float light[3]) {
    const Surroundings around = problem->layer_count
                                    ? in_layers(solver, problem, problem->scattering.ground)
                                    : in_clear_air(problem);
    for (int c = 0; c < 3; c++) {
        double depth = 0;
        for (uint32_t i = 0; i < problem->layer_count; i++) {
            const BrumeSlabLayer *layer = &problem->layers[i];
            depth += layer->extinction[c] *
                     brume_column(&layer->medium, layer->top - problem->scattering.ground);
        }
        double sun = problem->sun[c] * problem->sun_cosine * exp(-depth / problem->sun_cosine);
        light[c] =
            brume_clamped(problem->scattering.ground_color[c] * (around.above[c] + sun / BRUME_PI),
                          0, BRUME_BRIGHTEST);
    }
}

// (9) The share of the light that a body scatters which leaves it again, however often it bounces.
// No body returns less than an endless one reflects.
static double returned_share(double albedo, double anisotropy, double optical_radius) {
    double escapes = 1 / (1 + optical_radius);
    double similarity = sqrt((1 - albedo) / (1 - albedo * anisotropy));
    return fmax(albedo * escapes / (1 - albedo + albedo * escapes),
                (1 - similarity) / (1 + similarity));
}

static double along(const float a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

// Sets top_scale and top_offset. Returns the height of the centre above the eye.
static double find_top(BrumeVolumeData *data, const double up[3], double *half_height) {
    const BrumeShapeData *volume = &data->shape;
    const float *const rows[3] = {volume->to_x, volume->to_y, volume->to_z};
    double centre = 0, squares = 0;
    for (int i = 0; i < 3; i++) {
        centre -= along(rows[i], up) * rows[i][3];
        squares += pow(along(rows[i], up) * volume->half_size[i], 2);
    }
    *half_height = sqrt(squares);
    data->medium.top_scale = (float)(1 / *half_height);
    data->medium.top_offset = (float)(-centre / *half_height);
    return centre;
}

static void light_volume(const BrumeShapeData *shape, BrumeMediumData *volume,
                         const Surroundings *light) {
    const float *half = shape->half_size;
    double least = fminf(fminf(fabsf(half[0]), fabsf(half[1])), fabsf(half[2]));
    double radius = least * -expm1(-0.5 * fabsf(shape->rate) * least); // where the density is 1
    for (int c = 0; c < 3; c++) {
        double albedo = fmin(volume->albedo[c], 1),
               optical_radius = radius * volume->filled * shape->extinction * volume->tint[c];
        optical_radius *= 1 - volume->peak; // which is as good as not scattered
        double share = returned_share(albedo, volume->anisotropy, optical_radius);
        double above = fmin(light->above[c], BRUME_BRIGHTEST),
               below = fmin(light->below[c], BRUME_BRIGHTEST);
        // In thin fog every point sees all around it.
        double turns = optical_radius * (1 - volume->anisotropy);
        volume->color[c] += (float)(share * (above + below) / 2);
        volume->tilt[c] = (float)(share * (above - below) / 2 * turns / (1 + turns));
        volume->bounce[c] = (float)(albedo * share);
    }
}

// (11) Light crosses a thin billow, and so shades only a thick one.
static void light_wisps(const BrumeProblem *problem, const Surroundings *clear,
                        BrumePacked *packed) {
    BrumeDiffuseData *diffuse = &packed->data.diffuse;
    double sun[3], above = 1e-300, below = 0;
    for (int c = 0; c < 3; c++) {
        sun[c] = problem->sun[c] * problem->sun_cosine / BRUME_PI;
        above += sun[c] + clear->above[c];
        below += clear->below[c];
    }
    // Light that is the same from every side shows no relief.
    const double top = 0.35 * brume_clamped(2 * (1 - below / above), 1e-3, 1);
    for (int c = 0; c < 3; c++)
        diffuse->sun_relief[c] = (float)(sun[c] / (sun[c] + clear->above[c] + 1e-300) / top);
    for (uint32_t i = 0; i < packed->layer_count; i++) {
        double thickness = (double)diffuse->weights[i] * packed->billow_depths[i];
        diffuse->relief[i] = (float)(top * thickness / (0.5 + thickness));
    }
}

void brume_light_frame(BrumeSolver *solver, const BrumeProblem *problem,
                       const BrumeDiffuseData *solved, const BrumeFrame *frame, BrumePacked *packed,
                       BrumeVolumeData *volumes) {
    if (problem->layer_count &&
        (!solved || packed->data.volume_count || packed->extras & BRUME_EXTRA_HALOS))
        brume_solve_problem(solver, problem);
    if (problem->layer_count) {
        BrumeDiffuseData data = solved ? *solved : solver->data;
        memcpy(data.weights, packed->data.diffuse.weights, sizeof data.weights);
        packed->data.diffuse = data;
    }
    if (!frame->scattering || !(packed->features & BRUME_FEATURES_OF_SHAPES))
        return;
    const Surroundings clear = in_clear_air(problem);
    brume_copy_clamped(packed->data.diffuse.up, problem->up, -1, 1);
    light_wisps(problem, &clear, packed);
    for (int i = 0; i < packed->data.volume_count; i++) {
        if (brume_carves(&volumes[i].shape))
            continue;
        double half_height, centre = find_top(&volumes[i], problem->up, &half_height);
        Surroundings light = clear;
        if (problem->layer_count)
            light = in_layers(solver, problem,
                              brume_dot(problem->up, frame->eye) + centre + half_height / 2);
        light_volume(&volumes[i].shape, &volumes[i].medium, &light);
    }
}
