// Widgets for the settings, made from their table.
#include "panel/state.h"

#include "base/text.h"
#include "settings/keyframes.h"
#include "settings/profile/shipped.h"
#include "text/numbers.h"
#include "workbench/in_use.h"
#include "workbench/placed.h"
#include "workbench/placing.h"
#include "workbench/selection.h"

#include <ctype.h>
#include <string.h>

#define FIELD_WIDTH 68
#define PICKER_WIDTH 220
#define STEEPEST_TILT 89.9

typedef struct Row {
    Panel *panel;
    Form *form;
    Key key;
    const Setting *setting;
    Label label;
    double numbers[4];
} Row;

// The length that a slider is sized to: what the picture spans at the row's subject.
static double reach_of(const Row *row) {
    const Workbench *bench = row->panel->bench;
    SectionId section = row->setting->section;
    Vec3 subject = section_is_placed(section) ? placed_point(&bench->shot, &bench->draft,
                                                             placed_key(section, row->key.index))
                                              : workbench_camera(bench).target;
    double radius = workbench_radius(bench);
    double reach = fmin(workbench_view_height(bench, subject), radius);
    // A layer and the sky are seen both close by and across the whole scene.
    bool is_everywhere =
        section == SECTION_SKY || (section == SECTION_FOG && row->key.id < FOG_WISP_HEIGHT);
    return is_everywhere ? sqrt(reach * radius) : reach;
}

static Scale scale_of_row(const Row *row, int axis) {
    return scale_of_setting(row->setting, row->panel->bench->shot.bounds, reach_of(row),
                            row->numbers[axis]);
}

static Settings *edit(const Row *row) {
    Workbench *bench = row->panel->bench;
    SettingId id = row->key.id;
    // One key of a camera would otherwise set the others back to their defaults.
    if (row->setting->section == SECTION_CAMERA)
        workbench_set_camera(bench, workbench_camera(bench));
    bool only_grades = id == IMAGE_TONEMAP || id == IMAGE_EXPOSURE || id == IMAGE_DITHER;
    Settings *settings = workbench_edit(bench, only_grades ? REDRAW_TONE_MAP : REDRAW_PICTURE);
    if (id == SCENE_CAMERA)
        settings_reset_section(settings, SECTION_CAMERA, 0);
    return settings;
}

// From `text`, or else from the row's numbers. The rest of the selection follows a number.
static void store_text(const Row *row, const char *text) {
    Workbench *bench = row->panel->bench;
    double before[4];
    numbers_in_use(&bench->shot, &bench->draft, row->key, before);
    Error error;
    if (text && !*text && (row->key.id == FILM_SIZE || row->setting->type == TYPE_NAME))
        settings_reset(edit(row), row->key);
    else if (!(text ? settings_set_text(edit(row), row->key, text, &error)
                    : settings_set_numbers(edit(row), row->key, row->numbers, &error)))
        workbench_report(bench, &error);
    else if (setting_number_count(row->setting))
        selection_follow(bench, row->key, before);
}

static void store(const Row *row) {
    store_text(row, NULL);
}

// Another key of the row's layer, lamp or volume.
static void store_other(const Row *row, SettingId id, double number) {
    store(&(Row){row->panel, row->form, KEY_AT(id, row->key.index), &setting_table[id],
                 .numbers = {number}});
}

// Short enough for a field, but exact to a hundredth of the slider's span.
static void write_number(char *text, size_t size, double number, double span) {
    double digits = fabs(number) > span ? 3 + ceil(log10(fabs(number) / span)) : 3;
    if (fabs(number) >= 100 && fabs(number) < 1e7)
        digits = fmax(digits, 1 + floor(log10(fabs(number) + 0.5)));
    snprintf(text, size, "%.*g", (int)clamp(digits, 3, 15), number + 0.0);
}

