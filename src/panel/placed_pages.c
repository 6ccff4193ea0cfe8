// The pages of what is placed in the scene: volumes and lamps.
#include "panel/state.h"

#include "workbench/placed.h"
#include "workbench/placing.h"
#include "workbench/selection.h"

static void menu_of(Workbench *bench, Form *form, UiBox box, SectionId section) {
    const Label label = {"Selection", NULL,
                         "Picks one. A Ctrl click, here or on its handle, selects several."};
    form_tip(form, box, label);
    Form popup;
    if (!form_menu(form, box, "which",
                   placed_name(&bench->draft, section, bench->in_hand[section]).text, &popup))
        return;
    for (unsigned i = 0; i < section_table[section].count; i++) {
        if (!placed_exists(&bench->draft, section, i))
            continue;
        const SettingText name = placed_name(&bench->draft, section, i);
        ui_push_scope((int)i); // two may have one name
        if (form_menu_item(&popup, (Label){name.text}, selection_has(bench, section, i))) {
            if (ui_click_has_control())
                selection_toggle(bench, section, i);
            else
                selection_take(bench, section, i, false);
        }
        ui_pop_scope();
    }
    ui_end_popup(popup.box);
}

static void adding_row(Panel *panel, Form *form, SectionId section) {
    const UiBox row = form_row(form, ROW);
    const Label add = {"Add", NULL, "Puts a new one before the camera."};
    const Label place = {"Place", NULL, "Puts a new one on the next surface that you click."};
    const Label spot = {"Spot", NULL, "Puts a new spot light on the next surface that you click."};
    const Label fit = {"Fit", NULL,
                       "Makes the volume a box round the next object that you click. Key: F"};
    const bool is_lamp = section == SECTION_LAMP;
    placing_button(panel, form, form_cell(form, row, 0, 3), is_lamp ? spot : fit,
                   is_lamp ? PLACING_SPOT : PLACING_FIT);
    placing_button(panel, form, form_cell(form, row, 1, 3), place,
                   is_lamp ? PLACING_LAMP : PLACING_VOLUME);
    if (form_button(form, form_cell(form, row, 2, 3), add, false))
        placing_add(panel->bench, section);
}

// Adds, picks, duplicates and removes. Returns whether one is in hand.
static bool picking_rows(Panel *panel, Form *form, SectionId section) {
    Workbench *bench = panel->bench;
    adding_row(panel, form, section);
    if (!placed_exists(&bench->draft, section, bench->in_hand[section]))
        return false;
    UiBox row = form_row(form, ROW);
    const Label remove = {"Remove", NULL, "Removes what is selected. Key: Delete"};
    const Label copy = {"Duplicate", NULL,
                        "Copies what is selected, with its keys in time. Key: Ctrl D"};
    if (form_button(form, form_cut_right(form, &row, 62), remove, false))
        selection_remove(bench);
    if (form_button(form, form_cut_right(form, &row, 70), copy, false))
        selection_duplicate(bench);
    menu_of(bench, form, row, section);
    if (selection_count(bench) > 1) {
        char text[80];
        snprintf(text, sizeof text, "%u are selected, and change together.",
                 selection_count(bench));
        form_write(form_row(form, ROW), FONT_SMALL, ALIGN_LEFT, INK_ACCENT, text);
    }
    return placed_exists(&bench->draft, section, bench->in_hand[section]);
}

static const VolumeSettings *volume_in_hand(const Panel *panel) {
    return &panel->bench->draft.volume[panel->bench->in_hand[SECTION_VOLUME]];
}

static bool places_volume(const Panel *panel, SettingId id) {
    (void)panel;
    return id >= VOLUME_CENTER && id <= VOLUME_ROTATION;
}

static bool shapes_wisps(const Panel *panel, SettingId id) {
    return id == VOLUME_WISP_HEIGHT || (id > VOLUME_WISP_HEIGHT && id <= VOLUME_WIND &&
                                        volume_in_hand(panel)->wisps.height > 0);
}

