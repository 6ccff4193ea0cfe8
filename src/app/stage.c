#include "app/stage.h"

#include "app/assets.h"
#include "app/profile/shipped.h"
#include "app/settings/preset.h"
#include "base/memory.h"
#include "base/text.h"
#include "os/file.h"

#include <stdlib.h>
#include <string.h>

// The stage's next state, built beside the current one and then swapped in or dropped.
typedef struct Change {
    Recipe recipe;
    Path scene_path, folder; // the folder is for scene.confine
    Settings settings;
    bool from_recipe; // the settings are made anew, not edited
    bool loads_scene, loads_panorama;
    Scene *scene; // if loaded
    Box bounds;
    Image panorama;
    Profiles profiles;
    Watch watch;
    bool loaded; // the result of load_files, with its error
    Error error;
} Change;

static void change_begin(const Stage *stage, Change *change) {
    *change = (Change){.recipe = stage->recipe,
                       .scene_path = stage->scene_path,
                       .settings = stage->settings,
                       .bounds = stage->bounds,
                       .profiles = stage->profiles,
                       .watch = stage->watch};
}

static bool read_recipe(Change *change, Error *error) {
    change->from_recipe = true;
    change->profiles = (Profiles){0};
    change->watch = (Watch){0};
    watched_start(&change->watch.preset,
                  recipe_look(&change->recipe) ? "" : change->recipe.preset.text);
    return recipe_settings(&change->recipe, NULL, &change->settings, error);
}

static bool plan_loads(const Stage *stage, Change *change, Error *error) {
    const Settings *before = &stage->settings, *after = &change->settings;
    change->loads_scene |= !assets_same_scene_options(before, after);
    change->loads_panorama |= strcmp(before->sky.image.path.text, after->sky.image.path.text) != 0;
    const Path *anchor = change->scene_path.text[0] ? &change->scene_path : &change->recipe.preset;
    return path_folder(&change->folder, anchor->text, error);
}

// Touches only the change, so it can run beside the making of the device.
static void load_files(void *context) {
    Change *change = context;
    change->loaded =
        !change->loads_panorama || assets_load_panorama(&change->settings, change->folder.text,
                                                        &change->panorama, &change->error);
    if (change->loaded && change->loads_scene) {
        change->scene = assets_load_scene(change->scene_path.text, &change->settings,
                                          &change->bounds, &change->error);
        change->loaded = change->scene != NULL;
    }
}

static bool fit_to_scene(Change *change, Scene *scene, Error *error) {
    Settings *settings = &change->settings;
    if (change->from_recipe && recipe_look(&change->recipe)) {
        scene_pose(scene, 0);
        Subject subject = {change->bounds, resolve_camera(settings, scene, change->bounds), scene};
        if (camera_is_free(settings, scene))
            subject_frame(&subject, (double)settings->image.size[0] / settings->image.size[1]);
        if (!recipe_settings(&change->recipe, &subject, settings, error))
            return false;
    }
    if (settings->scene.camera > 0 && (size_t)settings->scene.camera >= scene->camera_count)
        return fail_usage(error, "scene.camera: there is no camera %d; the scene has %zu",
                          settings->scene.camera, scene->camera_count);
    size_t lamps = resolve_lamps(settings, scene, NULL, 0);
    return lamps <= BRUME_MAX_LAMPS ||
           fail(error,
                "%s: has %zu lamps, with the preset's, and the limit is %d; lamps.scale = 0 leaves "
                "out the scene's own",
                change->scene_path.text, lamps, BRUME_MAX_LAMPS);
}

static void watch_profiles(Change *change) {
    for (unsigned i = 0; i < BRUME_MAX_LAYERS; i++) {
        const char *path = change->settings.fog[i].profile.path.text;
        if (!profile_is_used(&change->settings, i) || shipped_profile_find(path))
            path = "";
        WatchedFile *file = &change->watch.profiles[i];
        if (!change->profiles.compiled[i] || strcmp(file->path.text, path) != 0)
            watched_start(file, path);
    }
}

