// benchmark_froxels [WIDTH [DEVICE]]  sets the fog pass beside froxels, on one device and one view.
//
// The methods take turns, round after round. Each gets its median time by timestamp queries, and
// the mean error of its light against a march, in its first frame and in its last.
#include "base/half.h"
#include "base/memory.h"
#include "base/random.h"
#include "benchmarks/froxels/froxels.h"
#include "benchmarks/froxels/view.h"
#include "commands/bench/baseline.h"
#include "commands/bench/timing.h"
#include "gpu/commands.h"
#include "gpu/timer.h"
#include "gpu/transfer.h"
#include "render/fog_library.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define JUDGED_PIXELS 1500

typedef enum Kind { COPY, FROXELS, BRUME } Kind;

static const struct {
    const char *name;
    Kind kind;
    uint32_t cell_pixels, slices;
    BrumeQuality quality;
} methods[] = {
    {"copy", COPY},
    {"froxels, 16 pixels by 64", FROXELS, 16, 64},
    {"froxels, 8 pixels by 128", FROXELS, 8, 128},
    {"brume, low", BRUME, .quality = BRUME_QUALITY_LOW},
    {"brume", BRUME},
    {"brume, high", BRUME, .quality = BRUME_QUALITY_HIGH},
    {"brume, every pixel", BRUME, .quality = BRUME_QUALITY_EVERY_PIXEL},
};

typedef struct Result {
    Timing timing;
    double first_error, last_error;
} Result;

typedef struct Bench {
    Gpu gpu;
    GpuCommands commands;
    GpuTimer timer;
    Stage stage;
    Baseline baseline;
    BrumePass *pass;
    Froxels froxels[COUNT_OF(methods)];
    uint16_t *picture;

    Light light;
    size_t judged[JUDGED_PIXELS];
    double truth[JUDGED_PIXELS];
    Result results[COUNT_OF(methods)];
} Bench;

static size_t pixel_count(const Bench *b) {
    return (size_t)b->stage.size.width * b->stage.size.height;
}

static bool update_brume(Bench *b, BrumeQuality quality, Error *error) {
    BrumeLayer layer = BRUME_LAYER_INIT;
    layer.plane[3] = -FOG_TOP;
    layer.density = DENSITY;
    layer.sharpness = SHARPNESS;
    layer.anisotropy = ANISOTROPY;
    vec3_to_doubles(vec3(ALBEDO, ALBEDO, ALBEDO), layer.albedo);
    vec3_to_doubles(vec3(0, 0, 0), layer.color);
    BrumeLamp lamps[LAMP_COUNT];
    for (int i = 0; i < LAMP_COUNT; i++)
        lamps[i] = (BrumeLamp){sizeof *lamps, .position = {LAMP_X(i), LAMP_Y, LAMP_Z(i)},
                               .intensity = {LAMP_INTENSITY, LAMP_INTENSITY, LAMP_INTENSITY},
                               .radius = LAMP_RADIUS};
    BrumeShadowMap map = {sizeof map, .view = b->stage.shadow_map.view, .cascade_count = 1};
    memcpy(map.to_shadow[0], b->stage.to_shadow, sizeof b->stage.to_shadow);

    BrumeFrame frame = {sizeof frame, .layers = &layer, .layer_count = 1, .eye = {0, EYE_HEIGHT, 0},
                        .quality = quality};
    vec3_to_doubles(b->stage.to_sun, frame.sun_direction);
    if (b->light == LIGHT_SUN) {
        vec3_to_doubles(vec3(SUN_IRRADIANCE, SUN_IRRADIANCE, SUN_IRRADIANCE), frame.sun_irradiance);
        frame.shadow_map = &map;
    } else {
        frame.lamps = lamps;
        frame.lamp_count = LAMP_COUNT;
    }
    BrumeError cause;
    return fog_check(brume_pass_update(b->pass, b->commands.buffer, &frame, &cause), &cause, error);
}

static bool record(Bench *b, size_t method, uint32_t frame, Error *error) {
    const Stage *stage = &b->stage;
    if (methods[method].kind == COPY)
        baseline_record_copy(&b->baseline, b->commands.buffer, 0, stage->size);
    if (methods[method].kind == FROXELS)
        froxels_record(&b->froxels[method], b->commands.buffer, stage, b->light, frame);
    const BrumeImages images = {sizeof images, .size = stage->size, .color = stage->color.view,
                                .position = stage->position.view, .output = stage->output.view};
    BrumeError cause;
    return methods[method].kind != BRUME ||
           fog_check(brume_pass_record(b->pass, b->commands.buffer, &images, &cause), &cause,
                     error);
}

static bool time_frame(Bench *b, size_t method, uint32_t frame, Error *error) {
    VkCommandBuffer commands = b->commands.buffer;
    if (!gpu_commands_begin(&b->gpu, &b->commands, error) ||
        (methods[method].kind == BRUME && !update_brume(b, methods[method].quality, error)))
        return false;
    gpu_image_overwrite(commands, &b->stage.output, GPU_USE_STORAGE);
    gpu_timer_reset(commands, &b->timer);
    gpu_timer_mark(commands, &b->timer);
    if (!record(b, method, frame, error))
        return false;
    gpu_timer_mark(commands, &b->timer);
    double milliseconds;
    if (!gpu_commands_finish(&b->gpu, &b->commands, error) ||
        !gpu_timer_read(&b->gpu, &b->timer, &milliseconds, error))
        return false;
    timing_add(&b->results[method].timing, milliseconds);
    return true;
}

