// The panel's pages of light, of the view and of the passes' times.
#include "panel/state.h"

#include "base/text.h"

static bool shapes_sky(const Panel *panel, SettingId id) {
    bool has_panorama = panel->bench->draft.sky.image.path.text[0];
    if (id >= SKY_ZENITH && id <= SKY_CLOUDS)
        return !has_panorama;
    return id != SKY_COLOR && (id != SKY_ROTATION || has_panorama);
}

static bool shapes_bounces(const Panel *panel, SettingId id) {
    return id == SCATTERING_MULTIPLE || id == SCATTERING_GLOW ||
           panel->bench->draft.scattering.multiple;
}

void light_page(Panel *panel, Form *form) {
    if (form_fold(form, "Sun", &panel->is_open[FOLD_SUN]))
        rows_of_section(panel, form, SECTION_SUN, 0, NULL);
    if (form_fold(form, "Sky", &panel->is_open[FOLD_SKY]))
        rows_of_section(panel, form, SECTION_SKY, 0, shapes_sky);
    if (form_fold(form, "Bounces and glow", &panel->is_open[FOLD_BOUNCES]))
        rows_of_section(panel, form, SECTION_SCATTERING, 0, shapes_bounces);
}

// The window's size stands in for the picture's.
static bool shapes_image(const Panel *panel, SettingId id) {
    (void)panel;
    return id != IMAGE_SIZE && id != IMAGE_SHOW;
}

static bool shapes_scene(const Panel *panel, SettingId id) {
    const Shot *shot = &panel->bench->shot;
    if (id == SCENE_CAMERA)
        return shot->scene->camera_count > 0;
    // scene.confine is a safety setting, so the panel cannot turn it off.
    return id != SCENE_TIME && id != SCENE_EASE && id != SCENE_CONFINE;
}

void view_page(Panel *panel, Form *form) {
    const Workbench *bench = panel->bench;
    row_of_setting(panel, form, KEY(IMAGE_SHOW), NULL);
    row_of_setting(panel, form, KEY_AT(FOG_SHOW_PLANE, bench->in_hand[SECTION_FOG]), NULL);
    row_of_setting(panel, form, KEY(COMPARE_ENABLED), "Compare");
    if (bench->draft.compare.enabled) {
        if (resolve_compares_models(&bench->draft))
            row_of_setting(panel, form, KEY(COMPARE_MODEL), "Right side");
        row_of_setting(panel, form, KEY(COMPARE_SPLIT), NULL);
        row_of_setting(panel, form, KEY(COMPARE_ONCE), "One bounce");
        row_of_setting(panel, form, KEY(COMPARE_WITHOUT), NULL);
    }
    if (!panel->has_timeline_card)
        timeline_rows(panel, form);
    if (form_fold(form, "Image", &panel->is_open[FOLD_IMAGE]))
        rows_of_section(panel, form, SECTION_IMAGE, 0, shapes_image);
    if (form_fold(form, "Film", &panel->is_open[FOLD_FILM])) {
        row_of_setting(panel, form, KEY(FILM_SIZE), NULL);
        row_of_setting(panel, form, KEY(FILM_FPS), "Frame rate");
    }
    if (form_fold(form, "Camera", &panel->is_open[FOLD_CAMERA]))
        rows_of_section(panel, form, SECTION_CAMERA, 0, NULL);
    if (bench->shot.scene_path.text[0] && form_fold(form, "Scene", &panel->is_open[FOLD_SCENE]))
        rows_of_section(panel, form, SECTION_SCENE, 0, shapes_scene);
}

static void time_row(Form *form, const char *name, double milliseconds, double total,
                     UiColor color) {
    UiBox row = form_labelled_row(form, (Label){name});
    char text[32];
    snprintf(text, sizeof text, "%.*f ms", total < 20 ? 2 : 1, milliseconds);
    form_write(form_cut_right(form, &row, 68), FONT_TEXT, ALIGN_RIGHT, INK_TEXT, text);
    float third = roundf(row.height / 3), share = total > 0 ? (float)(milliseconds / total) : 0;
    ui_fill((UiBox){row.x, row.y + third, row.width * share, third}, third / 3, color);
}

void times_page(Panel *panel, Form *form) {
    const Shot *shot = &panel->bench->shot;
    RenderStats stats = renderer_stats(shot->renderer);
    double total = 0;
    for (Pass pass = 0; pass < PASS_COUNT; pass++)
        total += stats.milliseconds[pass];
    for (Pass pass = 0; pass < PASS_COUNT; pass++) {
        bool is_fog = pass >= PASS_FOG_TILES && pass <= PASS_FOG_SLICES;
        if (!is_fog || pass == PASS_FOG || stats.milliseconds[pass] > 0)
            time_row(form, pass_name(pass), stats.milliseconds[pass], total,
                     is_fog ? INK_ACCENT : WITH_ALPHA(INK_DIM, 0x90));
    }
    time_row(form, "one sample", total, total, 0);
    char device[VK_MAX_PHYSICAL_DEVICE_NAME_SIZE], text[512];
    text_printable(device, sizeof device, shot->gpu.properties.deviceName);
    snprintf(text, sizeof text, "%ux%u, sample %u of %d\n%zu triangles in %zu draws\n%s%s",
             panel->view.drawn_size.width, panel->view.drawn_size.height, panel->view.samples_drawn,
             shot->settings.image.samples, stats.triangles, stats.draws, device,
             shot->gpu.timestamp_bits ? "" : ", which cannot time its passes");
    form_paragraph(form, FONT_SMALL, INK_DIM, text);
}
