#include "commands/bench/measure.h"

#include "base/memory.h"
#include "gpu/commands.h"
#include "gpu/timer.h"
#include "os/progress.h"
#include "render/projection.h"

#include <stdlib.h>

// A kernel sits out the later rounds once it has used this much for each round asked for.
#define MILLISECONDS_A_ROUND 500

typedef struct Timer {
    Gpu *gpu;
    FogInputs inputs;
    Projection projection;
    BrumePass *pass;
    Baseline baseline;
    GpuImage output;
    GpuCommands commands;
    GpuTimer queries;
    KernelFog fog;
    Timing copies[COPY_WORKGROUPS];
} Timer;

static bool draw(Shot *shot, const Frame *frame, GpuImage *picture, Error *error) {
    VkCommandBuffer commands;
    uint32_t slot;
    return renderer_begin(shot->renderer, &commands, &slot, error) &&
           renderer_draw(shot->renderer, frame, 0, 1, error) &&
           (!picture || renderer_show(shot->renderer, frame, picture, error)) &&
           renderer_submit(shot->renderer, VK_NULL_HANDLE, VK_NULL_HANDLE, error) &&
           renderer_wait(shot->renderer, error);
}

static bool measure_frames(Bench *bench, Shot *shot, Progress *progress, Error *error) {
    const GpuImageDesc desc = {"Bench picture", VK_FORMAT_R8G8B8A8_UNORM, bench->size,
                               VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    const Frame frame = shot_frame(shot);
    GpuImage picture = {0};
    // The first frame builds pipelines and draws the shadow map.
    bool ok =
        gpu_image_create(&shot->gpu, &picture, &desc, error) && draw(shot, &frame, &picture, error);
    for (int round = 0; ok && round < bench->rounds; round++) {
        progress_show(progress, "timing frames", 0.3 * round / bench->rounds);
        ok = draw(shot, &frame, &picture, error);
        RenderStats stats = renderer_stats(shot->renderer);
        double total = 0;
        for (Pass pass = 0; pass < PASS_COUNT; pass++) {
            timing_add(&bench->passes[pass], stats.milliseconds[pass]);
            total += stats.milliseconds[pass];
        }
        timing_add(&bench->frame, total);
    }
    Error later;
    ok = renderer_wait(shot->renderer, ok ? error : &later) && ok;
    gpu_image_destroy(&shot->gpu, &picture);
    return ok;
}

static bool timer_create(Timer *timer, const Bench *bench, Shot *shot, Error *error) {
    // The lit kernels need a sun that reaches the fog, and its shadow map.
    Frame frame = shot_frame(shot);
    if (!(vec3_unit(frame.sun.direction).y > 0.05))
        frame.sun.direction = vec3(0.4, 0.6, -0.7);
    frame.sun.irradiance = vec3(3, 3, 3);
    frame.sun.shadows = true;
    frame.fog.layer_count = 0;
    frame.sky.shadows = 0;
    frame.compare = false;
    frame.show = SHOW_IMAGE;
    double aspect = (double)bench->size.width / bench->size.height;
    frame.fog.glow = false;
    if (!kernel_fog_create(&timer->fog, &frame, shot->bounds, aspect, error) ||
        (bench->wanted[KERNEL_TERRAIN] &&
         !kernel_fog_add_land(&timer->fog, timer->gpu, shot->scene, error)) ||
        (bench->wanted[KERNEL_GRID] &&
         !kernel_fog_add_grid(&timer->fog, timer->gpu, aspect, error)))
        return false;
    timer->projection = camera_projection(&frame.camera, bench->size, (double[2]){0}, shot->bounds);
    frame.lamps = timer->fog.lamps;
    frame.lamp_shadows = bench->wanted[KERNEL_SHADOWED_LAMPS8];
    frame.lamp_count = frame.lamp_shadows ? kernel_table[KERNEL_SHADOWED_LAMPS8].lamp_count : 0;
    if (!draw(shot, &frame, NULL, error))
        return false;
    Gpu *gpu = timer->gpu;
    timer->inputs = renderer_fog_inputs(shot->renderer);
    const GpuImage *color = timer->inputs.color;
    const GpuImageDesc output = {"Bench output", color->format, color->size,
                                 VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    BrumePassDesc desc = fog_pass_desc(gpu, color->format, 1);
    desc.shaders = brume_shaders_with_source();
    desc.largest_size = color->size;
    desc.spreads = true;
    desc.voxel_volumes = 1;
    BrumeError cause;
    return fog_check(brume_pass_create(&desc, &timer->pass, &cause), &cause, error) &&
           gpu_image_create(gpu, &timer->output, &output, error) &&
           baseline_create(&timer->baseline, gpu, color, timer->inputs.position, &timer->output,
                           error) &&
           gpu_commands_create(gpu, &timer->commands, "Bench", error) &&
           gpu_timer_create(gpu, &timer->queries, "Bench", 2, error);
}

static void timer_destroy(Timer *timer) {
    gpu_commands_destroy(timer->gpu, &timer->commands);
    baseline_destroy(&timer->baseline);
    gpu_timer_destroy(timer->gpu, &timer->queries);
    gpu_image_destroy(timer->gpu, &timer->output);
    kernel_fog_destroy(&timer->fog, timer->gpu);
    brume_pass_destroy(timer->pass);
    free(timer);
}

// Without the barrier the work may start before the mark is written, and on lavapipe even finish.
static void start_clock(Timer *timer) {
    const VkPipelineStageFlags all = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    gpu_timer_mark(timer->commands.buffer, &timer->queries);
    vkCmdPipelineBarrier(timer->commands.buffer, all, all, 0, 0, NULL, 0, NULL, 0, NULL);
}

static void record_blit(Timer *timer) {
    VkCommandBuffer commands = timer->commands.buffer;
    GpuImage *color = timer->inputs.color;
    const VkImageSubresourceLayers all = {VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1};
    const VkImageCopy region = {.srcSubresource = all,
                                .dstSubresource = all,
                                .extent = {color->size.width, color->size.height, 1}};
    gpu_image_use(commands, color, GPU_USE_COPY_FROM);
    gpu_image_overwrite(commands, &timer->output, GPU_USE_COPY_TO);
    start_clock(timer);
    vkCmdCopyImage(commands, color->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                   timer->output.handle, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    gpu_timer_mark(commands, &timer->queries);
    gpu_image_use(commands, color, GPU_USE_SAMPLED);
}

// `workgroup` is the copy's.
static bool record_kernel(Timer *timer, Kernel kernel, size_t workgroup, VkExtent2D size,
                          Error *error) {
    VkCommandBuffer commands = timer->commands.buffer;
    BrumeFrame frame = kernel_frame(&timer->fog, kernel, &timer->inputs);
    BrumeImages images = {sizeof images,
                          .size = timer->output.size,
                          .area.extent = size,
                          .color = timer->inputs.color->view,
                          .position = timer->inputs.position->view,
                          .output = timer->output.view};
    fog_set_projection(&images, &timer->projection);
    BrumeError cause;
    if (!fog_check(brume_pass_update(timer->pass, commands, &frame, &cause), &cause, error))
        return false;
    gpu_image_overwrite(commands, &timer->output, GPU_USE_STORAGE);
    start_clock(timer);
    if (kernel == KERNEL_COPY)
        baseline_record_copy(&timer->baseline, commands, workgroup, size);
    else if (kernel == KERNEL_MARCH64)
        baseline_record_march(&timer->baseline, commands, &frame, size);
    else if (!fog_check(brume_pass_record(timer->pass, commands, &images, &cause), &cause, error))
        return false;
    gpu_timer_mark(commands, &timer->queries);
    return true;
}

// Without a `timing` it runs on one pixel, since a driver may compile at a pipeline's first use.
static bool run_kernel(Timer *timer, Kernel kernel, size_t workgroup, Timing *timing,
                       Error *error) {
    if (!gpu_commands_begin(timer->gpu, &timer->commands, error))
        return false;
    gpu_timer_reset(timer->commands.buffer, &timer->queries);
    VkExtent2D size = timing ? timer->output.size : (VkExtent2D){1, 1};
    if (kernel == KERNEL_BLIT)
        record_blit(timer);
    else if (!record_kernel(timer, kernel, workgroup, size, error))
        return false;
    double milliseconds;
    if (!gpu_commands_finish(timer->gpu, &timer->commands, error) ||
        !gpu_timer_read(timer->gpu, &timer->queries, &milliseconds, error))
        return false;
    if (timing)
        timing_add(timing, milliseconds);
    return true;
}

static bool run_copies(Timer *timer, bool is_timed, Error *error) {
    for (size_t i = 0; i < COPY_WORKGROUPS; i++)
        if (timer->baseline.copies[i] &&
            !run_kernel(timer, KERNEL_COPY, i, is_timed ? &timer->copies[i] : NULL, error))
            return false;
    return true;
}

static bool run_round(Bench *bench, Timer *timer, bool is_timed, Error *error) {
    if (!run_copies(timer, is_timed, error))
        return false;
    for (Kernel kernel = KERNEL_COPY + 1; kernel < KERNEL_COUNT; kernel++) {
        Timing *timing = &bench->kernels[kernel];
        double used = timing_median(timing) * (double)timing->count;
        if (bench->wanted[kernel] && used < MILLISECONDS_A_ROUND * bench->rounds &&
            !run_kernel(timer, kernel, 0, is_timed ? timing : NULL, error))
            return false;
    }
    return true;
}

static bool measure_kernels(Bench *bench, Shot *shot, Progress *progress, Error *error) {
    Timer *timer = memory_new(1, sizeof *timer, error);
    if (!timer)
        return false;
    timer->gpu = &shot->gpu;
    bool ok = timer_create(timer, bench, shot, error) && run_round(bench, timer, false, error);
    for (int round = 0; ok && round < bench->rounds; round++) {
        progress_show(progress, "timing kernels", 0.3 + 0.7 * round / bench->rounds);
        ok = run_round(bench, timer, true, error);
    }
    size_t best = 0;
    for (size_t i = 1; i < COPY_WORKGROUPS; i++)
        if (timer->copies[i].count > 0 &&
            timing_median(&timer->copies[i]) < timing_median(&timer->copies[best]))
            best = i;
    bench->kernels[KERNEL_COPY] = timer->copies[best];
    bench->copy_workgroup = copy_workgroups[best];
    timer_destroy(timer);
    return ok;
}

bool bench_measure(Bench *bench, Shot *shot, Error *error) {
    if (shot->gpu.timestamp_bits == 0)
        return fail(error, "this device's queue has no timestamps, so nothing can be timed");
    if (!renderer_set_size(shot->renderer, bench->size, error))
        return fail_within(error, "image.size");
    Progress progress = progress_start(3);
    bool ok = measure_frames(bench, shot, &progress, error) &&
              measure_kernels(bench, shot, &progress, error);
    progress_clear(&progress);
    return ok;
}