// As a share of the true light.
static bool measure_error(Bench *b, double *share, Error *error) {
    if (!gpu_download_image(&b->gpu, &b->stage.output, b->picture,
                            4 * sizeof *b->picture * pixel_count(b), error))
        return false;
    double off = 0, sum = 0;
    for (size_t i = 0; i < JUDGED_PIXELS; i++) {
        off += fabs(half_to_float(b->picture[4 * b->judged[i]]) - b->truth[i]);
        sum += b->truth[i];
    }
    *share = off / sum;
    return true;
}

static void print_results(const Bench *b) {
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        const Result *result = &b->results[i];
        const double time = timing_median(&result->timing);
        printf("| %s | %s | %.4g | %.2f |", b->light == LIGHT_SUN ? "shafts" : "16 lamps",
               methods[i].name, time, time / timing_median(&b->results[0].timing));
        if (methods[i].kind == COPY)
            puts(" | |");
        else
            printf(" %.2f%% | %.2f%% |\n", 100 * result->first_error, 100 * result->last_error);
    }
}

static bool compare(Bench *b, Light light, Error *error) {
    const uint32_t rounds = b->gpu.properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU ? 15 : 301;
    uint64_t seed = 1;
    b->light = light;
    memset(b->results, 0, sizeof b->results);
    for (size_t i = 0; i < JUDGED_PIXELS; i++) {
        b->judged[i] = (size_t)random_between(&seed, 0, (double)pixel_count(b));
        b->truth[i] = stage_true_light(&b->stage, b->judged[i], light);
    }
    for (uint32_t round = 0; round < rounds; round++)
        for (size_t i = 0; i < COUNT_OF(methods); i++)
            if (!time_frame(b, i, round, error) ||
                (round == 0 && !measure_error(b, &b->results[i].first_error, error)) ||
                (round == rounds - 1 && !measure_error(b, &b->results[i].last_error, error)))
                return false;
    print_results(b);
    return true;
}

static bool bench_create(Bench *b, VkExtent2D size, Error *error) {
    Gpu *gpu = &b->gpu;
    Stage *stage = &b->stage;
    BrumePassDesc desc = fog_pass_desc(gpu, VK_FORMAT_R16G16B16A16_SFLOAT, 1);
    desc.largest_size = size;
    BrumeError cause;
    bool ok = (gpu->timestamp_bits || fail(error, "this device has no timestamps")) &&
              gpu_commands_create(gpu, &b->commands, "bench", error) &&
              gpu_timer_create(gpu, &b->timer, "bench", 2, error) &&
              stage_create(gpu, stage, size, error) &&
              baseline_create(&b->baseline, gpu, &stage->color, &stage->position, &stage->output,
                              error) &&
              fog_check(brume_pass_create(&desc, &b->pass, &cause), &cause, error);
    for (size_t i = 0; ok && i < COUNT_OF(methods); i++)
        ok = methods[i].kind != FROXELS ||
             froxels_create(gpu, &b->froxels[i], stage, methods[i].cell_pixels, methods[i].slices,
                            error);
    b->picture = ok ? memory_new(4 * pixel_count(b), sizeof *b->picture, error) : NULL;
    return b->picture != NULL;
}

static void bench_destroy(Bench *b) {
    gpu_commands_destroy(&b->gpu, &b->commands);
    gpu_timer_destroy(&b->gpu, &b->timer);
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        froxels_destroy(&b->gpu, &b->froxels[i]);
    brume_pass_destroy(b->pass);
    baseline_destroy(&b->baseline);
    stage_destroy(&b->gpu, &b->stage);
    free(b->picture);
}

static bool run(Bench *b, unsigned long width, const char *device, Error *error) {
    if (width < 16 || width > 16384)
        return fail_usage(
            error, "usage: benchmark_froxels [WIDTH [DEVICE]], with a width from 16 to 16384");
    const VkExtent2D size = {(uint32_t)width, (uint32_t)(width * 9 / 16)};
    if (!gpu_create(&b->gpu, &(GpuOptions){.device = device}, error))
        return false;
    bool ok = bench_create(b, size, error);
    if (ok)
        printf("%s, %s, %ux%u\n\n| light | method | ms | copies | error at first | settled |\n"
               "|---|---|---|---|---|---|\n",
               b->gpu.properties.deviceName, b->gpu.driver, size.width, size.height);
    for (Light light = 0; ok && light < LIGHT_COUNT; light++)
        ok = compare(b, light, error);
    bench_destroy(b);
    return gpu_destroy(&b->gpu, ok ? error : NULL) && ok;
}

int main(int argc, char **argv) {
    static Bench bench;
    Error error;
    if (run(&bench, argc > 1 ? strtoul(argv[1], NULL, 10) : 1920, argc > 2 ? argv[2] : NULL,
            &error))
        return 0;
    error_print(&error);
    return error.is_usage ? 2 : 1;
}
