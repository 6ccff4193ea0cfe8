// brume render
#include "base/memory.h"
#include "base/text.h"
#include "commands/arguments.h"
#include "gpu/capture.h"
#include "os/inputs.h"
#include "os/progress.h"
#include "settings/keyframes.h"
#include "shot/film.h"
#include "text/pattern.h"
#include "workbench/labels.h"

#define MAX_FRAMES 1000000

static const Flag flags[] = {
    {"--output", "FILE", "The picture, .png, .jpg or .exr; or the film, .mp4 or .webm", "-o"},
    {"--aovs", NULL, "Add the layers clear, transmittance, inscatter, position and Z to an EXR"},
    {"--frames", "N", "A film's length; or a sequence, numbered from 0, such as f_%04d.png"},
    {"--fps", "NUMBER", "Frames to a second (default film.fps, which is 30)"},
    {"--orbit", NULL, "Turn the camera once about its target over the frames"},
    {"--capture", "FILE.rdc", "Write a RenderDoc capture of the first frame"},
};

typedef struct Job {
    const Arguments *arguments;
    const char *output, *capture;
    ImageFormat format;
    bool aovs, orbit, is_film;
    int frames; // 0 for one picture, whose name is no pattern
    double start, fps;
    Film film;
} Job;

static bool frame_path(const Job *job, int index, Path *path, Error *error) {
    return job->frames && !job->is_film ? pattern_expand(path, job->output, (unsigned)index, error)
                                        : path_set(path, job->output, error);
}

static bool read_job(const Arguments *arguments, Job *job, Error *error) {
    *job = (Job){.arguments = arguments,
                 .output = arguments_text(arguments, "--output"),
                 .capture = arguments_text(arguments, "--capture"),
                 .aovs = arguments_has(arguments, "--aovs"),
                 .orbit = arguments_has(arguments, "--orbit")};
    if (!arguments_integer(arguments, "--frames", 1, MAX_FRAMES, &job->frames, error) ||
        !arguments_number(arguments, "--fps", setting_table[FILM_FPS].low,
                          setting_table[FILM_FPS].high, &job->fps, error))
        return false;
    job->is_film = job->output && film_is_named(job->output);
    if (job->orbit && !job->frames && !job->is_film)
        return fail_usage(error, "--orbit needs --frames N");
    if (!job->output)
        return (arguments->save_preset && !job->capture) ||
               fail_usage(error, "render needs an output: -o FILE.png, .jpg, .exr, .mp4 or .webm");
    // One frame needs no number.
    if (job->frames == 1 && !job->is_film && !pattern_has_number(job->output))
        job->frames = 0;
    job->format = IMAGE_PNG;
    if (!job->is_film && !image_format_for(job->output, &job->format, error)) {
        if (error->is_usage)
            text_append(error->message, sizeof error->message, ", and a film's in .mp4 or .webm");
        return false;
    }
    if (job->aovs && job->format != IMAGE_EXR)
        return fail_usage(error, "--aovs needs an .exr output, not %s", job->output);
    Path first;
    return frame_path(job, 0, &first, error) &&
           arguments_check_output(arguments, first.text, error) &&
           (!job->capture || arguments_check_output(arguments, job->capture, error)) &&
           (!job->is_film || film_check(job->output, error));
}

static bool flag_gives(const Recipe *recipe, SettingId id) {
    for (size_t i = 0; i < recipe->override_count; i++)
        if (recipe->overrides[i].key.id == id)
            return true;
    return false;
}

// A film with no --frames is the whole shot, wherever the preset was saved.
static bool choose_frames(Job *job, const Shot *shot, Error *error) {
    bool is_whole = job->is_film && !job->frames, is_timed = flag_gives(&shot->recipe, SCENE_TIME);
    if (job->fps == 0)
        job->fps = shot->settings.film.fps;
    job->start = is_whole && !is_timed ? 0 : shot->settings.scene.time;
    if (job->frames > 1 && !is_timed && job->start > 0 && keyframes_end(&shot->settings) > 0)
        warning(
            "the frames start at the preset's scene.time, %g s; add --time 0 for the whole shot",
            job->start);
    if (!is_whole)
        return true;
    double count = film_frame_count(shot, job->start, job->fps);
    if (count < 1)
        return fail_usage(error, "%s: needs --frames N, since no key or animation lies ahead",
                          job->output);
    if (count > MAX_FRAMES)
        return fail_usage(error, "%s: would have %.0f frames, and the limit is %d", job->output,
                          count, MAX_FRAMES);
    job->frames = (int)count;
    return true;
}

static bool write_picture(Shot *shot, Job *job, const Frame *frame, const char *path,
                          Error *error) {
    Image picture = {0};
    bool ok =
        renderer_read_picture(shot->renderer, frame, &picture, error) &&
        (!frame->compare || labels_draw(&picture, frame, error)) &&
        gpu_check_validation(&shot->gpu, error) &&
        (job->is_film ? film_add(&job->film, &picture, error) : image_write(path, &picture, error));
    image_destroy(&picture);
    return ok;
}

