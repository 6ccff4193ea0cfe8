// Every setting, and the one table that describes them. The table drives the flags, the presets,
// the help, the panel and saving.
#pragma once

#include "base/error.h"
#include "base/vector.h"
#include "os/path.h"

#include <brume/shapes.h>

#define SETTINGS_MAX_LAMPS 256
#define SETTINGS_MAX_SECTIONS 256 // of one kind
#define SETTINGS_MAX_KEYFRAMES 4096
#define SETTINGS_MAX_SIDE 16384
// -ln(0.05), to the digits that define `visibility`.
#define VISIBILITY_DEPTH 2.996
// The newest form of preset that this program reads.
#define PRESET_VERSION 1

typedef enum SectionId {
    SECTION_PRESET,
    SECTION_SCENE,
    SECTION_CAMERA,
    SECTION_IMAGE,
    SECTION_FILM,
    SECTION_COMPARE,
    SECTION_SKY,
    SECTION_SUN,
    SECTION_FOG,
    SECTION_VOLUME,
    SECTION_SCATTERING,
    SECTION_LAMPS,
    SECTION_LAMP,
    SECTION_COUNT
} SectionId;

// In the table's order, which keeps each section together.
typedef enum SettingId {
    PRESET_FORMAT,

    SCENE_UP,
    SCENE_NAME,
    SCENE_CAMERA,
    SCENE_ANIMATION,
    SCENE_TIME,
    SCENE_EASE,
    SCENE_CONFINE,

    CAMERA_EYE,
    CAMERA_TARGET,
    CAMERA_UP,
    CAMERA_FOV,
    CAMERA_ORTHO_HEIGHT,

    IMAGE_SIZE,
    IMAGE_SAMPLES,
    IMAGE_FOG_QUALITY,
    IMAGE_TONEMAP,
    IMAGE_EXPOSURE,
    IMAGE_DITHER,
    IMAGE_SHOW,

    FILM_SIZE,
    FILM_FPS,

    COMPARE_ENABLED,
    COMPARE_MODEL,
    COMPARE_ONCE,
    COMPARE_WITHOUT,
    COMPARE_SPLIT,

    SKY_COLOR,
    SKY_ZENITH,
    SKY_HORIZON,
    SKY_GROUND,
    SKY_SUN_GLOW,
    SKY_FOLLOWS_SUN,
    SKY_CLOUDS,
    SKY_IMAGE,
    SKY_ROTATION,
    SKY_INTENSITY,
    SKY_SHADOWS,
    SKY_DISTANCE,

    SUN_DIRECTION,
    SUN_IRRADIANCE,
    SUN_SHADOWS,
    SUN_SHAFTS,
    SUN_SHAFT_SAMPLES,

    FOG_MODEL,
    FOG_PLANE,
    FOG_HEIGHT,
    FOG_DENSITY,
    FOG_VISIBILITY,
    FOG_SHARPNESS,
    FOG_FALLOFF,
    FOG_COLOR,
    FOG_EXTINCTION,
    FOG_ALBEDO,
    FOG_ANISOTROPY,
    FOG_DROPLETS,
    FOG_DIMMING,
    FOG_START,
    FOG_MAX_OPACITY,
    FOG_PROFILE,
    FOG_RANGE,
    FOG_SHOW_PLANE,
    FOG_FOLLOW,
    FOG_FOLLOW_SMOOTHING,
    FOG_WISP_HEIGHT,
    FOG_WISP_SIZE,
    FOG_WISP_SEED,
    FOG_WIND,

    VOLUME_NAME,
    VOLUME_SHAPE,
    VOLUME_CENTER,
    VOLUME_SIZE,
    VOLUME_ROTATION,
    VOLUME_CARVE,
    VOLUME_MODEL,
    VOLUME_DENSITY,
    VOLUME_VISIBILITY,
    VOLUME_SHARPNESS,
    VOLUME_COLOR,
    VOLUME_EXTINCTION,
    VOLUME_ALBEDO,
    VOLUME_ANISOTROPY,
    VOLUME_DROPLETS,
    VOLUME_DIMMING,
    VOLUME_WISP_HEIGHT,
    VOLUME_WISP_SIZE,
    VOLUME_WISP_SEED,
    VOLUME_WIND,
    VOLUME_GRID,
    VOLUME_GRID_FPS,

    SCATTERING_MULTIPLE,
    SCATTERING_GROUND,
    SCATTERING_GROUND_COLOR,
    SCATTERING_GLOW,

    LAMPS_SCALE,
    LAMPS_SAMPLES,
    LAMPS_RADIUS,
    LAMPS_SHADOWS,

    LAMP_NAME,
    LAMP_POSITION,
    LAMP_COLOR,
    LAMP_INTENSITY,
    LAMP_DIRECTION,
    LAMP_CONE,
    LAMP_SOFTNESS,
    LAMP_RANGE,
    LAMP_RADIUS,

    SETTING_COUNT
} SettingId;