static bool set_panorama(Stage *stage, const Image *panorama, Error *error) {
    return renderer_set_panorama(stage->renderer, panorama->pixels ? panorama : NULL, error);
}

// The renderer holds the only copy, so the earlier panorama comes from its file again.
static void restore_panorama(Stage *stage) {
    Image panorama = {0};
    Error error;
    const char *path = stage->settings.sky.image.path.text;
    if ((*path && !(image_read(path, &panorama, &error) && image_linearize(&panorama, &error))) ||
        !set_panorama(stage, &panorama, &error))
        warning("the earlier sky is lost: %s", error.message);
    image_destroy(&panorama);
}

static bool hand_to_renderer(Stage *stage, const Change *change, Error *error) {
    if (change->loads_panorama && !set_panorama(stage, &change->panorama, error))
        return fail_within(error, "%s", change->settings.sky.image.path.text);
    if (!change->scene || renderer_set_scene(stage->renderer, change->scene, error))
        return true;
    if (change->loads_panorama && stage->scene)
        restore_panorama(stage);
    return false;
}

static void commit(Stage *stage, Change *change) {
    profiles_release(&stage->profiles, &change->profiles, &stage->gpu);
    stage->profiles = change->profiles;
    stage->recipe = change->recipe;
    stage->settings = change->settings;
    stage->scene_path = change->scene_path;
    stage->bounds = change->bounds;
    stage->watch = change->watch;
    if (change->scene) {
        assets_free_scene(stage->scene);
        stage->scene = change->scene;
        change->scene = NULL;
    }
}

// Everything after load_files. `ok` is the result so far; the change is used up either way.
static bool change_finish(Stage *stage, Change *change, bool ok, Error *error) {
    if (ok && !change->loaded) {
        *error = change->error;
        ok = false;
    }
    ok = ok && fit_to_scene(change, change->scene ? change->scene : stage->scene, error);
    if (ok)
        watch_profiles(change);
    ok = ok &&
         profiles_prepare(&change->profiles, &stage->gpu, &change->settings, change->folder.text,
                          error) &&
         hand_to_renderer(stage, change, error);
    if (ok)
        commit(stage, change);
    else
        profiles_release(&change->profiles, &stage->profiles, &stage->gpu);
    assets_free_scene(change->scene);
    image_destroy(&change->panorama);
    return ok;
}

static bool change_apply(Stage *stage, Change *change, Error *error) {
    if (!plan_loads(stage, change, error))
        return false;
    load_files(change);
    return change_finish(stage, change, true, error);
}

static bool make_renderer(Stage *stage, const GpuOptions *gpu, const RendererDesc *renderer,
                          Error *error) {
    stage->lamps = memory_new(BRUME_MAX_LAMPS, sizeof *stage->lamps, error);
    if (!stage->lamps || !gpu_create(&stage->gpu, gpu, error))
        return false;
    stage->renderer = renderer_create(&stage->gpu, renderer, error);
    return stage->renderer != NULL;
}

bool stage_open(Stage *stage, const Arguments *arguments, const GpuOptions *gpu,
                const RendererDesc *renderer, Error *error) {
    memset(stage, 0, sizeof *stage);
    const char *save = arguments->save_preset;
    Change change = {.recipe = arguments->recipe, .loads_scene = true};
    if (arguments->operand_count && !arguments->operands[0][0])
        return fail_usage(error, "the scene's name is empty");
    if (!path_set(&change.scene_path, arguments->operand_count ? arguments->operands[0] : "",
                  error) ||
        !read_recipe(&change, error) || !plan_loads(stage, &change, error) ||
        !arguments_check_save_preset(arguments, error))
        return false;
    Thread *loader = thread_start(load_files, &change, error);
    bool ok = loader && make_renderer(stage, gpu, renderer, error);
    thread_join(loader);
    return change_finish(stage, &change, ok, error) &&
           (!save || preset_write(save, &stage->settings, error));
}

