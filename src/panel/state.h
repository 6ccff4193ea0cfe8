// What the files of the panel share.
#pragma once

#include "panel/form.h"
#include "panel/grab.h"
#include "panel/panel.h"
#include "panel/pass.h"
#include "workbench/folder.h"

typedef enum Fold {
    FOLD_PLANE,
    FOLD_PLACE,
    FOLD_WISPS,
    FOLD_LIGHTING,
    FOLD_LIMITS,
    FOLD_SUN,
    FOLD_SKY,
    FOLD_BOUNCES,
    FOLD_CAMERA,
    FOLD_IMAGE,
    FOLD_FILM,
    FOLD_SCENE,
    FOLD_COUNT
} Fold;

// The ray that the second plot follows: through the cursor's last place over the picture.
typedef struct Sight {
    UiPoint share; // of the window's width and height
    bool is_stale;
    double read_at;
    bool hits; // a surface, not the sky
    Vec3 surface;
} Sight;

// The timeline's ruler, which keeps its page while it is held.
typedef struct Scrub {
    double start, span;
    bool is_held, moves_key;
    float first_x, last_x;
} Scrub;

struct Panel {
    Workbench *bench;
    GLFWwindow *window;
    PanelPass pass;
    PanelView view;
    float scale; // 0 until the fonts are made
    double last_layout, last_event;
    bool only_points;     // the last event was a move: whoever has just clicked needs no tooltip
    uint64_t fingerprint; // of the triangles on the screen

    float page_height; // in the last layout
    bool is_open[FOLD_COUNT];
    int pointed_model; // under the cursor, or BRUME_MODEL_OFF
    Vec3 hue;          // of the colour whose strength is being dragged
    Path own_preset;   // the last that came from a file, which the menu also offers
    Grip grip;
    Sight sight;
    Scrub scrub;
    bool has_timeline_card;

    Spot cursor;
    UiBox free_room; // of the picture, for the handles
    Grab grab;
    bool has_dragged; // what it holds

    Folder folder;   // that Open and Save show
    int listings;    // how often it has been read
    Path file_name;  // being typed
    bool wants_name; // that field takes the keyboard again
};

// rows.c: a setting's row or rows, made from the table. With no `name`, the label is its key.
void row_of_setting(Panel *panel, Form *form, Key key, const char *name);
// Those of a section that `wanted` accepts; NULL accepts all.
void rows_of_section(Panel *panel, Form *form, SectionId section, unsigned index,
                     bool (*wanted)(const Panel *panel, SettingId id));
// Of a layer or a volume.
void rows_of_scattering(Panel *panel, Form *form, SectionId section, unsigned index);
// Over what depth the carving volume in hand comes to clear all fog.
void row_of_soft_edge(Panel *panel, Form *form);
// The plane's height; and the rest of its placing.
void row_of_height(Panel *panel, Form *form);
void rows_of_tilt(Panel *panel, Form *form);

// Starts or ends the wait for a click on a surface.
void placing_button(Panel *panel, const Form *form, UiBox box, Label label, Placing placing);

// fog_page.c, placed_pages.c and pages.c
void fog_page(Panel *panel, Form *form);
void light_page(Panel *panel, Form *form);
void volumes_page(Panel *panel, Form *form);
void lamps_page(Panel *panel, Form *form);
void view_page(Panel *panel, Form *form);
void times_page(Panel *panel, Form *form);

// plots.c
UiColor model_color(int model);
void density_plot(const Panel *panel, Form *form, float height);
void sight_plot(const Panel *panel, Form *form, float height);

// handles.c
bool handles_are_shown(const Panel *panel);
GizmoView handles_view(const Panel *panel);
HandleSet handles_set(const Panel *panel);
// The one under the cursor, if any.
Handle handles_pointed_at(const Panel *panel);
// Returns whether the event was meant for a handle.
bool handles_take(Panel *panel, const Event *event);

// drawn_handles.c: they, with the outlines of volumes and the camera's path.
void handles_draw(const Panel *panel, const Form *form);

// browser.c
void browser_open(Panel *panel, bool saves);
void browser_popup(Panel *panel, const Form *form, UiBox anchor, bool saves);

// timeline_card.c: a window too narrow for the card has its rows on a page.
void timeline_rows(Panel *panel, Form *form);
float timeline_card_height(const Form *form);
void timeline_card(Panel *panel, Form form, UiBox box);

// sidebar.c and overlays.c: `blank` is an empty form, and `room` the free part of the window, of
// which the sidebar takes its share.
void sidebar(Panel *panel, Form blank, UiBox *room);
void overlays(Panel *panel, Form blank, UiBox room);
