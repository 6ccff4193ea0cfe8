// The card at the bottom: the ruler of time with its keys, and the buttons that play and film.
#include "panel/state.h"

#include "settings/keyframes.h"
#include "text/numbers.h"
#include "workbench/filming.h"
#include "workbench/timeline.h"

#define LEAST_SPAN 10 // seconds
#define RULER 32
#define KEY_REACH 7

typedef struct Ruler {
    UiBox box;
    double start, span, step; // in seconds; the step is between two figures
} Ruler;

// 1, 2 or 5 times a power of ten, and at least this.
static double round_up(double value) {
    double power = pow(10, floor(log10(value)));
    return power * (value <= power ? 1 : value <= 2 * power ? 2 : value <= 5 * power ? 5 : 10);
}

// There is always room after the last key for the next. A time beyond that turns the page.
static Ruler ruler_of(Panel *panel, const Form *form, UiBox box) {
    const Shot *shot = &panel->bench->shot;
    if (!panel->scrub.is_held) {
        double needed = fmax(1.25 * keyframes_end(&shot->settings), shot->scene->duration);
        double span = LEAST_SPAN * fmax(ceil(needed / LEAST_SPAN), 1);
        panel->scrub.span = span;
        panel->scrub.start = span * fmax(ceil(panel->bench->draft.scene.time / span) - 1, 0);
    }
    float inset = form_pixels(form, KEY_REACH);
    box.x += inset;
    box.width -= 2 * inset;
    double span = panel->scrub.span;
    return (Ruler){box, panel->scrub.start, span, round_up(span * 44 * form->scale / box.width)};
}

static float place_of(const Ruler *ruler, double time) {
    return roundf(ruler->box.x + ruler->box.width * (float)((time - ruler->start) / ruler->span));
}

// To a round figure that a few pixels can tell from the next.
static double time_at(const Ruler *ruler, float x) {
    double grain = round_up(2.5 * ruler->span / ruler->box.width);
    double time = ruler->start + ruler->span * clamp((x - ruler->box.x) / ruler->box.width, 0, 1);
    return round(round(time / grain) * grain * 1000) / 1000;
}

// Or `time` itself, if no key is within reach.
static double nearest_key(const Settings *keyed, const Ruler *ruler, double time, float reach) {
    double before = keyframes_before(keyed, time), after = keyframes_after(keyed, time);
    double key = time - before < after - time ? before : after;
    bool is_near = fabs(key - time) / ruler->span * ruler->box.width < reach;
    return is_near && !keyframes_at(keyed, time) ? key : time;
}

// The lower half holds the keys: a drag that starts on one moves it. Any other scrubs.
static void scrub(Panel *panel, const Form *form, const Ruler *ruler, UiTouch touch) {
    Workbench *bench = panel->bench;
    const Settings *keyed = &bench->shot.settings;
    Scrub *scrub = &panel->scrub;
    double time = time_at(ruler, touch.cursor.x);
    double snapped = nearest_key(keyed, ruler, time, form_pixels(form, KEY_REACH));
    bool has_moved = touch.held && touch.cursor.x != scrub->last_x;
    if (touch.pressed) {
        scrub->moves_key = touch.cursor.y > ruler->box.y + ruler->box.height / 2 && snapped > 0 &&
                           keyframes_at(keyed, snapped);
        scrub->first_x = touch.cursor.x;
        timeline_seek(bench, snapped);
    } else if (has_moved && !scrub->moves_key) {
        timeline_seek(bench, snapped);
    } else if (has_moved && fabsf(touch.cursor.x - scrub->first_x) > form_pixels(form, 3)) {
        scrub->first_x = INFINITY; // it has come loose
        timeline_move_key(bench, time);
    }
    bench->is_moving |= has_moved && !touch.pressed;
    scrub->is_held = touch.held;
    scrub->last_x = touch.cursor.x;
}

static void draw_figures(const Form *form, const Ruler *ruler) {
    UiBox box = ruler->box;
    int first = (int)ceil(ruler->start / ruler->step);
    for (int i = first; i * ruler->step <= ruler->start + ruler->span; i++) {
        char text[32];
        snprintf(text, sizeof text, "%.10g", i * ruler->step);
        float x = place_of(ruler, i * ruler->step), gap = form_pixels(form, 4);
        ui_fill((UiBox){x, box.y, form_pixels(form, 1), box.height}, 0, INK_CONTROL);
        if (x + gap + ui_text_size(FONT_SMALL, 0, text).x < box.x + box.width)
            ui_text(FONT_SMALL, (UiPoint){x + gap, box.y + gap / 4}, 0, INK_DIM, text);
    }
}

// A diamond, whose side is round where it eases.
static void draw_key(const Form *form, UiPoint centre, Ease ease, UiColor color) {
    UiPoint points[16];
    size_t count = 0;
    for (int i = 0; i < 16; i++)
        if (i % 4 == 0 || ease & (i < 8 ? EASE_OUT : EASE_IN))
            points[count++] = (UiPoint){centre.x + 5.5f * form->scale * (float)sin(i * PI / 8),
                                        centre.y - 5.5f * form->scale * (float)cos(i * PI / 8)};
    ui_polygon(points, count, color);
}

