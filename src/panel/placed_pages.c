// The pages of what is placed in the scene: volumes and lamps.
#include "panel/state.h"

#include "workbench/placing.h"

static void menu_of(Panel *panel, Form *form, UiBox box, SectionId section) {
    unsigned *in_hand = &panel->bench->in_hand[section];
    Form popup;
    if (!form_menu(form, box, "which", section_name(section, *in_hand).text, &popup))
        return;
    for (unsigned i = 0; i < section_table[section].count; i++) {
        KeyName name = section_name(section, i);
        if (placing_exists(&panel->bench->draft, section, i) &&
            form_menu_item(&popup, (Label){name.text}, i == *in_hand))
            *in_hand = i;
    }
    ui_end_popup(popup.box);
}

// Picks, adds and removes. Returns whether one is in hand.
static bool picking_row(Panel *panel, Form *form, SectionId section) {
    Workbench *bench = panel->bench;
    unsigned *in_hand = &bench->in_hand[section];
    UiBox row = form_row(form, ROW);
    const Label add = {"Add", NULL, "Puts a new one before the camera."};
    const Label place = {"Place", NULL, "Puts a new one on the next surface that you click."};
    if (form_button(form, form_cut_right(form, &row, 44), add, false))
        placing_add(bench, section);
    placing_button(panel, form, form_cut_right(form, &row, 50), place, section);
    if (placing_exists(&bench->draft, section, *in_hand) &&
        form_button(form, form_cut_right(form, &row, 64), (Label){"Remove"}, false))
        settings_reset_section(workbench_edit(bench, REDRAW_PICTURE), section, *in_hand);
    *in_hand = placing_find(&bench->draft, section, *in_hand, true) % section_table[section].count;
    bool has_one = placing_exists(&bench->draft, section, *in_hand);
    if (has_one)
        menu_of(panel, form, row, section);
    else
        form_write(row, FONT_TEXT, ALIGN_LEFT, INK_DIM, "The preset has none.");
    return has_one;
}

static const VolumeSettings *volume_in_hand(const Panel *panel) {
    return &panel->bench->draft.volume[panel->bench->in_hand[SECTION_VOLUME]];
}

static bool places_volume(const Panel *panel, SettingId id) {
    (void)panel;
    return id >= VOLUME_CENTER && id <= VOLUME_ROTATION;
}

static bool scatters(const Panel *panel, SettingId id) {
    (void)panel;
    return id >= VOLUME_EXTINCTION && id <= VOLUME_DIMMING;
}

static bool shapes_wisps(const Panel *panel, SettingId id) {
    return id == VOLUME_WISP_HEIGHT || (id > VOLUME_WISP_HEIGHT && id <= VOLUME_WIND &&
                                        volume_in_hand(panel)->wisps.height > 0);
}

// Any row that the table gains shows up here.
static bool fills_volume(const Panel *panel, SettingId id) {
    const VolumeSettings *volume = volume_in_hand(panel);
    uint32_t traits = brume_model_info((BrumeModel)volume->model)->traits;
    if (id == VOLUME_SHARPNESS)
        return traits & BRUME_TRAIT_SHARPNESS;
    if (id == VOLUME_DENSITY || id == VOLUME_VISIBILITY)
        return traits & BRUME_TRAIT_DENSITY || volume->carve;
    if (id == VOLUME_GRID_FPS)
        return volume->grid != 0;
    if (id == VOLUME_COLOR)
        return !volume->carve;
    return !places_volume(panel, id) && (id < VOLUME_EXTINCTION || id > VOLUME_WIND);
}

void volumes_page(Panel *panel, Form *form) {
    if (!picking_row(panel, form, SECTION_VOLUME)) {
        form_paragraph(form, FONT_SMALL, INK_DIM,
                       "A volume is fog in a box, an ellipsoid or a cylinder. One that carves "
                       "keeps other fog out of a room. Open a .vdb or .npy file to fill one from a "
                       "simulation.");
        return;
    }
    unsigned index = panel->bench->in_hand[SECTION_VOLUME];
    rows_of_section(panel, form, SECTION_VOLUME, index, fills_volume);
    if (form_fold(form, "Place and size", &panel->is_open[FOLD_PLACE]))
        rows_of_section(panel, form, SECTION_VOLUME, index, places_volume);
    if (form_fold(form, "Wisps", &panel->is_open[FOLD_WISPS]))
        rows_of_section(panel, form, SECTION_VOLUME, index, shapes_wisps);
    if (!volume_in_hand(panel)->carve &&
        form_fold(form, "Scattering", &panel->is_open[FOLD_LIGHTING]))
        rows_of_section(panel, form, SECTION_VOLUME, index, scatters);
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
    if (picking_row(panel, form, SECTION_LAMP)) {
        unsigned index = panel->bench->in_hand[SECTION_LAMP];
        rows_of_section(panel, form, SECTION_LAMP, index, is_before_cone);
        rows_of_section(panel, form, SECTION_LAMP, index, is_after_cone);
    }
    form_write(form_row(form, ROW), FONT_BOLD, ALIGN_LEFT, INK_TEXT, "All lamps");
    rows_of_section(panel, form, SECTION_LAMPS, 0, NULL);
    form_paragraph(form, FONT_SMALL, INK_DIM,
                   "Lamps glow in fog whose albedo, under Scattering, is above 0.");
}
