#include "workbench/controls.h"

#include "base/memory.h"
#include "workbench/keying.h"
#include "workbench/navigate.h"
#include "workbench/opening.h"
#include "workbench/placing.h"
#include "workbench/saving.h"
#include "workbench/selection.h"
#include "workbench/timeline.h"

#define ZOOM_PER_NOTCH 0.88
#define HURRY 4
// Four presses double a density or a sharpness.
#define RATE_STEP 1.189207115002721

static const ControlHelp help[] = {
    {"Drag", "Orbit"},
    {"Right or Shift drag", "Pan"},
    {"Ctrl drag", "Look around"},
    {"Wheel", "Zoom"},
    {"W A S D, Q E", "Fly, sink and rise; Shift is faster"},
    {"O", "Orthographic or perspective"},
    {"R", "Back to the preset's camera"},
    {"0 to 7", "The fog's model"},
    {"Up, Down", "The plane's height"},
    {"Right, Left", "Density"},
    {"] and [", "Sharpness"},
    {"Shift on a control", "Finer steps, on a slider or a handle"},
    {"T", "Hide or show the handles"},
    {"Ctrl click on a handle", "Select several lamps and volumes"},
    {"Ctrl D, Delete", "Duplicate or remove them"},
    {"F", "Fit a volume to the object under the mouse"},
    {"L", "Edit the next layer"},
    {"G", "Show the plane"},
    {"C", "Split screen"},
    {"V", "The next view; with Shift, the one before"},
    {"Space", "Play or pause"},
    {"K, Shift K", "Set a key in time, or remove it"},
    {"Home, comma, full stop", "To the start, the key before, the next"},
    {"Ctrl Z, Ctrl Y", "Undo, redo"},
    {"P", "Save a screenshot"},
    {"Ctrl S", "Save a new preset"},
    {"H", "Hide or show the panel"},
    {"F1", "These keys"},
    {"Escape", "Exit"},
};

const ControlHelp *control_help_at(size_t index) {
    return index < COUNT_OF(help) ? &help[index] : NULL;
}

static const struct {
    int key;
    Vec3 heading;
} flights[] = {{GLFW_KEY_W, {0, 0, 1}},  {GLFW_KEY_S, {0, 0, -1}}, {GLFW_KEY_D, {1, 0, 0}},
               {GLFW_KEY_A, {-1, 0, 0}}, {GLFW_KEY_E, {0, 1, 0}},  {GLFW_KEY_Q, {0, -1, 0}}};

static void put(Workbench *bench, Key key, double number) {
    settings_put(workbench_edit(bench, REDRAW_PICTURE), key, number);
}

// Shows the new value as a notice, since the panel may be hidden.
static void tell(Workbench *bench, const char *name, double number) {
    if (!bench->shows_panel)
        workbench_say(bench, "%s %.4g", name, number);
}

// Along its normal, and upward whichever side the fog is on.
static void raise_plane(Workbench *bench, int steps) {
    Key key = KEY_AT(FOG_PLANE, bench->in_hand[SECTION_FOG]);
    Box bounds = bench->shot.bounds;
    double step = fmax(bounds.high.y - bounds.low.y, workbench_radius(bench) / 20) / 100;
    // A view of one corner of a large scene needs finer steps.
    Camera camera = workbench_camera(bench);
    step = fmin(step, vec3_length(vec3_sub(camera.target, camera.eye)) / 200);
    double plane[4];
    settings_get_numbers(&bench->draft, key, plane);
    plane[3] -= steps * step * copysign(vec3_length(vec3(plane[0], plane[1], plane[2])), plane[1]);
    settings_put_numbers(workbench_edit(bench, REDRAW_PICTURE), key, plane);
    settings_get_numbers(&bench->draft, KEY_AT(FOG_HEIGHT, bench->in_hand[SECTION_FOG]), plane);
    tell(bench, "height", plane[0]);
}

static void scale_rate(Workbench *bench, SettingId id, int steps) {
    const Slider *slider = &setting_table[id].slider;
    double numbers[4];
    settings_get_numbers(&bench->draft, KEY_AT(id, bench->in_hand[SECTION_FOG]), numbers);
    double rate = numbers[0] * pow(RATE_STEP, steps);
    if (rate == 0 && steps > 0)
        rate = slider->low * pow(workbench_radius(bench), slider->length_power);
    put(bench, KEY_AT(id, bench->in_hand[SECTION_FOG]), rate);
    tell(bench, setting_table[id].key, rate);
}