// A row of the table, and which layer, volume or lamp; `index` is 0 for the other sections.
typedef struct Key {
    SettingId id;
    unsigned index;
} Key;

// A key in time: one setting's value at one moment. Of the aliases it may be a visibility.
typedef struct Keyframe {
    double time;
    Key key;
    double numbers[4];
} Keyframe;

// In the order of the settings, and then of time. See settings/keyframes.h.
typedef struct Keyframes {
    size_t count;
    Keyframe items[SETTINGS_MAX_KEYFRAMES];
} Keyframes;

typedef struct SettingText {
    char text[256];
} SettingText;

// Short, since every lamp and volume has one.
typedef struct SettingName {
    char text[40];
} SettingName;

typedef struct SettingFile {
    Path path;        // absolute, or from the working folder; "" for none
    bool from_preset; // a file named it, not the user, so scene.confine applies
} SettingFile;

typedef struct WispSettings {
    double height, size;
    int seed;
    Vec3 wind;
} WispSettings;

typedef struct FogSettings {
    int model; // a BrumeModel
    double plane[4], density, sharpness, falloff;
    Vec3 color, extinction, albedo;
    double anisotropy, droplets, dimming, start, max_opacity;
    SettingFile profile; // or the name of a shipped one
    double range;
    bool show_plane;
    double follow, follow_smoothing;
    WispSettings wisps;
    // Not a key. Uniform fog fills the clear air too, so a built-in preset thins it.
    // While the density is one of these two, a change of model picks the one that suits. Every
    // bounce leaves uniform fog out, so in the same way it gets a colour in place of none.
    struct {
        double layered, uniform;
        Vec3 uniform_color;
        bool follows;
        double land; // if it follows: how much higher it lies where it cannot
    } suggested;
    // Not a key. The model of a layer that a built-in preset added, which follows the first layer
    // off and on.
    int companion_model;
} FogSettings;

typedef struct VolumeSettings {
    SettingName name;
    int shape, model; // a BrumeShape and a BrumeModel
    Vec3 center, size, rotation;
    bool carve;
    double density, sharpness;
    Vec3 color, extinction, albedo;
    double anisotropy, droplets, dimming;
    WispSettings wisps;
    unsigned grid; // which of the grid_files
    double grid_fps;
} VolumeSettings;

typedef struct LampSettings {
    SettingName name;
    Vec3 position, color, direction;
    double intensity, cone, softness, range, radius;
} LampSettings;

// Which sides of a key in time are slow: the way in, and the way out.
typedef enum Ease { EASE_NONE, EASE_IN, EASE_OUT, EASE_BOTH } Ease;

typedef enum Without { WITHOUT_NOTHING, WITHOUT_GLOW, WITHOUT_DROPLETS } Without;

// Plain data: copy it freely. Read the fields directly, but write them with the functions below,
// which keep the values in range and record that they were given.
typedef struct Settings {
    int format;
    struct {
        int up; // 0 for Y, 1 for Z
        SettingText name, animation;
        int camera; // -1 for none
        double time;
        int ease; // an Ease
        bool confine;
    } scene;
    struct {
        Vec3 eye, target, up;
        double fov, ortho_height;
    } camera;
    struct {
        int size[2], samples, fog_quality;
        int tonemap, show; // a ToneMap and a Show
        double exposure;
        bool dither;
    } image;
    struct {
        int size[2];
        double fps;
    } film;
    struct {
        bool enabled, once;
        int model, without; // the second is a Without
        double split;
    } compare;
    struct {
        Vec3 zenith, horizon, ground;
        SettingFile image;
        bool follows_sun;
        double sun_glow, clouds, rotation, intensity, shadows;
        double distance; // may be INFINITY
    } sky;
    struct {
        Vec3 direction, irradiance;
        bool shadows, shafts;
        int shaft_samples;
    } sun;
    FogSettings fog[BRUME_MAX_LAYERS];        // off until any of a layer's keys is given
    VolumeSettings volume[BRUME_MAX_VOLUMES]; // absent until its center or its grid is given
    // So that few volumes pay for a path. The first is always empty.
    SettingFile grid_files[1 + BRUME_MAX_VOXEL_VOLUMES];
    struct {
        bool multiple, glow;
        double ground;
        Vec3 ground_color;
    } scattering;
    struct {
        double scale, radius;
        int samples;
        bool shadows;
    } lamps;
    LampSettings lamp[SETTINGS_MAX_LAMPS]; // absent until its position is given
    bool given[SETTING_COUNT][SETTINGS_MAX_SECTIONS];
    Keyframes keyframes;
} Settings;

