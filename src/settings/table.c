// The table of settings. Its names are public, and must keep their meaning.
#include "settings/settings.h"

#include "base/memory.h"

// Squares of these still fit a float.
#define FAR 1e15
#define BRIGHT 1e15
// Far above any real fog, so that a model can be driven to its limiting case.
#define HUGE_RATE 1e30

#define AT(field) offsetof(Settings, field)
#define CHOICES(function, ...)                                        \
    static const char *function(int index) {                          \
        static const char *const names[] = {__VA_ARGS__};             \
        return (size_t)index < COUNT_OF(names) ? names[index] : NULL; \
    }

CHOICES(up_axis, "y", "z")
CHOICES(ease, "none", "in", "out", "both") // as Ease
// In the order of ToneMap and of Show.
CHOICES(tone_map, "none", "neutral", "filmic", "soft")
CHOICES(quality, "low", "medium", "high", "every-pixel") // from BRUME_QUALITY_LOW
CHOICES(shown, "image", "position", "normal", "base-color", "optical-depth", "transmittance",
        "inscatter")

static const char *model(int index) {
    return brume_model_name((BrumeModel)index);
}

CHOICES(without, "nothing", "glow", "droplets") // as Without
CHOICES(shape, "box", "ellipsoid", "cylinder")

static const char *volume_model(int index) {
    return index <= BRUME_MODEL_EXPONENTIAL ? model(index) : NULL;
}

_Static_assert(BRUME_MAX_VOLUMES <= SETTINGS_MAX_SECTIONS &&
                   SETTINGS_MAX_LAMPS <= SETTINGS_MAX_SECTIONS,
               "Settings.given is too short");

const Section section_table[SECTION_COUNT] = {
    [SECTION_PRESET] = {"preset", 1, 0, "The file itself."},
    [SECTION_SCENE] = {"scene", 1, 0, "How the scene's file is read and posed."},
    [SECTION_CAMERA] = {"camera", 1, 0, "Y is up, and lengths are the scene's."},
    [SECTION_IMAGE] = {"image", 1, 0, "Tone map, exposure and dither do not touch an EXR file."},
    [SECTION_FILM] = {"film", 1, 0, "A film, or a sequence of pictures."},
    [SECTION_COMPARE] = {"compare", 1, 0, "A split screen, with other fog on the right."},
    [SECTION_SKY] = {"sky", 1, 0, "The background, and the ambient light. Colours are linear RGB."},
    [SECTION_SUN] = {"sun", 1, 0, "One directional light."},
    [SECTION_FOG] = {"fog", BRUME_MAX_LAYERS, sizeof(FogSettings),
                     "A layer of fog. One that has no section is off."},
    [SECTION_VOLUME] = {"volume", BRUME_MAX_VOLUMES, sizeof(VolumeSettings),
                        "Fog in a box, an ellipsoid or a cylinder."},
    [SECTION_SCATTERING] = {"scattering", 1, 0, "Light that scatters more than once."},
    [SECTION_LAMPS] = {"lamps", 1, 0, "What all lamps share."},
    [SECTION_LAMP] = {"lamp", SETTINGS_MAX_LAMPS, sizeof(LampSettings),
                      "A point or spot light, added to any scene."},
};

// clang-format off
#define ANY_PLACE -FAR, FAR, {-2, 2, 1, .is_position = true}
#define ANY_DIRECTION -FAR, FAR, {-1, 1}
#define ANY_LIGHT 0, BRIGHT, {0, 1}
#define A_SHARE 0, 1, {0, 1}
#define ON_OR_OFF 0, 1