// Any row that the table gains shows up here.
static bool fills_volume(const Panel *panel, SettingId id) {
    const VolumeSettings *volume = volume_in_hand(panel);
    const BrumeVolume used =
        resolve_volume(&panel->bench->draft, panel->bench->in_hand[SECTION_VOLUME]);
    uint32_t traits = brume_model_info(used.model)->traits;
    // Of one that carves, these show only while they keep it from doing so.
    if (volume->carve && id >= VOLUME_MODEL && id <= VOLUME_SHARPNESS)
        return id == VOLUME_MODEL ? used.model == BRUME_MODEL_OFF
                                  : id == VOLUME_DENSITY && used.density == 0;
    if (id == VOLUME_SHARPNESS)
        return traits & BRUME_TRAIT_SHARPNESS;
    if (id == VOLUME_DENSITY || id == VOLUME_VISIBILITY)
        return traits & BRUME_TRAIT_DENSITY;
    if (id == VOLUME_GRID_FPS)
        return grids_is_sequence(&panel->bench->draft, panel->bench->in_hand[SECTION_VOLUME]);
    if (id == VOLUME_COLOR)
        return !volume->carve;
    return !places_volume(panel, id) && (id < VOLUME_EXTINCTION || id > VOLUME_WIND);
}

void volumes_page(Panel *panel, Form *form) {
    if (!picking_rows(panel, form, SECTION_VOLUME)) {
        form_paragraph(form, FONT_SMALL, INK_DIM,
                       "A volume is fog in a box, an ellipsoid or a cylinder. One that carves "
                       "keeps other fog out of a room. Open a .vdb or .npy file to fill one from a "
                       "simulation.");
        return;
    }
    unsigned index = panel->bench->in_hand[SECTION_VOLUME];
    rows_of_section(panel, form, SECTION_VOLUME, index, fills_volume);
    if (volume_in_hand(panel)->carve)
        row_of_soft_edge(panel, form);
    if (form_fold(form, "Place and size", &panel->is_open[FOLD_PLACE]))
        rows_of_section(panel, form, SECTION_VOLUME, index, places_volume);
    if (form_fold(form, "Wisps", &panel->is_open[FOLD_WISPS]))
        rows_of_section(panel, form, SECTION_VOLUME, index, shapes_wisps);
    if (!volume_in_hand(panel)->carve &&
        form_fold(form, "Scattering", &panel->is_open[FOLD_LIGHTING]))
        rows_of_scattering(panel, form, SECTION_VOLUME, index);
}

static bool is_before_cone(const Panel *panel, SettingId id) {
    (void)panel;
    return id < LAMP_DIRECTION || id == LAMP_CONE;
}

// These rows come and go with the cone. They stand below it, so its slider stays put in a drag.
static bool is_after_cone(const Panel *panel, SettingId id) {
    const Workbench *bench = panel->bench;
    bool is_spot = resolve_lamp_cone(&bench->draft, bench->in_hand[SECTION_LAMP]) > 0;
    return !is_before_cone(panel, id) && (is_spot || (id != LAMP_DIRECTION && id != LAMP_SOFTNESS));
}

void lamps_page(Panel *panel, Form *form) {
    if (picking_rows(panel, form, SECTION_LAMP)) {
        unsigned index = panel->bench->in_hand[SECTION_LAMP];
        rows_of_section(panel, form, SECTION_LAMP, index, is_before_cone);
        rows_of_section(panel, form, SECTION_LAMP, index, is_after_cone);
    }
    form_write(form_row(form, ROW), FONT_BOLD, ALIGN_LEFT, INK_TEXT, "All lamps");
    rows_of_section(panel, form, SECTION_LAMPS, 0, NULL);
    form_paragraph(form, FONT_SMALL, INK_DIM,
                   "Lamps glow in fog whose albedo, under Scattering, is above 0.");
}
