#include "apply/setup.h"

#include "apply/airlight.h"
#include "apply/positions.h"
#include "base/memory.h"

#include <stdlib.h>

// In degrees. A camera that was aimed knows where up is, and only the road may slope.
#define MOST_SLOPE 6
#define MOST_PITCH 60

static bool lists(const Override *overrides, size_t count, Key key) {
    // An alias and the key that it stands for are one.
    SettingId alias = key.id == FOG_DENSITY ? FOG_VISIBILITY
                      : key.id == FOG_PLANE ? FOG_HEIGHT
                                            : key.id;
    for (size_t i = 0; i < count; i++)
        if ((overrides[i].key.id == key.id || overrides[i].key.id == alias) &&
            overrides[i].key.index == key.index)
            return true;
    return false;
}

static bool is_overridden(const Setup *setup, const Take *take, Key key) {
    return lists(setup->recipe->overrides, setup->recipe->override_count, key) ||
           lists(take->draws, take->draw_count, key);
}

// Moves a key's value, if it is a place, a direction or a plane. `motion` is rigid.
static void move_key(Settings *settings, Key key, const Transform *motion) {
    const Setting *setting = &setting_table[key.id];
    bool is_place = setting->type == TYPE_POINT && setting->slider.is_position;
    bool is_wind = key.id == FOG_WIND || key.id == VOLUME_WIND;
    if (!is_place && !is_wind && setting->type != TYPE_DIRECTION && setting->type != TYPE_PLANE)
        return;
    double numbers[4];
    settings_get_numbers(settings, key, numbers);
    Vec3 turned = transform_vector(motion, vec3(numbers[0], numbers[1], numbers[2]));
    vec3_to_doubles(is_place ? vec3_add(turned, motion->origin) : turned, numbers);
    numbers[3] -= vec3_dot(turned, motion->origin);
    settings_put_numbers(settings, key, numbers);
}

// Both are about X, then Y, then Z. The old Z is the new Y, and the old Y the new -Z.
static Vec3 degrees_from_z_up(Vec3 degrees) {
    double about_y = degrees.z / 180 * PI, about_z = -degrees.y / 180 * PI;
    double sy = sin(about_y), cy = cos(about_y), sz = sin(about_z), cz = cos(about_z);
    Vec3 turn = {atan2(sy * sz, cy), atan2(sy * cz, hypot(cy * cz, sz)), atan2(sz, cy * cz)};
    return vec3_step(vec3(degrees.x, 0, 0), turn, 180 / PI);
}

// A volume's own axes turn with the world's, so a cylinder still stands.
static void turn_from_z_up(Settings *settings, Key key) {
    if (key.id == VOLUME_SIZE) {
        Vec3 size = settings->volume[key.index].size;
        settings_put_vec3(settings, key, vec3(size.x, size.z, size.y));
    } else if (key.id == VOLUME_ROTATION) {
        settings_put_vec3(settings, key, degrees_from_z_up(settings->volume[key.index].rotation));
    } else {
        move_key(settings, key, &FROM_Z_UP);
    }
}

static bool put_overrides(const Setup *setup, const Override *overrides, size_t count,
                          Settings *settings, Error *error) {
    for (size_t i = 0; i < count; i++) {
        if (!override_apply(overrides[i], settings, error))
            return false;
        if (setup->flags_are_z_up)
            turn_from_z_up(settings, overrides[i].key);
    }
    return true;
}

static void put_camera(const FileCamera *file, Settings *settings) {
    if (file->has_eye)
        settings_put_vec3(settings, KEY(CAMERA_EYE), file->camera.eye);
    if (file->has_target)
        settings_put_vec3(settings, KEY(CAMERA_TARGET), file->camera.target);
    if (file->has_up)
        settings_put_vec3(settings, KEY(CAMERA_UP), file->camera.up);
    if (file->camera.fov > 0)
        settings_put(settings, KEY(CAMERA_FOV), file->camera.fov);
    if (file->camera.ortho_height > 0)
        settings_put(settings, KEY(CAMERA_ORTHO_HEIGHT), file->camera.ortho_height);
}

