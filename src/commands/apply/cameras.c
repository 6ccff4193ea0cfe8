#include "commands/apply/cameras.h"

#include "base/memory.h"
#include "base/text.h"
#include "os/file.h"

#include <stdlib.h>
#include <string.h>

#define MOST_BYTES (256u << 20)

// One of the JSON's frames. They are sorted by stem, or with none by number.
typedef struct Entry {
    const Json *frame;
    const char *path, *stem;
    size_t stem_length;
    double number;
} Entry;

struct Cameras {
    const ApplyOptions *options;
    const Pairs *pairs;
    const Settings *settings;
    JsonTree json;
    Entry *entries;
    size_t entry_count;
    bool are_in_order; // the frames have neither names nor numbers
    Scene scene;
    Mutex *scene_lock;
};

static bool is_json(const char *path) {
    return text_same(path_extension(path), "json");
}

static Entry entry_named(const char *path) {
    return (Entry){
        .path = path, .stem = path_name(path), .stem_length = name_stem_length(path_name(path))};
}

static int compare_entries(const void *a, const void *b) {
    const Entry *first = a, *second = b;
    if (first->stem_length != second->stem_length)
        return first->stem_length < second->stem_length ? -1 : 1;
    return first->stem_length ? memcmp(first->stem, second->stem, first->stem_length)
                              : (first->number > second->number) - (first->number < second->number);
}

static bool index_frames(Cameras *cameras, const Json *frames, Error *error) {
    cameras->entries = memory_new(frames->span, sizeof(Entry), error);
    if (!cameras->entries)
        return false;
    cameras->are_in_order = true;
    for (const Json *frame = NULL; (frame = json_next(frames, frame)) != NULL;) {
        const Json *name = json_member(frame, "image"), *number = json_member(frame, "frame");
        name = name ? name : json_member(frame, "file_path");
        Entry *entry = &cameras->entries[cameras->entry_count++];
        *entry = name && name->text ? entry_named(name->text)
                                    : (Entry){.number = number ? number->number : -1};
        entry->frame = frame;
        cameras->are_in_order &= !name && !number;
    }
    if (!cameras->are_in_order)
        qsort(cameras->entries, cameras->entry_count, sizeof(Entry), compare_entries);
    return !cameras->are_in_order || cameras->entry_count == cameras->pairs->count ||
           fail(error,
                "it has %zu frames for %zu images; give each frame an \"image\" or a \"frame\" "
                "number",
                cameras->entry_count, cameras->pairs->count);
}

static bool open_json(Cameras *cameras, const char *path, Error *error) {
    Bytes file;
    if (!file_read(path, MOST_BYTES, &file, error))
        return false;
    bool ok = json_tree_parse(&cameras->json, (const char *)file.data, file.size, error);
    free(file.data);
    const Json *whole = cameras->json.values;
    const Json *frames = !ok                        ? NULL
                         : whole->kind == JSON_LIST ? whole
                                                    : json_member(whole, "frames");
    return (ok && (!frames || index_frames(cameras, frames, error))) ||
           fail_within(error, "%s", path);
}

static bool open_scene(Cameras *cameras, const char *path, Error *error) {
    const Settings *settings = cameras->settings;
    const char *name = settings->scene.name.text, *animation = settings->scene.animation.text;
    // glTF has Y up by definition, whatever the images' other data have.
    const SceneOptions how = {.confine = settings->scene.confine,
                              .scene = *name ? name : NULL,
                              .animation = *animation ? animation : NULL,
                              .only_for_cameras = true};
    return scene_load(path, &how, &cameras->scene, error) &&
           ((size_t)settings->scene.camera < cameras->scene.camera_count ||
            fail(error, "%s: has %zu cameras, and scene.camera asks for number %d, counting from 0",
                 path, cameras->scene.camera_count, settings->scene.camera)) &&
           (cameras->scene_lock = mutex_create(error)) != NULL;
}

