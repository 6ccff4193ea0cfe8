#include "settings/builtin_presets.h"

#include "base/memory.h"
#include "base/text.h"
#include "settings/builtin/beam.h"
#include "settings/builtin/street_lamps.h"
#include "settings/daylight.h"
#include "settings/resolve.h"

// Irradiance that shows white paint as white.
#define DAYLIGHT 3.0

typedef struct Palette {
    Vec3 zenith, horizon, ground; // of the sky
    double clouds;
    bool follows_sun;
} Palette;

static const Palette day = {{0.13, 0.35, 0.74}, {0.56, 0.69, 0.84}, {0.32, 0.33, 0.36}, 0.62, true};
static const Palette overcast = {{0.7, 0.75, 0.82}, {0.6, 0.65, 0.72}, {0.12, 0.15, 0.17}};
static const Palette glare = {{0.85, 1, 1.35}, {1.5, 1.5, 1.55}, {0.9, 0.75, 0.6}, 0.4};
static const Palette night = {
    {0.012, 0.03, 0.09}, {0.035, 0.065, 0.135}, {0.012, 0.016, 0.028}, 0.3};

typedef struct FogLight {
    Vec3 albedo;
    double anisotropy, dimming;
    Vec3 color; // only for fog that every bounce cannot light
} FogLight;

// Albedos that lean to blue. Each bounce adds to that, so shadows are cool beside a warm sun.
static const Vec3 mist = {0.84, 0.92, 1};
// Endless air must be as bright as the sky's horizon, or it draws a band where the scene ends.
static const FogLight air = {{0.66, 0.81, 0.96}, 0.35, 0};
// In deep fog light bounces so often that far less of a lean does as much.
static const Vec3 cloud = {0.87, 0.91, 0.925};

static const FogLight night_air = {{0.7, 0.8, 0.95}, 0.45, 0};

static void put(Settings *settings, SettingId id, double number) {
    settings_put(settings, KEY(id), number);
}

static void put3(Settings *settings, SettingId id, double x, double y, double z) {
    settings_put_vec3(settings, KEY(id), vec3(x, y, z));
}

// Fog below `top`, which reaches `density` over about `depth`. Every model's keys are set, so that
// --model or a key in the window changes nothing else.
static void put_layer(Settings *settings, const Measures *m, unsigned layer, double top,
                      double depth, double density, FogLight light) {
    settings_put(settings, KEY_AT(FOG_HEIGHT, layer), top);
    settings_put(settings, KEY_AT(FOG_DENSITY, layer), density);
    settings_put(settings, KEY_AT(FOG_SHARPNESS, layer), density / depth);
    settings_put(settings, KEY_AT(FOG_FALLOFF, layer), fmin(0.7 * depth, m->middle / 40));
    settings_put(settings, KEY_AT(FOG_RANGE, layer), 12 * depth);
    settings_put_vec3(settings, KEY_AT(FOG_COLOR, layer), light.color);
    settings_put_vec3(settings, KEY_AT(FOG_ALBEDO, layer), light.albedo);
    settings_put(settings, KEY_AT(FOG_ANISOTROPY, layer), light.anisotropy);
    FogSettings *fog = &settings->fog[layer];
    fog->companion_model = layer > 0 ? fog->model : BRUME_MODEL_OFF;
    fog->suggested.layered = fog->density;
    fog->suggested.uniform = fmin(fog->density, 0.5 / m->middle);
    Vec3 sky = vec3_scale(vec3_add(settings->sky.zenith, settings->sky.horizon), 0.4);
    fog->suggested.uniform_color =
        vec3(light.albedo.x * sky.x, light.albedo.y * sky.y, light.albedo.z * sky.z);
    // Left to its default, which is 0 for the uniform model, where any dimming hides the sun.
    if (light.dimming != 1)
        settings_put(settings, KEY_AT(FOG_DIMMING, layer), light.dimming);
}