typedef enum SettingType {
    TYPE_SWITCH,    // bool
    TYPE_CHOICE,    // int, an index into the row's choices
    TYPE_INTEGER,   // int
    TYPE_SIZE,      // two ints
    TYPE_NUMBER,    // double
    TYPE_POINT,     // Vec3
    TYPE_DIRECTION, // Vec3, not zero
    TYPE_COLOR,     // Vec3
    TYPE_PLANE,     // four doubles, the first three not all zero
    TYPE_TEXT,      // SettingText
    TYPE_NAME,      // SettingName
    TYPE_FILE,      // SettingFile
} SettingType;

typedef struct Slider {
    double low, high; // the useful part of the range, for a scene of radius 1
    int length_power; // multiply both by the scene's radius to this power
    bool logarithmic;
    bool is_position; // the scene's centre is then added to both
} Slider;

typedef struct Setting {
    SectionId section;
    const char *key;
    SettingType type;
    size_t offset;       // in Settings, for the first section of its kind
    const char *initial; // the default, as a preset would spell it; NULL for none
    double low, high;    // of each number
    Slider slider;
    const char *(*choice)(int index); // for TYPE_CHOICE; NULL past the last
    const char *word;                 // a word that stands for `word_value`, outside the range
    double word_value;
    double zero_means;     // if 0 is no amount: the one that it stands for, or NaN for none at all
    const char *automatic; // if set: what decides the value while the key is not given
    bool is_alias;         // another way to say other keys, with no storage of its own
    const char *flag;      // the flag that is short for it, if any
    const char *help;
} Setting;

typedef struct Section {
    const char *name;
    unsigned count; // above 1 for fog, fog2 ... and lamp, lamp2 ...
    size_t stride;
    const char *help;
} Section;

extern const Section section_table[SECTION_COUNT];
extern const Setting setting_table[SETTING_COUNT];

#define KEY(id) ((Key){id, 0})
#define KEY_AT(id, index) ((Key){id, (unsigned)(index)})

typedef struct KeyName {
    char text[48];
} KeyName;

KeyName section_name(SectionId section, unsigned index); // "fog2"
KeyName key_name(Key key);                               // "fog2.density"
// These ignore case, and name the likely word for a misspelling.
bool section_find(const char *name, SectionId *section, unsigned *index, Error *error);
bool key_find_in(SectionId section, unsigned index, const char *name, Key *key, Error *error);
bool key_find(const char *dotted_name, Key *key, Error *error);

// The fixed defaults, with nothing given, and so with every layer off.
void settings_init(Settings *settings);
bool settings_given(const Settings *settings, Key key);
// Whether any key of this layer, lamp or other section was given.
bool settings_has_section(const Settings *settings, SectionId section, unsigned index);
bool settings_has_volume(const Settings *settings, unsigned index);
// Turns a layer on with the default model, unless its model was given.
void settings_add_layer(Settings *settings, unsigned index);
// Back to the default, and not given. The second does so for a whole layer or lamp.
void settings_reset(Settings *settings, Key key);
void settings_reset_section(Settings *settings, SectionId section, unsigned index);

// As numbers: switches are 0 or 1, and choices their index. Text and files have none.
size_t setting_number_count(const Setting *setting);
void settings_get_numbers(const Settings *settings, Key key, double numbers[4]);
// Refuses what is out of range, naming the key, and then changes nothing.
bool settings_set_numbers(Settings *settings, Key key, const double *numbers, Error *error);
// For computed values: these clamp to the range, and ignore NaN and a direction of zero.
void settings_put_numbers(Settings *settings, Key key, const double *numbers);
void settings_put(Settings *settings, Key key, double number);
void settings_put_vec3(Settings *settings, Key key, Vec3 v);

// As text, which reads back exactly. A file's path is taken from the working folder.
void settings_get_text(const Settings *settings, Key key, char *text, size_t size);
bool settings_set_text(Settings *settings, Key key, const char *text, Error *error);
// What a key takes, such as "a number from 0 to 1" or "none, neutral or filmic".
void setting_describe(const Setting *setting, char *text, size_t size);

// The faults that lie between keys, such as a lamp with no position.
bool settings_check(const Settings *settings, Error *error);
// Of those, the one that keys in time can bring about.
bool settings_check_camera(const Settings *settings, Error *error);
// Refuses a network address and, with scene.confine, a file that a preset names outside `folder`.
bool settings_may_read(const Settings *settings, const SettingFile *file, const char *folder,
                       Error *error);
