#include "shot/shot.h"

#include "base/memory.h"
#include "base/text.h"
#include "image/light.h"
#include "os/file.h"
#include "settings/keyframes.h"
#include "settings/preset.h"
#include "settings/profile/shipped.h"
#include "shot/assets.h"
#include "shot/metering.h"

#include <stdlib.h>
#include <string.h>

// The shot's next state, built beside the current one and then swapped in or dropped.
struct Change {
    Recipe recipe;
    Path scene_path, folder; // the folder is for scene.confine
    Settings settings;
    bool from_recipe; // the settings are made anew, not edited
    bool keeps_view;  // and a built-in preset is fitted to the view that they have now
    bool loads_scene, loads_panorama;
    Scene *scene; // if loaded
    Box bounds;
    Image panorama;
    Profiles profiles;
    Grids grids;
    SceneLand *land;
    Watch watch;
    bool loaded; // the result of load_files, with its error
    Error error;
    Thread *thread; // if it loads aside
    atomic_int percent;
    atomic_bool has_ended;
};

static void change_begin(const Shot *shot, Change *change) {
    *change = (Change){.recipe = shot->recipe,
                       .scene_path = shot->scene_path,
                       .settings = shot->settings,
                       .bounds = shot->bounds,
                       .profiles = shot->profiles,
                       .watch = shot->watch};
}

static bool read_recipe(Change *change, Error *error) {
    change->from_recipe = true;
    change->profiles = (Profiles){0};
    change->watch = (Watch){0};
    watched_start(&change->watch.preset,
                  recipe_builtin(&change->recipe) ? "" : change->recipe.preset.text);
    return recipe_settings(&change->recipe, NULL, &change->settings, error);
}

static bool plan_loads(const Shot *shot, Change *change, Error *error) {
    const Settings *before = &shot->settings, *after = &change->settings;
    change->loads_scene |= !assets_same_scene_options(before, after);
    change->loads_panorama |= strcmp(before->sky.image.path.text, after->sky.image.path.text) != 0;
    const Path *anchor = change->scene_path.text[0] ? &change->scene_path : &change->recipe.preset;
    return path_folder(&change->folder, anchor->text, error);
}