// The first layer, over the lowest `share` of the view. It thickens over `softness` times its
// depth.
static void put_mist(Settings *settings, const Measures *m, double share, double softness,
                     double optical_depth, FogLight light) {
    double top = measures_level(m, share),
           depth = softness * fmax(top - m->floor, 1e-6 * m->middle);
    put_layer(settings, m, 0, top, depth, measures_density(m, top, depth, optical_depth), light);
}

// Air that reaches above the eye and thins with height, with this optical depth to the far things.
static void put_air(Settings *settings, const Measures *m, unsigned layer, double optical_depth,
                    FogLight light) {
    double rise = 0.95 * fmax(m->relief, m->headroom);
    put_layer(settings, m, layer, fmax(m->floor + rise, m->eye.y + 0.3 * m->middle), rise,
              1.8 * optical_depth / m->far, light);
}

// A deep view gets a second layer, of haze, to make its far parts look distant. Around an object it
// is only enough to blur the mist's horizon over a few degrees.
static void put_distance(Settings *settings, const Measures *m, double optical_depth,
                         FogLight light) {
    if (m->is_deep) {
        put_air(settings, m, 1, optical_depth * fmin(1, m->far / m->middle / 7), light);
    } else if (!m->samples.is_guess) {
        const FogLight pale = {settings->fog[0].albedo, settings->fog[0].anisotropy, 0,
                               settings->fog[0].color};
        double rise = 0.6 * m->middle;
        put_layer(settings, m, 1, fmax(m->eye.y, m->floor) + rise, 0.5 * rise, 0.045 / rise, pale);
    }
}

// Wisps on a mist. Their size is a share of the view's distance, and their height a share of the
// mist's. They cross their own size in half a minute, from the left.
static void put_wisps(Settings *settings, const Measures *m, double size, double height) {
    size *= m->middle;
    put(settings, FOG_WISP_SIZE, size);
    put(settings, FOG_WISP_HEIGHT,
        clamp(height * (-settings->fog[0].plane[3] - m->floor), 0.15 * size, 0.6 * size));
    put(settings, FOG_WISP_SEED, 1);
    Vec3 right = vec3_cross(m->ahead, vec3(0, 1, 0));
    // A slow rise carries new wisps through the boundary, so that they change as they drift.
    settings_put_vec3(
        settings, KEY(FOG_WIND),
        vec3_scale(vec3_step(vec3_step(right, m->ahead, -0.4), vec3(0, 1, 0), 0.25), size / 30));
}

// Lays the first layer `rise` over the land, with this optical depth straight down, if there is
// land. Its wisps keep their size.
static void put_on_land(Settings *settings, const Subject *subject, double rise,
                        double optical_depth) {
    FogSettings *fog = &settings->fog[0];
    if (!subject->scene)
        return;
    const double level = -fog->plane[3], density = 1.7 * optical_depth / rise;
    put(settings, FOG_FOLLOW, 1);
    put(settings, FOG_HEIGHT, rise);
    put(settings, FOG_DENSITY, density);
    put(settings, FOG_SHARPNESS, 2 * density / rise);
    put(settings, FOG_FALLOFF, 0.35 * rise);
    fog->suggested.layered = fog->density;
    fog->suggested.follows = true;
    fog->suggested.land = level - rise;
}

static void put_sky(Settings *settings, const Palette *palette) {
    settings_put_vec3(settings, KEY(SKY_ZENITH), palette->zenith);
    settings_put_vec3(settings, KEY(SKY_HORIZON), palette->horizon);
    settings_put_vec3(settings, KEY(SKY_GROUND), palette->ground);
    put(settings, SKY_CLOUDS, palette->clouds);
    put(settings, SKY_SUN_GLOW, 1);
    put(settings, SKY_FOLLOWS_SUN, palette->follows_sun);
}

