// Creates the panel and its fonts, passes it events, and decides when it must be drawn again.
#include "panel/state.h"

#include "base/hash.h"
#include "base/memory.h"
#include "workbench/fonts.h"
#include "workbench/placing.h"
#include "workbench/selection.h"

#include <stdlib.h>

// In seconds.
#define TIP_DELAY 0.5
#define SIGHT_PERIOD 0.1

bool panel_create(Panel **panel, Workbench *bench, GLFWwindow *window, Error *error) {
    *panel = memory_new(1, sizeof **panel, error);
    if (!*panel)
        return false;
    bench->page = SECTION_FOG;
    **panel = (Panel){
        .bench = bench,
        .window = window,
        .cursor = {-1e4, -1e4},
        .is_open =
            {[FOLD_SUN] = true, [FOLD_SKY] = true, [FOLD_BOUNCES] = true, [FOLD_IMAGE] = true},
        .sight = {.share = {0.6f, 0.6f}, .is_stale = true}};
    return true;
}

void panel_destroy(Panel *panel) {
    if (!panel)
        return;
    panel_pass_destroy(&panel->bench->shot.gpu, &panel->pass);
    ui_destroy();
    folder_destroy(&panel->folder);
    free(panel);
}

// At first, and when the window moves to a screen of another density.
static bool set_scale(Panel *panel, float scale, Error *error) {
    Shot *shot = &panel->bench->shot;
    if (!renderer_wait(shot->renderer, error))
        return false;
    panel_pass_destroy(&shot->gpu, &panel->pass);
    ui_destroy();
    Fonts fonts;
    fonts_load(&fonts, scale);
    const UiDesc desc = {panel->window, scale, fonts.descs};
    UiAtlas atlas;
    bool ok = ui_create(&desc, &atlas) || fail(error, "cannot build the panel's font");
    fonts_destroy(&fonts);
    panel->scale = scale;
    panel->last_layout = 0;
    return ok && panel_pass_create(&shot->gpu, &panel->pass, &atlas, error);
}

static void lay_out(Panel *panel) {
    Workbench *bench = panel->bench;
    double now = system_seconds();
    if (now > bench->notice.until)
        bench->notice.text[0] = '\0';
    UiPoint size = {(float)bench->size.width, (float)bench->size.height};
    ui_begin_frame(size, (float)clamp(now - panel->last_layout, 1e-4, 1));
    // The first layout is never shown, and sets the order of the sheets.
    bool has_sidebar = bench->shows_panel || panel->last_layout == 0;
    panel->last_layout = now;
    const Form blank = {.scale = panel->scale,
                        .shows_tips = panel->only_points && now - panel->last_event > TIP_DELAY,
                        .grip = &panel->grip};
    float margin = form_pixels(&blank, MARGIN);
    UiBox room = {margin, margin, size.x - 2 * margin, fmaxf(size.y - 2 * margin, margin)};
    selection_settle(bench);
    if (has_sidebar)
        sidebar(panel, blank, &room);
    overlays(panel, blank, room);
    ui_end_frame();
}

// Each event gets layouts of its own, which cost no drawing. So a slow frame merges no two events,
// and whether a key is typing is known before the next one is read.
static void feed(Panel *panel, const Event *event) {
    ui_feed(event);
    lay_out(panel);
    if (event->kind == EVENT_MOVE)
        return;
    // The system already repeats a held key, so ImGui gets single taps, or it would repeat too.
    Event release = *event;
    release.action = GLFW_RELEASE;
    if (event->kind == EVENT_KEY)
        ui_feed(&release);
    // A popup needs three layouts: to open, to find its size, and to focus its field.
    for (int i = 0; i < 3; i++)
        lay_out(panel);
}

static void follow_cursor(Panel *panel, const Event *event) {
    UiPoint share = {(float)(event->x / panel->bench->size.width),
                     (float)(event->y / panel->bench->size.height)};
    if (share.x >= 0 && share.x < 1 && share.y >= 0 && share.y < 1) {
        panel->sight.share = share;
        panel->sight.is_stale = true;
    }
}

// The surface that the last frame shows there.
static bool pick(const Panel *panel, UiPoint share, bool *hits, Vec3 *surface, Error *error) {
    VkExtent2D size = panel->view.drawn_size;
    return renderer_pick(panel->bench->shot.renderer, (uint32_t)(share.x * (double)size.width),
                         (uint32_t)(share.y * (double)size.height), hits, surface, error);
}