// A slider, and a field beside it. True if either gave `*number` a new value. A word that the
// setting takes in place of a number is stored at once.
static bool number_in(const Row *row, UiBox box, Scale scale, double *number, UiTouch *touch) {
    const Setting *setting = row->setting;
    UiBox field = form_cut_right(row->form, &box, FIELD_WIDTH);
    bool dragged = form_slider(row->form, box, scale, number, touch);
    row->panel->bench->is_moving |= dragged;
    // A slider may start below the range, at the value of the setting's word.
    if (dragged && setting->word && *number < setting->low && setting->word_value < setting->low)
        *number = setting->word_value;
    char text[64];
    if (setting->word && *number == setting->word_value)
        text_copy(text, sizeof text, setting->word);
    else
        write_number(text, sizeof text, *number,
                     scale.logarithmic ? INFINITY : scale.high - scale.low);
    if (!ui_value_field("value", field, text, sizeof text))
        return dragged;
    Error error;
    double typed;
    if (numbers_parse(text, &typed, 1, &error)) {
        *number = typed;
        return true;
    }
    if (setting->word) {
        store_text(row, text);
    } else {
        error_add_context(&error, "%s", key_name(row->key).text);
        workbench_report(row->panel->bench, &error);
    }
    return false;
}

// A setting that has keys in time gets their mark.
static UiBox labelled_row(const Row *row, Label label) {
    UiBox box = form_labelled_row(row->form, label);
    if (row->key.id != SKY_COLOR && keyframes_has(&row->panel->bench->shot.settings, row->key))
        form_diamond(row->form, (UiPoint){box.x - 5 * row->form->scale, box.y + box.height / 2},
                     3.5f, INK_KEY);
    return box;
}

// `part` tells the rows of one setting apart.
static bool number_row(const Row *row, int part, const char *name, Scale scale, double *number) {
    Label label = row->label;
    label.text = name;
    UiTouch touch;
    ui_push_scope(part);
    bool changed = number_in(row, labelled_row(row, label), scale, number, &touch);
    ui_pop_scope();
    return changed;
}

static void scalar_row(Row *row) {
    const Shot *shot = &row->panel->bench->shot;
    Scale scale = scale_of_row(row, 0);
    if (row->key.id == SCENE_CAMERA)
        scale = (Scale){-1, (double)shot->scene->camera_count - 1, .whole = true};
    scale.whole |= row->key.id == FILM_FPS || row->key.id == VOLUME_GRID_FPS;
    if (number_row(row, 0, row->label.text, scale, &row->numbers[0]))
        store(row);
}

static void point_rows(Row *row) {
    for (int axis = 0; axis < 3; axis++) {
        char name[64];
        snprintf(name, sizeof name, "%s %c", row->label.text, "xyz"[axis]);
        if (number_row(row, axis, name, scale_of_row(row, axis), &row->numbers[axis]))
            store(row);
    }
}

static void direction_rows(Row *row) {
    Angles angles = angles_of(vec3(row->numbers[0], row->numbers[1], row->numbers[2]));
    row->label.tip = "The direction, in degrees clockwise from -Z as seen from above.";
    bool turned = number_row(row, 0, "Bearing", (Scale){-180, 180}, &angles.bearing);
    row->label.tip = "The direction, in degrees above the horizon.";
    if (number_row(row, 1, "Elevation", (Scale){-90, 90}, &angles.elevation) || turned) {
        vec3_to_doubles(angles_direction(angles), row->numbers);
        store(row);
    }
}

static void text_in(const Row *row, UiBox box) {
    char raw[sizeof(Path)] = "", text[sizeof(Path)];
    size_t count = setting_number_count(row->setting);
    if (count == 0)
        settings_get_text(&row->panel->bench->draft, row->key, raw, sizeof raw);
    if (row->setting->type == TYPE_SIZE)
        snprintf(raw, sizeof raw, "%.0fx%.0f", row->numbers[0], row->numbers[1]);
    for (size_t i = 0; row->setting->type != TYPE_SIZE && i < count; i++) {
        size_t used = strlen(raw);
        snprintf(raw + used, sizeof raw - used, "%s%.4g", i ? ", " : "", row->numbers[i] + 0.0);
    }
    text_printable(text, sizeof text, raw);
    if (ui_value_field("text", box, text, sizeof text))
        store_text(row, text);
}

