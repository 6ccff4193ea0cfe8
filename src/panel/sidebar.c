// The card at the left: its heading, the presets and files, and the tabs of its pages.
#include "panel/state.h"

#include "base/memory.h"
#include "base/text.h"
#include "workbench/opening.h"
#include "workbench/saving.h"
#include "workbench/selection.h"

static const struct {
    const char *name;
    SectionId about;
    void (*lay_out)(Panel *panel, Form *form);
} pages[] = {{"Fog", SECTION_FOG, fog_page},      {"Volumes", SECTION_VOLUME, volumes_page},
             {"Light", SECTION_SUN, light_page},  {"Lamps", SECTION_LAMP, lamps_page},
             {"View", SECTION_CAMERA, view_page}, {"Times", SECTION_PRESET, times_page}};

// An arrow that bends back: to the left for undo, which is -1.
static void undo_button(Workbench *bench, const Form *form, UiBox box, int way) {
    const Label label = {way < 0 ? "Undo" : "Redo", NULL, way < 0 ? "Key: Ctrl Z" : "Key: Ctrl Y"};
    UiColor color = workbench_can_undo(bench, way) ? INK_TEXT : WITH_ALPHA(INK_DIM, 0x60);
    if (form_plate(form, box, label.text, false).clicked)
        workbench_undo(bench, way);
    form_tip(form, box, label);
    static const UiPoint shape[] = {{2, -6},  {5, -3},    {2, 0},  {5, -3}, {-2, -3},
                                    {-4, -2}, {-5, 0.5f}, {-4, 3}, {-2, 4}, {2, 4}};
    UiPoint points[COUNT_OF(shape)];
    for (size_t i = 0; i < COUNT_OF(shape); i++)
        points[i] = (UiPoint){box.x + box.width / 2 + (float)way * shape[i].x * form->scale,
                              box.y + box.height / 2 + shape[i].y * form->scale};
    ui_line(points, 3, 1.3f * form->scale, color);
    ui_line(points + 3, COUNT_OF(shape) - 3, 1.3f * form->scale, color);
}

static void heading(Panel *panel, Form *form) {
    Workbench *bench = panel->bench;
    UiBox row = form_row(form, ROW);
    const Label hide = {"Hide", NULL, "Hides the panel. H brings it back."};
    const Label keys = {"Help", NULL, "Lists what the keyboard and the mouse do, as F1 does."};
    if (form_button(form, form_cut_right(form, &row, 46), hide, false))
        bench->shows_panel = false;
    bench->shows_help ^= form_button(form, form_cut_right(form, &row, 46), keys, bench->shows_help);
    undo_button(bench, form, form_cut_right(form, &row, 22), 1);
    undo_button(bench, form, form_cut_right(form, &row, 22), -1);
    form_write(form_cut_left(form, &row, 48), FONT_BOLD, ALIGN_LEFT, INK_TEXT, "brume");
    char name[256];
    workbench_scene_name(bench->shot.scene_path.text, name, sizeof name);
    form_write(row, FONT_TEXT, ALIGN_LEFT, INK_DIM, name);
}

static void preset_menu(Panel *panel, Form *form, UiBox box) {
    const Recipe *recipe = &panel->bench->shot.recipe;
    const BuiltinPreset *current = recipe_builtin(recipe);
    if (!current)
        panel->own_preset = recipe->preset;
    char name[256];
    text_printable(name, sizeof name, current ? current->name : path_name(recipe->preset.text));
    form_tip(form, box, (Label){"Presets", NULL, "Built-in presets, each fitted to the view."});
    Form popup;
    if (!form_menu(form, box, "presets", name, &popup))
        return;
    for (size_t i = 0; builtin_preset_at(i); i++) {
        const BuiltinPreset *preset = builtin_preset_at(i);
        if (form_menu_item(&popup, (Label){preset->name, NULL, preset->summary}, preset == current))
            workbench_open_preset(panel->bench, preset->name);
    }
    text_printable(name, sizeof name, path_name(panel->own_preset.text));
    ui_push_scope(1);
    if (*name && form_menu_item(&popup, (Label){name}, !current))
        workbench_open_preset(panel->bench, panel->own_preset.text);
    ui_pop_scope();
    ui_end_popup(popup.box);
}

