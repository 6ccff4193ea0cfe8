// What lies over the picture besides the sidebar: the split line, the handles, and the cards.
#include "panel/state.h"

#include "workbench/controls.h"
#include "workbench/labels.h"
#include "workbench/opening.h"

#define SIGHT_WIDTH 264.0f
#define NOTICE_WIDTH 560.0f
#define HELP_WIDTH 460.0f
#define OFFER_WIDTH 380.0f
#define TIMELINE_WIDTH 340.0f // the least
#define GRIP 11.0f

static UiBox whole_window(const Panel *panel) {
    return (UiBox){0, 0, (float)panel->bench->size.width, (float)panel->bench->size.height};
}

// `side` is -1 for left of the line, and 1 for right of it.
static void side_label(const Form *form, float line, float side, const char *name) {
    float width = ui_text_size(FONT_TEXT, 0, name).x + form_pixels(form, 18);
    float middle = line + side * (form_pixels(form, 8) + width / 2);
    UiBox box = {roundf(middle - width / 2), form_pixels(form, MARGIN), width,
                 form_pixels(form, 24)};
    ui_fill(box, box.height / 2, INK_CARD);
    form_write(box, FONT_TEXT, ALIGN_CENTRE, INK_TEXT, name);
}

static void draw_split(const Panel *panel, const Form *form) {
    const Shot *shot = &panel->bench->shot;
    UiBox window = whole_window(panel);
    float x = roundf((float)shot->settings.compare.split * window.width), y = window.height / 2;
    float unit = form_pixels(form, 1), grip = form_pixels(form, GRIP);
    ui_fill((UiBox){x - unit, 0, 2 * unit, window.height}, 0, WITH_ALPHA(INK_TEXT, 0xD0));
    ui_disc((UiPoint){x, y}, grip + unit, INK_TEXT);
    ui_disc((UiPoint){x, y}, grip, WITH_ALPHA(INK_CARD, 0xFF));
    for (int i = 0; i < 2; i++) {
        float out = i ? 3 * unit : -3 * unit;
        ui_line((UiPoint[]){{x + out, y - out}, {x + 2 * out, y}, {x + out, y + out}}, 3,
                1.4f * form->scale, INK_TEXT);
    }
    Fog left = resolve_fog(&shot->settings, &shot->profiles);
    Fog right = resolve_other_fog(&shot->settings, &shot->profiles);
    side_label(form, x, -1, labels_side_name(&left, &right));
    side_label(form, x, 1, labels_side_name(&right, &left));
}

static void drag_split(Panel *panel, const Form *form) {
    Workbench *bench = panel->bench;
    UiBox window = whole_window(panel);
    float grip = form_pixels(form, GRIP), x = (float)bench->draft.compare.split * window.width;
    UiBox handle = {x - grip, 0, 2 * grip, window.height};
    UiBox content = ui_begin_sheet("split", SHEET_HANDLE, handle);
    UiTouch touch = ui_touch("line", handle);
    double split = clamp(touch.cursor.x / window.width, 0, 1);
    if (touch.held && split != bench->draft.compare.split) {
        settings_put(workbench_edit(bench, REDRAW_PICTURE), KEY(COMPARE_SPLIT), split);
        bench->is_moving = true;
    }
    ui_end_sheet(content);
}

// While the cursor is in the panel, this shows which ray the plot still follows.
static void mark_sight(const Panel *panel, const Form *form) {
    UiBox window = whole_window(panel);
    if (!ui_wants_mouse())
        return;
    UiPoint at = {panel->sight.share.x * window.width, panel->sight.share.y * window.height};
    ui_disc(at, 4.5f * form->scale, WITH_ALPHA(INK_CARD, 0xA0));
    ui_disc(at, 2.5f * form->scale, INK_ACCENT);
}