// Over the preset go the file's camera, the flags and the draws.
static bool put_take(const Setup *setup, const Take *take, Settings *settings, Error *error) {
    const Recipe *recipe = setup->recipe;
    const FileCamera *file = &take->camera;
    put_camera(file, settings);
    if (!put_overrides(setup, recipe->overrides, recipe->override_count, settings, error) ||
        !put_overrides(setup, take->draws, take->draw_count, settings, error))
        return false;
    // Another eye moves the file's camera, and does not turn it.
    if (file->has_eye && file->has_target && !is_overridden(setup, take, KEY(CAMERA_TARGET)))
        settings_put_vec3(
            settings, KEY(CAMERA_TARGET),
            vec3_add(file->camera.target, vec3_sub(settings->camera.eye, file->camera.eye)));
    if (take->seconds != 0)
        settings_put(settings, KEY(SCENE_TIME), setup->base.scene.time + take->seconds);
    return true;
}

// By default it stands 1.6 above the origin, level, and looks along -Z.
static Camera camera_of(const Settings *settings) {
    Vec3 eye = settings_given(settings, KEY(CAMERA_EYE)) ? settings->camera.eye : vec3(0, 1.6, 0);
    Vec3 target = settings_given(settings, KEY(CAMERA_TARGET)) ? settings->camera.target
                                                               : vec3_add(eye, vec3(0, 0, -1));
    return (Camera){eye, target, settings->camera.up, settings->camera.fov,
                    settings->camera.ortho_height};
}

static bool check_camera(const Camera *camera, const Lens *lens, Error *error) {
    if (vec3_length(vec3_sub(camera->target, camera->eye)) == 0)
        return fail_usage(error, "camera.target is the same point as camera.eye");
    return !lens->is_calibrated || camera->ortho_height == 0 ||
           fail_usage(
               error,
               "the intrinsics describe a perspective camera, but camera.ortho_height is set");
}

bool setup_begin(Setup *setup, Error *error) {
    const Recipe *recipe = setup->recipe;
    if (!recipe_settings(recipe, NULL, &setup->base, error))
        return false;
    // A preset's own coordinates have Y up whatever its scene has, as they do for a render.
    setup->flags_are_z_up = setup->base.scene.up == 1 &&
                            lists(recipe->overrides, recipe->override_count, KEY(SCENE_UP));
    if (!put_overrides(setup, recipe->overrides, recipe->override_count, &setup->base, error))
        return false;
    setup->camera = camera_of(&setup->base);
    return check_camera(&setup->camera, &setup->lens, error);
}

bool setup_aim(const Setup *setup, const Take *take, Settings *settings, Picture *picture,
               Error *error) {
    *settings = setup->base;
    if (!put_take(setup, take, settings, error))
        return false;
    bool flags_give_lens = setup->lens.is_calibrated ||
                           is_overridden(setup, take, KEY(CAMERA_FOV)) ||
                           is_overridden(setup, take, KEY(CAMERA_ORTHO_HEIGHT));
    picture->camera = camera_of(settings);
    picture->lens = flags_give_lens ? setup->lens : take->camera.lens;
    return check_camera(&picture->camera, &picture->lens, error);
}

bool setup_needs_survey(const Setup *setup) {
    return recipe_builtin(setup->recipe) != NULL;
}

static bool names_builtin(const Setup *setup) {
    return setup->recipe->preset.text[0] && recipe_builtin(setup->recipe);
}

static bool find_ground(const Settings *settings, const Picture *picture, DepthSamples *samples,
                        Ground *ground) {
    bool is_aimed = settings_given(settings, KEY(CAMERA_TARGET)) || picture->directions;
    picture_samples(picture, samples);
    return ground_find(samples, picture->camera.eye, is_aimed ? MOST_SLOPE : MOST_PITCH, ground);
}

// The motion that takes the axes `from` onto the axes `to`.
static Transform motion_between(Transform from, Transform to) {
    Transform back = {{from.x.x, from.y.x, from.z.x},
                      {from.x.y, from.y.y, from.z.y},
                      {from.x.z, from.y.z, from.z.z}};
    back.origin = vec3_scale(transform_vector(&back, from.origin), -1);
    return transform_multiply(&to, &back);
}