// Gives the sun this irradiance where it now stands, whatever the sky's following it does.
static void put_sunlight(Settings *settings, Vec3 toward_sun, Vec3 irradiance) {
    Vec3 tint = settings->sky.follows_sun ? daylight_at(toward_sun).sun : vec3(1, 1, 1);
    put3(settings, SUN_IRRADIANCE, irradiance.x / tint.x, irradiance.y / tint.y,
         irradiance.z / tint.z);
}

// Angles are in degrees: to the right of the view, and above the horizon.
static void put_sun(Settings *settings, const Measures *m, double bearing, double elevation,
                    Vec3 irradiance) {
    Vec3 level = vec3_rotate(m->ahead, vec3(0, 1, 0), -bearing * PI / 180);
    settings_put_vec3(settings, KEY(SUN_DIRECTION),
                      vec3_step(level, vec3(0, 1, 0), tan(elevation * PI / 180)));
    put_sunlight(settings, settings->sun.direction, irradiance);
}

static void put_lamp(Settings *settings, size_t index, Vec3 position, Vec3 color,
                     double intensity) {
    settings_put_vec3(settings, KEY_AT(LAMP_POSITION, index), position);
    settings_put_vec3(settings, KEY_AT(LAMP_COLOR, index), color);
    settings_put(settings, KEY_AT(LAMP_INTENSITY, index), intensity);
}

static double brightest_lamp(const Scene *scene) {
    double candela = 0;
    for (size_t i = 0; scene && i < scene->light_count; i++)
        if (scene->lights[i].kind != LIGHT_DIRECTIONAL)
            candela = fmax(candela, vec3_max(scene->lights[i].intensity));
    return candela;
}

// Exporters write thousands of candela. This dims the lamps until the brightest gives daylight at a
// quarter of the view's distance. Lamps far weaker than that would only cost time: they go out by
// day, and are turned up by night.
static void tame_lamps(const Subject *subject, const Measures *m, bool by_day, Settings *settings) {
    double candela = brightest_lamp(subject->scene), most = DAYLIGHT * pow(m->middle / 4, 2);
    if (candela > most)
        put(settings, LAMPS_SCALE, most / candela);
    else if (candela > 0 && candela < most / 500)
        put(settings, LAMPS_SCALE, by_day ? 0 : most / 200 / candela);
}

static void begin(const Subject *subject, bool by_day, Measures *m, Settings *settings) {
    measures_take(subject, m);
    tame_lamps(subject, m, by_day, settings);
    put(settings, SCATTERING_MULTIPLE, true);
    // An object that is seen from outside hangs in fog that has no bottom.
    put(settings, SCATTERING_GROUND, m->floor - (m->is_deep ? 0 : 10 * m->middle));
    put3(settings, SCATTERING_GROUND_COLOR, 0.16, 0.24, 0.3);
    // About a pixel, or a headlamp would flood the picture.
    put(settings, LAMPS_RADIUS, m->middle / 500);
    // An image that is fogged has been tone-mapped already.
    if (subject->scene)
        put(settings, IMAGE_TONEMAP, TONE_MAP_SOFT);
    // Out of doors they would cost more than they show. What they leave stands in for the walls'
    // bounce.
    if (m->is_indoors)
        put(settings, SKY_SHADOWS, 0.75);
    if (subject->is_framed) {
        settings_put_vec3(settings, KEY(CAMERA_EYE), subject->camera.eye);
        settings_put_vec3(settings, KEY(CAMERA_TARGET), subject->camera.target);
    }
}

// Exporters leave a directional light level, or pointing anywhere. Such a sun says nothing of the
// hour, and shines through endless fog, so that any dimming would hide it.
static bool has_sun_in_sky(const Subject *subject) {
    const Light *sun = scene_sun(subject->scene);
    return !sun || -sun->direction.y > 0.15;
}

