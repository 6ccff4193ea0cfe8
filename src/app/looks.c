#include "app/looks.h"

#include "app/settings/resolve.h"
#include "base/memory.h"
#include "base/text.h"

// The lengths that a look is written in.
typedef struct Measures {
    Vec3 centre;
    double radius;
    double floor, height; // of the scene; a flat one is given some height
    double distance;      // from the eye to the middle of what it sees
    Vec3 ahead, right;    // level unit vectors, as the camera faces
} Measures;

static Measures measure(const Subject *subject) {
    Measures m = {.centre = box_centre(subject->bounds), .radius = box_radius(subject->bounds)};
    m.floor = subject->bounds.low.y;
    m.height = fmax(subject->bounds.high.y - m.floor, m.radius / 20);
    m.distance = fmax(vec3_length(vec3_sub(m.centre, subject->camera.eye)), m.radius / 2);
    Vec3 view = vec3_sub(subject->camera.target, subject->camera.eye);
    m.ahead = view.x != 0 || view.z != 0 ? vec3_unit(vec3(view.x, 0, view.z)) : vec3(0, 0, -1);
    m.right = vec3(-m.ahead.z, 0, m.ahead.x);
    return m;
}

static void put(Settings *settings, SettingId id, double number) {
    settings_put(settings, KEY(id), number);
}

static void put3(Settings *settings, SettingId id, double x, double y, double z) {
    settings_put_vec3(settings, KEY(id), vec3(x, y, z));
}

// Fog below `height`, which reaches `density` over about `depth`. Every model's keys are set, so
// that --model or a key in the window changes nothing else.
static void put_layer(Settings *settings, const Measures *m, unsigned layer, double height,
                      double density, double depth) {
    settings_put(settings, KEY_AT(FOG_HEIGHT, layer), height);
    settings_put(settings, KEY_AT(FOG_DENSITY, layer), density);
    settings_put(settings, KEY_AT(FOG_SHARPNESS, layer), density / depth);
    settings_put(settings, KEY_AT(FOG_FALLOFF, layer), depth / 2);
    settings_put(settings, KEY_AT(FOG_RANGE, layer), fmax(8 * depth, 2 * m->height));
}

static void put_light(Settings *settings, Vec3 color, double albedo, double anisotropy,
                      double dimming) {
    settings_put_vec3(settings, KEY(FOG_COLOR), color);
    put(settings, FOG_ALBEDO, albedo);
    put(settings, FOG_ANISOTROPY, anisotropy);
    if (dimming != 1)
        put(settings, FOG_DIMMING, dimming);
}

static void put_sky(Settings *settings, Vec3 zenith, Vec3 horizon, Vec3 ground) {
    settings_put_vec3(settings, KEY(SKY_ZENITH), zenith);
    settings_put_vec3(settings, KEY(SKY_HORIZON), horizon);
    settings_put_vec3(settings, KEY(SKY_GROUND), ground);
}

// Angles are in degrees: to the right of the view, and above the horizon.
static void put_sun(Settings *settings, const Measures *m, double bearing, double elevation) {
    Vec3 level = vec3_rotate(m->ahead, vec3(0, 1, 0), -bearing * PI / 180);
    settings_put_vec3(settings, KEY(SUN_DIRECTION),
                      vec3_step(level, vec3(0, 1, 0), tan(elevation * PI / 180)));
}

static double brightest(Vec3 color) {
    return fmax(color.x, fmax(color.y, color.z));
}

// Exporters write thousands of candela and lux. This dims the lamps until the brightest gives
// daylight at a quarter of the scene's radius, and gives the scene's own sun a daylight strength.
static void tame_lights(const Subject *subject, const Measures *m, Settings *settings) {
    const double daylight = 3, reach = m->radius / 4;
    double candela = 0;
    for (size_t i = 0; subject->scene && i < subject->scene->light_count; i++)
        if (subject->scene->lights[i].kind != LIGHT_DIRECTIONAL)
            candela = fmax(candela, brightest(subject->scene->lights[i].intensity));
    const Light *sun = scene_sun(subject->scene);
    double lux = sun ? brightest(sun->intensity) : 0;
    if (candela > daylight * reach * reach)
        put(settings, LAMPS_SCALE, daylight * reach * reach / candela);
    if (lux > 0 && (settings->lamps.scale < 1 || lux > 3 * daylight))
        settings_put_vec3(settings, KEY(SUN_IRRADIANCE),
                          vec3_scale(sun->intensity, lux > 3 * daylight ? daylight / lux : 1));
}

