#include "commands/apply/cameras.h"

#include "base/memory.h"
#include "base/text.h"
#include "commands/apply/camera_list.h"
#include "text/encoding.h"

#include <stdlib.h>

#define MOST_BYTES (256u << 20)
#define USUAL_FPS 30

struct Cameras {
    const ApplyOptions *options;
    const Pairs *pairs;
    const Settings *settings;
    double fps;
    Calibration common;  // the data set's, and over it a file's one camera
    Calibration *listed; // for each pair, if one file lists them
    const char **faults; // why a pair has none there
    bool has_one_file;
    Scene scene;
    Mutex *scene_lock;
};

static bool is_json(const char *path) {
    return text_same(path_extension(path), "json");
}

static json_t *read_json(const char *path, Error *error) {
    Bytes file;
    if (!file_read_text(path, MOST_BYTES, &file, error))
        return NULL;
    json_t *whole = json_parse((const char *)file.data, file.size,
                               JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, error);
    free(file.data);
    if (!whole)
        error_add_context(error, "%s", path);
    return whole;
}

static bool open_list(Cameras *cameras, json_t *whole, bool is_z_up, Error *error) {
    size_t count = cameras->pairs->count;
    if (!(cameras->listed = memory_new(count, sizeof *cameras->listed, error)) ||
        !(cameras->faults = memory_new(count, sizeof *cameras->faults, error)))
        return false;
    for (size_t i = 0; i < count; i++)
        cameras->listed[i] = cameras->common;
    return camera_list_read(whole, cameras->pairs, is_z_up, cameras->listed, cameras->faults,
                            error);
}

static bool open_json(Cameras *cameras, const char *path, Error *error) {
    bool is_z_up = cameras->settings->scene.up == 1;
    json_t *whole = read_json(path, error);
    bool ok = whole &&
              ((camera_list_is(whole) ? open_list(cameras, whole, is_z_up, error)
                                      : camera_of_json(whole, is_z_up, &cameras->common, error)) ||
               fail_within(error, "%s", path));
    json_decref(whole);
    cameras->has_one_file = true;
    return ok;
}

static bool find_rate(Cameras *cameras, const char *path, Error *error) {
    bool matters = false;
    for (size_t i = 0; i < cameras->pairs->count; i++)
        matters |= cameras->pairs->items[i].number > 0;
    return cameras->options->fps > 0 || !matters ||
           scene_frame_rate(&cameras->scene, (size_t)cameras->settings->scene.camera,
                            &cameras->fps) ||
           fail_usage(error, "%s: the camera's keys do not show their frame rate; give --fps",
                      path);
}

static bool open_scene(Cameras *cameras, const char *path, Error *error) {
    const Settings *settings = cameras->settings;
    const char *name = settings->scene.name.text, *animation = settings->scene.animation.text;
    // glTF has Y up by definition, whatever the images' other data have.
    const SceneOptions how = {.confine = settings->scene.confine,
                              .outside_buffers = cameras->options->outside_buffers,
                              .scene = *name ? name : NULL,
                              .animation = *animation ? animation : NULL,
                              .only_for_cameras = true};
    return scene_load(path, &how, &cameras->scene, error) &&
           ((size_t)settings->scene.camera < cameras->scene.camera_count ||
            fail(error, "%s: has %zu cameras, and scene.camera asks for number %d, counting from 0",
                 path, cameras->scene.camera_count, settings->scene.camera)) &&
           find_rate(cameras, path, error) && (cameras->scene_lock = mutex_create(error)) != NULL;
}

Cameras *cameras_open(const ApplyOptions *options, const Pairs *pairs, const Settings *settings,
                      Error *error) {
    Cameras *cameras = memory_new(1, sizeof *cameras, error);
    if (!cameras)
        return NULL;
    cameras->options = options;
    cameras->pairs = pairs;
    cameras->settings = settings;
    cameras->fps = options->fps > 0 ? options->fps : USUAL_FPS;
    if (options->dataset) {
        cameras->common.view = options->dataset->camera;
        cameras->common.view.has_eye &= !settings_given(settings, KEY(CAMERA_EYE));
    }
    const char *path = options->cameras;
    if (!path || system_status(path).kind != FILE_REGULAR ||
        text_same(path_extension(path), "txt") ||
        (is_json(path) ? open_json : open_scene)(cameras, path, error))
        return cameras;
    cameras_close(cameras);
    return NULL;
}

void cameras_close(Cameras *cameras) {
    if (!cameras)
        return;
    free(cameras->listed);
    free(cameras->faults);
    scene_destroy(&cameras->scene);
    mutex_destroy(cameras->scene_lock);
    free(cameras);
}

bool cameras_are_a_scene(const Cameras *cameras) {
    return cameras->scene_lock != NULL;
}

bool cameras_are_a_shot(const Cameras *cameras) {
    return cameras_are_a_scene(cameras) || cameras->listed;
}

double cameras_fps(const Cameras *cameras) {
    return cameras->fps;
}

static bool read_own_file(const Cameras *cameras, const char *path, const Pair *pair,
                          Calibration *camera, Error *error) {
    json_t *whole = NULL;
    Bytes file = {0};
    if (is_json(path) ? !(whole = read_json(path, error))
                      : !file_read_text(path, MOST_BYTES, &file, error))
        return false;
    bool ok = whole ? camera_of_json(whole, cameras->settings->scene.up == 1, camera, error)
                    : camera_of_text((const char *)file.data, kitti_camera_number(pair->image),
                                     camera, error);
    json_decref(whole);
    free(file.data);
    return ok || fail_within(error, "%s", path);
}

// The camera stays where its animation ends.
static void pose_scene(Cameras *cameras, double seconds, FileCamera *view) {
    const Settings *settings = cameras->settings;
    mutex_lock(cameras->scene_lock);
    scene_pose(&cameras->scene, fmin(settings->scene.time + seconds, cameras->scene.duration));
    const SceneCamera *own = &cameras->scene.cameras[settings->scene.camera];
    *view = (FileCamera){
        true,
        true,
        true,
        {own->eye, vec3_add(own->eye, own->forward), own->up, own->fov, own->ortho_height}};
    mutex_unlock(cameras->scene_lock);
}

static bool find_in_dataset(const Cameras *cameras, const Pair *pair, Calibration *camera,
                            Error *error) {
    const ApplyOptions *options = cameras->options;
    const Dataset *dataset = options->dataset;
    if (dataset->needs_camera_file && !options->has_scale)
        return fail(error, "%s: its camera's file was not found; name the folder with --cameras",
                    pair->image);
    Path path = {""};
    if (dataset->calibration && !dataset_find_calibration(dataset, pair->image, &path, error))
        return false;
    return !path.text[0] || read_own_file(cameras, path.text, pair, camera, error);
}

bool cameras_find(Cameras *cameras, const Pair *pair, double seconds, Calibration *camera,
                  Error *error) {
    const ApplyOptions *options = cameras->options;
    size_t index = (size_t)(pair - cameras->pairs->items);
    *camera = cameras->listed ? cameras->listed[index] : cameras->common;
    if (cameras_are_a_scene(cameras)) {
        pose_scene(cameras, seconds, &camera->view);
        return true;
    }
    if (cameras->has_one_file)
        return !cameras->listed || !cameras->faults[index] ||
               fail(error, "%s: %s for %s", options->cameras, cameras->faults[index], pair->image);
    if (options->cameras)
        return read_own_file(cameras, pair->inputs[INPUT_CAMERA].path, pair, camera, error);
    return !options->dataset || find_in_dataset(cameras, pair, camera, error);
}