static bool write_aovs(Shot *shot, const Frame *frame, bool aovs, const char *path, Error *error) {
    static const char *const names[][4] = {
        [AOV_COLOR] = {"R", "G", "B"},
        [AOV_CLEAR] = {"clear.R", "clear.G", "clear.B"},
        [AOV_TRANSMITTANCE] = {"transmittance.R", "transmittance.G", "transmittance.B"},
        [AOV_INSCATTER] = {"inscatter.R", "inscatter.G", "inscatter.B"},
        [AOV_POSITION] = {"position.X", "position.Y", "position.Z", "Z"},
    };
    Image images[COUNT_OF(names)] = {0};
    ExrChannel channels[4 * COUNT_OF(names)];
    size_t count = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < (aovs ? COUNT_OF(names) : 1); i++) {
        ok = renderer_read_aov(shot->renderer, frame, (Aov)i, &images[i], error);
        for (size_t c = 0; ok && c < 4 && names[i][c]; c++)
            channels[count++] = (ExrChannel){names[i][c], (const float *)images[i].pixels + c, 4};
    }
    ok = ok && gpu_check_validation(&shot->gpu, error) &&
         image_write_exr(path, images[0].width, images[0].height, channels, count, error);
    for (size_t i = 0; i < COUNT_OF(images); i++)
        image_destroy(&images[i]);
    return ok;
}

// One sample, with its tone map, is the frame that the window draws.
static bool capture_frame(Shot *shot, const Frame *frame, const char *path, Error *error) {
    Image picture = {0};
    bool ok = gpu_capture_begin(&shot->gpu, path, error) &&
              renderer_draw_still(shot->renderer, frame, 1, NULL, error) &&
              renderer_read_picture(shot->renderer, frame, &picture, error) &&
              gpu_capture_end(&shot->gpu, path, error);
    image_destroy(&picture);
    return ok;
}

typedef struct FrameProgress {
    Progress *progress;
    int index, frames; // 0 frames is a single picture
} FrameProgress;

static void show_progress(void *context, double share) {
    const FrameProgress *at = context;
    char label[40] = "rendering";
    if (at->frames)
        snprintf(label, sizeof label, "frame %d of %d", at->index + 1, at->frames);
    progress_show(at->progress, label, (at->index + share) / (at->frames ? at->frames : 1));
}

static bool render_frame(Shot *shot, Job *job, int index, Progress *progress, Error *error) {
    if (!shot_seek(shot, job->start + index / job->fps, error))
        return false;
    Frame frame = shot_frame(shot);
    if (job->orbit && job->frames)
        frame.camera = camera_orbit(frame.camera, (double)index / job->frames);
    Path path;
    if (!frame_path(job, index, &path, error))
        return false;
    const StillProgress report = {show_progress, &(FrameProgress){progress, index, job->frames}};
    if ((index == 0 && job->capture && !capture_frame(shot, &frame, job->capture, error)) ||
        !renderer_draw_still(shot->renderer, &frame, (uint32_t)shot->settings.image.samples,
                             &report, error))
        return false;
    return job->format == IMAGE_EXR ? write_aovs(shot, &frame, job->aovs, path.text, error)
                                    : write_picture(shot, job, &frame, path.text, error);
}

// Now that the scene has named its files, and before any frame is written.
static bool check_spares_inputs(const Job *job, Error *error) {
    Path path;
    for (int i = 0; i == 0 || (i < job->frames && !job->is_film); i++)
        if (!frame_path(job, i, &path, error) || !inputs_check_spared(path.text, error))
            return false;
    return true;
}

// --size wins over a preset's film.size, as every flag wins over a preset.
static SettingId size_key(const Shot *shot, const Job *job) {
    bool is_overruled =
        flag_gives(&shot->recipe, IMAGE_SIZE) && !flag_gives(&shot->recipe, FILM_SIZE);
    bool moves = job->is_film || job->frames;
    return moves && !is_overruled && settings_given(&shot->settings, KEY(FILM_SIZE)) ? FILM_SIZE
                                                                                     : IMAGE_SIZE;
}

static bool render_all(Shot *shot, Job *job, Error *error) {
    const Key key = KEY(size_key(shot, job));
    double sides[4];
    settings_get_numbers(&shot->settings, key, sides);
    const VkExtent2D size = {(uint32_t)sides[0], (uint32_t)sides[1]};
    if (!choose_frames(job, shot, error) || !check_spares_inputs(job, error) ||
        !shot_check_frames(shot, job->start, job->fps, job->frames, error))
        return false;
    if (!renderer_set_size(shot->renderer, size, error))
        return fail_within(error, "%s", key_name(key).text);
    Progress progress = progress_start(job->frames ? 0 : 3);
    bool ok = !job->is_film || film_open(&job->film, job->output, size, job->fps, error);
    for (int i = 0; ok && (i == 0 || i < job->frames); i++)
        ok = render_frame(shot, job, i, &progress, error);
    ok = ok && (!job->is_film || film_commit(&job->film, error));
    film_abandon(&job->film);
    progress_clear(&progress);
    return ok;
}

static bool run(const Arguments *arguments, Error *error) {
    Job job;
    if (!read_job(arguments, &job, error))
        return false;
    GpuOptions gpu = arguments->gpu;
    gpu.renderdoc = job.capture != NULL;
    const RendererDesc renderer = {.full_precision = job.format == IMAGE_EXR, .aovs = job.aovs};
    Shot shot;
    ShotSource source;
    if (!arguments_shot_source(arguments, &source, error))
        return false;
    bool ok = shot_open(&shot, &source, &gpu, &renderer, error) &&
              (!job.output || render_all(&shot, &job, error));
    return shot_close(&shot, ok, error);
}

const Command render_command = {
    .name = "render",
    .usage = "[SCENE] -o FILE",
    .summary = "Draw a picture, a sequence or a film into files, with no display",
    .details = "SCENE is a glTF, GLB, OBJ, FBX, PLY or STL file; without one, the built-in valley.",
    .max_operands = 1,
    .flags = flags,
    .flag_count = COUNT_OF(flags),
    .run = run,
};