static void draw_keys(const Workbench *bench, const Form *form, const Ruler *ruler) {
    const Settings *keyed = &bench->shot.settings;
    float y = roundf(ruler->box.y + 0.72f * ruler->box.height), thick = form_pixels(form, 2);
    double end = fmin(keyframes_end(keyed), ruler->start + ruler->span);
    if (end > ruler->start)
        ui_fill((UiBox){ruler->box.x, y - thick / 2, place_of(ruler, end) - ruler->box.x, thick}, 0,
                WITH_ALPHA(INK_KEY, 0x60));
    if (bench->keeps_earlier && ruler->start == 0)
        form_diamond(form, (UiPoint){ruler->box.x, y}, 5.5f, INK_KEY);
    // At most one a pixel, however many there are.
    double time = keyframes_after(keyed, nextafter(ruler->start, -INFINITY));
    while (time <= end) {
        draw_key(form, (UiPoint){place_of(ruler, time) + form->scale / 2, y},
                 keyframes_ease(keyed, time), time == bench->draft.scene.time ? INK_TEXT : INK_KEY);
        time = keyframes_after(keyed, time + ruler->span / ruler->box.width);
    }
}

static void ruler_row(Panel *panel, Form *form) {
    UiBox box = form_row(form, RULER);
    Ruler ruler = ruler_of(panel, form, box);
    scrub(panel, form, &ruler, ui_touch("ruler", box));
    ui_fill(box, form_pixels(form, ROUNDING), INK_WELL);
    ui_push_clip(box);
    draw_figures(form, &ruler);
    float x = place_of(&ruler, panel->bench->draft.scene.time), thick = form_pixels(form, 1);
    ui_fill((UiBox){x - thick / 2, box.y, 2 * thick, box.height}, 0, INK_ACCENT);
    draw_keys(panel->bench, form, &ruler);
    ui_pop_clip();
}

static void time_field(Workbench *bench, UiBox box) {
    char text[64];
    snprintf(text, sizeof text, "%.2f", bench->draft.scene.time);
    double time;
    Error error;
    if (!ui_value_field("time", box, text, sizeof text))
        return;
    if (numbers_parse(text, &time, 1, &error) || fail_within(&error, "scene.time"))
        timeline_seek(bench, time);
    else
        workbench_report(bench, &error);
}

static void ease_menu(Workbench *bench, const Form *form, UiBox box) {
    static const Label eases[] = {
        [EASE_NONE] = {"Steady", NULL, "Keeps its speed up to the key, and after it."},
        [EASE_IN] = {"Ease in", NULL, "Slows to a stop at this key."},
        [EASE_OUT] = {"Ease out", NULL, "Gathers speed after this key."},
        [EASE_BOTH] = {"Ease in and out", NULL, "Comes to rest at this key, and starts gently."}};
    const Ease own = keyframes_ease(&bench->shot.settings, bench->draft.scene.time);
    if (form_button(form, box, (Label){"Ease", "scene.ease", setting_table[SCENE_EASE].help}, own))
        ui_open_popup("ease");
    Form popup;
    if (!form_popup(form, "ease", box, 130, &popup))
        return;
    for (Ease ease = EASE_NONE; ease <= EASE_BOTH; ease++)
        if (form_menu_item(&popup, eases[ease], ease == own))
            timeline_ease_key(bench, ease);
    ui_end_popup(popup.box);
}

static void button_row(Workbench *bench, Form *form) {
    UiBox row = form_row(form, ROW);
    const Label play = {bench->is_playing ? "Pause" : "Play", NULL,
                        "Runs the keys, the animation and the wind. Paused, the picture refines. "
                        "Key: Space"};
    if (form_button(form, form_cut_left(form, &row, 46), play, bench->is_playing))
        timeline_play(bench, !bench->is_playing);
    time_field(bench, form_cut_left(form, &row, 54));
    const Label film = {"Film", NULL,
                        "Renders the whole shot to a new file in the working folder. Its size and "
                        "frame rate are on the View page."};
    if (form_button(form, form_cut_right(form, &row, 40), film, false))
        filming_start(bench);
    const Label set = {"Set key", NULL,
                       "Keeps, at this moment, whatever you have changed since you moved the time. "
                       "Key: K"};
    bool has_changes = timeline_has_changes(bench);
    if (form_button(form, form_cut_right(form, &row, 58), set, has_changes))
        timeline_set_key(bench);
    double time = bench->draft.scene.time;
    const Label remove = {"Remove", NULL, "Removes the key at this moment. Key: Shift K"};
    if (keyframes_at(&bench->shot.settings, time)) {
        if (row.width < form_pixels(form, 60 + GAP + 40)) // on the View page
            row = form_row(form, ROW);
        ease_menu(bench, form, form_cut_right(form, &row, 40));
        if (time > 0 && form_button(form, form_cut_right(form, &row, 60), remove, false))
            timeline_remove_key(bench);
    }
    const char *hint = bench->is_glancing ? "This view has no key yet."
                       : bench->shot.settings.keyframes.count
                           ? ""
                           : "Pick a time, change the shot, set a key.";
    if (ui_text_size(FONT_SMALL, 0, hint).x < row.width)
        form_write(row, FONT_SMALL, ALIGN_CENTRE, INK_DIM, hint);
}

void timeline_rows(Panel *panel, Form *form) {
    ruler_row(panel, form);
    button_row(panel->bench, form);
}

float timeline_card_height(const Form *form) {
    return form_pixels(form, RULER) + form_pixels(form, GAP) + form_pixels(form, ROW) +
           2 * form_pixels(form, PADDING);
}

void timeline_card(Panel *panel, Form form, UiBox box) {
    box.height *= 2;
    form.box = ui_begin_sheet("timeline", SHEET_CARD, box);
    timeline_rows(panel, &form);
    ui_end_sheet(form.box);
}
