#include "commands/check/accuracy.h"

#include "base/memory.h"
#include "base/random.h"
#include "commands/check/halo.h"
#include "commands/check/maps.h"
#include "commands/check/reference.h"
#include "commands/probe/on_device.h"
#include "render/fog_library.h"

#define CONSTANT BRUME_MODEL_CONSTANT
#define LINEAR BRUME_MODEL_LINEAR
#define RATIONAL BRUME_MODEL_RATIONAL
#define EXPONENTIAL BRUME_MODEL_EXPONENTIAL
#define UNIFORM BRUME_MODEL_UNIFORM
#define HEIGHT BRUME_MODEL_HEIGHT
#define CUSTOM BRUME_MODEL_CUSTOM
#define EVERY_OPTION (WITH_TINT | WITH_LIMITS | WITH_ORTHO)
#define BOUNCES (WITH_SUN | WITH_BOUNCES)
#define SHAFTS (WITH_SUN | WITH_SHADOWS)
#define VOLUMES (WITH_VOLUMES | SHAFTS | WITH_LAMPS | WITH_TINT)
#define WISPS (WITH_WISPS | WITH_VOLUMES | WITH_CARVING | WITH_SUN)
#define VOXELS (WITH_VOLUMES | WITH_ONE_VOLUME | WITH_VOXELS | WITH_SUN)

// Kinds recur, since each new one costs a pipeline.
// clang-format off
static const AccuracyTest tests[] = {
    {"optical depth", "relative error", MEASURE_OPTICAL_DEPTH, 1e-5, 1,
     {{{CONSTANT}}, {{LINEAR}}, {{RATIONAL}}, {{EXPONENTIAL}}, {{UNIFORM}}, {{HEIGHT}}}},
    {"transmittance", "absolute error", MEASURE_TRANSMITTANCE, 1e-5, 1,
     {{{EXPONENTIAL}}, {{CUSTOM}, WITH_SUN}, {{HEIGHT}, WITH_SUN | EVERY_OPTION},
      {{CONSTANT, LINEAR, RATIONAL, EXPONENTIAL}}}},
    {"sun", "worst pixel", MEASURE_WORST_PIXEL, 2e-4, 1,
     {{{EXPONENTIAL}, WITH_SUN}, {{CUSTOM}, WITH_SUN}, {{HEIGHT}, WITH_SUN | EVERY_OPTION}}},
    {"layers", "worst pixel", MEASURE_WORST_PIXEL, 0.03, 1,
     {{{CONSTANT, LINEAR, RATIONAL, EXPONENTIAL}}, {{EXPONENTIAL, HEIGHT}, WITH_SUN | WITH_TINT},
      {{CONSTANT, EXPONENTIAL}, WITH_LIMITS},
      {{EXPONENTIAL, HEIGHT, CUSTOM, LINEAR}, WITH_SUN | EVERY_OPTION}}},
    {"every bounce", "mean of pixels", MEASURE_MEAN_PIXEL, 0.02, 1,
     {{{EXPONENTIAL}, BOUNCES}, {{HEIGHT}, BOUNCES | EVERY_OPTION},
      {{CONSTANT, CUSTOM, RATIONAL}, BOUNCES | WITH_TINT}}},
    {"shafts", "mean of pixels, 16 frames", MEASURE_MEAN_PIXEL, 0.02, 16,
     {{{EXPONENTIAL}, SHAFTS}, {{RATIONAL, CONSTANT}, SHAFTS | WITH_TINT}}},
    {"lamps", "mean of pixels", MEASURE_MEAN_PIXEL, 0.04, 1,
     {{{EXPONENTIAL}, WITH_LAMPS}, {{HEIGHT, CONSTANT}, WITH_LAMPS | WITH_TINT}}},
    {"together", "mean of pixels, 16 frames", MEASURE_MEAN_PIXEL, 0.04, 16,
     {{{RATIONAL, CONSTANT, HEIGHT}, SHAFTS | WITH_LAMPS | EVERY_OPTION}}},
    {"volumes", "transmittance, absolute error", MEASURE_TRANSMITTANCE, 4e-3, 1,
     {{{EXPONENTIAL}, VOLUMES}}},
    {"a lit volume", "mean of pixels, 16 frames", MEASURE_MEAN_PIXEL, 0.02, 16,
     {{{EXPONENTIAL}, VOLUMES | WITH_ONE_VOLUME}}},
    {"lit volumes", "the same for four that overlap", MEASURE_MEAN_PIXEL, 0.04, 16,
     {{{EXPONENTIAL}, VOLUMES}}},
    {"wisps", "transmittance, mean of pixels", MEASURE_MEAN_TRANSMITTANCE, 0.01, 1,
     {{{EXPONENTIAL, RATIONAL}, WISPS}}},
    {"lit wisps", "mean of pixels", MEASURE_MEAN_PIXEL, 0.04, 1,
     {{{EXPONENTIAL, RATIONAL}, WISPS}}},
    {"land", "transmittance, mean of pixels", MEASURE_MEAN_TRANSMITTANCE, 0.015, 1,
     {{{EXPONENTIAL}, WITH_LAND | WITH_SUN}}},
    {"lit land", "mean of pixels", MEASURE_MEAN_PIXEL, 0.04, 1,
     {{{EXPONENTIAL}, WITH_LAND | WITH_SUN}}},
    {"voxels", "transmittance, absolute error", MEASURE_TRANSMITTANCE, 0.02, 1,
     {{{EXPONENTIAL}, VOXELS}}},
    {"lit voxels", "mean of pixels, 16 frames", MEASURE_MEAN_PIXEL, 0.04, 16,
     {{{EXPONENTIAL}, VOXELS}}},
    {"droplets", "worst pixel", MEASURE_WORST_PIXEL, 0.002, 1,
     {{{EXPONENTIAL}, WITH_DROPLETS | WITH_SUN}}},
    {"glow", "a surface's halo, against photons", MEASURE_HALO, 0.15, 1, {{{CONSTANT}}}},
    {"lamps' glow", "a lamp's halo, against photons", MEASURE_HALO, 0.2, 1,
     {{{CONSTANT}, WITH_LAMPS}}},
    {"grid", "mean of pixels, at 968x544", MEASURE_PICTURE, 0.04, 1,
     {{{RATIONAL, CONSTANT}, SHAFTS | WITH_LAMPS}}},
    {"thin things", "worst pixel of the grid", MEASURE_WORST_OF_PICTURE, 0.1, 1,
     {{{CONSTANT}, WITH_LAMPS}, {{CONSTANT}, WITH_VOLUMES}}},
};
// clang-format on

