#include "settings/resolve.h"

#include "settings/daylight.h"
#include "settings/keyframes.h"

#include <brume/scattering.h>

double resolve_wisp_size(const Settings *settings, Key size) {
    const bool is_layer = size.id == FOG_WISP_SIZE;
    const WispSettings *given =
        is_layer ? &settings->fog[size.index].wisps : &settings->volume[size.index].wisps;
    const Key height = KEY_AT(is_layer ? FOG_WISP_HEIGHT : VOLUME_WISP_HEIGHT, size.index);
    if (settings_given(settings, size))
        return given->size;
    // A size that followed the keys would stretch the whole pattern about the origin.
    return 5 * (keyframes_has(settings, height) ? keyframes_first_nonzero(settings, height)
                                                : given->height);
}

static BrumeWisps resolve_wisps(const Settings *settings, const WispSettings *given, Key size,
                                Key wind) {
    BrumeWisps wisps = {given->height, resolve_wisp_size(settings, size),
                        .seed = (uint64_t)given->seed};
    // The library moves them by the wind times the time, which for the mean is the integral.
    vec3_to_doubles(keyframes_has(settings, wind) ? keyframes_mean(settings, wind) : given->wind,
                    wisps.wind);
    return wisps;
}

static BrumeLayer resolve_layer(const Settings *settings, const Profiles *profiles, unsigned index,
                                BrumeModel model) {
    const FogSettings *fog = &settings->fog[index];
    bool undimmed =
        model == BRUME_MODEL_UNIFORM && !settings_given(settings, KEY_AT(FOG_DIMMING, index));
    BrumeLayer layer = {
        .struct_size = sizeof layer,
        .model = model,
        .plane = {fog->plane[0], fog->plane[1], fog->plane[2], fog->plane[3]},
        .density = fog->density,
        .sharpness = fog->sharpness,
        .falloff = fog->falloff,
        .anisotropy = fog->anisotropy,
        .dimming = undimmed ? 0 : fog->dimming,
        .start = fog->start,
        .max_opacity = fog->max_opacity,
        .table = model == BRUME_MODEL_CUSTOM ? profiles->tables[index] : NULL,
        .wisps = resolve_wisps(settings, &fog->wisps, KEY_AT(FOG_WISP_SIZE, index),
                               KEY_AT(FOG_WIND, index)),
        .droplets = fog->droplets,
        .follow = fog->follow,
    };
    vec3_to_doubles(fog->color, layer.color);
    vec3_to_doubles(fog->extinction, layer.extinction);
    vec3_to_doubles(fog->albedo, layer.albedo);
    return layer;
}

// About X, then Y, then Z.
static void quaternion_of_degrees(Vec3 degrees, double q[4]) {
    Vec3 half = vec3_scale(degrees, PI / 360);
    Vec3 c = vec3(cos(half.x), cos(half.y), cos(half.z));
    Vec3 s = vec3(sin(half.x), sin(half.y), sin(half.z));
    q[0] = s.x * c.y * c.z - c.x * s.y * s.z;
    q[1] = c.x * s.y * c.z + s.x * c.y * s.z;
    q[2] = c.x * c.y * s.z - s.x * s.y * c.z;
    q[3] = c.x * c.y * c.z + s.x * s.y * s.z;
}

void resolve_volume_place(const VolumeSettings *given, BrumeVolume *volume) {
    vec3_to_doubles(given->center, volume->center);
    vec3_to_doubles(given->size, volume->size);
    quaternion_of_degrees(given->rotation, volume->rotation);
}

BrumeVolume resolve_volume(const Settings *settings, unsigned index) {
    const VolumeSettings *given = &settings->volume[index];
    BrumeVolume volume = {
        .struct_size = sizeof volume,
        .model = (BrumeModel)given->model,
        .shape = (BrumeShape)given->shape,
        .carve = given->carve,
        .density = given->density,
        .sharpness = given->sharpness,
        .anisotropy = given->anisotropy,
        .dimming = given->dimming,
        .wisps = resolve_wisps(settings, &given->wisps, KEY_AT(VOLUME_WISP_SIZE, index),
                               KEY_AT(VOLUME_WIND, index)),
        .droplets = given->droplets,
    };
    // A grid's values are densities as they stand.
    if (given->grid && !settings_given(settings, KEY_AT(VOLUME_MODEL, index)))
        volume.model = BRUME_MODEL_CONSTANT;
    if (given->grid && !settings_given(settings, KEY_AT(VOLUME_DENSITY, index)))
        volume.density = 1;
    resolve_volume_place(given, &volume);
    vec3_to_doubles(given->color, volume.color);
    vec3_to_doubles(given->extinction, volume.extinction);
    vec3_to_doubles(given->albedo, volume.albedo);
    return volume;
}

