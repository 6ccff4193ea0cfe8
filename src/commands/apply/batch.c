#include "commands/apply/batch.h"

#include "base/memory.h"
#include "commands/apply/claim.h"
#include "commands/apply/overwrite_check.h"
#include "commands/apply/report.h"
#include "os/file.h"
#include "os/inputs.h"
#include "os/parallel.h"
#include "os/progress.h"
#include "settings/preset.h"

#include <stdlib.h>

// The images in work should together stay under this, unless one alone is larger.
#define MEMORY_BUDGET 2e9

typedef struct Batch {
    const Arguments *arguments;
    Workshop shop;
    Pairs pairs;

    // The first pair that could be read sizes the fog and the crew, the same for every shard.
    Worker scout;
    Picture sample;
    size_t sample_index;

    Mutex *lock; // of all that follows
    Manifest manifest;
    size_t next, total, finished, failed, unlabelled;
    Progress progress;
    bool stopped;
    Error stopped_by;
} Batch;

typedef struct Hand {
    Batch *batch;
    Thread *thread;
    Worker worker;
} Hand;

// Finds every mistake in the call before any image is read or written.
static bool prepare(Batch *batch, Error *error) {
    const Arguments *arguments = batch->arguments;
    Workshop *shop = &batch->shop;
    const ApplyOptions *options = shop->options;
    batch->manifest = (Manifest){.pairs = &batch->pairs, .variations = &shop->variations};
    const char *preset = arguments->recipe.preset.text, *saved = arguments->save_preset;
    Setup *setup = &shop->setup;
    setup->recipe = &arguments->recipe;
    setup->lens = options->lens;
    setup->estimates_color = options->estimates_color;
    settings_init(&setup->base);
    if (!vary_read(&shop->variations, arguments, options->seed, &setup->base, error) ||
        !setup_begin(setup, error) ||
        !arguments_preset_folder(arguments, &shop->preset_folder, error) ||
        !pairs_list(&batch->pairs, options, error) ||
        !manifest_plan(&batch->manifest, arguments, options, &setup->base, error) ||
        !(shop->cameras = cameras_open(options, &batch->pairs, &setup->base, error)) ||
        (!file_same(preset, saved ? saved : "") && !inputs_note(preset, error)) ||
        !overwrite_check(&batch->pairs, error) || !inputs_check_spared(saved, error))
        return false;
    bool is_film =
        batch->pairs.is_sequence || (batch->pairs.is_batch && arguments_has(arguments, "--fps"));
    setup->is_batch = batch->pairs.is_batch;
    setup->is_sequence = is_film || cameras_are_a_shot(shop->cameras);
    shop->counts_time = is_film || cameras_are_a_scene(shop->cameras);
    shop->makes_folders = batch->pairs.makes_folders;
    return (shop->makes_folders ? file_make_folders(batch->pairs.output_folder.text, error)
                                : file_check_writable(options->output, error)) &&
           arguments_check_save_preset(arguments, error);
}

// `failure` is NULL for a pair whose task is done. It takes `row`, which may be NULL.
static void finish_pair(Batch *batch, size_t index, json_t *row, const Error *failure) {
    Record *record = &batch->manifest.records[index];
    batch->unlabelled += record->task == TASK_LABEL && !row && !failure;
    record->task = TASK_NONE;
    if (row) {
        json_decref(record->row);
        *record = (Record){.has_output = true, .row = row};
    }
    batch->finished++;
    if (failure) {
        batch->failed++;
        progress_clear(&batch->progress);
        error_print(failure);
    }
    char label[48];
    snprintf(label, sizeof label, "%zu of %zu images", batch->finished, batch->total);
    if (batch->pairs.is_batch)
        progress_show(&batch->progress, label, (double)batch->finished / (double)batch->total);
}

static bool count_failures(const Batch *batch, Error *error) {
    return batch->failed == 0 ||
           fail(error, "%zu of %zu images failed", batch->failed, batch->total);
}

static bool take_sample(Batch *batch, Error *error) {
    Worker *scout = &batch->scout;
    Setup *setup = &batch->shop.setup;
    scout->shop = &batch->shop;
    for (size_t i = 0; i < batch->pairs.count; i++) {
        const Pair *pair = &batch->pairs.items[i];
        Picture picture = {0};
        if (!worker_aim(scout, pair, pair->name, &picture, error) ||
            !worker_load(scout, pair, &picture, error)) {
            picture_destroy(&picture);
            if (!batch->pairs.is_batch || error->is_usage)
                return false;
            if (batch->manifest.records[i].task)
                finish_pair(batch, i, NULL, error);
            continue;
        }
        picture_destroy(&batch->sample);
        batch->sample = picture;
        batch->sample_index = i;
        if (!setup_survey(setup, &scout->settings, &picture, error))
            return false;
        if (!setup_needs_survey(setup) || setup->median > 0)
            break;
    }
    progress_clear(&batch->progress);
    return batch->sample.image.pixels ||
           (count_failures(batch, error) && fail(error, "no pair of the batch can be read"));
}

static bool start_up(void *context, size_t index, Error *error) {
    Batch *batch = context;
    return index == 0 ? take_sample(batch, error)
                      : gpu_create(&batch->shop.device.gpu, &batch->arguments->gpu, error);
}