const AccuracyTest *accuracy_test_at(size_t index) {
    return index < COUNT_OF(tests) ? &tests[index] : NULL;
}

static bool is_of_transmittance(Measure measure) {
    return measure == MEASURE_TRANSMITTANCE || measure == MEASURE_MEAN_TRANSMITTANCE;
}

static double worse(double worst, double error) {
    return isnan(error) ? HUGE_VAL : fmax(worst, error);
}

static double power_between(uint64_t *state, double low, double high) {
    return pow(10, random_between(state, low, high));
}

static double either_sign(uint64_t *state, double value) {
    return random_between(state, 0, 5) < 3 ? -value : value;
}

// From 0.1 to 30,000 long. The ends' heights are floats, so that their rounding is not measured.
static void draw_segment(uint64_t *state, double ends[6], bool is_level) {
    double run = power_between(state, -1, 4.5);
    double height = either_sign(state, power_between(state, -2, 3));
    double climb = is_level ? 0 : either_sign(state, run * power_between(state, -7, 0));
    const double drawn[6] = {0, (float)height, 0, run, (float)(height + climb), 0};
    for (int i = 0; i < 6; i++)
        ends[i] = drawn[i];
}

static bool run_segments(Gpu *gpu, BrumeModel model, uint64_t seed, double *worst, Error *error) {
    enum { COUNT = 100 };
    BrumeLayer layer = BRUME_LAYER_INIT;
    layer.model = model;
    layer.density = power_between(&seed, -4, 1);
    layer.sharpness = layer.density * power_between(&seed, -4, 3);
    layer.falloff = power_between(&seed, -1, 3);
    double ends[COUNT][6], depths[COUNT][3];
    for (size_t i = 0; i < COUNT; i++)
        draw_segment(&seed, ends[i], i % 10 == 0);
    const BrumeFrame fog = {sizeof fog, .layers = &layer, .layer_count = 1};
    if (!fog_probe(gpu, &fog, &ends[0][0], COUNT, &depths[0][0], error))
        return false;
    for (size_t i = 0; i < COUNT; i++) {
        double wanted = reference_optical_depth(&layer, vec3(0, ends[i][1], 0),
                                                vec3(ends[i][3], ends[i][4], 0));
        *worst = worse(*worst, fabs(depths[i][0] - wanted) / (wanted + 1e-9));
    }
    return true;
}

static bool average_frames(Fixture *fixture, Setup *setup, const AccuracyTest *test,
                           FixturePixels mean, Error *error) {
    const BrumeImages images = fixture_images(fixture);
    GpuImage *part =
        is_of_transmittance(test->measure) ? &fixture->transmittance : &fixture->inscatter;
    if (!fixture_upload(fixture, setup->colors, setup->positions, setup->shadows, error))
        return false;
    for (unsigned frame = 0; frame < test->frames; frame++) {
        FixturePixels pixels;
        setup->frame.sample_index = frame;
        if (!fixture_run(fixture, &setup->frame, &images, 1, error) ||
            !fixture_read(fixture, part, pixels, error))
            return false;
        for (size_t i = 0; i < FIXTURE_PIXELS; i++)
            for (int c = 0; c < 3; c++)
                mean[i][c] += pixels[i][c] / (float)test->frames;
    }
    return true;
}

