// The panel's first page: one layer of fog.
#include "panel/state.h"

#define MODEL_COLUMNS 3

static void layer_row(Panel *panel, Form *form) {
    Workbench *bench = panel->bench;
    UiBox row = form_labelled_row(
        form, (Label){"Layer", NULL, "Up to four layers add up, each with its own plane. Key: L"});
    for (unsigned i = 0; i < BRUME_MAX_LAYERS; i++) {
        UiBox cell = form_cell(form, row, i, BRUME_MAX_LAYERS);
        const char name[] = {(char)('1' + i), '\0'};
        if (form_button(form, cell, (Label){name}, i == bench->in_hand[SECTION_FOG]))
            bench->in_hand[SECTION_FOG] = i;
        int model = bench->draft.fog[i].model;
        if (model != BRUME_MODEL_OFF)
            ui_disc((UiPoint){cell.x + form_pixels(form, 9), cell.y + cell.height / 2},
                    2.5f * form->scale, model_color(model));
    }
}

// The key's name has the colour of the model's curve, so that the buttons are the plot's legend.
static UiTouch keyed_button(const Form *form, UiBox box, char key, UiColor color, Label label,
                            bool is_chosen) {
    UiTouch touch = form_plate(form, box, label.text, is_chosen);
    form_tip(form, box, label);
    form_write(form_cut_left(form, &box, 16), FONT_BOLD, ALIGN_RIGHT, color, (char[]){key, '\0'});
    form_write(box, FONT_SMALL, ALIGN_LEFT, INK_TEXT, label.text);
    return touch;
}

static void model_buttons(Panel *panel, Form *form) {
    Workbench *bench = panel->bench;
    panel->pointed_model = BRUME_MODEL_OFF;
    UiBox row = {0};
    size_t i = 0;
    for (const BrumeModelInfo *model; (model = brume_model_info((BrumeModel)i)); i++) {
        if (i % MODEL_COLUMNS == 0)
            row = form_row(form, ROW);
        const Label label = {model->name, model->formula, model->summary};
        UiTouch touch = keyed_button(form, form_cell(form, row, i % MODEL_COLUMNS, MODEL_COLUMNS),
                                     (char)('0' + i), model_color((int)i), label,
                                     (int)i == bench->draft.fog[bench->in_hand[SECTION_FOG]].model);
        if (touch.hovered)
            panel->pointed_model = (int)i;
        if (touch.clicked)
            workbench_set_model(bench, (BrumeModel)i);
    }
    if (i % MODEL_COLUMNS == 0)
        row = form_row(form, ROW);
    bool compares = bench->draft.compare.enabled;
    const Label label = {"compare", "Split screen", setting_table[COMPARE_ENABLED].help};
    if (keyed_button(form, form_cell(form, row, MODEL_COLUMNS - 1, MODEL_COLUMNS), 'C', INK_DIM,
                     label, compares)
            .clicked)
        settings_put(workbench_edit(bench, REDRAW_PICTURE), KEY(COMPARE_ENABLED), !compares);
}

// Whether the layer's model, or the one that it is compared with, has one of these traits.
static bool uses(const Panel *panel, uint32_t traits) {
    const Settings *settings = &panel->bench->draft;
    unsigned layer = panel->bench->in_hand[SECTION_FOG];
    uint32_t in_use = brume_model_info((BrumeModel)settings->fog[layer].model)->traits;
    if (layer == 0 && settings->compare.enabled)
        in_use |= brume_model_info((BrumeModel)settings->compare.model)->traits;
    return in_use & traits;
}

// A table is made from a profile, which takes D and S.
static bool shapes_density(const Panel *panel, SettingId id) {
    switch (id) {
    case FOG_DENSITY:
    case FOG_VISIBILITY:
        return uses(panel, BRUME_TRAIT_DENSITY | BRUME_TRAIT_TABLE);
    case FOG_SHARPNESS:
        return uses(panel, BRUME_TRAIT_SHARPNESS | BRUME_TRAIT_TABLE);
    case FOG_FALLOFF:
        return uses(panel, BRUME_TRAIT_FALLOFF);
    case FOG_PROFILE:
    case FOG_RANGE:
        return uses(panel, BRUME_TRAIT_TABLE);
    default:
        return id == FOG_COLOR;
    }
}

static bool places_plane(const Panel *panel, SettingId id) {
    const Workbench *bench = panel->bench;
    bool follows = bench->draft.fog[bench->in_hand[SECTION_FOG]].follow > 0;
    return id == FOG_PLANE || id == FOG_SHOW_PLANE || id == FOG_FOLLOW ||
           (id == FOG_FOLLOW_SMOOTHING && follows);
}

static bool shapes_wisps(const Panel *panel, SettingId id) {
    const Workbench *bench = panel->bench;
    bool has_wisps = bench->draft.fog[bench->in_hand[SECTION_FOG]].wisps.height > 0;
    return id == FOG_WISP_HEIGHT || (id > FOG_WISP_HEIGHT && id <= FOG_WIND && has_wisps);
}

// Any row that the table gains shows up here.
static bool is_the_rest(const Panel *panel, SettingId id) {
    return id > FOG_DIMMING && id != FOG_PROFILE && id != FOG_RANGE && !places_plane(panel, id) &&
           id != FOG_FOLLOW_SMOOTHING && (id < FOG_WISP_HEIGHT || id > FOG_WIND);
}

void fog_page(Panel *panel, Form *form) {
    const Workbench *bench = panel->bench;
    bool has_room = (float)bench->size.height > form_pixels(form, 608);
    layer_row(panel, form);
    model_buttons(panel, form);
    unsigned layer = bench->in_hand[SECTION_FOG];
    if (bench->draft.compare.enabled && resolve_compares_models(&bench->draft))
        row_of_setting(panel, form, KEY(COMPARE_MODEL), "Right side");
    bool is_off = !uses(panel, ~0u);
    if (has_room || is_off) {
        UiBox text = form_row(form, 32);
        ui_text(FONT_SMALL, (UiPoint){text.x, text.y + form_pixels(form, 3)}, text.width, INK_DIM,
                is_off ? "This layer is off. Pick a model to turn it on."
                       : brume_model_info((BrumeModel)bench->draft.fog[layer].model)->summary);
    }
    if (is_off)
        return;
    density_plot(panel, form, has_room ? 138 : 96);
    row_of_height(panel, form);
    rows_of_section(panel, form, SECTION_FOG, layer, shapes_density);
    if (form_fold(form, "Plane", &panel->is_open[FOLD_PLANE])) {
        const Label place = {"Click a surface", NULL,
                             "Moves the plane to the next surface that you click."};
        placing_button(panel, form, form_labelled_row(form, (Label){"Height"}), place,
                       PLACING_PLANE);
        rows_of_tilt(panel, form);
        rows_of_section(panel, form, SECTION_FOG, layer, places_plane);
    }
    if (form_fold(form, "Wisps", &panel->is_open[FOLD_WISPS]))
        rows_of_section(panel, form, SECTION_FOG, layer, shapes_wisps);
    if (form_fold(form, "Scattering", &panel->is_open[FOLD_LIGHTING]))
        rows_of_scattering(panel, form, SECTION_FOG, layer);
    if (form_fold(form, "Limits", &panel->is_open[FOLD_LIMITS]))
        rows_of_section(panel, form, SECTION_FOG, layer, is_the_rest);
}
