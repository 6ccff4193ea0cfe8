#include "commands/view/viewer.h"

#include "base/memory.h"
#include "commands/view/pacing.h"
#include "commands/view/window.h"
#include "gpu/capture.h"
#include "gpu/swapchain.h"
#include "panel/panel.h"
#include "workbench/controls.h"
#include "workbench/filming.h"
#include "workbench/opening.h"
#include "workbench/saving.h"
#include "workbench/timeline.h"

#include <stdlib.h>

// How long to wait for events: when idle, between checks for saved files, and when a frame is due
// soon.
#define WATCH_SECONDS 0.25
#define DOZE_SECONDS 0.05
// Bounds on the time that one frame moves the camera and the animation on.
#define FIRST_TICK (1.0 / 60)
#define LONGEST_TICK 0.5
// The frame rate with --frames, as in a rendered sequence.
#define COUNTED_TICK (1.0 / 30)

_Static_assert(FRAMES_IN_FLIGHT <= SWAPCHAIN_MAX_SLOTS, "each frame in flight needs a slot");

typedef struct Viewer {
    ViewerOptions options;
    Workbench bench;
    Window window;
    Swapchain swapchain;
    Controls controls;
    Pacing pacing;
    Panel *panel;     // NULL if there is none
    bool is_restless; // every frame is a whole one, at the full size
    bool must_show;   // the window lacks the latest picture
    bool is_busy;     // the last turn of the loop drew or moved something
    int frames_shown;
    double last_tick, last_watch;
    VkExtent2D drawn_size; // the renderer's
    uint64_t measured;     // the serial of the last stats that the pacing was given
} Viewer;

static uint32_t samples(const Viewer *v) {
    return (uint32_t)v->bench.shot.settings.image.samples;
}

static void write_title(const Workbench *bench, char *title, size_t size) {
    char scene[256], layer[16] = "";
    workbench_scene_name(bench->shot.scene_path.text, scene, sizeof scene);
    if (bench->in_hand[SECTION_FOG])
        snprintf(layer, sizeof layer, " (layer %u)", bench->in_hand[SECTION_FOG] + 1);
    snprintf(
        title, size, "brume - %s%s - %s",
        brume_model_name((BrumeModel)bench->shot.settings.fog[bench->in_hand[SECTION_FOG]].model),
        layer, scene);
}

static double patience(const Viewer *v) {
    if (!v->swapchain.size.width)
        return v->frames_shown ? WATCH_SECONDS : DOZE_SECONDS;
    if (v->is_busy || v->must_show)
        return 0;
    bool is_due = !pacing_is_finished(&v->pacing, samples(v)) || panel_is_awake(v->panel);
    return is_due ? DOZE_SECONDS : WATCH_SECONDS;
}

static bool take_input(Viewer *v, Error *error) {
    Workbench *bench = &v->bench;
    if (!window_read_events(&v->window, patience(v), error))
        return false;
    for (size_t i = 0; i < v->window.event_count && !bench->wants_exit; i++) {
        const Event *event = &v->window.events[i];
        // A film must not change half way, so only releases get through.
        bool is_release = (event->kind == EVENT_KEY || event->kind == EVENT_BUTTON) &&
                          event->action == GLFW_RELEASE;
        if (bench->filming.count && !is_release) {
            if (event->kind == EVENT_KEY && event->code == GLFW_KEY_ESCAPE)
                filming_cancel(bench);
            continue;
        }
        controls_prepare(&v->controls, bench, event);
        bool taken = panel_handle(v->panel, event);
        controls_handle(&v->controls, bench, event, taken);
        if (taken && !bench->filming.count)
            pacing_yield(&v->pacing, system_seconds());
    }
    bench->wants_exit |= glfwWindowShouldClose(v->window.handle) != 0;
    v->must_show |= v->window.needs_repaint;
    v->window.needs_repaint = false;
    return true;
}

static void pass_time(Viewer *v) {
    double now = system_seconds();
    double tick = v->is_busy ? fmin(now - v->last_tick, LONGEST_TICK) : FIRST_TICK;
    v->last_tick = now;
    controls_advance(&v->controls, &v->bench, tick);
    if (v->frames_shown && !v->bench.wants_screenshot)
        timeline_advance(&v->bench, v->options.frames ? COUNTED_TICK : tick);
    if (now - v->last_watch >= WATCH_SECONDS && !v->bench.filming.count) {
        v->last_watch = now;
        workbench_poll_files(&v->bench);
    }
}