// `solver` is NULL but for every bounce and for droplets.
static double compare(const Setup *setup, const BrumeSolver *solver, Measure measure,
                      FixturePixels got) {
    enum { COUNT = 3 * FIXTURE_PIXELS };
    double wanted[COUNT], mean = 0;
    for (size_t i = 0; i < FIXTURE_PIXELS; i++) {
        Reference pixel =
            solver ? reference_bounced(solver, &setup->frame, setup->positions[i])
                   : reference_pixel(&setup->frame, setup->positions[i], &setup->shadows[0][0][0]);
        for (size_t c = 0; c < 3; c++) {
            wanted[3 * i + c] =
                is_of_transmittance(measure) ? pixel.transmittance[c] : pixel.inscatter[c];
            mean += wanted[3 * i + c] / COUNT;
        }
    }
    // A set-up that is all but black is held to a thousandth of white.
    double unit = is_of_transmittance(measure) ? 1 : fmax(mean, 1e-3), worst = 0, total = 0;
    for (size_t i = 0; i < COUNT; i++) {
        double error = fabs(got[i / 3][i % 3] - wanted[i]);
        worst = worse(worst, error / fmax(unit, wanted[i]));
        total += error / unit / COUNT;
    }
    return measure == MEASURE_MEAN_PIXEL || measure == MEASURE_MEAN_TRANSMITTANCE ? total : worst;
}

static bool run_pixels(Fixture *fixture, const AccuracyTest *test, Kind kind, uint64_t seed,
                       const BrumeTable *table, double *worst, Error *error) {
    Setup setup;
    FixturePixels got = {0};
    setup_draw(&setup, kind, seed, table, fixture->shadows.view);
    SetupMaps maps;
    bool ok = setup_maps_create(&maps, fixture->gpu, &setup, kind.features, seed, error) &&
              average_frames(fixture, &setup, test, got, error);
    BrumeSolver *solver = NULL;
    BrumeError cause;
    if (ok && kind.features & (WITH_BOUNCES | WITH_DROPLETS))
        ok = fog_check(brume_solver_create(&solver, &cause), &cause, error) &&
             fog_check(brume_solve(solver, &setup.frame, &cause), &cause, error);
    if (ok)
        *worst = worse(*worst, compare(&setup, solver, test->measure, got));
    brume_solver_destroy(solver);
    setup_maps_destroy(&maps, fixture->gpu);
    return ok;
}

static bool run_pictures(Gpu *gpu, Measure measure, Kind kind, unsigned setups,
                         const BrumeTable *table, double *worst, Error *error) {
    Landscape landscape;
    bool ok = landscape_create(&landscape, gpu,
                               fog_pass_desc(gpu, VK_FORMAT_R32G32B32A32_SFLOAT, 1), error);
    const BrumeImages images = fixture_images(&landscape.fixture);
    for (unsigned seed = 0; ok && seed < setups; seed++) {
        Setup setup;
        setup_draw(&setup, kind, seed, table, landscape.fixture.shadows.view);
        setup.frame.pinned_features |=
            BRUME_FEATURE_TILES | (kind.features & WITH_SHADOWS ? BRUME_FEATURE_SHAFTS : 0);
        ok = landscape_draw(&landscape, &setup, error) &&
             landscape_fog(&landscape, &setup.frame, &images, 1, error);
        LandscapeError off = ok ? landscape_error(&landscape, &setup) : (LandscapeError){0};
        *worst = measure == MEASURE_PICTURE
                     ? worse(worse(*worst, off.anywhere), off.at_outlines / 1.5)
                     : worse(*worst, off.worst);
    }
    landscape_destroy(&landscape);
    return ok;
}

static bool run_halos(Gpu *gpu, Kind kind, unsigned setups, double *worst, Error *error) {
    BrumePassDesc desc = fog_pass_desc(gpu, VK_FORMAT_R32G32B32A32_SFLOAT, 1);
    desc.spreads = !(kind.features & WITH_LAMPS);
    Landscape landscape;
    bool ok = landscape_create(&landscape, gpu, desc, error);
    for (unsigned seed = 0; ok && seed < setups; seed++) {
        double off = 0;
        ok = halo_error(&landscape, !desc.spreads, seed, &off, error);
        *worst = worse(*worst, off);
    }
    landscape_destroy(&landscape);
    return ok;
}

bool accuracy_test_run(Fixture *fixture, const AccuracyTest *test, unsigned setups, double *worst,
                       Error *error) {
    *worst = 0;
    BrumeTable *table;
    bool ok = setup_table(&table, error);
    for (size_t k = 0; k < ACCURACY_KINDS && test->kinds[k].models[0] != BRUME_MODEL_OFF; k++) {
        if (test->measure == MEASURE_HALO) {
            ok = ok && run_halos(fixture->gpu, test->kinds[k], setups, worst, error);
            continue;
        }
        if (test->measure >= MEASURE_PICTURE) {
            ok = ok && run_pictures(fixture->gpu, test->measure, test->kinds[k], setups, table,
                                    worst, error);
            continue;
        }
        for (unsigned i = 0; ok && i < setups; i++) {
            uint64_t seed = k * setups + i;
            ok = test->measure == MEASURE_OPTICAL_DEPTH
                     ? run_segments(fixture->gpu, test->kinds[k].models[0], seed, worst, error)
                     : run_pixels(fixture, test, test->kinds[k], seed, table, worst, error);
        }
    }
    brume_table_destroy(table);
    return ok;
}
