// The handles in the picture, and the history of what they did.
#include "support/support.h"

#include "base/memory.h"
#include "panel/grab.h"
#include "settings/preset.h"
#include "workbench/history.h"

static Settings settings;
static Shot shot; // with no scene
static const unsigned in_hand[SECTION_COUNT];
static const GizmoView views[] = {
    {{{9, 7, 16}, {0, 1, 0}, {0, 1, 0}, 50}, {800, 600}, {0, 0}, {800, 600}, 1},
    {{{9, 7, 16}, {0, 1, 0}, {0, 1, 0}, 50, 18}, {800, 600}, {0, 0}, {800, 600}, 1}};

static void start(void) {
    const char text[] = "[fog]\nheight = 3\n[sun]\ndirection = -0.6, -0.1, -1\n"
                        "[lamp]\nposition = -8, 2, 3\ndirection = 0, -1, 0\n"
                        "[volume]\ncenter = 1, 2, 0\nsize = 9, 7, 8\nrotation = 20, 35, -10\n";
    Error error;
    assert_ok(preset_parse("p.ini", text, sizeof text - 1, &settings, &error));
}

static void keep_match(void *context, const Handle *handle) {
    Handle *wanted = context;
    if (!wanted->count && handle->kind == wanted->kind && handle->section == wanted->section &&
        (handle->kind == HANDLE_BODY || handle->axis == wanted->axis))
        *wanted = *handle;
}

static Handle find(const GizmoView *view, HandleKind kind, SectionId section, int axis) {
    Handle handle = {kind, section, .axis = axis};
    gizmo_visit(view, &(HandleSet){&shot, &settings, in_hand, section, true}, keep_match, &handle);
    assert_true(handle.count > 0);
    return handle;
}

static void drag(const GizmoView *view, const Handle *handle, Spot from, Spot to) {
    Grab grab = grab_begin(view, &(HandleSet){&shot, &settings}, handle, from, 1);
    grab_move(&grab, to, &settings);
}

// By the renderer's own rays.
static Spot assert_shown_at(const GizmoView *view, Vec3 point, Spot spot) {
    Vec3 origin, direction;
    camera_ray(&view->camera, view->size, spot.x, spot.y, &origin, &direction);
    assert_near(vec3_length(vec3_cross(vec3_sub(point, origin), direction)), 0, 0.01);
    return spot;
}

static Spot spot_of(const GizmoView *view, Vec3 point) {
    Spot spot;
    assert_true(gizmo_project(view, point, &spot));
    return assert_shown_at(view, point, spot);
}

static void assert_same(Vec3 a, Vec3 b, double tolerance) {
    assert_near(vec3_length(vec3_sub(a, b)), 0, tolerance);
}

static void what_is_dragged_stays_under_the_cursor(void **state) {
    (void)state;
    for (const GizmoView *view = views; view < views + COUNT_OF(views); view++) {
        start();
        Handle body = find(view, HANDLE_BODY, SECTION_LAMP, 0);
        drag(view, &body, body.points[0], (Spot){500, 100});
        assert_shown_at(view, settings.lamp[0].position, (Spot){500, 100});

        Vec3 goal = vec3_add(settings.lamp[0].position, vec3(0, 0, -9));
        Handle arrow = find(view, HANDLE_ARROW, SECTION_LAMP, 2);
        drag(view, &arrow, arrow.points[0], spot_of(view, goal));
        assert_same(settings.lamp[0].position, goal, 0.02);

        Handle plane = find(view, HANDLE_BODY, SECTION_FOG, 0);
        assert_near(plane.anchor.y, 3, 1e-12);
        drag(view, &plane, plane.points[0], spot_of(view, vec3_add(plane.anchor, vec3(0, 2, 0))));
        assert_near(settings.fog[0].plane[3], -5, 0.01);
    }
    Handle sun = find(views, HANDLE_BODY, SECTION_SUN, 0);
    assert_false(sun.is_outside);
    drag(views, &sun, sun.points[0], (Spot){200, 50});
    assert_shown_at(views, vec3_step(views->camera.eye, settings.sun.direction, 100),
                    (Spot){200, 50});
}

// The library's own idea of the volume is the judge.
static double depth_at(Vec3 point) {
    BrumeVolume volume = resolve_volume(&settings, 0);
    return brume_volume_depth(&volume, (const double[]){point.x, point.y, point.z});
}