static Transform level_frame(const Setup *setup) {
    return ground_frame((Ground){{0, 1, 0}, setup->ground.headroom}, &setup->camera);
}

// A built-in preset expects level ground, so it is shown the picture turned about the eye.
static void level_subject(Setup *setup) {
    Transform level = level_frame(setup);
    Transform turn = motion_between(ground_frame(setup->ground, &setup->camera), level);
    Camera *camera = &setup->subject.camera;
    camera->target = transform_point(&turn, camera->target);
    camera->up = transform_vector(&turn, camera->up);
    for (size_t i = 0; i < setup->samples.count; i++) {
        DepthSample *sample = &setup->samples.items[i];
        sample->origin = transform_point(&turn, sample->origin);
        sample->point = transform_point(&turn, sample->point);
        // Noise, reflections and ditches must not drag the fog under the ground.
        sample->point.y = fmax(sample->point.y, level.origin.y);
    }
}

bool setup_survey(Setup *setup, const Settings *settings, const Picture *picture, Error *error) {
    const Camera *camera = &picture->camera;
    setup->camera = *camera;
    if (!setup_needs_survey(setup))
        return true;
    if (!depth_median(&picture->depth, &setup->median, error))
        return false;
    double size = setup->median > 0 ? setup->median : STAND_IN_MEDIAN;
    Vec3 centre = vec3_step(camera->eye, camera_axes(camera).forward, size);
    Vec3 half = vec3(size, size / 4, size);
    setup->subject = (Subject){.bounds = {vec3_sub(centre, half), vec3_add(centre, half)},
                               .camera = *camera,
                               .samples = &setup->samples};
    setup->has_ground =
        names_builtin(setup) && find_ground(settings, picture, &setup->samples, &setup->ground);
    if (setup->has_ground)
        level_subject(setup);
    else
        setup->ground = (Ground){{0, 1, 0}, 0};
    return true;
}

// Otherwise a crop would get other fog than the whole picture.
bool setup_uses_median(const Setup *setup) {
    return setup_needs_survey(setup) && (names_builtin(setup) || setup->is_batch ||
                                         !settings_given(&setup->base, KEY(FOG_DENSITY)) ||
                                         !isfinite(median_for_density(&setup->base)));
}

void setup_warn_of_median(const Setup *setup) {
    if (setup_uses_median(setup) && setup->median == 0)
        warning("every depth is sky or missing, so %d stands in for the median", STAND_IN_MEDIAN);
}

// Each picture of a folder has a ground of its own, or else stands as the first one does.
static bool place_builtin(const Setup *setup, const Settings *settings, const Picture *picture,
                          Transform *motion, Error *error) {
    Ground ground = setup->ground;
    if (setup->has_ground && !setup->is_sequence) {
        DepthSamples *samples = memory_new(1, sizeof *samples, error);
        if (!samples)
            return false;
        find_ground(settings, picture, samples, &ground);
        free(samples);
    }
    const Camera *camera = setup->is_sequence ? &setup->camera : &picture->camera;
    *motion = motion_between(level_frame(setup), ground_frame(ground, camera));
    return true;
}

// A built-in preset gives its fog and its lights. The camera and the grade are the image's own.
static bool put_builtin(const Setup *setup, const Take *take, const Picture *picture,
                        Settings *settings, Error *error) {
    Transform motion;
    if (!place_builtin(setup, settings, picture, &motion, error))
        return false;
    settings_init(settings);
    recipe_builtin(setup->recipe)->apply(&setup->subject, settings);
    // The ground keeps its depth under the first plane, whose normal is a unit vector.
    double ground_depth = -settings->fog[0].plane[3] - settings->scattering.ground;
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        SectionId section = setting_table[id].section;
        if (section == SECTION_CAMERA || section == SECTION_IMAGE)
            settings_reset(settings, KEY(id));
        for (unsigned i = 0; i < section_table[section].count; i++)
            if (settings_given(settings, KEY_AT(id, i)))
                move_key(settings, KEY_AT(id, i), &motion);
    }
    settings_put(settings, KEY(SCATTERING_GROUND), -settings->fog[0].plane[3] - ground_depth);
    return put_take(setup, take, settings, error);
}