// A layer's and a volume's wisps have the same four rows. `at` is where its WispSettings lie.
#define WISP(at, field) ((at) + offsetof(WispSettings, field))
#define WISP_ROWS(KIND, at) \
    [KIND##_WISP_HEIGHT] = {SECTION_##KIND, "wisp_height", TYPE_NUMBER, WISP(at, height), "0", \
        0, FAR, {0, 0.25, 1}, \
        .help = "How far wisps raise and lower the boundary."}, \
    [KIND##_WISP_SIZE] = {SECTION_##KIND, "wisp_size", TYPE_NUMBER, WISP(at, size), "10", \
        1e-15, FAR, {0.003, 2, 1, true}, .automatic = "5 times wisp_height", \
        .help = "How wide the wisps are."}, \
    [KIND##_WISP_SEED] = {SECTION_##KIND, "wisp_seed", TYPE_INTEGER, WISP(at, seed), "0", \
        0, 1000000000, {0, 100}, .help = "Each number gives other wisps."}, \
    [KIND##_WIND] = {SECTION_##KIND, "wind", TYPE_POINT, WISP(at, wind), "0, 0, 0", \
        -1e9, 1e9, {-0.1, 0.1, 1}, .help = "The wisps' velocity, in lengths a second."}

#define NAME_ROW(KIND, at) \
    [KIND##_NAME] = {SECTION_##KIND, "name", TYPE_NAME, at, .automatic = "its section's", \
        .help = "What the window calls it."}

#define DROPLETS_ROW(KIND, at) \
    [KIND##_DROPLETS] = {SECTION_##KIND, "droplets", TYPE_NUMBER, at, "0", \
        BRUME_SMALLEST_DROPLETS, BRUME_LARGEST_DROPLETS, {0, 50}, .word = "0", .zero_means = NAN, \
        .help = "Water droplets' median diameter, in micrometres. Their aureole, fog bow and " \
                "glory replace the anisotropy."}