static bool compares_bounces(const Settings *settings) {
    return settings->compare.enabled && settings->compare.once;
}

static bool lacks(const Settings *settings, Without what) {
    return settings->compare.enabled && settings->compare.without == (int)what;
}

bool resolve_compares_models(const Settings *settings) {
    return !settings->compare.once && settings->compare.without == WITHOUT_NOTHING;
}

void resolve_volumes(const Settings *settings, BrumeVolume *room, Frame *frame) {
    size_t count = 0;
    for (unsigned i = 0; i < BRUME_MAX_VOLUMES; i++)
        if (settings_has_volume(settings, i))
            room[count++] = resolve_volume(settings, i);
    frame->fog.volumes = frame->other_fog.volumes = room;
    frame->fog.volume_count = count;
    bool other_is_clear =
        !settings->compare.enabled ||
        (resolve_compares_models(settings) && settings->compare.model == BRUME_MODEL_OFF);
    frame->other_fog.volume_count = other_is_clear ? 0 : count;
}

static Fog resolve_layers(const Settings *settings, const Profiles *profiles, int first_model) {
    Fog fog = {.multiple = settings->scattering.multiple || compares_bounces(settings),
               .glow = settings->scattering.glow || lacks(settings, WITHOUT_GLOW)};
    for (unsigned i = 0; i < BRUME_MAX_LAYERS; i++) {
        int model = i == 0 ? first_model : settings->fog[i].model;
        fog.layers[i] = resolve_layer(settings, profiles, i, (BrumeModel)model);
        if (fog.layers[i].follow > 0 && fog.follow_smoothing == 0)
            fog.follow_smoothing = settings->fog[i].follow_smoothing;
        if (model != BRUME_MODEL_OFF || settings->fog[i].show_plane)
            fog.layer_count = i + 1;
    }
    return fog;
}

Fog resolve_fog(const Settings *settings, const Profiles *profiles) {
    return resolve_layers(settings, profiles, settings->fog[0].model);
}

Fog resolve_other_fog(const Settings *settings, const Profiles *profiles) {
    if (settings->compare.enabled && !resolve_compares_models(settings)) {
        Fog same = resolve_fog(settings, profiles);
        same.multiple &= !compares_bounces(settings);
        same.glow &= !lacks(settings, WITHOUT_GLOW);
        same.lacks_droplets = lacks(settings, WITHOUT_DROPLETS);
        return same;
    }
    Fog fog = resolve_layers(settings, profiles, settings->compare.model);
    if (settings->compare.model == BRUME_MODEL_OFF || !settings->compare.enabled) {
        for (size_t i = 0; i < BRUME_MAX_LAYERS; i++)
            fog.layers[i].model = BRUME_MODEL_OFF;
        fog.layer_count = 0;
    }
    return fog;
}

FogGround resolve_ground(const Settings *settings, Box bounds) {
    FogGround ground = {settings->scattering.ground, settings->scattering.ground_color};
    if (settings_given(settings, KEY(SCATTERING_GROUND)))
        return ground;
    unsigned first = 0;
    while (first < BRUME_MAX_LAYERS - 1 && settings->fog[first].model == BRUME_MODEL_OFF)
        first++;
    const double *plane = settings->fog[first].plane;
    Vec3 up = vec3_unit(vec3(plane[0], plane[1], plane[2]));
    ground.height = vec3_dot(up, bounds.low);
    for (int corner = 0; corner < 8; corner++)
        ground.height = fmin(ground.height, vec3_dot(up, box_corner(bounds, corner)));
    return ground;
}

// Of two that are equally bright, the earlier.
static bool outshines(const Light *a, const Light *b) {
    const Vec3 luminance = {0.2126, 0.7152, 0.0722};
    double lead = vec3_dot(a->intensity, luminance) - vec3_dot(b->intensity, luminance);
    return lead > 0 || (lead == 0 && a < b);
}

// The brightest directional light after `previous`, which may be NULL.
static const Light *next_directional(const Scene *scene, const Light *previous) {
    const Light *next = NULL;
    for (size_t i = 0; scene && i < scene->light_count; i++) {
        const Light *light = &scene->lights[i];
        if (light->kind == LIGHT_DIRECTIONAL && (!previous || outshines(previous, light)) &&
            (!next || outshines(light, next)))
            next = light;
    }
    return next;
}

const Light *scene_sun(const Scene *scene) {
    return next_directional(scene, NULL);
}

