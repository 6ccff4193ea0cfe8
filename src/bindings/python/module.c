// The steps of `brume apply` for one image, between arrays in place of files.
#include "bindings/python/module.h"

#include "apply/composite.h"
#include "apply/setup.h"
#include "apply/unused.h"
#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

const int32_t brume_python_version[3] = {BRUME_VERSION_MAJOR, BRUME_VERSION_MINOR,
                                         BRUME_VERSION_PATCH};

struct Context {
    FogDevice device;
    FogLane *lanes;
    uint32_t lane_count;
};

static bool answer(bool ok, const Error *error, Reply *reply) {
    if (!ok) {
        reply->is_usage = error->is_usage;
        text_copy(reply->error, sizeof reply->error, error->message);
    }
    return ok;
}

int32_t brume_python_describe(const char *key, bool *is_integer, Reply *reply) {
    Error error;
    Key found;
    if (!answer(key_find(key, &found, &error), &error, reply))
        return -1;
    const Setting *setting = &setting_table[found.id];
    *is_integer = setting->type == TYPE_INTEGER;
    return setting->type == TYPE_CHOICE || setting->type == TYPE_SWITCH
               ? 0
               : (int32_t)setting_number_count(setting);
}

Context *brume_python_open(const char *device, uint32_t lane_count, Reply *reply) {
    Error error;
    const GpuOptions options = {.device = device, .writes_no_file = true};
    Context *context = memory_new(1, sizeof *context, &error);
    bool ok = context && (context->lanes = memory_new(lane_count, sizeof(FogLane), &error)) &&
              gpu_create(&context->device.gpu, &options, &error) &&
              fog_device_open(&context->device, lane_count, &error);
    if (!answer(ok, &error, reply)) {
        brume_python_close(context);
        return NULL;
    }
    context->lane_count = lane_count;
    for (uint32_t i = 0; i < lane_count; i++) {
        context->lanes[i].device = &context->device;
        context->lanes[i].index = i;
    }
    return context;
}

void brume_python_close(Context *context) {
    if (!context)
        return;
    for (uint32_t i = 0; i < context->lane_count; i++)
        fog_lane_destroy(&context->lanes[i]);
    fog_device_destroy(&context->device, NULL);
    free(context->lanes);
    free(context);
}

// Too large for a thread's stack.
typedef struct Work {
    Recipe recipe;
    Override *overrides;
    Setup setup;
    Settings settings;
    Picture picture;
    Layers layers;
} Work;

// The fault is the argument's.
static bool blame(const char *argument, Error *error) {
    error->is_usage = true;
    return fail_within(error, "%s", argument);
}

static bool read_settings(const Call *call, Work *work, Error *error) {
    if (!(work->overrides = memory_new(call->assignment_count + 1, sizeof(Override), error)))
        return false;
    settings_init(&work->settings);
    for (uint32_t i = 0; i < call->assignment_count; i++) {
        const Assignment *given = &call->assignments[i];
        Override *override = &work->overrides[i];
        override->text = given->value;
        if (!key_find(given->key, &override->key, error) ||
            !override_apply(*override, &work->settings, error))
            return blame(given->argument, error);
    }
    work->recipe = (Recipe){.overrides = work->overrides, .override_count = call->assignment_count};
    Setup *setup = &work->setup;
    setup->recipe = &work->recipe;
    setup->estimates_color = call->estimates_color;
    setup->lens.is_calibrated = call->intrinsics != NULL;
    if (call->intrinsics)
        memcpy(setup->lens.intrinsics, call->intrinsics, sizeof setup->lens.intrinsics);
    if (!lens_is_plausible(&setup->lens))
        return fail_usage(error,
                          "camera.intrinsics: are in pixels, so fx and fy must be at least 1");
    return (path_set(&work->recipe.preset, call->preset, error) && setup_begin(setup, error)) ||
           (*call->preset && blame("preset", error));
}

// An array has 1, 3 or 4 channels, and an image always 4.
static bool read_image(const Call *call, Image *image, Error *error) {
    const Array *array = &call->image;
    if (!image_create(image, array->width, array->height, call->sample_type, error))
        return blame("image", error);
    image->has_alpha = array->channels == 4;
    image->is_linear = call->is_linear && image->type != SAMPLE_F32;
    size_t size = image_pixel_size(image->type) / 4, channels = array->channels;
    const char *from = array->data;
    char *to = image->pixels;
    for (size_t i = 0; i < (size_t)array->width * array->height; i++) {
        for (size_t c = 0; channels == 1 && c < 3; c++)
            memcpy(to + (4 * i + c) * size, from + i * size, size);
        memcpy(to + 4 * i * size, from + i * channels * size, channels * size);
        if (channels < 4)
            image_set_sample(image, 4 * i + 3, 1);
    }
    return true;
}