static void export_menu(Panel *panel, Form *form, UiBox box, UiBox row) {
    const Label label = {"Export", NULL, "Writes this fog for another engine."};
    if (form_button(form, box, label, false))
        ui_open_popup("exports");
    Form popup;
    if (!form_popup(form, "exports", row, 0, &popup))
        return;
    for (ExportTarget target = 0; target < EXPORT_TARGET_COUNT; target++) {
        const ExportFormat *format = &export_formats[target];
        if (form_menu_item(&popup, (Label){format->title, NULL, format->summary}, false))
            save_export(panel->bench, target);
    }
    ui_end_popup(popup.box);
}

static void file_row(Panel *panel, Form *form) {
    UiBox row = form_row(form, ROW), whole = row;
    const Label save = {"Save", NULL, "Writes a preset that renders this very shot."};
    const Label open = {"Open", NULL, "Opens a file. Dropping it on the window does too."};
    if (form_button(form, form_cut_right(form, &row, 46), save, false))
        browser_open(panel, true);
    if (form_button(form, form_cut_right(form, &row, 46), open, false))
        browser_open(panel, false);
    export_menu(panel, form, form_cut_right(form, &row, 50), whole);
    preset_menu(panel, form, row);
    browser_popup(panel, form, whole, true);
    browser_popup(panel, form, whole, false);
}

static void tabs(Panel *panel, Form *form) {
    UiBox row = form_row(form, ROW + 5);
    float thick = form_pixels(form, 2), bottom = row.y + row.height - thick;
    ui_fill((UiBox){row.x, bottom, row.width, thick / 2}, 0, INK_RULE);
    float spare = row.width;
    for (size_t i = 0; i < COUNT_OF(pages); i++)
        spare -= ui_text_size(FONT_TEXT, 0, pages[i].name).x;
    UiBox cell = {row.x, row.y, 0, row.height};
    for (size_t i = 0, count = COUNT_OF(pages); i < count; i++) {
        cell.x += cell.width;
        cell.width = roundf(ui_text_size(FONT_TEXT, 0, pages[i].name).x + spare / (float)count);
        UiTouch touch = ui_touch(pages[i].name, cell);
        if (touch.clicked) {
            panel->bench->page = pages[i].about;
            selection_settle(panel->bench);
        }
        bool is_shown = pages[i].about == panel->bench->page;
        form_write(cell, FONT_TEXT, ALIGN_CENTRE, is_shown || touch.hovered ? INK_TEXT : INK_DIM,
                   pages[i].name);
        if (is_shown)
            ui_fill((UiBox){cell.x, bottom - thick / 2, cell.width, thick}, 0, INK_ACCENT);
    }
}

void sidebar(Panel *panel, Form blank, UiBox *room) {
    UiBox box = form_cut_left(&blank, room, SIDEBAR);
    form_cut_left(&blank, room, MARGIN - 2 * GAP);
    Form form = blank;
    form.box = ui_begin_sheet("sidebar", SHEET_SIDEBAR, box);
    heading(panel, &form);
    file_row(panel, &form);
    tabs(panel, &form);
    // The page scrolls by itself, so that all above it stays in sight.
    UiBox list = form_row(&form, 0);
    const float bottom = box.y + box.height - form_pixels(&form, PADDING);
    list.height =
        fmaxf(fminf(panel->page_height, floorf(bottom - list.y) - 1), form_pixels(&form, ROW));
    form.box.height += list.height;
    ui_push_scope((int)panel->bench->page);
    Form page = form;
    page.box = ui_begin_list("page", list);
    for (size_t i = 0; i < COUNT_OF(pages); i++)
        if (pages[i].about == panel->bench->page)
            pages[i].lay_out(panel, &page);
    ui_end_list(page.box);
    panel->page_height = page.box.height;
    ui_pop_scope();
    ui_end_sheet(form.box);
}
