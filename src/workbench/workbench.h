// What the keys and the panel act on: the shot, the edits that wait for the next frame, and the
// last thing that the user was told. It needs no window.
#pragma once

#include "shot/film.h"
#include "workbench/history.h"
#include "workbench/recovery.h"

// How much of the picture must be made again; each includes those before it.
typedef enum Redraw { REDRAW_NOTHING, REDRAW_TONE_MAP, REDRAW_PICTURE } Redraw;

typedef struct Notice {
    char text[2048]; // printable lines; "" for none
    bool is_mistake;
    double until; // on system_seconds' clock
} Notice;

// What the next click on a surface does.
typedef enum Placing {
    PLACING_NOTHING,
    PLACING_PLANE,
    PLACING_LAMP,
    PLACING_SPOT,
    PLACING_VOLUME,
    PLACING_FIT // a volume, to the object there
} Placing;

// What to make of a scene's settings once it has loaded.
typedef enum Arrival {
    ARRIVAL_EDIT,
    ARRIVAL_PRESET,
    ARRIVAL_PRESET_IN_VIEW,
    ARRIVAL_RECOVERY,
    ARRIVAL_UNDO,
    ARRIVAL_REDO
} Arrival;

typedef struct Filming {
    Film film;
    VkExtent2D size;
    int done, count; // of the frames; a count of 0 while there is no film
    double resume_at;
} Filming;

// Which lamps and volumes are selected. See workbench/selection.h.
typedef struct Selection {
    bool lamps[SETTINGS_MAX_LAMPS], volumes[BRUME_MAX_VOLUMES];
} Selection;

// It must not move.
typedef struct Workbench {
    Shot shot;
    // The shot's settings at the present moment, with the edits and without the keys in time.
    // Write through workbench_edit.
    Settings draft;
    bool is_edited;
    Redraw redraw;                   // the viewer takes this, and clears it
    bool is_moving;                  // likewise: the change is one of many, as in a drag
    unsigned in_hand[SECTION_COUNT]; // the layer, volume and lamp that the keys and the panel edit
    SectionId page;                  // the section that the panel and the handles are about
    Selection selection;
    Placing placing;
    bool wants_screenshot, wants_exit;
    bool shows_panel, shows_help, hides_handles;
    Notice notice;
    bool has_news;      // the panel has yet to show the notice
    VkExtent2D size;    // the window's, which stands in for image.size
    Camera home_camera; // as the preset gave it
    bool has_own_camera;

    bool is_playing;
    bool starts_paused; // the device is too slow to play unasked
    bool is_glancing;   // the draft's camera has left the path of its keys
    Camera glance;
    Settings earlier;   // as they were when the time was last moved, for a key to start from
    bool keeps_earlier; // they are the first key, which has no second yet
    Filming filming;

    History history;
    Arrival arrival;
    Recovery recovery;
} Workbench;

// Nothing below fails: a mistake becomes the notice, and the last good state stays.
void workbench_report(Workbench *bench, const Error *mistake);
void workbench_say(Workbench *bench, const char *format, ...) PRINTF_LIKE(2);

Settings *workbench_edit(Workbench *bench, Redraw redraw);
// Of the layer in hand. One that was never set up starts as fog that suits the scene.
void workbench_set_model(Workbench *bench, BrumeModel model);
// Hands the edits to the shot. One of a setting that has keys becomes a key.
void workbench_apply(Workbench *bench);
// Hands over a draft into which the caller has put all the keys in time.
void workbench_replace(Workbench *bench);
// Makes the draft anew from the shot's settings.
void workbench_revert(Workbench *bench);
void workbench_resize(Workbench *bench, VkExtent2D size);
void workbench_put_size(Workbench *bench);

double workbench_radius(const Workbench *bench);
Camera workbench_camera(const Workbench *bench);
// How tall the picture is at this point's distance, in the scene's lengths.
double workbench_view_height(const Workbench *bench, Vec3 point);
void workbench_set_camera(Workbench *bench, Camera camera);
// Puts a camera that has keys back on their path.
void workbench_end_glance(Workbench *bench);
// What the window draws. It is good for as long as shot_frame's.
Frame workbench_frame(Workbench *bench);
// A scene's file, as printable text.
void workbench_scene_name(const char *path, char *name, size_t size);