static bool read_maps(const Array *array, const char *argument, const Image *image, DepthMap *maps,
                      Error *error) {
    for (size_t c = 0; array->data && c < array->channels; c++) {
        if (!depth_create(&maps[c], array->width, array->height, error))
            return blame(argument, error);
        for (size_t i = 0; i < (size_t)array->width * array->height; i++)
            maps[c].values[i] = ((const float *)array->data)[i * array->channels + c];
    }
    return !array->data || depth_has_shape(maps, image->width, image->height) ||
           fail_usage(
               error,
               "%s: has %u rows and %u columns, and the image %u and %u, which is another shape",
               argument, array->height, array->width, image->height, image->width);
}

static bool make_picture(const Call *call, Work *work, Error *error) {
    Picture *picture = &work->picture;
    const Image *image = &picture->image;
    const DepthReading reading = {call->depth_kind,
                                  {.scale = call->depth_scale,
                                   .offset = call->depth_offset,
                                   .sky_from = call->depth_max,
                                   .zero_is_value = call->zero_is_value},
                                  call->holes,
                                  call->has_no_sky,
                                  work->setup.base.scene.up == 1};
    bool has_positions = reading.kind == DEPTH_POSITION;
    if (!setup_aim(&work->setup, &(Take){0}, &work->settings, picture, error))
        return false;
    if (has_positions && !settings_given(&work->settings, KEY(CAMERA_EYE)))
        return fail_usage(error, "camera.eye: is needed with positions");
    if (!read_image(call, &picture->image, error) ||
        !read_maps(&call->depth, "depth", image,
                   has_positions ? picture->positions : &picture->depth, error))
        return false;
    picture->depth.sample_kind = call->depth_sample_kind;
    return read_maps(&call->sky_mask, "sky_mask", image, &picture->sky_mask, error) &&
           read_maps(&call->bad_mask, "bad_mask", image, &picture->bad_mask, error) &&
           (picture_prepare(picture, &reading, error) || fail_within(error, "depth"));
}

static bool add_fog(FogLane *lane, const Call *call, Work *work, Error *error) {
    Picture *picture = &work->picture;
    const Uses uses = {.grades_output = picture->image.type != SAMPLE_F32,
                       .has_intrinsics = picture->lens.is_calibrated};
    Fitted fitted;
    Frame frame;
    Path folder;
    if (!setup_survey(&work->setup, &work->settings, picture, error) ||
        !setup_finish(&work->setup, &(Take){0}, picture, &work->settings, &fitted, error) ||
        !warn_of_unused(&work->setup.base, &work->settings, uses, &picture->image, error) ||
        !path_folder(&folder, call->preset, error))
        return false;
    setup_warn_of_median(&work->setup);
    const Composition how = {picture->image.type, (unsigned)work->settings.image.samples,
                             call->soft_edges, .keeps_parts = true};
    return (fog_lane_frame(lane, &work->settings, &picture->camera, folder.text, &frame, error) ||
            blame("settings", error)) &&
           composite(lane, &frame, &how, picture, &work->layers, error);
}

static void write_results(const Work *work, const Call *call) {
    const Image *image = &work->picture.image;
    size_t count = (size_t)image->width * image->height, whole = image_pixel_size(image->type);
    size_t kept = whole / 4 * call->fogged.channels;
    for (size_t i = 0; i < count; i++)
        memcpy((char *)call->fogged.data + i * kept, (const char *)image->pixels + i * whole, kept);
    memcpy(call->transmittance.data, work->layers.parts.transmittance, 3 * count * sizeof(float));
}

static void keep_warning(void *context, const char *message) {
    Reply *reply = context;
    text_append(reply->warnings, sizeof reply->warnings, message);
    text_append(reply->warnings, sizeof reply->warnings, "\n");
}

bool brume_python_apply(Context *context, uint32_t lane, const Call *call, Reply *reply) {
    Error error;
    Work *work = memory_new(1, sizeof *work, &error);
    if (!work)
        return answer(false, &error, reply);
    warnings_listen(keep_warning, reply);
    bool ok = read_settings(call, work, &error) && make_picture(call, work, &error) &&
              add_fog(&context->lanes[lane], call, work, &error);
    warnings_listen(NULL, NULL);
    if (ok)
        write_results(work, call);
    layers_destroy(&work->layers);
    picture_destroy(&work->picture);
    free(work->overrides);
    free(work);
    return answer(ok, &error, reply);
}