static void list_builtin_fog(const Setup *setup, const Take *take, const Settings *settings,
                             Fitted *fitted) {
    static const SettingId ids[] = {FOG_PLANE,       FOG_DENSITY,   FOG_SHARPNESS, FOG_FALLOFF,
                                    FOG_WISP_HEIGHT, FOG_WISP_SIZE, FOG_WISP_SEED, FOG_WIND};
    for (unsigned layer = 0; layer < BRUME_MAX_LAYERS; layer++) {
        for (size_t i = 0; settings->fog[layer].model != BRUME_MODEL_OFF && i < COUNT_OF(ids);
             i++) {
            Key key = KEY_AT(ids[i], layer);
            bool is_of_wisps = key.id >= FOG_WISP_HEIGHT && key.id <= FOG_WIND;
            if (!is_overridden(setup, take, key) && (!is_of_wisps || settings_given(settings, key)))
                fitted->keys[fitted->count++] = key;
        }
    }
}

static void put_airlight(const Setup *setup, const Take *take, const Image *image,
                         Settings *settings, Fitted *fitted) {
    Vec3 color;
    if (!airlight_estimate(image, &color))
        return;
    // The estimate holds every bounce already.
    if (!is_overridden(setup, take, KEY(SCATTERING_MULTIPLE)))
        settings_reset(settings, KEY(SCATTERING_MULTIPLE));
    for (unsigned layer = 0; layer < BRUME_MAX_LAYERS; layer++) {
        Key key = KEY_AT(FOG_COLOR, layer);
        if (settings->fog[layer].model == BRUME_MODEL_OFF || is_overridden(setup, take, key))
            continue;
        fitted_put(fitted, settings, key, (const double[]){color.x, color.y, color.z}, 4);
        // The colour holds the real sun's light, so a built-in preset's sun must add none.
        Key albedo = KEY_AT(FOG_ALBEDO, layer);
        if (names_builtin(setup) && !is_overridden(setup, take, albedo))
            fitted_put(fitted, settings, albedo, (const double[]){0, 0, 0}, 1);
    }
    for (unsigned i = 0; i < BRUME_MAX_VOLUMES; i++) {
        Key key = KEY_AT(VOLUME_COLOR, i);
        if (settings_has_volume(settings, i) && !settings->volume[i].carve &&
            !is_overridden(setup, take, key))
            fitted_put(fitted, settings, key, (const double[]){color.x, color.y, color.z}, 4);
    }
}

bool setup_finish(const Setup *setup, const Take *take, const Picture *picture, Settings *settings,
                  Fitted *fitted, Error *error) {
    fitted->count = 0;
    bool follows_eye = !setup->is_sequence || take->draw_count > 0;
    Vec3 eye = follows_eye ? picture->camera.eye : setup->camera.eye;
    if (names_builtin(setup)) {
        if (!put_builtin(setup, take, picture, settings, error))
            return false;
        if (is_overridden(setup, take, KEY(FOG_DENSITY)) &&
            !is_overridden(setup, take, KEY(FOG_SHARPNESS)))
            fit_sharpness_to_eye(settings, eye);
        list_builtin_fog(setup, take, settings, fitted);
    } else if (setup_needs_survey(setup)) {
        double median = !setup_uses_median(setup) ? median_for_density(&setup->base)
                        : setup->median > 0       ? setup->median
                                                  : STAND_IN_MEDIAN;
        fit_fog(settings, eye, setup->base.camera.up, median, fitted);
    }
    if (setup->estimates_color)
        put_airlight(setup, take, &picture->image, settings, fitted);
    // Written down, so that a saved preset gives the same image.
    if (!settings_given(settings, KEY(IMAGE_TONEMAP)))
        settings_put(settings, KEY(IMAGE_TONEMAP), TONE_MAP_NONE);
    if (!settings_given(settings, KEY(IMAGE_DITHER)))
        settings_put(settings, KEY(IMAGE_DITHER), false);
    if (!settings_given(settings, KEY(IMAGE_SAMPLES)))
        settings_put(settings, KEY(IMAGE_SAMPLES), 1);
    return settings_check(settings, error);
}