Sun resolve_sun(const Settings *settings, const Scene *scene) {
    Sun sun = {settings->sun.direction, settings->sun.irradiance, settings->sun.shadows};
    const Light *own = scene_sun(scene);
    if (own && !settings_given(settings, KEY(SUN_DIRECTION)))
        sun.direction = vec3_scale(own->direction, -1);
    if (own && !settings_given(settings, KEY(SUN_IRRADIANCE)))
        sun.irradiance = vec3_scale(own->intensity, settings->lamps.scale);
    return sun;
}

// The scene's other directional lights keep their ratio to the sun, until that is aimed elsewhere.
static size_t resolve_fills(const Settings *settings, const Scene *scene, FillLight *fills) {
    const Light *light = scene_sun(scene);
    if (!light || !(vec3_max(light->intensity) > 0) || settings_given(settings, KEY(SUN_DIRECTION)))
        return 0;
    double scale = vec3_max(resolve_sun(settings, scene).irradiance) / vec3_max(light->intensity);
    size_t count = 0;
    while (count < MAX_FILL_LIGHTS && (light = next_directional(scene, light)) &&
           scale * vec3_max(light->intensity) > 0)
        fills[count++] =
            (FillLight){vec3_scale(light->direction, -1), vec3_scale(light->intensity, scale)};
    return count;
}

void warn_of_fill_lights(const Settings *settings, const Scene *scene) {
    FillLight fills[MAX_FILL_LIGHTS];
    size_t used = resolve_fills(settings, scene, fills), all = 0;
    if (!used)
        return;
    for (size_t i = 0; i < scene->light_count; i++)
        all +=
            scene->lights[i].kind == LIGHT_DIRECTIONAL && vec3_max(scene->lights[i].intensity) > 0;
    warning("of the scene's %zu directional lights, only the brightest casts shadows and lights "
            "the fog%s",
            all, all > used + 1 ? ", and only the brightest four light surfaces" : "");
}

static bool hides_sun(const BrumeLayer *layer, Vec3 toward_sun) {
    if (layer->model == BRUME_MODEL_OFF || layer->dimming == 0)
        return false;
    uint32_t traits = brume_model_info(layer->model)->traits;
    if (traits & BRUME_TRAIT_NO_TOP)
        return layer->density > 0;
    bool is_clear = !(traits & BRUME_TRAIT_TABLE) && brume_density(layer, 1) == 0;
    return !is_clear &&
           vec3_dot(vec3(layer->plane[0], layer->plane[1], layer->plane[2]), toward_sun) <= 0;
}

static void warn_of_hidden_sun(const Sun *sun, const Fog *fog, bool *warned) {
    if (vec3_length(sun->irradiance) == 0)
        return;
    for (unsigned i = 0; i < fog->layer_count && !*warned; i++) {
        *warned = hides_sun(&fog->layers[i], sun->direction);
        if (*warned)
            warning("the sun never arrives, since its light would cross endless fog; move the sun "
                    "to the clear side of the plane, or set %s = 0",
                    key_name(KEY_AT(FOG_DIMMING, i)).text);
    }
}

void warn_of_fog(const Frame *frame, FogWarnings *warned) {
    const Fog *fog = &frame->fog;
    warn_of_hidden_sun(&frame->sun, fog, &warned->of_hidden_sun);
    uint32_t bouncing = brume_bouncing_layers(fog->layers, fog->layer_count);
    for (unsigned i = 0; fog->multiple && i < fog->layer_count; i++) {
        BrumeModel model = fog->layers[i].model;
        if (model == BRUME_MODEL_OFF || bouncing >> i & 1 || warned->of_one_bounce[i])
            continue;
        warned->of_one_bounce[i] = true;
        warning("%s scatters light only once, since %s", section_name(SECTION_FOG, i).text,
                model == BRUME_MODEL_UNIFORM ? "uniform fog has no top for light to enter by"
                                             : "its plane does not face as the first layer's does");
    }
}

static BrumeLamp lamp_of_light(const Light *light, double scale, double radius) {
    BrumeLamp lamp = {.struct_size = sizeof lamp, .range = light->range, .radius = radius};
    vec3_to_doubles(light->position, lamp.position);
    vec3_to_doubles(vec3_scale(light->intensity, scale), lamp.intensity);
    vec3_to_doubles(light->direction, lamp.direction);
    if (light->kind == LIGHT_SPOT) {
        lamp.inner_cone = light->inner_cone;
        lamp.outer_cone = light->outer_cone;
    }
    return lamp;
}

