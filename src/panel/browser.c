// The popups of Open and Save, which browse folders.
#include "panel/state.h"

#include "base/text.h"
#include "workbench/placing.h"
#include "workbench/saving.h"

#include <string.h>

#define WIDTH 380
#define LISTED_ROWS 11

static const char *const ids[] = {"open", "save"};

static void go_to(Panel *panel, const char *path, bool saves) {
    Error error;
    if (!folder_read(&panel->folder, path, saves, &error))
        workbench_report(panel->bench, &error);
    panel->listings++;
}

// In the folder where it last was, which at first is the working one.
void browser_open(Panel *panel, bool saves) {
    Path last = panel->folder.path;
    go_to(panel, system_status(last.text).kind == FILE_FOLDER ? last.text : ".", saves);
    panel->file_name = saves ? save_free_name(panel->folder.path.text, "ini") : (Path){{0}};
    ui_open_popup(ids[saves]);
}

// A folder is entered. A file is opened or saved, and the popup then shuts.
static void choose(Panel *panel, const char *name, bool saves) {
    Path path;
    Error error;
    if (!path_join(&path, panel->folder.path.text, name, &error)) {
        workbench_report(panel->bench, &error);
    } else if (system_status(path.text).kind == FILE_FOLDER) {
        if (name == panel->file_name.text)
            panel->file_name.text[0] = '\0';
        go_to(panel, path.text, saves);
    } else if ((saves ? save_preset_as : placing_open_file)(panel->bench, path.text)) {
        ui_close_popup();
    }
}

static void folder_row(Panel *panel, Form *popup, bool saves) {
    UiBox row = form_row(popup, ROW);
    if (form_button(popup, form_cut_left(popup, &row, 36), (Label){"Up"}, false))
        choose(panel, "..", saves);
    char path[sizeof(Path)];
    text_printable(path, sizeof path, panel->folder.path.text);
    // The end of a long path says the most.
    const char *shown = path;
    while (ui_text_size(FONT_TEXT, 0, shown).x > row.width - form_pixels(popup, GAP) &&
           strchr(shown + 1, '/'))
        shown = strchr(shown + 1, '/');
    form_cut_left(popup, &row, 0);
    form_write(row, FONT_TEXT, ALIGN_LEFT, INK_DIM, shown + (shown != path));
}

static bool entry_row(const Form *list, UiBox row, const FolderEntry *entry) {
    UiTouch touch = ui_touch("entry", row);
    if (touch.hovered)
        ui_fill(row, form_pixels(list, ROUNDING), INK_HOVERED);
    char name[512];
    text_printable(name, sizeof name - 1, entry->name);
    text_append(name, sizeof name, entry->is_folder ? "/" : "");
    form_cut_left(list, &row, GAP);
    form_write(row, FONT_TEXT, ALIGN_LEFT, entry->is_folder ? INK_ACCENT : INK_TEXT, name);
    return touch.clicked;
}

// Returns the entry that was clicked, or NULL.
static const FolderEntry *entry_list(const Panel *panel, Form *popup, UiBox box) {
    const Folder *folder = &panel->folder;
    const FolderEntry *clicked = NULL;
    ui_fill(box, form_pixels(popup, ROUNDING), INK_WELL);
    if (!folder->count)
        form_write(box, FONT_SMALL, ALIGN_CENTRE, INK_DIM, "Nothing here for brume");
    // Each listing starts scrolled to its top.
    ui_push_scope(panel->listings);
    Form list = *popup;
    list.box = ui_begin_list("entries", box);
    UiBox row = {list.box.x, 0, list.box.width, form_pixels(popup, ROW)};
    for (size_t i = (size_t)fmaxf((box.y - list.box.y) / row.height, 0); i < folder->count; i++) {
        row.y = list.box.y + (float)i * row.height;
        if (row.y > box.y + box.height)
            break;
        ui_push_scope((int)i);
        if (entry_row(&list, row, &folder->entries[i]))
            clicked = &folder->entries[i];
        ui_pop_scope();
    }
    list.box.height = (float)folder->count * row.height;
    ui_end_list(list.box);
    ui_pop_scope();
    return clicked;
}

static const char *verb(const Panel *panel, bool saves) {
    Path path;
    Error unused;
    bool exists = saves &&
                  path_join(&path, panel->folder.path.text, panel->file_name.text, &unused) &&
                  system_status(path.text).kind == FILE_REGULAR;
    return exists ? "Replace" : saves ? "Save" : "Open";
}

void browser_popup(Panel *panel, const Form *form, UiBox anchor, bool saves) {
    Form popup;
    if (!form_popup(form, ids[saves], anchor, WIDTH, &popup))
        return;
    form_paragraph(&popup, FONT_SMALL, INK_DIM,
                   saves ? "Save this shot as a preset."
                         : "A scene, a preset, a panorama, a profile or a grid.");
    UiBox row = form_row(&popup, ROW), button = form_cut_right(&popup, &row, 64);
    char *name = panel->file_name.text;
    bool entered = ui_name_field("name", row, name, sizeof(Path), panel->wants_name);
    entered |= form_button(&popup, button, (Label){verb(panel, saves)}, true);
    panel->wants_name = entered;
    if (entered && *name)
        choose(panel, name, saves);
    folder_row(panel, &popup, saves);
    float room = ((float)panel->bench->size.height - popup.box.y - popup.box.height) / form->scale;
    float rows = (float)clamp(floorf((room - 3 * PADDING) / ROW), 2, LISTED_ROWS);
    const FolderEntry *entry = entry_list(panel, &popup, form_row(&popup, rows * ROW));
    // To replace a file takes a second click.
    if (entry && saves && !entry->is_folder)
        text_copy(name, sizeof(Path), entry->name);
    else if (entry)
        choose(panel, entry->name, saves);
    ui_end_popup(popup.box);
}