static bool fit_to_scene(Change *change, Scene *scene, Error *error) {
    Settings *settings = &change->settings;
    if (change->from_recipe && recipe_builtin(&change->recipe) &&
        !(change->keeps_view ? assets_fit_preset_to_view : assets_fit_preset)(
            &change->recipe, scene, change->bounds, settings, error))
        return false;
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

// Touches only the change, so it can run beside the making of the device.
static void load_files(void *context) {
    Change *change = context;
    change->loaded =
        !change->loads_panorama || assets_load_panorama(&change->settings, change->folder.text,
                                                        &change->panorama, &change->error);
    if (change->loaded && change->loads_scene) {
        change->scene = assets_load_scene(change->scene_path.text, &change->settings,
                                          change->recipe.outside_buffers, &change->bounds,
                                          &change->percent, &change->error);
        change->loaded = change->scene && fit_to_scene(change, change->scene, &change->error);
    }
    atomic_store(&change->has_ended, true);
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

static bool set_panorama(Shot *shot, const Image *panorama, Error *error) {
    return renderer_set_panorama(shot->renderer, panorama->pixels ? panorama : NULL, error);
}

// The renderer holds the only copy, so the earlier panorama comes from its file again.
static void restore_panorama(Shot *shot) {
    Image panorama = {0};
    Error error;
    const char *path = shot->settings.sky.image.path.text;
    if ((*path && !(image_read(path, &panorama, &error) && image_linearize(&panorama, &error))) ||
        !set_panorama(shot, &panorama, &error))
        warning("the earlier sky is lost: %s", error.message);
    image_destroy(&panorama);
}

static bool hand_to_renderer(Shot *shot, const Change *change, Error *error) {
    if (change->loads_panorama && !set_panorama(shot, &change->panorama, error))
        return fail_within(error, "%s", change->settings.sky.image.path.text);
    if (!change->scene || renderer_set_scene(shot->renderer, change->scene, error))
        return true;
    if (change->loads_panorama && shot->scene)
        restore_panorama(shot);
    return false;
}

static bool upload_maps(Shot *shot, const SceneLand *land, const Grids *grids, Error *error) {
    const VoxelStack stack = grids_stack(grids);
    const bool has_land = !land || land == shot->mapped_land,
               has_voxels = fog_maps_hold(&shot->maps, &stack);
    if (has_land && has_voxels)
        return true;
    if (!renderer_wait(shot->renderer, error) ||
        (!has_land && !fog_maps_set_land(&shot->gpu, &shot->maps, &land->map, error)))
        return false;
    shot->mapped_land = land ? land : shot->mapped_land;
    return has_voxels || fog_maps_set_voxels(&shot->gpu, &shot->maps, &stack, error);
}

static bool prepare_maps(Shot *shot, Change *change, Error *error) {
    change->grids = change->from_recipe ? (Grids){0} : shot->grids;
    return grids_prepare(&change->grids, &change->settings, change->folder.text, error) &&
           scene_land_for(&change->settings, change->scene ? change->scene : shot->scene,
                          change->scene ? NULL : shot->land, &change->land, error) &&
           upload_maps(shot, change->land, &change->grids, error);
}

// Frees the grids and the land of one state that the other does not share.
static void release_maps(Shot *shot, Grids *grids, SceneLand *land, const Grids *kept,
                         const SceneLand *kept_land) {
    grids_release(grids, kept);
    if (land == kept_land)
        return;
    shot->mapped_land = shot->mapped_land == land ? NULL : shot->mapped_land;
    scene_land_destroy(land);
}

static void commit(Shot *shot, Change *change) {
    profiles_release(&shot->profiles, &change->profiles, &shot->gpu);
    shot->profiles = change->profiles;
    release_maps(shot, &shot->grids, shot->land, &change->grids, change->land);
    shot->grids = change->grids;
    shot->land = change->land;
    shot->recipe = change->recipe;
    shot->settings = change->settings;
    shot->scene_path = change->scene_path;
    shot->bounds = change->bounds;
    shot->watch = change->watch;
    if (change->scene) {
        warn_of_fill_lights(&shot->settings, change->scene);
        assets_free_scene(shot->scene);
        shot->scene = change->scene;
        change->scene = NULL;
    }
}

static Frame frame_of(Shot *shot, const Settings *settings) {
    if (shot->scene->duration > 0)
        scene_pose(shot->scene, settings->scene.time);
    Frame frame = resolve_frame(settings, &shot->profiles, shot->scene, shot->bounds);
    frame.lamps = shot->lamps;
    frame.lamp_count = resolve_lamps(settings, shot->scene, shot->lamps, BRUME_MAX_LAMPS);
    resolve_volumes(settings, shot->volumes, &frame);
    grids_fill_volumes(&shot->grids, settings, shot->volumes);
    frame.land = shot->land ? shot->land->made : NULL;
    frame.maps = shot->maps.given.struct_size ? &shot->maps.given : NULL;
    return frame;
}

// At time 0, so that every frame of a sequence gets the same. `spare` is a copy of the settings.
// Only the device can fail here, and the shot is then changed all the same.
static bool fit_exposure(Shot *shot, Settings *spare, Error *error) {
    if (!shot->is_exposed || !metering_is_wanted(spare, shot->scene))
        return true;
    settings_put(spare, KEY(SCENE_TIME), 0);
    double stops;
    if (!metering_fit(shot->renderer, frame_of(shot, spare), spare->image.size, &stops, error))
        return false;
    if (stops != 0) {
        settings_put(&shot->settings, KEY(IMAGE_EXPOSURE), stops);
        warning("the scene's own lights would leave the picture %s, so image.exposure is %g",
                stops < 0 ? "white" : "black", shot->settings.image.exposure);
    }
    return true;
}

// Everything after load_files. `ok` is the result so far; the change is used up either way.
static bool change_finish(Shot *shot, Change *change, bool ok, Error *error) {
    if (ok && !change->loaded) {
        *error = change->error;
        ok = false;
    }
    ok = ok && (change->scene || fit_to_scene(change, shot->scene, error));
    if (ok)
        watch_profiles(change);
    ok = ok &&
         profiles_prepare(&change->profiles, &shot->gpu, &change->settings, change->folder.text,
                          error) &&
         prepare_maps(shot, change, error) && hand_to_renderer(shot, change, error);
    if (ok) {
        commit(shot, change);
    } else {
        profiles_release(&change->profiles, &shot->profiles, &shot->gpu);
        release_maps(shot, &change->grids, change->land, &shot->grids, shot->land);
        Error later;
        if (shot->scene && !upload_maps(shot, shot->land, &shot->grids, &later))
            warning("the earlier land or grids are lost: %s", later.message);
    }
    assets_free_scene(change->scene);
    image_destroy(&change->panorama);
    return ok && (!change->from_recipe || fit_exposure(shot, &change->settings, error));
}

static bool start_loading(Shot *shot, const Change *change, Error *error) {
    if (shot->loading)
        return fail(error, "%s: is still loading", shot->loading->scene_path.text);
    Change *kept = memory_new(1, sizeof *kept, error);
    if (!kept)
        return false;
    memcpy(kept, change, sizeof *kept);
    kept->profiles = (Profiles){0}; // the shot's own may be gone by then
    Thread *thread = thread_start(load_files, kept, error);
    if (!thread) {
        free(kept);
        return false;
    }
    kept->thread = thread;
    shot->loading = kept;
    return true;
}

const char *shot_loading_name(const Shot *shot) {
    return shot->loading->scene_path.text;
}

double shot_loading_share(const Shot *shot) {
    return atomic_load(&shot->loading->percent) / 100.0;
}

bool shot_has_loaded(const Shot *shot) {
    return atomic_load(&shot->loading->has_ended);
}

static bool end_loading(Shot *shot, bool is_wanted, Error *error) {
    Change *change = shot->loading;
    thread_join(change->thread);
    bool ok = change_finish(shot, change, is_wanted, error);
    // A reload that failed waits for the next save.
    if (!ok && strcmp(shot->watch.preset.path.text, change->watch.preset.path.text) == 0)
        shot->watch.preset = change->watch.preset;
    free(change);
    shot->loading = NULL;
    return ok;
}

bool shot_finish_loading(Shot *shot, Error *error) {
    return end_loading(shot, true, error);
}

static bool change_apply(Shot *shot, Change *change, Error *error) {
    if (!plan_loads(shot, change, error))
        return false;
    if (shot->loads_aside && change->loads_scene)
        return start_loading(shot, change, error);
    load_files(change);
    return change_finish(shot, change, true, error);
}

static bool make_renderer(Shot *shot, const GpuOptions *gpu, const RendererDesc *renderer,
                          Error *error) {
    shot->lamps = memory_new(BRUME_MAX_LAMPS, sizeof *shot->lamps, error);
    shot->volumes =
        shot->lamps ? memory_new(BRUME_MAX_VOLUMES, sizeof *shot->volumes, error) : NULL;
    GpuOptions options = *gpu;
    options.sampled_images = RENDERER_SAMPLED_IMAGES;
    if (!shot->volumes || !gpu_create(&shot->gpu, &options, error))
        return false;
    shot->renderer = renderer_create(&shot->gpu, renderer, error);
    return shot->renderer != NULL;
}

bool shot_open(Shot *shot, const ShotSource *source, const GpuOptions *gpu,
               const RendererDesc *renderer, Error *error) {
    memset(shot, 0, sizeof *shot);
    shot->is_exposed = !renderer->full_precision;
    const char *save = source->save_preset;
    Change change = {.recipe = source->recipe, .loads_scene = true};
    if (!path_set(&change.scene_path, source->scene, error) || !read_recipe(&change, error) ||
        !plan_loads(shot, &change, error))
        return false;
    Thread *loader = thread_start(load_files, &change, error);
    bool ok = loader && make_renderer(shot, gpu, renderer, error);
    thread_join(loader);
    return change_finish(shot, &change, ok, error) &&
           (!save || preset_write(save, &shot->settings, error));
}

bool shot_close(Shot *shot, bool ok, Error *error) {
    if (shot->loading)
        end_loading(shot, false, error);
    if (shot->renderer)
        renderer_destroy(shot->renderer);
    profiles_destroy(&shot->profiles, &shot->gpu);
    fog_maps_destroy(&shot->gpu, &shot->maps);
    release_maps(shot, &shot->grids, shot->land, NULL, NULL);
    ok = gpu_destroy(&shot->gpu, ok ? error : NULL) && ok;
    assets_free_scene(shot->scene);
    free(shot->lamps);
    free(shot->volumes);
    memset(shot, 0, sizeof *shot);
    return ok;
}

bool shot_set_settings(Shot *shot, const Settings *settings, Error *error) {
    Change change;
    change_begin(shot, &change);
    change.settings = *settings;
    return settings_check(settings, error) && change_apply(shot, &change, error);
}

bool shot_seek(Shot *shot, double time, Error *error) {
    Change change;
    change_begin(shot, &change);
    settings_put(&change.settings, KEY(SCENE_TIME), time);
    return (settings_check(&change.settings, error) && change_apply(shot, &change, error)) ||
           fail_within(error, "at %g s", time);
}

bool shot_check_frames(const Shot *shot, double start, double fps, int count, Error *error) {
    Settings settings = shot->settings;
    const double end = keyframes_end(&settings);
    // Nothing changes after the first frame that is past the last key.
    for (int i = 0; i < count && start + (i - 1) / fps < end; i++) {
        settings_put(&settings, KEY(SCENE_TIME), start + i / fps);
        if (!settings_check_camera(&settings, error))
            return fail_within(error, "at %g s", start + i / fps);
    }
    return true;
}

bool shot_open_scene(Shot *shot, const char *path, Error *error) {
    Change change;
    change_begin(shot, &change);
    change.loads_scene = true;
    return path_set(&change.scene_path, path, error) && read_recipe(&change, error) &&
           change_apply(shot, &change, error);
}

bool shot_open_preset(Shot *shot, const char *file_or_name, Error *error) {
    Change change;
    change_begin(shot, &change);
    return path_set(&change.recipe.preset, file_or_name, error) && read_recipe(&change, error) &&
           change_apply(shot, &change, error);
}

bool shot_fit_preset(Shot *shot, const BuiltinPreset *preset, const Settings *view, Error *error) {
    Change change;
    change_begin(shot, &change);
    change.keeps_view = true;
    if (!path_set(&change.recipe.preset, preset->name, error) || !read_recipe(&change, error))
        return false;
    assets_copy_view(view, &change.settings);
    return change_apply(shot, &change, error);
}

bool shot_restore(Shot *shot, const Path *scene, const Path *preset, const Settings *settings,
                  Error *error) {
    Change change;
    change_begin(shot, &change);
    change.loads_scene = strcmp(scene->text, shot->scene_path.text) != 0;
    change.scene_path = *scene;
    change.recipe.preset = *preset;
    change.settings = *settings;
    if (strcmp(preset->text, shot->recipe.preset.text) != 0)
        watched_start(&change.watch.preset, recipe_builtin(&change.recipe) ? "" : preset->text);
    return change_apply(shot, &change, error);
}

static bool open_into_key(Shot *shot, SettingId id, const char *path, Error *error) {
    Change change;
    change_begin(shot, &change);
    change.loads_panorama = id == SKY_IMAGE;
    if (id == FOG_PROFILE) {
        change.profiles = (Profiles){0};
        settings_put(&change.settings, KEY(FOG_MODEL), BRUME_MODEL_CUSTOM);
        builtin_preset_follow_model(&change.settings, 0, shot->settings.fog[0].model);
    }
    return settings_set_text(&change.settings, KEY(id), path, error) &&
           change_apply(shot, &change, error);
}

// A white cloud, which the scene's light falls on. An array stands in the middle of the view.
static bool open_grid(Shot *shot, const char *path, Error *error) {
    Change change;
    change_begin(shot, &change);
    Settings *settings = &change.settings;
    unsigned index = 0;
    while (index < BRUME_MAX_VOLUMES && settings_has_section(settings, SECTION_VOLUME, index))
        index++;
    if (index == BRUME_MAX_VOLUMES)
        return fail(error, "%s: there are %d volumes already", path, BRUME_MAX_VOLUMES);
    settings_put(settings, KEY_AT(VOLUME_COLOR, index), 0);
    settings_put(settings, KEY_AT(VOLUME_ALBEDO, index), 0.95);
    settings_put(settings, KEY_AT(VOLUME_ANISOTROPY, index), 0.5);
    if (!text_same(path_extension(path), "vdb")) {
        const Camera camera = resolve_camera(settings, shot->scene, shot->bounds);
        settings_put_vec3(settings, KEY_AT(VOLUME_CENTER, index), camera.target);
        settings_put(settings, KEY_AT(VOLUME_SIZE, index),
                     vec3_length(vec3_sub(camera.target, camera.eye)) / 3);
    }
    return settings_set_text(settings, KEY_AT(VOLUME_GRID, index), path, error) &&
           change_apply(shot, &change, error);
}

ShotFile shot_file_kind(const char *path) {
    static const char *const extensions[][7] = {
        [SHOT_FILE_SCENE] = {"gltf", "glb", "obj", "fbx", "ply", "stl"},
        [SHOT_FILE_PRESET] = {"ini"},
        [SHOT_FILE_PANORAMA] = {"hdr", "exr", "png", "jpg", "jpeg", "webp"},
        [SHOT_FILE_PROFILE] = {"glsl"},
        [SHOT_FILE_GRID] = {"vdb", "npy"}};
    for (size_t kind = 0; kind < COUNT_OF(extensions); kind++)
        for (const char *const *at = extensions[kind]; *at; at++)
            if (text_same(path_extension(path), *at))
                return (ShotFile)kind;
    return SHOT_FILE_OTHER;
}

bool shot_open_file(Shot *shot, const char *path, Error *error) {
    ShotFile kind = shot_file_kind(path);
    if (kind == SHOT_FILE_GRID)
        return open_grid(shot, path, error);
    if (kind == SHOT_FILE_PANORAMA || kind == SHOT_FILE_PROFILE)
        return open_into_key(shot, kind == SHOT_FILE_PROFILE ? FOG_PROFILE : SKY_IMAGE, path,
                             error);
    return (kind == SHOT_FILE_PRESET ? shot_open_preset : shot_open_scene)(shot, path, error);
}

static bool preset_is_due(const Watch *watch) {
    return watched_changed(&watch->preset, 1) ||
           watched_changed(watch->failed_profiles, BRUME_MAX_LAYERS);
}

bool shot_files_changed(const Shot *shot) {
    return preset_is_due(&shot->watch) || watched_changed(shot->watch.profiles, BRUME_MAX_LAYERS);
}

bool shot_reload(Shot *shot, Error *error) {
    Watch *watch = &shot->watch;
    bool reads_preset = preset_is_due(watch);
    for (size_t i = 0; i < BRUME_MAX_LAYERS; i++)
        watched_start(&watch->profiles[i], watch->profiles[i].path.text);
    Change change;
    change_begin(shot, &change);
    change.profiles = (Profiles){0};
    if ((!reads_preset || read_recipe(&change, error)) && change_apply(shot, &change, error))
        return true;
    if (reads_preset) {
        watch->preset = change.watch.preset;
        memcpy(watch->failed_profiles, change.watch.profiles, sizeof watch->failed_profiles);
    }
    return false;
}

Frame shot_frame(Shot *shot) {
    Frame frame = frame_of(shot, &shot->settings);
    warn_of_fog(&frame, &shot->warned);
    return frame;
}