static unsigned choose_job_count(const Batch *batch) {
    const Image *image = &batch->sample.image;
    const ApplyOptions *options = batch->shop.options;
    // The pixels, the file as read or as filtered and packed, the distances, and the layers.
    double floats = 2 + (options->aovs || options->soft_edges ? 14 : 0);
    double each = 3 * (double)image_byte_count(image) + 4 * floats * image->width * image->height;
    // One more than the cores, since a worker waits for the device.
    double wanted =
        options->jobs ? options->jobs : fmin(system_core_count() + 1, MEMORY_BUDGET / each);
    return (unsigned)clamp(fmin(wanted, (double)(batch->total - batch->finished)), 1,
                           APPLY_MAX_JOBS);
}

static bool needs_work(const Batch *batch, size_t index) {
    return batch->manifest.records[index].task != TASK_NONE;
}

// Hands over the sample with its pair, so that it is not read twice.
static bool claim_pair(Batch *batch, size_t *index, Picture *picture) {
    while (batch->next < batch->pairs.count && !needs_work(batch, batch->next))
        batch->next++;
    if (batch->stopped || batch->next == batch->pairs.count)
        return false;
    *index = batch->next++;
    batch->stopped = !manifest_make_way(&batch->manifest, *index, &batch->stopped_by);
    if (batch->stopped)
        return false;
    if (*index == batch->sample_index) {
        *picture = batch->sample;
        batch->sample = (Picture){0};
    }
    return true;
}

static void work(void *context) {
    Hand *hand = context;
    Batch *batch = hand->batch;
    Picture picture = {0};
    mutex_lock(batch->lock);
    for (size_t index; claim_pair(batch, &index, &picture);) {
        const Pair *pair = &batch->pairs.items[index];
        Record *record = &batch->manifest.records[index];
        Task task = record->task;
        mutex_unlock(batch->lock);
        Error error;
        json_t *row = NULL;
        const char *second = pair->transmittance ? pair->transmittance : "";
        uint64_t second_was = system_status(second).index;
        bool ok = worker_run(&hand->worker, pair, task, &picture, &row, &error);
        mutex_lock(batch->lock);
        // It is written first, so it may be new beside an image that stays.
        if (system_status(second).index != second_was)
            json_object_del(record->row, "transmittance");
        if (ok || (batch->pairs.is_batch && !hand->worker.is_broken)) {
            finish_pair(batch, index, row, ok ? NULL : &error);
        } else if (!batch->stopped) {
            batch->stopped = true;
            batch->stopped_by = error;
        }
    }
    mutex_unlock(batch->lock);
}

static bool run_crew(Batch *batch, Error *error) {
    Workshop *shop = &batch->shop;
    unsigned count = choose_job_count(batch);
    if (!needs_work(batch, batch->sample_index))
        picture_destroy(&batch->sample);
    Hand *hands = fog_device_open(&shop->device, count, error)
                      ? memory_new(count, sizeof *hands, error)
                      : NULL;
    if (!hands)
        return false;
    for (unsigned i = 0; i < count; i++) {
        hands[i].batch = batch;
        hands[i].worker.shop = shop;
        hands[i].worker.lane.device = &shop->device;
        hands[i].worker.lane.index = i;
        // A thread that cannot start leaves its share to the others.
        if (i > 0)
            hands[i].thread = thread_start(work, &hands[i], error);
    }
    work(&hands[0]);
    for (unsigned i = 0; i < count; i++)
        thread_join(hands[i].thread);
    for (unsigned i = 0; i < count; i++)
        fog_lane_destroy(&hands[i].worker.lane);
    free(hands);
    if (batch->stopped)
        *error = batch->stopped_by;
    return !batch->stopped;
}

// What is printed and saved is the first pair's, with the middle of each range.
static bool announce(Batch *batch, Error *error) {
    const Arguments *arguments = batch->arguments;
    const Pair *pair = &batch->pairs.items[batch->sample_index];
    Worker *scout = &batch->scout;
    return worker_aim(scout, pair, NULL, &batch->sample, error) &&
           setup_finish(&batch->shop.setup, &scout->take, &batch->sample, &scout->settings,
                        &scout->fitted, error) &&
           report_start(arguments, scout, pair, &batch->sample, error) &&
           (!arguments->save_preset ||
            preset_write(arguments->save_preset, &scout->settings, error));
}

static bool run(Batch *batch, Error *error) {
    Manifest *manifest = &batch->manifest;
    batch->progress = progress_start(0.5);
    if (!prepare(batch, error) || !(batch->lock = mutex_create(error)) ||
        !claim_manifest(manifest, batch->shop.options->resume, error))
        return false;
    batch->shop.makes_labels = manifest->is_kept;
    for (size_t i = 0; i < batch->pairs.count; i++)
        batch->total += needs_work(batch, i);
    bool ok = parallel_for(2, start_up, batch, error) && announce(batch, error) &&
              run_crew(batch, error) && count_failures(batch, error);
    progress_clear(&batch->progress);
    if (batch->unlabelled)
        warning("%s: %zu of the images that were there are not what this call makes, and get no "
                "label; leave out --resume to make them again",
                manifest->path.text, batch->unlabelled);
    Error later;
    return manifest_finish(manifest, !ok && batch->finished == batch->failed,
                           ok ? error : &later) &&
           ok;
}

bool batch_run(const Arguments *arguments, const ApplyOptions *options, Error *error) {
    Batch *batch = memory_new(1, sizeof *batch, error);
    if (!batch)
        return false;
    batch->arguments = arguments;
    batch->shop.options = options;
    bool ok = run(batch, error);
    ok = fog_device_destroy(&batch->shop.device, ok ? error : NULL) && ok;
    cameras_close(batch->shop.cameras);
    mutex_destroy(batch->lock);
    picture_destroy(&batch->sample);
    manifest_destroy(&batch->manifest);
    pairs_destroy(&batch->pairs);
    free(batch);
    return ok;
}
