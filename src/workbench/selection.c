#include "workbench/selection.h"

#include "settings/duplicate.h"
#include "workbench/in_use.h"
#include "workbench/placed.h"

#include <stdio.h>
#include <string.h>

#define COPY_GAP 0.1 // as a share of the picture's height

static bool *mark_of(Selection *selection, SectionId section, unsigned index) {
    return section == SECTION_LAMP ? &selection->lamps[index] : &selection->volumes[index];
}

bool selection_has(const Workbench *bench, SectionId section, unsigned index) {
    const Selection *selection = &bench->selection;
    return section_is_placed(bench->page) && section_is_placed(section) &&
           (section == SECTION_LAMP ? selection->lamps : selection->volumes)[index] &&
           placed_exists(&bench->draft, section, index);
}

typedef struct Member {
    SectionId section;
    unsigned index;
} Member;

typedef struct Members {
    unsigned count;
    Member items[SETTINGS_MAX_LAMPS + BRUME_MAX_VOLUMES];
} Members;

static Members members_of(const Workbench *bench) {
    Members members = {0};
    for (SectionId section = 0; section < SECTION_COUNT; section++)
        for (unsigned i = 0; i < section_table[section].count; i++)
            if (selection_has(bench, section, i))
                members.items[members.count++] = (Member){section, i};
    return members;
}

unsigned selection_count(const Workbench *bench) {
    return members_of(bench).count;
}

void selection_take(Workbench *bench, SectionId section, unsigned index, bool joins) {
    bench->page = section;
    bench->in_hand[section] = index;
    if (!section_is_placed(section))
        return;
    if (!joins)
        bench->selection = (Selection){0};
    *mark_of(&bench->selection, section, index) = true;
}

void selection_toggle(Workbench *bench, SectionId section, unsigned index) {
    if (!selection_has(bench, section, index)) {
        selection_take(bench, section, index, selection_count(bench) > 0);
        return;
    }
    *mark_of(&bench->selection, section, index) = false;
    const Members rest = members_of(bench);
    if (rest.count && !selection_has(bench, bench->page, bench->in_hand[bench->page]))
        selection_take(bench, rest.items[0].section, rest.items[0].index, true);
    selection_settle(bench);
}

void selection_settle(Workbench *bench) {
    const SectionId page = bench->page;
    if (!section_is_placed(page))
        return;
    unsigned index = placed_find(&bench->draft, page, bench->in_hand[page], true);
    if (index == section_table[page].count)
        bench->selection = (Selection){0};
    else
        selection_take(bench, page, index, selection_has(bench, page, index));
}

static void take_value(Workbench *bench, Key key, const double before[4], const double now[4]) {
    // A direction would turn a point light into a spot.
    if (key.id == LAMP_DIRECTION && resolve_lamp_cone(&bench->draft, key.index) == 0)
        return;
    double own[4];
    numbers_in_use(&bench->shot, &bench->draft, key, own);
    for (int i = 0; i < 4; i++)
        if (setting_table[key.id].type != TYPE_POINT || now[i] != before[i])
            own[i] = now[i];
    settings_put_numbers(workbench_edit(bench, REDRAW_PICTURE), key, own);
}

void selection_follow(Workbench *bench, Key key, const double before[4]) {
    const SectionId section = setting_table[key.id].section;
    if (!selection_has(bench, section, key.index))
        return;
    double now[4];
    numbers_in_use(&bench->shot, &bench->draft, key, now);
    const Vec3 move = vec3(now[0] - before[0], now[1] - before[1], now[2] - before[2]);
    const Members members = members_of(bench);
    for (const Member *at = members.items; at < members.items + members.count; at++) {
        const Key place = placed_key(at->section, at->index);
        if (at->section == section && at->index == key.index)
            continue;
        if (key.id == placed_key(section, key.index).id)
            settings_put_vec3(workbench_edit(bench, REDRAW_PICTURE), place,
                              vec3_add(placed_point(&bench->shot, &bench->draft, place), move));
        else if (at->section == section)
            take_value(bench, KEY_AT(key.id, at->index), before, now);
    }
}