// The height model has a falloff in place of a sharpness.
static void sharpen(Workbench *bench, int steps) {
    if (brume_model_info((BrumeModel)bench->draft.fog[bench->in_hand[SECTION_FOG]].model)->traits &
        BRUME_TRAIT_FALLOFF)
        scale_rate(bench, FOG_FALLOFF, -steps);
    else
        scale_rate(bench, FOG_SHARPNESS, steps);
}

static void next_view(Workbench *bench, int steps) {
    const Setting *setting = &setting_table[IMAGE_SHOW];
    int count = 1;
    while (setting->choice(count))
        count++;
    int view = (bench->draft.image.show + steps + count) % count;
    put(bench, KEY(IMAGE_SHOW), view);
    workbench_say(bench, "View: %s", setting->choice(view));
}

// The keys that repeat when held. Returns whether it was one.
static bool adjust(Workbench *bench, int key) {
    if (key == GLFW_KEY_UP || key == GLFW_KEY_DOWN)
        raise_plane(bench, key == GLFW_KEY_UP ? 1 : -1);
    else if (key == GLFW_KEY_RIGHT || key == GLFW_KEY_LEFT)
        scale_rate(bench, FOG_DENSITY, key == GLFW_KEY_RIGHT ? 1 : -1);
    else if (key == GLFW_KEY_RIGHT_BRACKET || key == GLFW_KEY_LEFT_BRACKET)
        sharpen(bench, key == GLFW_KEY_RIGHT_BRACKET ? 1 : -1);
    else
        return false;
    return true;
}

static void press(Workbench *bench, int key, bool shifted) {
    const Settings *now = &bench->draft;
    int digit = key - (key >= GLFW_KEY_KP_0 ? GLFW_KEY_KP_0 : GLFW_KEY_0);
    if (digit >= BRUME_MODEL_OFF && digit <= 9 && brume_model_info((BrumeModel)digit))
        workbench_set_model(bench, (BrumeModel)digit);
    switch (key) {
    case GLFW_KEY_O:
        workbench_set_camera(bench, navigate_swap_projection(workbench_camera(bench)));
        break;
    case GLFW_KEY_R:
        if (keying_has_camera(&bench->shot.settings))
            workbench_end_glance(bench);
        else
            workbench_set_camera(bench, bench->home_camera);
        break;
    case GLFW_KEY_L:
        bench->in_hand[SECTION_FOG] = (bench->in_hand[SECTION_FOG] + 1) % BRUME_MAX_LAYERS;
        tell(bench, "layer", bench->in_hand[SECTION_FOG] + 1);
        break;
    case GLFW_KEY_G:
        put(bench, KEY_AT(FOG_SHOW_PLANE, bench->in_hand[SECTION_FOG]),
            !now->fog[bench->in_hand[SECTION_FOG]].show_plane);
        break;
    case GLFW_KEY_C:
        put(bench, KEY(COMPARE_ENABLED), !now->compare.enabled);
        break;
    case GLFW_KEY_V:
        next_view(bench, shifted ? -1 : 1);
        break;
    case GLFW_KEY_SPACE:
        timeline_play(bench, !bench->is_playing);
        break;
    case GLFW_KEY_K:
        (shifted ? timeline_remove_key : timeline_set_key)(bench);
        break;
    case GLFW_KEY_COMMA:
    case GLFW_KEY_PERIOD:
        timeline_seek_key(bench, key == GLFW_KEY_COMMA ? -1 : 1);
        break;
    case GLFW_KEY_HOME:
        timeline_seek(bench, 0);
        break;
    case GLFW_KEY_T:
        bench->hides_handles = !bench->hides_handles;
        break;
    case GLFW_KEY_DELETE:
        selection_remove(bench);
        break;
    case GLFW_KEY_P:
        bench->wants_screenshot = true;
        break;
    case GLFW_KEY_H:
        bench->shows_panel = !bench->shows_panel;
        break;
    case GLFW_KEY_F1:
        bench->shows_help = !bench->shows_help;
        break;
    case GLFW_KEY_ESCAPE:
        bench->wants_exit = !bench->shows_help && bench->placing == PLACING_NOTHING;
        bench->placing = PLACING_NOTHING;
        bench->shows_help = false;
        break;
    default:
        break;
    }
}

static unsigned flight_bit(int key) {
    for (size_t i = 0; i < COUNT_OF(flights); i++)
        if (flights[i].key == key)
            return 1u << i;
    return 0;
}