static void apply_edits(Viewer *v) {
    Workbench *bench = &v->bench;
    workbench_apply(bench);
    if (bench->redraw == REDRAW_PICTURE)
        pacing_restart(&v->pacing, bench->is_moving, system_seconds());
    if (bench->filming.count)
        pacing_skip_preview(&v->pacing);
    v->must_show |= bench->redraw != REDRAW_NOTHING;
    bench->redraw = REDRAW_NOTHING;
    bench->is_moving = false;
    char title[sizeof v->window.title];
    write_title(bench, title, sizeof title);
    window_set_title(&v->window, title);
}

static Frame current_frame(Viewer *v) {
    Frame frame = workbench_frame(&v->bench);
    if (v->options.orbit)
        frame.camera = camera_orbit(frame.camera, (double)v->frames_shown / v->options.frames);
    return frame;
}

static bool set_scale(Viewer *v, double scale, Error *error) {
    VkExtent2D full = v->bench.filming.count ? v->bench.filming.size : v->swapchain.size;
    VkExtent2D size =
        (VkExtent2D){(uint32_t)ceil(full.width * scale), (uint32_t)ceil(full.height * scale)};
    if (!renderer_set_size(v->bench.shot.renderer, size, error))
        return false;
    v->drawn_size = size;
    return true;
}

// A film that is too large for the device must not end the program.
static bool has_room_for_film(Viewer *v) {
    Error error;
    if (!v->bench.filming.count || set_scale(v, 1, &error))
        return true;
    error_add_context(&error, "film.size");
    filming_fail(&v->bench, &error);
    return false;
}

static bool take_screenshot(Viewer *v, Error *error) {
    v->bench.wants_screenshot = false;
    Frame frame = current_frame(v);
    if (v->is_restless || !pacing_is_finished(&v->pacing, samples(v))) {
        if (!set_scale(v, 1, error) ||
            !renderer_draw_still(v->bench.shot.renderer, &frame, samples(v), NULL, error))
            return false;
        pacing_skip_to_end(&v->pacing, samples(v));
        v->must_show = true;
    }
    save_screenshot(&v->bench, &frame);
    return true;
}

static bool take_film_frame(Viewer *v, Error *error) {
    if (!v->bench.filming.count)
        return true;
    Frame frame = current_frame(v);
    if (v->is_restless &&
        !renderer_draw_still(v->bench.shot.renderer, &frame, samples(v), NULL, error))
        return false;
    if (v->is_restless ||
        (v->bench.redraw == REDRAW_NOTHING && pacing_is_finished(&v->pacing, samples(v))))
        filming_take(&v->bench, &frame);
    return true;
}

static bool record_window(Viewer *v, const Frame *frame, VkCommandBuffer commands, uint32_t slot,
                          GpuImage *image, Error *error) {
    if (!renderer_show(v->bench.shot.renderer, frame, image, error) ||
        !panel_record(v->panel, commands, slot, image, error))
        return false;
    gpu_image_use(commands, image, GPU_USE_PRESENT);
    return true;
}

static void measure(Viewer *v, double seconds, VkExtent2D size) {
    VkExtent2D full = v->swapchain.size;
    pacing_measure(&v->pacing, seconds,
                   (double)size.width * size.height / full.width / full.height);
}

// A submit and a present may both return long before the device is done, so its own clock counts.
static bool measure_by_timestamps(Viewer *v, Error *error) {
    if (!renderer_poll(v->bench.shot.renderer, error))
        return false;
    RenderStats stats = renderer_stats(v->bench.shot.renderer);
    if (stats.serial == v->measured || !v->bench.shot.gpu.timestamp_bits)
        return true;
    v->measured = stats.serial;
    // The tone map is at the window's size, whatever the frame's.
    double milliseconds = 0;
    for (Pass pass = PASS_SHADOWS; pass < PASS_TONE_MAP; pass++)
        milliseconds += stats.milliseconds[pass];
    measure(v, milliseconds / 1000, stats.size);
    return true;
}

// For a queue that has no timestamps.
static bool measure_by_waiting(Viewer *v, double start, Error *error) {
    if (!renderer_wait(v->bench.shot.renderer, error))
        return false;
    measure(v, system_seconds() - start, v->drawn_size);
    return true;
}