static void picker_popup(Row *row, UiBox swatch, float srgb[3], double brightest) {
    Form popup;
    if (!form_popup(row->form, "picker", swatch, PICKER_WIDTH, &popup))
        return;
    // ImGui draws a square, and beside it the bar of hues.
    if (ui_color_picker(form_row(&popup, PICKER_WIDTH - 2 * PADDING - ROW), srgb)) {
        for (int i = 0; i < 3; i++)
            row->numbers[i] = round(1e4 * srgb_to_linear(srgb[i])) / 1e4 * brightest;
        store(row);
        row->panel->bench->is_moving = true;
    }
    UiBox line = form_row(&popup, ROW);
    form_write(form_cut_left(&popup, &line, 42), FONT_TEXT, ALIGN_LEFT, INK_DIM, "Linear");
    text_in(row, line);
    ui_end_popup(popup.box);
}

// A swatch that opens a picker, and a slider for the strongest channel.
static void color_row(Row *row) {
    UiBox box = labelled_row(row, row->label);
    UiBox swatch = form_cut_left(row->form, &box, ROW);
    Vec3 color = vec3(row->numbers[0], row->numbers[1], row->numbers[2]);
    double strength = fmax(color.x, fmax(color.y, color.z)), brightest = fmax(strength, 1);
    float srgb[3];
    UiColor shown = 0xFF;
    for (int i = 0; i < 3; i++) {
        srgb[i] = linear_to_srgb((float)(row->numbers[i] / brightest));
        shown |= (UiColor)lroundf(255 * srgb[i]) << (24 - 8 * i);
    }
    if (form_plate(row->form, swatch, "swatch", false).clicked)
        ui_open_popup("picker");
    float inset = form_pixels(row->form, 2);
    ui_fill((UiBox){swatch.x + inset, swatch.y + inset, swatch.width - 2 * inset,
                    swatch.height - 2 * inset},
            inset, shown);
    picker_popup(row, swatch, srgb, brightest);

    Vec3 hue = strength > 0 ? vec3(color.x / strength, color.y / strength, color.z / strength)
                            : vec3(1, 1, 1);
    UiTouch touch;
    bool changed = number_in(row, box, scale_of_row(row, 0), &strength, &touch);
    // A drag keeps the hue that it began with, also through black.
    if (touch.pressed)
        row->panel->hue = hue;
    if (changed) {
        vec3_to_doubles(vec3_scale(touch.held ? row->panel->hue : hue, strength), row->numbers);
        store(row);
    }
}

static void choice_row(Row *row) {
    const char *(*choice)(int) = row->setting->choice;
    int chosen = (int)row->numbers[0];
    Form popup;
    if (!form_menu(row->form, form_labelled_row(row->form, row->label), "menu", choice(chosen),
                   &popup))
        return;
    for (int i = 0; choice(i); i++) {
        if (form_menu_item(&popup, (Label){choice(i)}, i == chosen)) {
            row->numbers[0] = i;
            store(row);
        }
    }
    ui_end_popup(popup.box);
}

// A volume that starts to carve clears all its room, and one that stops is a soft bank again.
static void follow_carving(const Row *row, bool carves) {
    const VolumeSettings *volume = &row->panel->bench->draft.volume[row->key.index];
    if (carves && volume->density == 0)
        store_other(row, VOLUME_DENSITY, 1);
    store_other(row, VOLUME_MODEL,
                carves || volume->grid ? BRUME_MODEL_CONSTANT : BRUME_MODEL_EXPONENTIAL);
}

static void switch_row(Row *row) {
    bool is_on = row->numbers[0] != 0;
    if (form_switch(row->form, form_labelled_row(row->form, row->label), "switch", is_on)) {
        row->numbers[0] = !is_on;
        store(row);
        if (row->key.id == VOLUME_CARVE)
            follow_carving(row, !is_on);
    }
}

static const char *usual_profile(size_t index) {
    return shipped_profile_at(index) ? shipped_profile_at(index)->name : NULL;
}

