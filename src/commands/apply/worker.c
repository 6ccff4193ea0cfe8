#include "commands/apply/worker.h"

#include "commands/apply/pair_files.h"
#include "os/file.h"

bool worker_aim(Worker *worker, const Pair *pair, const char *name, Picture *picture,
                Error *error) {
    const Workshop *shop = worker->shop;
    const ApplyOptions *options = shop->options;
    double seconds = shop->counts_time ? pair->number / cameras_fps(shop->cameras) : 0;
    Calibration camera;
    if (!pair_check(pair, options, error) ||
        !cameras_find(shop->cameras, pair, seconds, &camera, error))
        return false;
    worker->take = (Take){camera.view, worker->draws.overrides, shop->variations.count, seconds};
    worker->reading = options->reading;
    worker->reading.is_z_up = shop->setup.base.scene.up == 1;
    if (camera.disparity_scale > 0 && !options->has_scale &&
        options->reading.kind == DEPTH_DISPARITY)
        worker->reading.encoding.scale = camera.disparity_scale;
    Picture aimed = {0};
    worker->settings = shop->setup.base;
    if (!vary_overrides(&shop->variations, name, &worker->settings, &worker->draws, error) ||
        !setup_aim(&shop->setup, &worker->take, &worker->settings, &aimed, error))
        return fail_within(error, "%s", pair->image);
    if (!picture->image.pixels)
        *picture = aimed;
    return options->reading.kind != DEPTH_POSITION ||
           settings_given(&worker->settings, KEY(CAMERA_EYE)) ||
           fail_usage(error, "--depth-kind position needs the eye: give --eye or --cameras");
}

bool worker_load(Worker *worker, const Pair *pair, Picture *picture, Error *error) {
    return pair_read(pair, worker->shop->options, picture, error) &&
           (picture_prepare(picture, &worker->reading, error) ||
            fail_within(error, "%s and %s", pair->image, pair->inputs[INPUT_DEPTH].path));
}

static bool make_frame(Worker *worker, const Pair *pair, const Picture *picture, Frame *frame,
                       Error *error) {
    const Workshop *shop = worker->shop;
    if (!setup_finish(&shop->setup, &worker->take, picture, &worker->settings, &worker->fitted,
                      error))
        return fail_within(error, "%s", pair->image);
    worker->is_broken = !fog_lane_frame(&worker->lane, &worker->settings, &picture->camera,
                                        shop->preset_folder.text, frame, error);
    return !worker->is_broken;
}

static bool make_folder_for(const char *path, Error *error) {
    Path folder;
    return path_folder(&folder, path, error) && file_make_folders(folder.text, error);
}

// To half a per cent, over runs of pixels in which a JPEG's noise cancels.
static bool file_shows(const char *path, const Image *image) {
    enum { RUN = 256 };
    Image stored = {0};
    Error ignored;
    bool fits = image_read(path, &stored, &ignored) && stored.width == image->width &&
                stored.height == image->height;
    size_t count = fits ? (size_t)image->width * image->height : 0;
    double difference = 0, total = 0;
    for (size_t first = 0; first < count; first += RUN) {
        for (size_t c = 0; c < 3; c++) {
            double sum = 0;
            for (size_t i = first; i < first + RUN && i < count; i++) {
                sum += image_sample(&stored, 4 * i + c) - image_sample(image, 4 * i + c);
                total += fabsf(image_sample(image, 4 * i + c));
            }
            difference += fabs(sum);
        }
    }
    image_destroy(&stored);
    return fits && difference <= 0.005 * total;
}

static bool make_output(Worker *worker, const Pair *pair, bool writes, const Frame *frame,
                        Picture *picture, Error *error) {
    const ApplyOptions *options = worker->shop->options;
    Composition how = {.samples = (unsigned)worker->settings.image.samples,
                       .soft_edges = options->soft_edges,
                       .keeps_parts = options->aovs};
    if (!pair_output_type(pair, options, &picture->image, &how.type, error))
        return false;
    Layers layers = {0};
    worker->is_broken = !composite(&worker->lane, frame, &how, picture, &layers, error);
    if (!options->aovs)
        depth_destroy(&picture->depth);
    bool ok = !worker->is_broken &&
              (!writes || ((!worker->shop->makes_folders || make_folder_for(pair->output, error)) &&
                           pair_write(pair, options, picture, &layers, error)));
    layers_destroy(&layers);
    return ok;
}

bool worker_run(Worker *worker, const Pair *pair, Task task, Picture *picture, json_t **row,
                Error *error) {
    const Workshop *shop = worker->shop;
    Frame frame;
    worker->settings = shop->setup.base;
    bool ok = (!shop->makes_labels ||
               (*row = manifest_row(&shop->variations, pair, &worker->settings, error)) ||
               fail_within(error, "%s", pair->image)) &&
              worker_aim(worker, pair, pair->name, picture, error) &&
              (picture->image.pixels || worker_load(worker, pair, picture, error)) &&
              make_frame(worker, pair, picture, &frame, error) &&
              (!*row || manifest_row_label(*row, &worker->settings, &worker->fitted,
                                           visibility_at_eye(&frame), error)) &&
              make_output(worker, pair, task == TASK_MAKE, &frame, picture, error);
    if (!ok || (task == TASK_LABEL && !file_shows(pair->output, &picture->image))) {
        json_decref(*row);
        *row = NULL;
    }
    picture_destroy(picture);
    return ok;
}