static bool draw(Viewer *v, Step step, Error *error) {
    Renderer *renderer = v->bench.shot.renderer;
    Gpu *gpu = &v->bench.shot.gpu;
    if (step.draws && !set_scale(v, step.scale, error))
        return false;
    double start = system_seconds();
    Frame frame = current_frame(v);
    VkCommandBuffer commands;
    uint32_t slot;
    SwapchainFrame target;
    bool shown = false;
    if (!renderer_begin(renderer, &commands, &slot, error) ||
        (step.draws && !renderer_draw(renderer, &frame, step.index, step.count, error)) ||
        !swapchain_acquire(gpu, &v->swapchain, slot, &target, error) ||
        (target.image && !record_window(v, &frame, commands, slot, target.image, error)) ||
        !renderer_submit(renderer, target.acquired, target.drawn, error) ||
        (target.image && !swapchain_present(gpu, &v->swapchain, &target, &shown, error)))
        return false;
    if (step.draws && !v->is_restless && !gpu->timestamp_bits &&
        !measure_by_waiting(v, start, error))
        return false;
    pacing_done(&v->pacing, step, system_seconds() - start);
    v->must_show = !shown;
    if (shown && v->frames_shown < INT32_MAX)
        v->frames_shown++;
    return gpu_check_validation(gpu, error);
}

static bool update_panel(Viewer *v, Step step, Error *error) {
    const PanelView view = {.density = window_density(&v->window),
                            .drawn_size = v->drawn_size,
                            .samples_drawn =
                                step.draws && !step.is_preview ? step.index + 1 : v->pacing.drawn,
                            .is_changing = step.draws || v->must_show,
                            .starts_picture = step.draws && step.index == 0,
                            .is_moving = step.is_preview && step.draws};
    bool looks_different = false;
    bool ok = panel_update(v->panel, &view, &looks_different, error);
    v->must_show |= looks_different;
    return ok;
}

static bool turn(Viewer *v, Error *error) {
    Workbench *bench = &v->bench;
    if (!take_input(v, error) ||
        !swapchain_update(&bench->shot.gpu, &v->swapchain, window_size(&v->window), error))
        return false;
    if (v->swapchain.size.width) {
        if (!measure_by_timestamps(v, error))
            return false;
        workbench_resize(bench, v->swapchain.size);
    }
    pass_time(v);
    apply_edits(v);
    v->is_busy = false;
    if (!v->swapchain.size.width)
        return true;
    if (bench->wants_screenshot && !take_screenshot(v, error))
        return false;
    if (bench->wants_exit)
        return true;
    Step step = v->is_restless ? (Step){.draws = true, .scale = 1, .count = 1}
                               : pacing_next(&v->pacing, samples(v), system_seconds());
    if (!update_panel(v, step, error))
        return false;
    v->is_busy = step.draws || bench->is_edited || bench->redraw != REDRAW_NOTHING;
    if (step.draws && !has_room_for_film(v))
        return true;
    return (!(step.draws || v->must_show) || draw(v, step, error)) && take_film_frame(v, error);
}

static bool open_window(Viewer *v, Error *error) {
    Workbench *bench = &v->bench;
    const Settings *settings = &bench->shot.settings;
    char title[sizeof v->window.title];
    write_title(bench, title, sizeof title);
    bench->shows_panel = v->options.shows_panel;
    bench->hides_handles = !bench->shows_panel;
    if (v->options.frames)
        bench->is_playing = !settings_given(settings, KEY(SCENE_TIME));
    v->is_restless = v->options.frames || gpu_renderdoc_attached();
    v->swapchain.vsync = !v->options.frames;
    return window_open(&v->window, settings->image.size,
                       !v->options.frames && !settings_given(settings, KEY(IMAGE_SIZE)), title,
                       error) &&
           window_make_surface(&v->window, &bench->shot.gpu, &v->swapchain.surface, error) &&
           ((v->options.frames && !bench->shows_panel) ||
            panel_create(&v->panel, bench, v->window.handle, error));
}

static bool is_over(const Viewer *v) {
    return v->bench.wants_exit || (v->options.frames && v->frames_shown == v->options.frames);
}

bool viewer_run(const Arguments *arguments, const ViewerOptions *options, Error *error) {
    Viewer *v = memory_new(1, sizeof *v, error);
    if (!v)
        return false;
    v->options = *options;
    GpuOptions gpu = arguments->gpu;
    ShotSource source;
    // A wrong setting is named before a missing display is.
    bool ok = recipe_settings(&arguments->recipe, NULL, &v->bench.draft, error) &&
              window_connect(&gpu, error) && arguments_shot_source(arguments, &source, error) &&
              workbench_open(&v->bench, &source, &gpu, error) && open_window(v, error);
    while (ok && !is_over(v))
        ok = turn(v, error);
    ok = ok && renderer_wait(v->bench.shot.renderer, error);
    swapchain_destroy(&v->bench.shot.gpu, &v->swapchain);
    panel_destroy(v->panel);
    // Closing waits for a scene that is still loading, and the user need not.
    if (v->bench.shot.loading)
        glfwHideWindow(v->window.handle);
    ok = workbench_close(&v->bench, ok, error);
    window_close(&v->window);
    free(v);
    return ok;
}