static void show_progress(const Panel *panel, const Form *form) {
    float share =
        (float)panel->view.samples_drawn / (float)panel->bench->shot.settings.image.samples;
    UiBox window = whole_window(panel);
    float thick = form_pixels(form, 2);
    if (share < 1)
        ui_fill((UiBox){0, window.height - thick, share * window.width, thick}, 0,
                WITH_ALPHA(INK_ACCENT, 0xA0));
}

// A film is as tall as the picture, so one of a narrower shape leaves out the sides.
static void shade_beside_film(const Panel *panel) {
    const UiBox window = whole_window(panel);
    const VkExtent2D film = film_size(&panel->bench->draft);
    const float side =
        floorf((window.width - window.height * (float)film.width / (float)film.height) / 2);
    for (int i = 0; i < 2 && side >= 1; i++)
        ui_fill((UiBox){i ? window.width - side : 0, 0, side, window.height}, 0,
                WITH_ALPHA(INK_CARD, 0x90));
}

static void backdrop(const Panel *panel, const Form *form) {
    UiBox content = ui_begin_sheet("backdrop", SHEET_BACKDROP, whole_window(panel));
    if (handles_are_shown(panel))
        shade_beside_film(panel);
    if (panel->bench->shot.settings.compare.enabled)
        draw_split(panel, form);
    if (panel->bench->shows_panel) {
        mark_sight(panel, form);
        show_progress(panel, form);
    }
    handles_draw(panel, form);
    ui_end_sheet(content);
}

static UiBox centred(UiBox room, float width) {
    width = fminf(width, room.width);
    return (UiBox){roundf(room.x + (room.width - width) / 2), room.y, width, room.height};
}

static void notice(Panel *panel, Form form, UiBox room) {
    Notice *notice = &panel->bench->notice;
    float padding = 2 * form_pixels(&form, PADDING) + 2, widest = form_pixels(&form, NOTICE_WIDTH);
    UiBox box =
        centred(room, notice->is_mistake
                          ? widest
                          : fminf(ui_text_size(FONT_TEXT, 0, notice->text).x + padding, widest));
    if (panel->bench->draft.compare.enabled)
        box.y += form_pixels(&form, 32);
    box.height /= 2;
    form.box = ui_begin_sheet("notice", SHEET_CARD, box);
    if (notice->is_mistake) {
        UiBox row = form_row(&form, ROW);
        if (form_button(&form, form_cut_right(&form, &row, 64), (Label){"Dismiss"}, false))
            notice->until = 0;
        form_write(row, FONT_BOLD, ALIGN_LEFT, INK_MISTAKE,
                   "That did not work, so nothing changed");
    }
    form_paragraph(&form, FONT_TEXT, INK_TEXT, notice->text);
    ui_end_sheet(form.box);
}

static void help(Form form, UiBox room) {
    form.box = ui_begin_sheet("help", SHEET_CARD, centred(room, form_pixels(&form, HELP_WIDTH)));
    for (size_t i = 0; control_help_at(i); i++) {
        UiBox row = form_row(&form, 15);
        form_write(form_cut_left(&form, &row, 166), FONT_TEXT, ALIGN_LEFT, INK_ACCENT,
                   control_help_at(i)->keys);
        form_write(row, FONT_TEXT, ALIGN_LEFT, INK_TEXT, control_help_at(i)->action);
    }
    ui_end_sheet(form.box);
}

static void sight_card(const Panel *panel, Form form, UiBox *room) {
    float plot = (float)panel->bench->size.height > form_pixels(&form, 560) ? 76.0f : 44.0f;
    float width = form_pixels(&form, SIGHT_WIDTH);
    float height = form_pixels(&form, plot + 47 + 2 * GAP + 2 * PADDING);
    if (room->width < width || room->height < 3 * height)
        return;
    room->height -= height;
    UiBox box = {room->x + room->width - width, room->y + room->height, width, 2 * height};
    form.box = ui_begin_sheet("sight", SHEET_CARD, box);
    sight_plot(panel, &form, plot);
    ui_end_sheet(form.box);
}