// What every look starts from: daylight, from the scene's own sun if that is above the horizon.
static Measures begin(const Subject *subject, Settings *settings) {
    Measures m = measure(subject);
    tame_lights(subject, &m, settings);
    const Light *sun = scene_sun(subject->scene);
    if (!sun)
        put_sun(settings, &m, -125, 38);
    put(settings, SKY_SUN_GLOW, 1);
    put(settings, SKY_CLOUDS, 0.25);
    return m;
}

// A sun near or below the horizon would not get through fog that dims it fully.
static double daylight_dimming(const Subject *subject) {
    const Light *sun = scene_sun(subject->scene);
    return !sun || -sun->direction.y > 0.5 ? 1 : clamp(-2 * sun->direction.y, 0, 1);
}

static void plain(const Subject *subject, Settings *settings) {
    Measures m = begin(subject, settings);
    double depth = 0.65 * m.height;
    put_layer(settings, &m, 0, m.floor + depth, 3.5 / m.radius, 0.35 * depth);
    put_light(settings, vec3(0.55, 0.62, 0.72), 0.6, 0.3, daylight_dimming(subject));
}

static void valley_mist(const Subject *subject, Settings *settings) {
    Measures m = begin(subject, settings);
    put_layer(settings, &m, 0, m.floor + 0.55 * m.height, 10 / m.radius, 0.25 * m.height);
    put_light(settings, vec3(0.6, 0.66, 0.74), 0.8, 0.45, 0.5 * daylight_dimming(subject));
}

static void ground_fog(const Subject *subject, Settings *settings) {
    Measures m = begin(subject, settings);
    put_layer(settings, &m, 0, m.floor + 0.16 * m.height, 30 / m.radius, 0.08 * m.height);
    put_light(settings, vec3(0.66, 0.7, 0.75), 0.8, 0.2, 0.5 * daylight_dimming(subject));
}

static void haze(const Subject *subject, Settings *settings) {
    Measures m = begin(subject, settings);
    double top = fmax(m.floor + 1.5 * m.height, subject->camera.eye.y + 0.1 * m.distance);
    put_layer(settings, &m, 0, top, 0.8 / m.distance, (top - m.floor) / 2);
    put_light(settings, vec3(0.55, 0.63, 0.76), 0.6, 0.6, 0);
    put3(settings, FOG_EXTINCTION, 0.8, 1, 1.3);
}

static void cloud_ceiling(const Subject *subject, Settings *settings) {
    Measures m = begin(subject, settings);
    double base = m.floor + 0.6 * m.height, above = subject->camera.eye.y - base;
    // An eye inside the cloud must still see the scene.
    put_layer(settings, &m, 0, 0, above > 0 ? 2 / m.distance : 10 / m.radius,
              fmax(0.2 * m.height, above));
    settings_put_numbers(settings, KEY(FOG_PLANE), (const double[]){0, -1, 0, base});
    put_light(settings, vec3(0.56, 0.59, 0.63), 0, 0, 0);
    put_sky(settings, vec3(0.6, 0.63, 0.68), vec3(0.56, 0.59, 0.63), vec3(0.25, 0.26, 0.27));
    put3(settings, SUN_IRRADIANCE, 0.7, 0.7, 0.7);
}