Cameras *cameras_open(const ApplyOptions *options, const Pairs *pairs, const Settings *settings,
                      Error *error) {
    Cameras *cameras = memory_new(1, sizeof *cameras, error);
    if (!cameras)
        return NULL;
    cameras->options = options;
    cameras->pairs = pairs;
    cameras->settings = settings;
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
    json_tree_destroy(&cameras->json);
    free(cameras->entries);
    scene_destroy(&cameras->scene);
    mutex_destroy(cameras->scene_lock);
    free(cameras);
}

bool cameras_are_a_scene(const Cameras *cameras) {
    return cameras->scene_lock != NULL;
}

bool cameras_are_a_shot(const Cameras *cameras) {
    return cameras_are_a_scene(cameras) || cameras->entry_count > 0;
}

// How many letters before the file's name the two paths share.
static size_t shared_folders(const Entry *a, const Entry *b) {
    size_t length = 0;
    while (a->stem && length < (size_t)(a->stem - a->path) &&
           length < (size_t)(b->stem - b->path) &&
           *(a->stem - length - 1) == *(b->stem - length - 1))
        length++;
    return length;
}

static const Entry *best_entry(const Cameras *cameras, const Entry *wanted, bool *is_tied) {
    const Entry *first = cameras->entries, *end = first + cameras->entry_count;
    const Entry *at = bsearch(wanted, first, cameras->entry_count, sizeof *at, compare_entries);
    while (at && at > first && compare_entries(at - 1, wanted) == 0)
        at--;
    const Entry *best = at;
    while (at && ++at < end && compare_entries(at, wanted) == 0) {
        size_t shared = shared_folders(at, wanted), most = shared_folders(best, wanted);
        *is_tied = shared == most || (*is_tied && shared < most);
        best = shared > most ? at : best;
    }
    return best;
}

static bool find_frame(const Cameras *cameras, const Pair *pair, const Json **frame, Error *error) {
    bool is_tied = false;
    const Entry named = entry_named(pair->image), numbered = {.number = pair->number};
    const Entry *entry = cameras->are_in_order ? &cameras->entries[pair - cameras->pairs->items]
                                               : best_entry(cameras, &named, &is_tied);
    entry = entry ? entry : best_entry(cameras, &numbered, &is_tied);
    if (!entry || is_tied)
        return fail(error, "%s for %s", entry ? "has several frames" : "has no frame", pair->image);
    *frame = entry->frame;
    return true;
}

static bool read_own_file(const Cameras *cameras, const char *path, const Pair *pair,
                          Calibration *camera, Error *error) {
    Bytes file;
    if (!file_read(path, MOST_BYTES, &file, error))
        return false;
    const char *text = (const char *)file.data;
    JsonTree tree = {0};
    bool ok = is_json(path) ? json_tree_parse(&tree, text, file.size, error) &&
                                  camera_of_json(tree.values, NULL,
                                                 cameras->settings->scene.up == 1, camera, error)
                            : camera_of_text(text, kitti_camera_number(pair->image), camera, error);
    json_tree_destroy(&tree);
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

static bool find_in_dataset(Cameras *cameras, const Pair *pair, Calibration *camera, Error *error) {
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
    const Settings *settings = cameras->settings;
    *camera = (Calibration){0};
    if (options->dataset) {
        camera->view = options->dataset->camera;
        camera->view.has_eye &= !settings_given(settings, KEY(CAMERA_EYE));
    }
    if (cameras_are_a_scene(cameras)) {
        pose_scene(cameras, seconds, &camera->view);
        return true;
    }
    const Json *whole = cameras->json.values, *frame = whole;
    if (whole)
        return ((!cameras->entries || find_frame(cameras, pair, &frame, error)) &&
                camera_of_json(frame, whole, settings->scene.up == 1, camera, error)) ||
               fail_within(error, "%s", options->cameras);
    if (options->cameras)
        return read_own_file(cameras, pair->inputs[INPUT_CAMERA].path, pair, camera, error);
    return !options->dataset || find_in_dataset(cameras, pair, camera, error);
}