// The scene's own sun if it has one, at no more than a bright day's strength.
static void begin_day(const Subject *subject, Measures *m, Settings *settings) {
    begin(subject, true, m, settings);
    put_sky(settings, &day);
    put(settings, SKY_FOLLOWS_SUN, has_sun_in_sky(subject));
    const Light *sun = scene_sun(subject->scene);
    if (sun) {
        double lux = vec3_max(sun->intensity);
        put_sunlight(settings, vec3_scale(sun->direction, -1),
                     vec3_scale(sun->intensity, lux > 3 * DAYLIGHT ? DAYLIGHT / lux : 1));
    } else {
        put_sun(settings, m, -88, 27, vec3(5.6, 4.5, 3.2));
    }
}

// Exposed for the room: the more of it has a roof, the brighter are the sun and the sky. White
// walls would outshine the beam, so they get less of the sky.
static void light_room(const Subject *subject, const Measures *m, const Beam *beam,
                       Settings *settings) {
    double brightness = clamp(1.6 - 1.4 * measures_openness(m, subject->scene), 0.3, 1);
    const Vec3 sunlight = vec3_scale(vec3(24, 19, 13), brightness * beam->gain);
    put(settings, SKY_INTENSITY, brightness * fmin(0.7 / measures_paleness(subject->scene), 1.4));
    put_sky(settings, &glare);
    if (beam->source != BEAM_OWN_SUN)
        settings_put_vec3(settings, KEY(SUN_DIRECTION), beam->toward);
    settings_put_vec3(settings, KEY(SUN_IRRADIANCE), sunlight);
    if (subject->scene) {
        put(settings, SKY_SHADOWS, 0.9);
        // Every bounce knows no walls. It would light the room as if the sun shone on all the dust.
        put(settings, SCATTERING_MULTIPLE, false);
    }
    put(settings, SCATTERING_GROUND, m->floor);
    put3(settings, SCATTERING_GROUND_COLOR, 0.1, 0.09, 0.08);
    double top = fmax(m->floor + 1.3 * m->relief, m->eye.y + 0.2 * m->middle);
    put_layer(settings, m, 0, top, 0.15 * (top - m->floor), 0.7 / m->far,
              (FogLight){{0.8, 0.76, 0.7}, 0.55, 0});
}

static const Light *own_sun(const Subject *subject) {
    return has_sun_in_sky(subject) ? scene_sun(subject->scene) : NULL;
}

static void interior(const Subject *subject, Settings *settings) {
    Measures m;
    begin(subject, true, &m, settings);
    const Beam beam = beam_find(subject, &m, own_sun(subject));
    light_room(subject, &m, &beam, settings);
    if (beam.source != BEAM_LAMP)
        return;
    put_lamp(settings, 0, beam.lamp, vec3(1, 0.8, 0.55), 25 * beam.length * beam.length);
    settings_put_vec3(settings, KEY(LAMP_DIRECTION), vec3_scale(beam.toward, -1));
    put(settings, LAMP_CONE, 16);
}

static void plain(const Subject *subject, Settings *settings) {
    Measures m;
    begin_day(subject, &m, settings);
    if (m.is_indoors) {
        // Unasked, it neither turns the scene's sun nor adds a lamp.
        const Beam beam =
            own_sun(subject) ? (Beam){BEAM_OWN_SUN, .gain = 1} : beam_find(subject, &m, NULL);
        light_room(subject, &m, &beam, settings);
        return;
    }
    const FogLight light = {m.is_deep && !subject->is_framed ? mist : cloud, 0.4,
                            has_sun_in_sky(subject)};
    // Mist may creep over a flat object, but should only wrap the foot of a tall one.
    if (!m.is_deep) {
        put_mist(settings, &m, clamp(1.1 - m.relief / m.middle, 0.45, 0.84), 0.5, 1.15, light);
    } else if (subject->is_framed) { // an object on a wide ground, which is better hidden
        put_mist(settings, &m, 0.5, 0.5, 5, light);
    } else {
        put_mist(settings, &m, 0.41, 0.25, 1.8, light);
        if (subject->scene)
            put_wisps(settings, &m, 0.125, 1);
    }
    put_distance(settings, &m, subject->is_framed ? 0.25 : 0.45, air);
}