bool stage_close(Stage *stage, bool ok, Error *error) {
    if (stage->renderer)
        renderer_destroy(stage->renderer);
    profiles_destroy(&stage->profiles, &stage->gpu);
    ok = gpu_destroy(&stage->gpu, ok ? error : NULL) && ok;
    assets_free_scene(stage->scene);
    free(stage->lamps);
    memset(stage, 0, sizeof *stage);
    return ok;
}

bool stage_set_settings(Stage *stage, const Settings *settings, Error *error) {
    Change change;
    change_begin(stage, &change);
    change.settings = *settings;
    return settings_check(settings, error) && change_apply(stage, &change, error);
}

bool stage_open_scene(Stage *stage, const char *path, Error *error) {
    Change change;
    change_begin(stage, &change);
    change.loads_scene = true;
    return path_set(&change.scene_path, path, error) && read_recipe(&change, error) &&
           change_apply(stage, &change, error);
}

bool stage_open_preset(Stage *stage, const char *file_or_look, Error *error) {
    Change change;
    change_begin(stage, &change);
    return path_set(&change.recipe.preset, file_or_look, error) && read_recipe(&change, error) &&
           change_apply(stage, &change, error);
}

static bool open_into_key(Stage *stage, SettingId id, const char *path, Error *error) {
    Change change;
    change_begin(stage, &change);
    change.loads_panorama = id == SKY_IMAGE;
    if (id == FOG_PROFILE) {
        change.profiles = (Profiles){0};
        settings_put(&change.settings, KEY(FOG_MODEL), BRUME_MODEL_CUSTOM);
    }
    return settings_set_text(&change.settings, KEY(id), path, error) &&
           change_apply(stage, &change, error);
}

bool stage_open_file(Stage *stage, const char *path, Error *error) {
    static const char *const images[] = {"hdr", "exr", "png", "jpg", "jpeg", "webp"};
    const char *extension = path_extension(path);
    if (text_same(extension, "ini"))
        return stage_open_preset(stage, path, error);
    if (text_same(extension, "glsl"))
        return open_into_key(stage, FOG_PROFILE, path, error);
    for (size_t i = 0; i < COUNT_OF(images); i++)
        if (text_same(extension, images[i]))
            return open_into_key(stage, SKY_IMAGE, path, error);
    return stage_open_scene(stage, path, error);
}

static bool preset_is_due(const Watch *watch) {
    return watched_changed(&watch->preset, 1) ||
           watched_changed(watch->failed_profiles, BRUME_MAX_LAYERS);
}

bool stage_files_changed(const Stage *stage) {
    return preset_is_due(&stage->watch) || watched_changed(stage->watch.profiles, BRUME_MAX_LAYERS);
}

bool stage_reload(Stage *stage, Error *error) {
    Watch *watch = &stage->watch;
    bool reads_preset = preset_is_due(watch);
    for (size_t i = 0; i < BRUME_MAX_LAYERS; i++)
        watched_start(&watch->profiles[i], watch->profiles[i].path.text);
    Change change;
    change_begin(stage, &change);
    change.profiles = (Profiles){0};
    if ((!reads_preset || read_recipe(&change, error)) && change_apply(stage, &change, error))
        return true;
    if (reads_preset) {
        watch->preset = change.watch.preset;
        memcpy(watch->failed_profiles, change.watch.profiles, sizeof watch->failed_profiles);
    }
    return false;
}

Frame stage_frame(Stage *stage, double seconds) {
    const Settings *settings = &stage->settings;
    if (stage->scene->duration > 0)
        scene_pose(stage->scene, settings->scene.time + seconds);
    Frame frame = resolve_frame(settings, &stage->profiles, stage->scene, stage->bounds);
    frame.lamps = stage->lamps;
    frame.lamp_count = resolve_lamps(settings, stage->scene, stage->lamps, BRUME_MAX_LAMPS);
    warn_of_hidden_sun(&frame.sun, &frame.fog, &stage->warned_of_sun);
    return frame;
}