static void sunrise(const Subject *subject, Settings *settings) {
    Measures m = begin(subject, settings);
    put_layer(settings, &m, 0, m.floor + 0.8 * m.height, 1.5 / m.radius, 0.5 * m.height);
    put_light(settings, vec3(0.16, 0.17, 0.24), 0.9, 0.6, 0.15);
    put_sky(settings, vec3(0.1, 0.17, 0.38), vec3(0.8, 0.52, 0.36), vec3(0.1, 0.09, 0.1));
    put_sun(settings, &m, 22, 9);
    put3(settings, SUN_IRRADIANCE, 5, 2.9, 1.3);
}

static void night_street(const Subject *subject, Settings *settings) {
    Measures m = begin(subject, settings);
    put_layer(settings, &m, 0, m.floor + 1.2 * m.height, 1.2 / m.radius, 0.4 * m.height);
    put_light(settings, vec3(0.006, 0.009, 0.018), 0.9, 0.35, 0);
    put_sky(settings, vec3(0.004, 0.007, 0.02), vec3(0.015, 0.02, 0.04), vec3(0.004, 0.005, 0.008));
    put3(settings, SUN_IRRADIANCE, 0.05, 0.07, 0.13);
    const double spacing = 0.25 * m.radius;
    for (int i = 0; i < 6; i++) {
        Vec3 place = vec3_step(m.centre, m.ahead, (i - 2.5) * spacing);
        place = vec3_step(place, m.right, (i % 2 ? 0.8 : -0.8) * spacing);
        place.y = m.floor + 0.6 * m.height;
        settings_put_vec3(settings, KEY_AT(LAMP_POSITION, i), place);
        settings_put_vec3(settings, KEY_AT(LAMP_COLOR, i), vec3(1, 0.6, 0.25));
        settings_put(settings, KEY_AT(LAMP_INTENSITY, i), 0.6 * spacing * spacing);
    }
}

static void underwater(const Subject *subject, Settings *settings) {
    Measures m = begin(subject, settings);
    double surface = fmax(m.floor + m.height, subject->camera.eye.y) + 0.15 * m.distance;
    put_layer(settings, &m, 0, surface, 1.6 / m.distance, 0.1 * m.distance);
    put(settings, FOG_MODEL, BRUME_MODEL_CONSTANT);
    put_light(settings, vec3(0.005, 0.06, 0.11), 0, 0.7, 1);
    put3(settings, FOG_ALBEDO, 0.1, 0.45, 0.6);
    put3(settings, FOG_EXTINCTION, 1, 0.4, 0.3);
    put_sun(settings, &m, 25, 62);
    put3(settings, SUN_IRRADIANCE, 5, 5, 5);
}

static void sea_of_cloud(const Subject *subject, Settings *settings) {
    Measures m = begin(subject, settings);
    double top = m.floor + 0.5 * m.height, eye = subject->camera.eye.y;
    if (eye > m.floor)
        top = fmin(top, m.floor + 0.8 * (eye - m.floor));
    put_layer(settings, &m, 0, top, 60 / m.radius, 0.15 * m.height);
    put_light(settings, vec3(0.55, 0.6, 0.72), 1, 0.3, 0.3);
    put_sun(settings, &m, 60, 20);
    put3(settings, SUN_IRRADIANCE, 4, 3.4, 2.7);
}

static const Look looks[] = {
    {"default", "Daylight fog that tells the models apart; used with no --preset", plain},
    {"valley-mist", "Soft mist that pools in the low ground", valley_mist},
    {"ground-fog", "A thin, dense blanket on the ground", ground_fog},
    {"haze", "Blue air that sets far things back", haze},
    {"cloud-ceiling", "An overcast sky that swallows the heights", cloud_ceiling},
    {"sunrise", "A low sun ahead, with shafts", sunrise},
    {"night-street", "A row of lamps that glow in the dark", night_street},
    {"underwater", "Sunlit water, which takes the red first", underwater},
    {"sea-of-cloud", "Peaks above a bright, level cloud", sea_of_cloud},
};

const Look *look_at(size_t index) {
    return index < COUNT_OF(looks) ? &looks[index] : NULL;
}

const Look *look_find(const char *name) {
    for (size_t i = 0; i < COUNT_OF(looks); i++)
        if (text_same(name, looks[i].name))
            return &looks[i];
    return NULL;
}