static void a_stretch_moves_one_face_and_leaves_the_other(void **state) {
    (void)state;
    start();
    Handle face = find(views, HANDLE_FACE, SECTION_VOLUME, 0);
    Vec3 opposite = vec3_step(face.anchor, face.way, -9),
         goal = vec3_step(face.anchor, face.way, 3);
    assert_near(depth_at(face.anchor), 0, 1e-9);
    drag(views, &face, face.points[0], spot_of(views, goal));
    assert_same(settings.volume[0].size, vec3(12, 7, 8), 0.01);
    assert_near(depth_at(goal), 0, 0.01);
    assert_near(depth_at(opposite), 0, 1e-9);

    face = find(views, HANDLE_FACE, SECTION_VOLUME, 0);
    drag(views, &face, face.points[0], spot_of(views, vec3_step(opposite, face.way, -5)));
    assert_true(settings.volume[0].size.x > 0.01 && settings.volume[0].size.x < 0.1);
}

static void a_ring_turns_the_volume_about_its_axis_the_way_of_the_drag(void **state) {
    (void)state;
    for (int axis = 0; axis < 3; axis++) {
        start();
        Handle ring = find(views, HANDLE_RING, SECTION_VOLUME, axis);
        Vec3 face = find(views, HANDLE_FACE, SECTION_VOLUME, axis != 1).anchor;
        Vec3 centre = settings.volume[0].center, before = settings.volume[0].rotation;
        drag(views, &ring, ring.points[3], ring.points[4]);
        Vec3 change = vec3_sub(settings.volume[0].rotation, before);
        double degrees = change.x + change.y + change.z;
        assert_true(degrees > 1 && degrees < 10);
        Vec3 arm = vec3_rotate(vec3_sub(face, centre), ring.way, degrees * PI / 180);
        assert_near(depth_at(vec3_add(centre, arm)), 0, 1e-9);
    }
}

static void a_dot_is_picked_before_the_lines_through_it(void **state) {
    (void)state;
    start();
    HandleSet set = {&shot, &settings, in_hand, SECTION_LAMP};
    Handle arrow = find(views, HANDLE_ARROW, SECTION_LAMP, 1);
    Spot foot = arrow.points[0];
    assert_int_equal(gizmo_pick(views, &set, (Spot){foot.x, foot.y - 6}).kind, HANDLE_BODY);
    assert_int_equal(gizmo_pick(views, &set, arrow.points[1]).kind, HANDLE_ARROW);
    set.active = SECTION_FOG;
    assert_int_equal(gizmo_pick(views, &set, arrow.points[1]).kind, HANDLE_NONE);
}

// Against a plain list of every state.
static void the_history_leads_to_every_state_both_ways(void **state) {
    (void)state;
    static History history;
    static Snapshot next;
    double states[400][2] = {{0}};
    size_t at = 0, last = 0;
    uint64_t seed = 3;
    for (int i = 1; i < 400; i++) {
        Error error;
        int way = (int)floor(random_between(&seed, -1.5, 2));
        if (way < -1 || way == 0) {
            next = history.now;
            *(i % 2 ? &next.settings.lamp[255].range : &next.home_camera.ortho_height) = i;
            assert_ok(history_record(&history, &next, &error));
            assert_ok(history_record(&history, &next, &error));
            memcpy(states[at + 1], states[at], sizeof states[at]);
            states[last = ++at][i % 2] = i;
        } else if (history_step(&history, way)) {
            assert_true(at != (way < 0 ? 0 : last));
            at += (size_t)way;
        } else {
            assert_int_equal(at, way < 0 ? 0 : last);
        }
        assert_near(history.now.home_camera.ortho_height, states[at][0], 0);
        assert_near(history.now.settings.lamp[255].range, states[at][1], 0);
    }
    history_destroy(&history);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_dragged_stays_under_the_cursor),
        cmocka_unit_test(a_stretch_moves_one_face_and_leaves_the_other),
        cmocka_unit_test(a_ring_turns_the_volume_about_its_axis_the_way_of_the_drag),
        cmocka_unit_test(a_dot_is_picked_before_the_lines_through_it),
        cmocka_unit_test(the_history_leads_to_every_state_both_ways),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