// Level, and to the right in the picture. A spot light's copy stands abreast of it, as headlights
// do.
static Vec3 way_to_copy(const Workbench *bench) {
    const unsigned index = bench->in_hand[bench->page];
    const Camera camera = workbench_camera(bench);
    Vec3 way = camera_axes(&camera).right;
    if (bench->page == SECTION_LAMP && resolve_lamp_cone(&bench->draft, index) > 0) {
        Vec3 abreast = vec3_cross(vec3_unit(bench->draft.lamp[index].direction), vec3(0, 1, 0));
        if (vec3_length(abreast) > 0.1)
            way = vec3_scale(vec3_unit(abreast), vec3_dot(abreast, way) < 0 ? -1 : 1);
    }
    Vec3 place = placed_point(&bench->shot, &bench->draft, placed_key(bench->page, index));
    return vec3_scale(way, COPY_GAP * workbench_view_height(bench, place));
}

static char *name_of(Settings *settings, SectionId section, unsigned index) {
    return section == SECTION_LAMP ? settings->lamp[index].name.text
                                   : settings->volume[index].name.text;
}

// "porch" and "porch 2" both give the first of "porch 2", "porch 3" and so on that is free. A name
// that has no room for a number stays.
static void number_name(Settings *settings, Member copy) {
    char *name = name_of(settings, copy.section, copy.index);
    const char *space = strrchr(name, ' ');
    const bool has_number = space && space[1] && !space[1 + strspn(space + 1, "0123456789")];
    const int stem = (int)(has_number ? (size_t)(space - name) : strlen(name));
    bool is_taken = *name;
    for (unsigned number = 2; is_taken; number++) {
        SettingName next = {{0}};
        if (snprintf(next.text, sizeof next.text, "%.*s %u", stem, name, number) >=
            (int)sizeof next.text)
            return;
        is_taken = false;
        for (unsigned i = 0; i < section_table[copy.section].count; i++)
            is_taken |= strcmp(name_of(settings, copy.section, i), next.text) == 0;
        if (!is_taken)
            memcpy(name, &next, sizeof next);
    }
}

// `member` then is the copy.
static bool copy_member(Workbench *bench, Member *member, Vec3 way, Error *error) {
    Settings *settings = &bench->draft;
    const Member first = *member;
    const Vec3 place = placed_point(&bench->shot, settings, placed_key(first.section, first.index));
    if (!placed_find_free(settings, first.section, &member->index, error) ||
        !settings_duplicate(settings, first.section, first.index, member->index, error))
        return false;
    settings_carry(settings, placed_key(first.section, member->index), vec3_add(place, way));
    number_name(settings, *member);
    return true;
}

static bool has_any(Workbench *bench) {
    workbench_apply(bench);
    selection_settle(bench);
    if (!selection_count(bench))
        workbench_say(bench, "Click a lamp or a volume first");
    return selection_count(bench) > 0;
}

void selection_duplicate(Workbench *bench) {
    if (!has_any(bench))
        return;
    const Vec3 way = way_to_copy(bench);
    Members members = members_of(bench);
    Member in_hand = {bench->page, bench->in_hand[bench->page]};
    Selection copies = {0};
    bench->draft = bench->shot.settings;
    for (Member *at = members.items; at < members.items + members.count; at++) {
        const bool is_in_hand =
            at->section == bench->page && at->index == bench->in_hand[bench->page];
        Error error;
        if (!copy_member(bench, at, way, &error)) {
            workbench_report(bench, &error);
            workbench_revert(bench);
            return;
        }
        *mark_of(&copies, at->section, at->index) = true;
        in_hand = is_in_hand ? *at : in_hand;
    }
    workbench_replace(bench);
    bench->selection = copies;
    selection_take(bench, in_hand.section, in_hand.index, true);
}

void selection_remove(Workbench *bench) {
    if (!has_any(bench))
        return;
    const Members members = members_of(bench);
    for (const Member *at = members.items; at < members.items + members.count; at++)
        settings_reset_section(workbench_edit(bench, REDRAW_PICTURE), at->section, at->index);
    bench->selection = (Selection){0};
    selection_settle(bench);
}