// The timeline stands beside the plot if there is room, and otherwise below it.
static void bottom_cards(Panel *panel, Form blank, UiBox *room) {
    float height = timeline_card_height(&blank), margin = form_pixels(&blank, MARGIN);
    UiBox box = {room->x, room->y + room->height - height, room->width, height};
    float least = form_pixels(&blank, TIMELINE_WIDTH);
    float beside = box.width - form_pixels(&blank, SIGHT_WIDTH) - margin;
    if (beside >= least)
        box.width = beside;
    else if (box.width >= least)
        room->height -= height + margin;
    panel->has_timeline_card = box.width >= least;
    if (panel->has_timeline_card)
        timeline_card(panel, blank, box);
    sight_card(panel, blank, room);
}

static void progress_card(Form form, UiBox room, const char *text, double share) {
    form.box =
        ui_begin_sheet("progress", SHEET_CARD, centred(room, form_pixels(&form, OFFER_WIDTH)));
    form_write(form_row(&form, ROW), FONT_TEXT, ALIGN_LEFT, INK_TEXT, text);
    UiBox bar = form_row(&form, 4);
    ui_fill(bar, bar.height / 2, INK_RULE);
    bar.width *= (float)share;
    ui_fill(bar, bar.height / 2, INK_ACCENT);
    ui_end_sheet(form.box);
}

static void offer_card(Workbench *bench, Form form, UiBox room) {
    form.box = ui_begin_sheet("offer", SHEET_CARD, centred(room, form_pixels(&form, OFFER_WIDTH)));
    UiBox row = form_row(&form, ROW);
    if (form_button(&form, form_cut_right(&form, &row, 62), (Label){"Discard"}, false))
        recovery_answer(&bench->recovery, false);
    if (form_button(&form, form_cut_right(&form, &row, 62), (Label){"Restore"}, true))
        workbench_recover(bench);
    const char *other = bench->recovery.offer_scene.text;
    char name[256], text[300];
    workbench_scene_name(other, name, sizeof name);
    snprintf(text, sizeof text, *other ? "Unsaved: %s" : "You left unsaved changes here.", name);
    form_write(row, FONT_TEXT, ALIGN_LEFT, INK_TEXT, text);
    ui_end_sheet(form.box);
}

// Long work, or else the offer of unsaved changes. Returns whether there was either.
static bool top_card(Panel *panel, Form blank, UiBox room) {
    Workbench *bench = panel->bench;
    const Filming *filming = &bench->filming;
    char name[256], text[300];
    if (filming->count) {
        snprintf(text, sizeof text, "Filming frame %d of %d. Escape gives up.", filming->done + 1,
                 filming->count);
        progress_card(blank, room, text, (double)filming->done / filming->count);
    } else if (bench->shot.loading) {
        workbench_scene_name(shot_loading_name(&bench->shot), name, sizeof name);
        snprintf(text, sizeof text, "Loading %s", name);
        progress_card(blank, room, text, shot_loading_share(&bench->shot));
    } else if (bench->recovery.offer.text[0] && bench->shows_panel) {
        offer_card(bench, blank, room);
    } else {
        return false;
    }
    return true;
}

void overlays(Panel *panel, Form blank, UiBox room) {
    const Workbench *bench = panel->bench;
    // In a narrow window the cards overlap the sidebar.
    UiBox wide = room.width < form_pixels(&blank, 300) ? whole_window(panel) : room;
    if (bench->shows_panel && !bench->shows_help)
        bottom_cards(panel, blank, &room);
    panel->free_room = room;
    backdrop(panel, &blank);
    if (bench->draft.compare.enabled)
        drag_split(panel, &blank);
    if (bench->shows_help)
        help(blank, wide);
    else if (top_card(panel, blank, wide))
        wide.y += form_pixels(&blank, 56);
    if (bench->notice.text[0])
        notice(panel, blank, wide);
}