// Section, key, type, place, default, range and slider; then what only some rows have.
const Setting setting_table[SETTING_COUNT] = {
    [PRESET_FORMAT] = {SECTION_PRESET, "format", TYPE_INTEGER, AT(format), "1", 1, 1000000,
        .help = "The preset's version. A newer one is refused."},

    [SCENE_UP] = {SECTION_SCENE, "up", TYPE_CHOICE, AT(scene.up), "y",
        .choice = up_axis, .flag = "--up",
        .help = "The file's up axis, which is turned to Y."},
    [SCENE_NAME] = {SECTION_SCENE, "name", TYPE_TEXT, AT(scene.name),
        .automatic = "the file's default scene",
        .help = "Which glTF scene to draw, by name or number from 0."},
    [SCENE_CAMERA] = {SECTION_SCENE, "camera", TYPE_INTEGER, AT(scene.camera), "0", 0, 1000000,
        {0, 8}, .word = "none", .word_value = -1,
        .help = "Which of the scene's cameras; none frames the whole scene."},
    [SCENE_ANIMATION] = {SECTION_SCENE, "animation", TYPE_TEXT, AT(scene.animation),
        .automatic = "the file's default animation",
        .help = "Which plays: a name, a number from 0, all or none."},
    [SCENE_TIME] = {SECTION_SCENE, "time", TYPE_NUMBER, AT(scene.time), "0", 0, 1e9, {0, 30},
        .flag = "--time",
        .help = "The moment, in seconds, for keys, wind and animation. Only the animation loops."},
    [SCENE_EASE] = {SECTION_SCENE, "ease", TYPE_CHOICE, AT(scene.ease), "none", .choice = ease,
        .help = "Whether movement slows into a key in time, out of it, or both."},
    [SCENE_CONFINE] = {SECTION_SCENE, "confine", TYPE_SWITCH, AT(scene.confine), "off", ON_OR_OFF,
        .flag = "--confine",
        .help = "Keeps the files that a scene or preset names inside the scene's folder."},

    [CAMERA_EYE] = {SECTION_CAMERA, "eye", TYPE_POINT, AT(camera.eye), NULL, ANY_PLACE,
        .automatic = "the scene's camera, or else one that frames the scene", .flag = "--eye",
        .help = "Where the camera is."},
    [CAMERA_TARGET] = {SECTION_CAMERA, "target", TYPE_POINT, AT(camera.target), NULL, ANY_PLACE,
        .automatic = "the scene's camera, or else the scene's centre", .flag = "--target",
        .help = "What it looks at, and orbits."},
    [CAMERA_UP] = {SECTION_CAMERA, "up", TYPE_DIRECTION, AT(camera.up), "0, 1, 0", ANY_DIRECTION,
        .automatic = "the scene's camera's",
        .help = "Up in the picture."},
    [CAMERA_FOV] = {SECTION_CAMERA, "fov", TYPE_NUMBER, AT(camera.fov), "50", 0.001, 179, {5, 120},
        .automatic = "the scene's camera's", .flag = "--fov",
        .help = "The vertical field of view, in degrees."},
    [CAMERA_ORTHO_HEIGHT] = {SECTION_CAMERA, "ortho_height", TYPE_NUMBER, AT(camera.ortho_height),
        "0", 0, FAR, {0, 4, 1}, .zero_means = NAN,
        .automatic = "the scene's camera's",
        .help = "Above 0, the view is orthographic and this tall. Rays start on the eye's plane."},

    [IMAGE_SIZE] = {SECTION_IMAGE, "size", TYPE_SIZE, AT(image.size), "1280x720",
        1, SETTINGS_MAX_SIDE, {16, 4096}, .flag = "--size",
        .help = "The picture's size, in pixels."},
    [IMAGE_SAMPLES] = {SECTION_IMAGE, "samples", TYPE_INTEGER, AT(image.samples), "16", 1, 4096,
        {1, 256, .logarithmic = true}, .flag = "--samples",
        .help = "Samples a pixel, each fogged separately. 1 is its centre."},
    [IMAGE_FOG_QUALITY] = {SECTION_IMAGE, "fog_quality", TYPE_CHOICE, AT(image.fog_quality),
        "medium", .choice = quality,
        .help = "Which rays sample shafts, lamps and mixed layers: a coarse grid's, or all."},
    [IMAGE_TONEMAP] = {SECTION_IMAGE, "tonemap", TYPE_CHOICE, AT(image.tonemap), "neutral",
        .choice = tone_map,
        .help = "The tone curve: none is plain sRGB, neutral is Khronos PBR Neutral, filmic has "
                "more contrast, and soft keeps dark fog's hue."},
    [IMAGE_EXPOSURE] = {SECTION_IMAGE, "exposure", TYPE_NUMBER, AT(image.exposure), "0", -60, 60,
        {-6, 6}, .automatic = "fitted, if the scene's own lights would leave the picture white or black",
        .help = "In stops, before the tone map: 1 doubles the light."},
    [IMAGE_DITHER] = {SECTION_IMAGE, "dither", TYPE_SWITCH, AT(image.dither), "on", ON_OR_OFF,
        .help = "One 8-bit level of noise, against banding."},
    [IMAGE_SHOW] = {SECTION_IMAGE, "show", TYPE_CHOICE, AT(image.show), "image", .choice = shown,
        .help = "The finished image, or one of its ingredients."},

    [FILM_SIZE] = {SECTION_FILM, "size", TYPE_SIZE, AT(film.size), NULL, 1, SETTINGS_MAX_SIDE,
        {16, 4096}, .automatic = "image.size", .help = "A film's or a sequence's size."},
    [FILM_FPS] = {SECTION_FILM, "fps", TYPE_NUMBER, AT(film.fps), "30", 0.001, 10000, {1, 60},
        .help = "Frames a second."},

    [COMPARE_ENABLED] = {SECTION_COMPARE, "enabled", TYPE_SWITCH, AT(compare.enabled), "off",
        ON_OR_OFF, .help = "Splits the picture, with other fog on the right."},
    [COMPARE_MODEL] = {SECTION_COMPARE, "model", TYPE_CHOICE, AT(compare.model), "off",
        .choice = model,
        .help = "The first layer's model on the right; off removes all fog there."},
    [COMPARE_ONCE] = {SECTION_COMPARE, "once", TYPE_SWITCH, AT(compare.once), "off", ON_OR_OFF,
        .help = "Instead: every bounce on the left, one on the right."},
    [COMPARE_WITHOUT] = {SECTION_COMPARE, "without", TYPE_CHOICE, AT(compare.without), "nothing",
        .choice = without,
        .help = "Instead: the same fog on the right, without this."},
    [COMPARE_SPLIT] = {SECTION_COMPARE, "split", TYPE_NUMBER, AT(compare.split), "0.5", A_SHARE,
        .help = "Where the line is, as a share of the width."},

    [SKY_COLOR] = {SECTION_SKY, "color", TYPE_COLOR, 0, NULL, ANY_LIGHT, .is_alias = true,
        .help = "One flat colour, replacing the gradient, glow, clouds or panorama."},
    [SKY_ZENITH] = {SECTION_SKY, "zenith", TYPE_COLOR, AT(sky.zenith), "0.16, 0.32, 0.68", ANY_LIGHT,
        .help = "The gradient's colour straight up."},
    [SKY_HORIZON] = {SECTION_SKY, "horizon", TYPE_COLOR, AT(sky.horizon), "0.62, 0.72, 0.84",
        ANY_LIGHT, .help = "The gradient's colour at the horizon."},
    [SKY_GROUND] = {SECTION_SKY, "ground", TYPE_COLOR, AT(sky.ground), "0.24, 0.24, 0.25", ANY_LIGHT,
        .help = "The gradient's colour straight down."},
    [SKY_SUN_GLOW] = {SECTION_SKY, "sun_glow", TYPE_NUMBER, AT(sky.sun_glow), "0", 0, 1000, {0, 4},
        .help = "How brightly the gradient shows the sun's disc and halo."},
    [SKY_FOLLOWS_SUN] = {SECTION_SKY, "follows_sun", TYPE_SWITCH, AT(sky.follows_sun), "off",
        ON_OR_OFF,
        .help = "Turns the gradient and sunlight, given for broad day, toward dusk as the sun "
                "sinks."},
    [SKY_CLOUDS] = {SECTION_SKY, "clouds", TYPE_NUMBER, AT(sky.clouds), "0", A_SHARE,
        .help = "The share of the gradient that thin clouds cover."},
    [SKY_IMAGE] = {SECTION_SKY, "image", TYPE_FILE, AT(sky.image),
        .help = "An equirectangular panorama (such as .hdr or .exr), replacing the gradient."},
    [SKY_ROTATION] = {SECTION_SKY, "rotation", TYPE_NUMBER, AT(sky.rotation), "0", -360, 360,
        {-180, 180}, .help = "Turns the panorama about the vertical, in degrees."},
    [SKY_INTENSITY] = {SECTION_SKY, "intensity", TYPE_NUMBER, AT(sky.intensity), "1", 0, 1e9,
        {0.01, 20, .logarithmic = true},
        .help = "Multiplies any sky's light."},
    [SKY_SHADOWS] = {SECTION_SKY, "shadows", TYPE_NUMBER, AT(sky.shadows), "0", A_SHARE,
        .help = "How fully the scene blocks skylight from surfaces and fog."},
    [SKY_DISTANCE] = {SECTION_SKY, "distance", TYPE_NUMBER, AT(sky.distance), "infinite", 0, FAR,
        {0.1, 100, 1, true}, .word = "infinite", .word_value = INFINITY,
        .help = "The sky's distance, for the fog. Uniform fog hides an infinite sky."},

    [SUN_DIRECTION] = {SECTION_SUN, "direction", TYPE_DIRECTION, AT(sun.direction), "0.5, 0.7, 0.5",
        ANY_DIRECTION, .automatic = "the scene's brightest directional light",
        .help = "Toward the sun, of any length."},
    [SUN_IRRADIANCE] = {SECTION_SUN, "irradiance", TYPE_COLOR, AT(sun.irradiance), "3, 2.85, 2.6",
        0, BRIGHT, {0, 10}, .automatic = "the scene's brightest directional light",
        .help = "The light on a surface facing the sun. About 3 shows white as white."},
    [SUN_SHADOWS] = {SECTION_SUN, "shadows", TYPE_SWITCH, AT(sun.shadows), "on", ON_OR_OFF,
        .help = "Whether the sun casts shadows."},
    [SUN_SHAFTS] = {SECTION_SUN, "shafts", TYPE_SWITCH, AT(sun.shafts), "on", ON_OR_OFF,
        .help = "Whether those shadows also fall in lit fog, as shafts."},
    [SUN_SHAFT_SAMPLES] = {SECTION_SUN, "shaft_samples", TYPE_INTEGER, AT(sun.shaft_samples), "0",
        0, 256, {0, 128},
        .help = "Shadow samples along each ray, for shafts. 0 is the default quality."},

    [FOG_MODEL] = {SECTION_FOG, "model", TYPE_CHOICE, AT(fog[0].model), "exponential",
        .choice = model, .flag = "--model",
        .help = "How the density grows with depth below the plane."},
    [FOG_PLANE] = {SECTION_FOG, "plane", TYPE_PLANE, AT(fog[0].plane), "0, 1, 0, 0",
        -HUGE_RATE, HUGE_RATE, {-1, 1}, .flag = "--plane",
        .help = "The boundary a, b, c, d, of any length. Fog lies where ax + by + cz + d < 0."},
    [FOG_HEIGHT] = {SECTION_FOG, "height", TYPE_NUMBER, 0, NULL,
        -FAR, FAR, {-1, 1, 1, .is_position = true}, .is_alias = true, .flag = "--height",
        .help = "A level plane at this height, with the fog below it."},
    [FOG_DENSITY] = {SECTION_FOG, "density", TYPE_NUMBER, AT(fog[0].density), "0.02", 0, HUGE_RATE,
        {0.01, 1000, -1, true}, .flag = "--density",
        .help = "D: the density deep inside the fog, per unit of length."},
    [FOG_VISIBILITY] = {SECTION_FOG, "visibility", TYPE_NUMBER, 0, NULL, 1e-20, HUGE_RATE,
        {0.003, 300, 1, true}, .word = "infinite", .word_value = INFINITY, .is_alias = true,
        .flag = "--visibility",
        .help = "The density, as the distance at which 5% of contrast is left."},
    [FOG_SHARPNESS] = {SECTION_FOG, "sharpness", TYPE_NUMBER, AT(fog[0].sharpness), "0.005",
        0, HUGE_RATE, {0.1, 1e6, -2, true}, .flag = "--sharpness",
        .help = "S: the density's slope at the plane. The fog thickens over a depth of about D/S."},
    [FOG_FALLOFF] = {SECTION_FOG, "falloff", TYPE_NUMBER, AT(fog[0].falloff), "10", 1e-15, FAR,
        {0.001, 3, 1, true},
        .help = "For the height model: the rise over which the density falls to 37%."},
    [FOG_COLOR] = {SECTION_FOG, "color", TYPE_COLOR, AT(fog[0].color), "0.7, 0.75, 0.8", ANY_LIGHT,
        .help = "Opaque fog's light, besides scattered sunlight and lamplight."},
    [FOG_EXTINCTION] = {SECTION_FOG, "extinction", TYPE_COLOR, AT(fog[0].extinction), "1, 1, 1",
        0, 1e6, {0, 2},
        .help = "Multiplies the density for red, green and blue. Water takes red first."},
    [FOG_ALBEDO] = {SECTION_FOG, "albedo", TYPE_COLOR, AT(fog[0].albedo), "0, 0, 0", A_SHARE,
        .help = "How much sunlight and lamplight it scatters. 0 is unlit."},
    [FOG_ANISOTROPY] = {SECTION_FOG, "anisotropy", TYPE_NUMBER, AT(fog[0].anisotropy), "0",
        -0.999, 0.999, {-0.95, 0.95},
        .help = "Above 0, light scatters forward, and glows around its source."},
    DROPLETS_ROW(FOG, AT(fog[0].droplets)),
    [FOG_DIMMING] = {SECTION_FOG, "dimming", TYPE_NUMBER, AT(fog[0].dimming), "1", 0, 100, {0, 1},
        .automatic = "0 for the uniform model",
        .help = "How much the layer dims sun and sky light. 1 is physical."},
    [FOG_START] = {SECTION_FOG, "start", TYPE_NUMBER, AT(fog[0].start), "0", 0, FAR, {0, 4, 1},
        .help = "How far from the eye the fog begins."},
    [FOG_MAX_OPACITY] = {SECTION_FOG, "max_opacity", TYPE_NUMBER, AT(fog[0].max_opacity), "1",
        A_SHARE, .help = "The most that the layer can hide."},
    [FOG_PROFILE] = {SECTION_FOG, "profile", TYPE_FILE, AT(fog[0].profile), "sheet",
        .flag = "--profile",
        .help = "For the custom model: a GLSL file defining density(x, D, S), or sheet, "
                "inversion or strata."},
    [FOG_RANGE] = {SECTION_FOG, "range", TYPE_NUMBER, AT(fog[0].range), "100", 1e-12, FAR,
        {0.01, 10, 1, true},
        .help = "The depth to which the profile is sampled; below, it stays constant."},
    [FOG_SHOW_PLANE] = {SECTION_FOG, "show_plane", TYPE_SWITCH, AT(fog[0].show_plane), "off",
        ON_OR_OFF, .help = "Draws a grid on the plane."},
    [FOG_FOLLOW] = {SECTION_FOG, "follow", TYPE_NUMBER, AT(fog[0].follow), "0", A_SHARE,
        .help = "How fully the boundary follows the land. With 1, heights are above it."},
    [FOG_FOLLOW_SMOOTHING] = {SECTION_FOG, "follow_smoothing", TYPE_NUMBER,
        AT(fog[0].follow_smoothing), "0", 0, FAR, {0, 0.25, 1},
        .automatic = "somewhat wider than the things that stand on the land",
        .help = "Narrower things, such as houses, are not land. 0 takes the scene's top surface."},
    WISP_ROWS(FOG, AT(fog[0].wisps)),

    NAME_ROW(VOLUME, AT(volume[0].name)),
    [VOLUME_SHAPE] = {SECTION_VOLUME, "shape", TYPE_CHOICE, AT(volume[0].shape), "box",
        .choice = shape, .help = "A cylinder stands along the volume's own Y axis."},
    [VOLUME_CENTER] = {SECTION_VOLUME, "center", TYPE_POINT, AT(volume[0].center), NULL, ANY_PLACE,
        .automatic = "a VDB's own", .help = "Where it is. Required, except with a VDB."},
    [VOLUME_SIZE] = {SECTION_VOLUME, "size", TYPE_POINT, AT(volume[0].size), NULL, 1e-15, FAR,
        {0.003, 4, 1, true}, .automatic = "a VDB's own",
        .help = "Its full widths. Required, except with a VDB."},
    [VOLUME_ROTATION] = {SECTION_VOLUME, "rotation", TYPE_POINT, AT(volume[0].rotation), "0, 0, 0",
        -1e9, 1e9, {-180, 180}, .automatic = "a VDB's own",
        .help = "In degrees: about X, then Y, then Z, all fixed in the world."},
    [VOLUME_CARVE] = {SECTION_VOLUME, "carve", TYPE_SWITCH, AT(volume[0].carve), "off", ON_OR_OFF,
        .help = "Clears other fog, and adds none."},
    [VOLUME_MODEL] = {SECTION_VOLUME, "model", TYPE_CHOICE, AT(volume[0].model), "exponential",
        .choice = volume_model, .automatic = "constant, with a grid",
        .help = "How the density grows with depth inside the volume."},
    [VOLUME_DENSITY] = {SECTION_VOLUME, "density", TYPE_NUMBER, AT(volume[0].density), "0.02",
        0, HUGE_RATE, {0.01, 1000, -1, true}, .automatic = "1, with a grid",
        .help = "D: the density deep inside the volume, per unit of length."},
    [VOLUME_VISIBILITY] = {SECTION_VOLUME, "visibility", TYPE_NUMBER, 0, NULL, 1e-20, HUGE_RATE,
        {0.003, 300, 1, true}, .word = "infinite", .word_value = INFINITY, .is_alias = true,
        .help = "The density, as the distance at which 5% of contrast is left."},
    [VOLUME_SHARPNESS] = {SECTION_VOLUME, "sharpness", TYPE_NUMBER, AT(volume[0].sharpness),
        "0.005", 0, HUGE_RATE, {0.1, 1e6, -2, true},
        .help = "S: the density's slope at the boundary. It thickens over a depth of about D/S."},
    [VOLUME_COLOR] = {SECTION_VOLUME, "color", TYPE_COLOR, AT(volume[0].color), "0.7, 0.75, 0.8",
        ANY_LIGHT,
        .help = "Opaque fog's light, besides scattered sunlight and lamplight."},
    [VOLUME_EXTINCTION] = {SECTION_VOLUME, "extinction", TYPE_COLOR, AT(volume[0].extinction),
        "1, 1, 1", 0, 1e6, {0, 2}, .help = "Multiplies the density for red, green and blue."},
    [VOLUME_ALBEDO] = {SECTION_VOLUME, "albedo", TYPE_COLOR, AT(volume[0].albedo), "0, 0, 0",
        A_SHARE, .help = "How much sunlight and lamplight it scatters. 0 is unlit."},
    [VOLUME_ANISOTROPY] = {SECTION_VOLUME, "anisotropy", TYPE_NUMBER, AT(volume[0].anisotropy), "0",
        -0.999, 0.999, {-0.95, 0.95},
        .help = "Above 0, light scatters forward, and glows around its source."},
    DROPLETS_ROW(VOLUME, AT(volume[0].droplets)),
    [VOLUME_DIMMING] = {SECTION_VOLUME, "dimming", TYPE_NUMBER, AT(volume[0].dimming), "1", 0, 100,
        {0, 1}, .help = "How much it dims the sun, for itself and for surfaces. 1 is physical."},
    WISP_ROWS(VOLUME, AT(volume[0].wisps)),
    [VOLUME_GRID] = {SECTION_VOLUME, "grid", TYPE_FILE, AT(volume[0].grid),
        .help = "A .vdb or .npy file that fills the box and multiplies the density. #### stands "
                "for a frame's number."},
    [VOLUME_GRID_FPS] = {SECTION_VOLUME, "grid_fps", TYPE_NUMBER, AT(volume[0].grid_fps), "24",
        0, 1e6, {0, 60}, .help = "A numbered grid's frames a second."},

    [SCATTERING_MULTIPLE] = {SECTION_SCATTERING, "multiple", TYPE_SWITCH, AT(scattering.multiple),
        "off", ON_OR_OFF,
        .help = "Lights fog and surfaces with every bounce of sunlight and skylight. Layers then "
                "need an albedo, and no color."},
    [SCATTERING_GROUND] = {SECTION_SCATTERING, "ground", TYPE_NUMBER, AT(scattering.ground), "0",
        -FAR, FAR, {-1, 1, 1, .is_position = true}, .automatic = "the bottom of the scene",
        .help = "The level ground's height, along the first layer's normal."},
    [SCATTERING_GROUND_COLOR] = {SECTION_SCATTERING, "ground_color", TYPE_COLOR,
        AT(scattering.ground_color), "0.2, 0.2, 0.2", A_SHARE,
        .help = "How much light that ground sends back up."},
    [SCATTERING_GLOW] = {SECTION_SCATTERING, "glow", TYPE_SWITCH, AT(scattering.glow), "off",
        ON_OR_OFF,
        .help = "Spreads surfaces' and lamps' light through fog with an albedo: halos and soft "
                "far shapes. Lamps with a radius show bulbs."},

    [LAMPS_SCALE] = {SECTION_LAMPS, "scale", TYPE_NUMBER, AT(lamps.scale), "1", 0, BRIGHT,
        {1e-5, 100, .logarithmic = true},
        .help = "Multiplies the scene's own lights, which exporters often make very bright."},
    [LAMPS_SAMPLES] = {SECTION_LAMPS, "samples", TYPE_INTEGER, AT(lamps.samples), "0", 0, 256,
        {0, 32}, .help = "Samples along each ray for a lamp's glow. 0 is the default quality."},
    [LAMPS_RADIUS] = {SECTION_LAMPS, "radius", TYPE_NUMBER, AT(lamps.radius), "0", 0, FAR,
        {0, 0.05, 1}, .help = "The radius of the scene's own lamps, and of any that gives none."},
    [LAMPS_SHADOWS] = {SECTION_LAMPS, "shadows", TYPE_SWITCH, AT(lamps.shadows), "on", ON_OR_OFF,
        .help = "Whether lamps cast shadows, on surfaces and in the fog."},

    NAME_ROW(LAMP, AT(lamp[0].name)),
    [LAMP_POSITION] = {SECTION_LAMP, "position", TYPE_POINT, AT(lamp[0].position), NULL, ANY_PLACE,
        .help = "Where it is. Required."},
    [LAMP_COLOR] = {SECTION_LAMP, "color", TYPE_COLOR, AT(lamp[0].color), "1, 1, 1", ANY_LIGHT,
        .help = "Multiplies the intensity for red, green and blue."},
    [LAMP_INTENSITY] = {SECTION_LAMP, "intensity", TYPE_NUMBER, AT(lamp[0].intensity), "1",
        0, BRIGHT, {1e-4, 10, 2, true},
        .help = "A surface facing it at a distance r gets this over r squared."},
    [LAMP_DIRECTION] = {SECTION_LAMP, "direction", TYPE_DIRECTION, AT(lamp[0].direction), "0, -1, 0",
        ANY_DIRECTION, .help = "Where a spot light points."},
    [LAMP_CONE] = {SECTION_LAMP, "cone", TYPE_NUMBER, AT(lamp[0].cone), "0", 0, 180, {0, 90},
        .zero_means = 180, .automatic = "45 if a direction is given",
        .help = "Degrees from a spot light's axis to its edge. 0 is a point light."},
    [LAMP_SOFTNESS] = {SECTION_LAMP, "softness", TYPE_NUMBER, AT(lamp[0].softness), "0.25", A_SHARE,
        .help = "The share of the cone over which a spot light fades out."},
    [LAMP_RANGE] = {SECTION_LAMP, "range", TYPE_NUMBER, AT(lamp[0].range), "0", 0, FAR, {0, 2, 1},
        .zero_means = INFINITY,
        .help = "Where the light has faded to nothing. 0 is no limit."},
    [LAMP_RADIUS] = {SECTION_LAMP, "radius", TYPE_NUMBER, AT(lamp[0].radius), "0", 0, FAR,
        {0, 0.05, 1}, .automatic = "lamps.radius",
        .help = "The glowing bulb's radius. 0 is half a milliradian, from the eye."},
};
// clang-format on