static void valley_mist(const Subject *subject, Settings *settings) {
    Measures m;
    begin_day(subject, &m, settings);
    put_mist(settings, &m, m.is_deep ? 0.68 : 0.88, 1.2, 2.4,
             (FogLight){m.is_deep ? mist : cloud, 0.4, has_sun_in_sky(subject)});
    put_distance(settings, &m, 0.45, air);
    put(settings, SCATTERING_GLOW, true);
}

static void ground_fog(const Subject *subject, Settings *settings) {
    Measures m;
    begin_day(subject, &m, settings);
    const FogLight light = {cloud, 0.25, 0};
    if (m.is_deep) {
        put_mist(settings, &m, 0.3, 0.25, 3.2, light);
    } else { // the lowest of an object may be a plinth, far below its land
        depth_samples_keep_land(&m.samples);
        m.floor = depth_samples_height(&m.samples, 0.3);
        double rise = fmax(depth_samples_height(&m.samples, 0.6) - m.floor, m.middle / 100);
        rise = fmin(rise, m.middle / 15);
        put_layer(settings, &m, 0, m.floor + rise, 0.4 * rise, 0.6 / rise, light);
    }
    put_wisps(settings, &m, m.is_deep ? 0.08 : 0.1, 0.9);
    const double rise = m.middle / (m.is_deep ? 70 : 60);
    put_on_land(settings, subject, rise, 0.3);
    if (subject->scene)
        put(settings, FOG_WISP_HEIGHT, 1.2 * rise);
    put_distance(settings, &m, 0.35, air);
}

// The boundary lies at the ground, so the land shows between the rags, and only their tops stand
// up.
static void hill_mist(const Subject *subject, Settings *settings) {
    Measures m;
    begin_day(subject, &m, settings);
    put_mist(settings, &m, 0.45, 0.3, 2,
             (FogLight){{0.93, 0.96, 0.99}, 0.4, has_sun_in_sky(subject) ? 0.6 : 0});
    put_wisps(settings, &m, m.is_deep ? 0.2 : 0.09, 1);
    if (subject->scene) {
        const double height = 0.55 * settings->fog[0].wisps.size;
        put_on_land(settings, subject, height, 2.5);
        put(settings, FOG_HEIGHT, -0.05 * height);
        put(settings, FOG_WISP_HEIGHT, height);
        settings->fog[0].suggested.land += 1.05 * height;
    }
    put_distance(settings, &m, 0.4, air);
}

// The bow lies 38 degrees from the eye's own shadow, which is put low in the view and to one side.
static void fog_bow(const Subject *subject, Settings *settings) {
    Measures m;
    begin(subject, true, &m, settings);
    put_sky(settings, &day);
    put(settings, SKY_CLOUDS, 0);
    put(settings, SKY_INTENSITY, 0.75);
    const double pitch = asin(camera_axes(&subject->camera).forward.y) * 180 / PI;
    put_sun(settings, &m, 174, clamp(24 - pitch, 8, 60), vec3(17, 15, 12));
    const double top = fmax(m.eye.y, m.floor) + 0.3 * m.middle;
    // Only the first bounce makes the bow, so an albedo under water's keeps it clear of the rest.
    put_layer(settings, &m, 0, top, 0.1 * m.middle, (m.is_deep ? 1.7 : 1.1) / m.middle,
              (FogLight){{0.68, 0.74, 0.82}, 0.8, 1});
    put(settings, FOG_DROPLETS, 45);
}

static void haze(const Subject *subject, Settings *settings) {
    Measures m;
    begin_day(subject, &m, settings);
    put_air(settings, &m, 0, m.is_deep ? 0.9 : 0.3, (FogLight){{0.7, 0.85, 0.93}, 0.3, 0});
    put3(settings, FOG_EXTINCTION, 0.8, 1, 1.3);
}

