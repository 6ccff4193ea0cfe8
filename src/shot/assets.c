#include "shot/assets.h"

#include "base/memory.h"
#include "image/light.h"
#include "os/progress.h"
#include "scene/valley.h"
#include "settings/resolve.h"

#include <stdlib.h>
#include <string.h>

#define POSES_FOR_BOUNDS 8

typedef struct LoadProgress {
    Progress line;
    atomic_int *percent;
} LoadProgress;

static void show_progress(void *context, double fraction) {
    LoadProgress *progress = context;
    atomic_store(progress->percent, (int)(100 * clamp(fraction, 0, 1)));
    progress_show(&progress->line, "loading", fraction);
}

static const char *text_or_null(const SettingText *text) {
    return text->text[0] ? text->text : NULL;
}

static bool read_scene(const char *path, const Settings *settings, bool outside_buffers,
                       Scene *scene, atomic_int *percent, Error *error) {
    LoadProgress progress = {progress_start(1), percent};
    const SceneOptions options = {.z_up = settings->scene.up == 1,
                                  .confine = settings->scene.confine,
                                  .outside_buffers = outside_buffers,
                                  .scene = text_or_null(&settings->scene.name),
                                  .animation = text_or_null(&settings->scene.animation),
                                  .progress = show_progress,
                                  .progress_context = &progress};
    bool ok = scene_load(path, &options, scene, error);
    progress_clear(&progress.line);
    return ok;
}

// One box for the whole animation keeps the framing and the fog still while the scene moves.
static Box whole_bounds(Scene *scene) {
    Box bounds = scene->bounds;
    for (int i = POSES_FOR_BOUNDS - 1; scene->duration > 0 && i >= 0; i--) {
        scene_pose(scene, scene->duration * i / POSES_FOR_BOUNDS);
        bounds = box_union(bounds, scene->bounds);
    }
    Vec3 centre = box_is_empty(bounds) ? vec3(0, 0, 0) : box_centre(bounds);
    double least = fmax(1e-12, 1e-12 * vec3_length(centre));
    if (!box_is_empty(bounds) && box_radius(bounds) > least)
        return bounds;
    Vec3 half = vec3_scale(vec3(1, 1, 1), fmax(1, least));
    return (Box){vec3_sub(centre, half), vec3_add(centre, half)};
}

Scene *assets_load_scene(const char *path, const Settings *settings, bool outside_buffers,
                         Box *bounds, atomic_int *percent, Error *error) {
    Scene *scene = memory_new(1, sizeof *scene, error);
    if (!scene || !(*path ? read_scene(path, settings, outside_buffers, scene, percent, error)
                          : valley_build(scene, error))) {
        assets_free_scene(scene);
        return NULL;
    }
    *bounds = whole_bounds(scene);
    return scene;
}

void assets_free_scene(Scene *scene) {
    if (scene)
        scene_destroy(scene);
    free(scene);
}

bool assets_same_scene_options(const Settings *a, const Settings *b) {
    return a->scene.up == b->scene.up && a->scene.confine == b->scene.confine &&
           strcmp(a->scene.name.text, b->scene.name.text) == 0 &&
           strcmp(a->scene.animation.text, b->scene.animation.text) == 0;
}

static Subject first_subject(const Settings *settings, Scene *scene, Box bounds) {
    scene_pose(scene, 0);
    Subject subject = {bounds, resolve_camera(settings, scene, bounds), scene};
    if (camera_is_free(settings, scene))
        subject_frame(&subject, (double)settings->image.size[0] / settings->image.size[1]);
    return subject;
}

bool assets_fit_preset(const Recipe *recipe, Scene *scene, Box bounds, Settings *settings,
                       Error *error) {
    const Subject subject = first_subject(settings, scene, bounds);
    return recipe_settings(recipe, &subject, settings, error);
}

void assets_copy_view(const Settings *from, Settings *to) {
    to->scene = from->scene;
    to->camera = from->camera;
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (setting_table[id].section == SECTION_SCENE ||
            setting_table[id].section == SECTION_CAMERA)
            to->given[id][0] = from->given[id][0];
    settings_reset(to, KEY(SCENE_EASE)); // it belongs to the keys in time
}

bool assets_fit_preset_to_view(const Recipe *recipe, Scene *scene, Box bounds, Settings *settings,
                               Error *error) {
    const Settings view = *settings;
    if (!recipe_settings(recipe, NULL, settings, error))
        return false;
    const Subject first = first_subject(settings, scene, bounds);
    scene_pose(scene, view.scene.time);
    Subject subject = {bounds, resolve_camera(&view, scene, bounds), scene};
    // A view that has not moved gets what the command line would give.
    subject.is_framed = first.is_framed && camera_same(first.camera, subject.camera);
    if (!recipe_settings(recipe, &subject, settings, error))
        return false;
    assets_copy_view(&view, settings);
    return true;
}

bool assets_load_panorama(const Settings *settings, const char *folder, Image *panorama,
                          Error *error) {
    const SettingFile *file = &settings->sky.image;
    if (!file->path.text[0])
        return true;
    return (settings_may_read(settings, file, folder, error) &&
            image_read(file->path.text, panorama, error) && image_linearize(panorama, error)) ||
           fail_within(error, "sky.image");
}