static void handle_key(Controls *controls, Workbench *bench, const Event *event, bool taken) {
    int key = event->code;
    if (key == GLFW_KEY_LEFT_SHIFT || key == GLFW_KEY_RIGHT_SHIFT)
        controls->hurries = event->action != GLFW_RELEASE;
    if (event->action == GLFW_RELEASE)
        controls->held &= ~flight_bit(key);
    if (event->action == GLFW_RELEASE || taken || event->modifiers & GLFW_MOD_ALT)
        return;
    if (event->modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_SUPER)) {
        if (key == GLFW_KEY_S && event->action == GLFW_PRESS)
            save_new_preset(bench);
        else if (key == GLFW_KEY_D && event->action == GLFW_PRESS)
            selection_duplicate(bench);
        else if (event->letter == 'z' || event->letter == 'y')
            workbench_undo(bench,
                           event->letter == 'z' && !(event->modifiers & GLFW_MOD_SHIFT) ? -1 : 1);
    } else if (adjust(bench, key)) {
        bench->is_moving |= event->action == GLFW_REPEAT;
    } else if (event->action == GLFW_PRESS) {
        controls->held |= flight_bit(key);
        controls->tapped |= flight_bit(key);
        press(bench, key, event->modifiers & GLFW_MOD_SHIFT);
    }
}

static Drag drag_of(const Event *event) {
    if (event->code != GLFW_MOUSE_BUTTON_LEFT || event->modifiers & GLFW_MOD_SHIFT)
        return DRAG_PAN;
    return event->modifiers & GLFW_MOD_CONTROL ? DRAG_LOOK : DRAG_ORBIT;
}

static void move_camera(Workbench *bench, Camera camera) {
    workbench_set_camera(bench, camera);
    bench->is_moving = true;
}

static void drag(const Controls *controls, Workbench *bench, const Event *event) {
    double height = fmax(bench->size.height, 1);
    double right = (event->x - controls->cursor[0]) / height;
    double down = (event->y - controls->cursor[1]) / height;
    Camera camera = workbench_camera(bench);
    double field = camera.fov * PI / 180;
    if (controls->drag == DRAG_ORBIT)
        move_camera(bench, navigate_orbit(camera, right * PI, down * PI));
    else if (controls->drag == DRAG_PAN)
        move_camera(bench, navigate_pan(camera, right, down));
    else if (controls->drag == DRAG_LOOK)
        move_camera(bench, navigate_look(camera, 2 * right * field, 2 * down * field));
}

void controls_prepare(Controls *controls, Workbench *bench, const Event *event) {
    bool is_press = event->kind != EVENT_MOVE && event->action == GLFW_PRESS;
    bool starts_scroll = event->kind == EVENT_SCROLL && !controls->scrolls;
    if (event->kind != EVENT_MOVE)
        controls->scrolls = event->kind == EVENT_SCROLL;
    if ((is_press || starts_scroll) && !controls->held && !controls->buttons)
        workbench_checkpoint(bench);
    if (event->kind == EVENT_BUTTON)
        controls->buttons = (controls->buttons & ~(1u << event->code)) | (unsigned)is_press
                                                                             << event->code;
}

void controls_handle(Controls *controls, Workbench *bench, const Event *event, bool taken) {
    if (event->kind == EVENT_KEY)
        handle_key(controls, bench, event, taken);
    else if (event->kind == EVENT_BUTTON)
        controls->drag = event->action == GLFW_PRESS && !taken ? drag_of(event) : DRAG_NONE;
    else if (event->kind == EVENT_MOVE)
        drag(controls, bench, event);
    else if (event->kind == EVENT_SCROLL && !taken)
        move_camera(bench,
                    navigate_zoom(workbench_camera(bench), pow(ZOOM_PER_NOTCH, event->scroll),
                                  workbench_radius(bench)));
    else if (event->kind == EVENT_DROP)
        placing_open_file(bench, event->path);
    controls->cursor[0] = event->x;
    controls->cursor[1] = event->y;
}

void controls_advance(Controls *controls, Workbench *bench, double seconds) {
    unsigned keys = controls->held | controls->tapped;
    controls->tapped = 0;
    if (!keys)
        return;
    Vec3 heading = {0};
    for (size_t i = 0; i < COUNT_OF(flights); i++)
        if (keys & 1u << i)
            heading = vec3_add(heading, flights[i].heading);
    move_camera(bench, navigate_fly(workbench_camera(bench), vec3_unit(heading),
                                    controls->hurries ? HURRY * seconds : seconds,
                                    workbench_radius(bench)));
}