static void cloud_ceiling(const Subject *subject, Settings *settings) {
    Measures m;
    begin(subject, true, &m, settings);
    // No sun or sky can enter an endless cloud from above, so it has a colour.
    put(settings, SCATTERING_MULTIPLE, false);
    put_sky(settings, &overcast);
    put(settings, SKY_SUN_GLOW, 0);
    put_sun(settings, &m, -70, 55, vec3(1.6, 1.55, 1.4));
    double base =
        fmax(depth_samples_height(&m.samples, m.is_deep ? 0.78 : 0.85), m.floor + m.middle / 16);
    double depth = fmax(0.8 * (base - m.floor), m.eye.y - base);
    // An eye inside the cloud must still see the scene.
    double density = m.eye.y > base ? 0.7 / m.middle : 4 / m.middle;
    put_layer(settings, &m, 0, 0, depth, density, (FogLight){.color = {0.6, 0.67, 0.75}});
    settings_put_numbers(settings, KEY(FOG_PLANE), (const double[]){0, -1, 0, base});
    put_distance(settings, &m, 1.1, (FogLight){.color = {0.3, 0.37, 0.46}});
}

static void sunrise(const Subject *subject, Settings *settings) {
    Measures m;
    begin(subject, true, &m, settings);
    put_sky(settings, &day);
    put_sun(settings, &m, m.is_deep ? -9 : -32, m.is_deep ? 8 : 10, vec3(4, 2.2, 0.65));
    put_mist(settings, &m, m.is_deep ? 0.55 : 0.6, 0.4, 1.5,
             (FogLight){m.is_deep ? mist : cloud, 0.5, 0.15});
    // Level mist toward a low sun is one flat colour.
    if (subject->scene)
        put_wisps(settings, &m, m.is_deep ? 0.14 : 0.22, 0.7);
    put_distance(settings, &m, 0.3, (FogLight){{0.62, 0.72, 0.88}, 0.65, 0});
    put(settings, SCATTERING_GLOW, true);
}

// The mist rises to hold the lamps, since it is what makes them glow.
static void put_street(Settings *settings, const Subject *subject, const Measures *m,
                       FogLight light) {
    const StreetLamps street = street_lamps_place(subject, m);
    for (size_t i = 0; i < street.count; i++)
        put_lamp(settings, i, street.lamps[i].place, vec3(1, 0.56, 0.22),
                 street.lamps[i].intensity);
    const double top = street.mist_top, depth = 0.8 * (top - m->floor);
    if (top > -settings->fog[0].plane[3])
        put_layer(settings, m, 0, top, depth, measures_density(m, top, depth, 0.6), light);
    // Air that shows the shadow of what is lit from behind.
    if (street.backlit_distance > 0)
        put_air(settings, m, 1, clamp(0.7 * m->far / street.backlit_distance, 1, 1.5), night_air);
}

static void night_street(const Subject *subject, Settings *settings) {
    Measures m;
    begin(subject, false, &m, settings);
    put_sky(settings, &night);
    // Droplets give near lamps their aureoles. The moon's would outshine them, so it goes overhead.
    const bool is_on_foot = m.is_deep && m.eye.y - m.floor < m.middle / 8;
    put_sun(settings, &m, -14, is_on_foot ? 62 : 13,
            vec3_scale(vec3(0.16, 0.26, 0.45), is_on_foot ? 0.3 : 1));
    const FogLight light = {m.is_deep ? (Vec3){0.8, 0.88, 1} : cloud, 0.35, 0};
    put_mist(settings, &m, 0.7, 0.8, 1, light);
    put_air(settings, &m, 1, m.is_deep ? 1.3 : 0.35, night_air);
    put(settings, SCATTERING_GLOW, true);
    for (unsigned layer = 0; is_on_foot && layer < 2; layer++)
        settings_put(settings, KEY_AT(FOG_DROPLETS, layer), 8);
    if (brightest_lamp(subject->scene) == 0)
        put_street(settings, subject, &m, light);
}