static const char *usual_size(size_t index) {
    static const char *const sizes[] = {"",          "1280x720",  "1920x1080", "3840x2160",
                                        "1080x1080", "1080x1920", NULL};
    return sizes[index];
}

// A field, with a menu of usual values. That of a size starts with none, for the window's.
static void offering_row(const Row *row, const char *(*usual)(size_t index)) {
    UiBox box = form_labelled_row(row->form, row->label), whole = box;
    UiBox more = form_cut_right(row->form, &box, ROW);
    text_in(row, box);
    Form popup;
    if (form_button(row->form, more, (Label){"..."}, false))
        ui_open_popup("usual");
    if (!form_popup(row->form, "usual", whole, 0, &popup))
        return;
    for (size_t i = 0; usual(i); i++)
        if (form_menu_item(&popup, (Label){*usual(i) ? usual(i) : "as the window"}, false))
            store_text(row, usual(i));
    ui_end_popup(popup.box);
}

static Row row_begin(Panel *panel, Form *form, Key key, Label label) {
    Row row = {panel, form, key, &setting_table[key.id], label};
    numbers_in_use(&panel->bench->shot, &panel->bench->draft, key, row.numbers);
    ui_push_scope((int)(key.id * SETTINGS_MAX_LAMPS + key.index));
    return row;
}

void row_of_setting(Panel *panel, Form *form, Key key, const char *name) {
    const Setting *setting = &setting_table[key.id];
    KeyName full = key_name(key), own;
    text_copy(own.text, sizeof own.text, setting->key);
    own.text[0] = (char)toupper(own.text[0]);
    for (char *gap = strchr(own.text, '_'); gap; gap = strchr(gap, '_'))
        *gap = ' ';
    if (key.id == FOG_FOLLOW_SMOOTHING) // which is too long for a label
        name = "Smoothing";
    Row row =
        row_begin(panel, form, key, (Label){name ? name : own.text, full.text, setting->help});
    if (setting->type == TYPE_SWITCH)
        switch_row(&row);
    else if (setting->type == TYPE_CHOICE)
        choice_row(&row);
    else if (setting->type == TYPE_INTEGER || setting->type == TYPE_NUMBER)
        scalar_row(&row);
    else if (setting->type == TYPE_POINT)
        point_rows(&row);
    else if (setting->type == TYPE_DIRECTION && key.id != CAMERA_UP)
        direction_rows(&row);
    else if (setting->type == TYPE_COLOR)
        color_row(&row);
    else if (key.id == FOG_PROFILE || key.id == FILM_SIZE)
        offering_row(&row, key.id == FILM_SIZE ? usual_size : usual_profile);
    else
        text_in(&row, form_labelled_row(form, row.label));
    ui_pop_scope();
}

void rows_of_section(Panel *panel, Form *form, SectionId section, unsigned index,
                     bool (*wanted)(const Panel *panel, SettingId id)) {
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (setting_table[id].section == section && (!wanted || wanted(panel, id)))
            row_of_setting(panel, form, KEY_AT(id, index), NULL);
}

// Droplets replace the anisotropy. Its row comes last, so that their slider stays put in a drag.
void rows_of_scattering(Panel *panel, Form *form, SectionId section, unsigned index) {
    static const SettingId ids[][5] = {
        {FOG_EXTINCTION, FOG_ALBEDO, FOG_DIMMING, FOG_DROPLETS, FOG_ANISOTROPY},
        {VOLUME_EXTINCTION, VOLUME_ALBEDO, VOLUME_DIMMING, VOLUME_DROPLETS, VOLUME_ANISOTROPY}};
    const Settings *draft = &panel->bench->draft;
    const bool is_volume = section == SECTION_VOLUME;
    const double droplets = is_volume ? draft->volume[index].droplets : draft->fog[index].droplets;
    const bool has_anisotropy =
        droplets == 0 || (draft->compare.enabled && draft->compare.without == WITHOUT_DROPLETS);
    for (int i = 0; i < 4 + has_anisotropy; i++)
        row_of_setting(panel, form, KEY_AT(ids[is_volume][i], index), NULL);
}