double resolve_lamp_cone(const Settings *settings, unsigned index) {
    bool only_aimed = settings_given(settings, KEY_AT(LAMP_DIRECTION, index)) &&
                      !settings_given(settings, KEY_AT(LAMP_CONE, index));
    return only_aimed ? 45 : settings->lamp[index].cone;
}

static BrumeLamp lamp_of_preset(const Settings *settings, unsigned index) {
    const LampSettings *lamp = &settings->lamp[index];
    double cone = resolve_lamp_cone(settings, index) / 180 * PI;
    // A point light has no edge, so one that narrows to a spot gains its softness by degrees.
    double softness =
        lamp->softness * (1 - keyframes_share_of_zero(settings, KEY_AT(LAMP_CONE, index)));
    Light light = {.kind = LIGHT_SPOT,
                   .position = lamp->position,
                   .direction = vec3_unit(lamp->direction),
                   .intensity = lamp->color,
                   .range = lamp->range,
                   .inner_cone = cone * (1 - softness),
                   .outer_cone = cone};
    bool has_radius = settings_given(settings, KEY_AT(LAMP_RADIUS, index));
    return lamp_of_light(&light, lamp->intensity,
                         has_radius ? lamp->radius : settings->lamps.radius);
}

size_t resolve_lamps(const Settings *settings, const Scene *scene, BrumeLamp *lamps,
                     size_t capacity) {
    size_t count = 0;
    for (unsigned i = 0; i < SETTINGS_MAX_LAMPS; i++)
        if (settings_given(settings, KEY_AT(LAMP_POSITION, i)) && count++ < capacity)
            lamps[count - 1] = lamp_of_preset(settings, i);
    for (size_t i = 0; scene && settings->lamps.scale > 0 && i < scene->light_count; i++)
        if (scene->lights[i].kind != LIGHT_DIRECTIONAL && count++ < capacity)
            lamps[count - 1] =
                lamp_of_light(&scene->lights[i], settings->lamps.scale, settings->lamps.radius);
    return count;
}

static Sky resolve_sky(const Settings *settings) {
    double distance = settings->sky.distance;
    return (Sky){.zenith = settings->sky.zenith,
                 .horizon = settings->sky.horizon,
                 .ground = settings->sky.ground,
                 .intensity = settings->sky.intensity,
                 .rotation = settings->sky.rotation,
                 .shadows = settings->sky.shadows,
                 .sun_glow = settings->sky.sun_glow,
                 .clouds = settings->sky.clouds,
                 // In a Sky, 0 is infinite.
                 .distance = isinf(distance) ? 0 : fmax(distance, 1e-18)};
}

static Vec3 tinted(Vec3 color, Vec3 tint) {
    return vec3(color.x * tint.x, color.y * tint.y, color.z * tint.z);
}

static void follow_sun(Sky *sky, Sun *sun) {
    Daylight daylight = daylight_at(sun->direction);
    sky->afterglow = vec3_scale(daylight.afterglow, vec3_max(sky->horizon));
    sky->zenith = tinted(sky->zenith, daylight.zenith);
    sky->horizon = tinted(sky->horizon, daylight.horizon);
    sky->ground = tinted(sky->ground, daylight.zenith);
    sun->irradiance = tinted(sun->irradiance, daylight.sun);
}

Frame resolve_frame(const Settings *settings, const Profiles *profiles, const Scene *scene,
                    Box bounds) {
    Frame frame = {
        .camera = resolve_camera(settings, scene, bounds),
        .sky = resolve_sky(settings),
        .sun = resolve_sun(settings, scene),
        .fog = resolve_fog(settings, profiles),
        .time = settings->scene.time,
        .ground = resolve_ground(settings, bounds),
        .fog_quality = (BrumeQuality)(BRUME_QUALITY_LOW + settings->image.fog_quality),
        .shaft_samples = (uint32_t)settings->sun.shaft_samples,
        .lamp_samples = (uint32_t)settings->lamps.samples,
        .lamp_shadows = settings->lamps.shadows,
        .shafts = settings->sun.shafts,
        .compare = settings->compare.enabled,
        .split = settings->compare.split,
        .other_fog = resolve_other_fog(settings, profiles),
        .show = (Show)settings->image.show,
        .tone_map = (ToneMap)settings->image.tonemap,
        .exposure = settings->image.exposure,
        .dither = settings->image.dither,
    };
    if (settings->sky.follows_sun && !settings->sky.image.path.text[0])
        follow_sun(&frame.sky, &frame.sun);
    frame.fill_count = resolve_fills(settings, scene, frame.fills);
    for (unsigned i = 0; i < BRUME_MAX_LAYERS; i++)
        frame.shown_planes |= (uint32_t)settings->fog[i].show_plane << i;
    return frame;
}