static void underwater(const Subject *subject, Settings *settings) {
    Measures m;
    begin(subject, true, &m, settings);
    put_sky(settings, &day);
    put(settings, SKY_CLOUDS, 0);
    put_sun(settings, &m, -20, 38, vec3(14, 12, 10));
    double surface = fmax(depth_samples_height(&m.samples, 0.8), m.eye.y) + 0.28 * m.middle;
    put_layer(settings, &m, 0, surface, 0.1 * m.middle, 1.35 / m.middle,
              (FogLight){{0.08, 0.3, 0.4}, 0.65, 1});
    put(settings, FOG_MODEL, BRUME_MODEL_CONSTANT);
    put3(settings, FOG_EXTINCTION, 1, 0.5, 0.42);
    put(settings, SCATTERING_GLOW, true);
}

static void sea_of_cloud(const Subject *subject, Settings *settings) {
    Measures m;
    begin(subject, true, &m, settings);
    put_sky(settings, &day);
    put_sun(settings, &m, -52, 14, vec3(6.4, 4, 1.9));
    put_mist(settings, &m, m.is_deep ? 0.5 : 0.55, 0.12, 24, (FogLight){cloud, 0.25, 0.5});
    put_wisps(settings, &m, m.is_deep ? 0.11 : 0.24, 0.6);
    put_distance(settings, &m, 0.35, air);
}

static const BuiltinPreset presets[] = {
    {"default", "Daylight fog that tells the models apart; used with no --preset", plain},
    {"valley-mist", "Soft mist that pools in the low ground", valley_mist},
    {"ground-fog", "A thin, dense blanket that creeps over the ground", ground_fog},
    {"haze", "Blue air that sets far things back", haze},
    {"cloud-ceiling", "An overcast sky that swallows the heights", cloud_ceiling},
    {"sunrise", "A low sun ahead, with shafts", sunrise},
    {"night-street", "A row of lamps that glow in the dark", night_street},
    {"underwater", "Sunlit water, which takes the red first", underwater},
    {"sea-of-cloud", "Peaks above bright, rolling cloud", sea_of_cloud},
    {"interior", "A dusty room, with a beam of sun through it", interior},
    {"fog-bow", "A white bow in sunlit droplets, with the sun behind the eye", fog_bow},
    {"hill-mist", "Rags of cloud on the slopes", hill_mist},
};

const BuiltinPreset *builtin_preset_at(size_t index) {
    return index < COUNT_OF(presets) ? &presets[index] : NULL;
}

const BuiltinPreset *builtin_preset_find(const char *name) {
    for (size_t i = 0; i < COUNT_OF(presets); i++)
        if (text_same(name, presets[i].name))
            return &presets[i];
    return NULL;
}

void builtin_preset_follow_model(Settings *settings, unsigned layer, int earlier) {
    FogSettings *fog = &settings->fog[layer];
    fog->companion_model = BRUME_MODEL_OFF;
    for (unsigned i = 1; layer == 0 && i < BRUME_MAX_LAYERS; i++)
        if (settings->fog[i].companion_model != BRUME_MODEL_OFF)
            settings->fog[i].model =
                fog->model == BRUME_MODEL_OFF ? BRUME_MODEL_OFF : settings->fog[i].companion_model;

    double uniform = fog->suggested.uniform, layered = fog->suggested.layered;
    if (fog->density == (earlier == BRUME_MODEL_UNIFORM ? uniform : layered))
        fog->density = fog->model == BRUME_MODEL_UNIFORM ? uniform : layered;
    Vec3 color = fog->suggested.uniform_color, none = {0};
    if (vec3_length(vec3_sub(fog->color, earlier == BRUME_MODEL_UNIFORM ? color : none)) == 0)
        fog->color = fog->model == BRUME_MODEL_UNIFORM ? color : none;
}

void builtin_preset_level(Settings *settings) {
    FogSettings *fog = &settings->fog[0];
    if (!fog->suggested.follows)
        return;
    fog->plane[3] -= fog->follow * fog->suggested.land;
    fog->follow = 0;
}