// Only the ratio of its density to its sharpness means anything to a volume that carves.
void row_of_soft_edge(Panel *panel, Form *form) {
    const unsigned index = panel->bench->in_hand[SECTION_VOLUME];
    const Label label = {NULL, NULL,
                         "The depth over which it comes to clear the fog: density over sharpness. "
                         "With 0, it clears all its room."};
    Row row = row_begin(panel, form, KEY_AT(VOLUME_SHARPNESS, index), label);
    const BrumeVolume volume = resolve_volume(&panel->bench->draft, index);
    const Vec3 size =
        placed_point(&panel->bench->shot, &panel->bench->draft, KEY_AT(VOLUME_SIZE, index));
    const double deepest = fmin(size.x, fmin(size.y, size.z)) / 2;
    const bool is_hard = volume.model == BRUME_MODEL_CONSTANT;
    double depth = is_hard ? 0 : volume.sharpness > 0 ? volume.density / volume.sharpness : deepest;
    if (number_row(&row, 0, "Soft edge", (Scale){0, deepest}, &depth)) {
        if (depth <= 0 || is_hard)
            store_other(&row, VOLUME_MODEL, depth > 0 ? BRUME_MODEL_LINEAR : BRUME_MODEL_CONSTANT);
        if (depth > 0) {
            store_other(&row, VOLUME_DENSITY, volume.density);
            store_other(&row, VOLUME_SHARPNESS, volume.density / depth);
        }
    }
    ui_pop_scope();
}

void placing_button(Panel *panel, const Form *form, UiBox box, Label label, Placing placing) {
    bool waits = panel->bench->placing == placing;
    if (!form_button(form, box, label, waits))
        return;
    if (waits)
        panel->bench->placing = PLACING_NOTHING;
    else
        placing_wait(panel->bench, placing);
}

static Vec3 scene_centre(const Panel *panel) {
    return box_centre(panel->bench->shot.bounds);
}

static void store_slope(Row *row, Slope slope) {
    slope.tilt = clamp(slope.tilt, -STEEPEST_TILT, STEEPEST_TILT);
    slope_to_plane(slope, scene_centre(row->panel), row->numbers);
    store(row);
}

void row_of_height(Panel *panel, Form *form) {
    unsigned layer = panel->bench->in_hand[SECTION_FOG];
    KeyName name = key_name(KEY_AT(FOG_HEIGHT, layer));
    const Label label = {NULL, name.text, "The height of the plane, over the middle of the scene."};
    Row row = row_begin(panel, form, KEY_AT(FOG_PLANE, layer), label);
    Slope slope = slope_of_plane(row.numbers, scene_centre(panel));
    Scale scale = scale_of_setting(&setting_table[FOG_HEIGHT], panel->bench->shot.bounds,
                                   reach_of(&row), slope.height);
    if (slope.tilt < 90 && number_row(&row, 0, "Height", scale, &slope.height))
        store_slope(&row, slope);
    ui_pop_scope();
}

void rows_of_tilt(Panel *panel, Form *form) {
    Row row =
        row_begin(panel, form, KEY_AT(FOG_PLANE, panel->bench->in_hand[SECTION_FOG]), (Label){0});
    Slope slope = slope_of_plane(row.numbers, scene_centre(panel));
    row.label.tip = "How far the plane leans from level, in degrees.";
    bool changed = number_row(&row, 1, "Tilt", (Scale){0, 60}, &slope.tilt);
    row.label.tip = "The way downhill on a tilted plane, in degrees clockwise from -Z.";
    changed |= number_row(&row, 2, "Bearing", (Scale){-180, 180}, &slope.bearing);
    const Label side = {"Fog above", NULL, "Puts the fog above the plane, as a cloud ceiling."};
    if (form_switch(form, form_labelled_row(form, side), "side", slope.fog_is_above)) {
        for (int i = 0; i < 4; i++)
            row.numbers[i] = 0 - row.numbers[i];
        store(&row);
    } else if (changed) {
        store_slope(&row, slope);
    }
    ui_pop_scope();
}