// Returns whether there was a surface under the cursor.
static bool place_at_cursor(Panel *panel, const Event *event, Placing placing) {
    Workbench *bench = panel->bench;
    follow_cursor(panel, event);
    Error error;
    bool hits = false;
    Vec3 surface;
    if (!pick(panel, panel->sight.share, &hits, &surface, &error)) {
        workbench_report(bench, &error);
        return false;
    }
    bench->notice = (Notice){0};
    if (hits)
        placing_put(bench, placing, surface);
    else
        workbench_say(bench, "That is the sky. %s",
                      bench->placing ? "Click a surface, or press Escape." : "Point at an object.");
    return hits;
}

static bool place_by_click(Panel *panel, const Event *event) {
    Workbench *bench = panel->bench;
    if (bench->placing == PLACING_NOTHING || event->kind != EVENT_BUTTON ||
        event->code != GLFW_MOUSE_BUTTON_LEFT || event->action != GLFW_PRESS)
        return false;
    if (place_at_cursor(panel, event, bench->placing))
        bench->placing = PLACING_NOTHING;
    return true;
}

// The one key that needs to know what is under the cursor. Over the panel, it waits for a click.
static bool fit_by_key(Panel *panel, const Event *event) {
    if (event->kind != EVENT_KEY || event->code != GLFW_KEY_F || event->action != GLFW_PRESS ||
        event->modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_ALT | GLFW_MOD_SUPER))
        return false;
    if (ui_wants_mouse())
        placing_wait(panel->bench, PLACING_FIT);
    else
        place_at_cursor(panel, event, PLACING_FIT);
    return true;
}

bool panel_handle(Panel *panel, const Event *event) {
    if (!panel || panel->scale == 0 || event->kind == EVENT_DROP)
        return false;
    panel->last_event = system_seconds();
    panel->only_points = event->kind == EVENT_MOVE;
    if (event->kind == EVENT_KEY || event->kind == EVENT_CHARACTER) {
        bool escapes = event->kind == EVENT_KEY && event->code == GLFW_KEY_ESCAPE;
        bool taken = ui_is_typing() || (escapes && ui_has_popup());
        if (taken && (event->kind == EVENT_CHARACTER || event->action != GLFW_RELEASE))
            feed(panel, event);
        return taken || fit_by_key(panel, event);
    }
    panel->cursor = (Spot){event->x, event->y};
    feed(panel, event);
    if (handles_take(panel, event))
        return true;
    if (event->kind == EVENT_MOVE && !ui_wants_mouse())
        follow_cursor(panel, event);
    return ui_wants_mouse() || place_by_click(panel, event);
}

// Reading a pixel back waits for the device, so it is not done in every frame of a movement.
static bool update_sight(Panel *panel, Error *error) {
    Sight *sight = &panel->sight;
    const PanelView *view = &panel->view;
    if (sight->is_stale && panel->bench->shows_panel && view->drawn_size.width &&
        (!view->is_moving || system_seconds() - sight->read_at > SIGHT_PERIOD)) {
        if (!pick(panel, sight->share, &sight->hits, &sight->surface, error))
            return false;
        sight->is_stale = false;
        sight->read_at = system_seconds();
    }
    sight->is_stale |= view->starts_picture;
    return true;
}

static uint64_t fingerprint(void) {
    uint64_t hash = 0;
    for (size_t i = 0; i < ui_list_count(); i++)
        hash = hash_bytes(hash, ui_list(i).vertices, ui_list(i).vertex_count * sizeof(UiVertex));
    return hash;
}

bool panel_is_awake(const Panel *panel) {
    if (!panel)
        return false;
    const Notice *notice = &panel->bench->notice;
    return panel->bench->shot.loading || panel->last_layout <= panel->last_event + TIP_DELAY ||
           (panel->sight.is_stale && panel->bench->shows_panel) ||
           (notice->text[0] && isfinite(notice->until));
}

bool panel_update(Panel *panel, const PanelView *view, bool *looks_different, Error *error) {
    *looks_different = false;
    if (!panel)
        return true;
    Workbench *bench = panel->bench;
    bool is_due = view->is_changing || bench->has_news || view->density != panel->scale ||
                  panel_is_awake(panel);
    panel->view = *view;
    if (!is_due)
        return true;
    bench->has_news = false;
    if ((view->density != panel->scale && !set_scale(panel, view->density, error)) ||
        !update_sight(panel, error))
        return false;
    // A card that has just appeared or grown learns its size in one layout, and has it in the next.
    lay_out(panel);
    lay_out(panel);
    uint64_t shown = panel->fingerprint;
    panel->fingerprint = fingerprint();
    *looks_different = panel->fingerprint != shown;
    return true;
}

bool panel_record(Panel *panel, VkCommandBuffer commands, uint32_t slot, GpuImage *target,
                  Error *error) {
    return !panel ||
           panel_pass_record(&panel->bench->shot.gpu, &panel->pass, commands, slot, target, error);
}
