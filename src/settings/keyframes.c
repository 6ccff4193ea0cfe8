#include "settings/keyframes.h"

#include "settings/interpolate.h"
#include "settings/store.h"

#include <string.h>

bool setting_can_change(const Setting *setting) {
    if (setting->section == SECTION_SCENE || setting->section == SECTION_FILM)
        return setting == &setting_table[SCENE_EASE];
    return setting->type >= TYPE_NUMBER && setting->type <= TYPE_PLANE;
}

static size_t rank(Key key) {
    key = setting_table[key.id].is_alias ? key_behind(key) : key;
    return (size_t)key.id * SETTINGS_MAX_SECTIONS + key.index;
}

// The place of the first that is not before this setting's key at this time.
static size_t find(const Keyframes *all, Key key, double time) {
    size_t low = 0, high = all->count;
    while (low < high) {
        size_t middle = (low + high) / 2, other = rank(all->items[middle].key);
        if (other < rank(key) || (other == rank(key) && all->items[middle].time < time))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool keyframes_has(const Settings *settings, Key key) {
    return find(&settings->keyframes, key, 0) < find(&settings->keyframes, key, INFINITY);
}

double keyframes_last_of(const Settings *settings, Key key) {
    return settings->keyframes.items[find(&settings->keyframes, key, INFINITY) - 1].time;
}

const Keyframe *keyframes_of(const Settings *settings, Key key, size_t *count) {
    size_t first = find(&settings->keyframes, key, 0);
    *count = find(&settings->keyframes, key, INFINITY) - first;
    return settings->keyframes.items + first;
}

Ease keyframes_ease(const Settings *settings, double time) {
    size_t count;
    const Keyframe *keys = keyframes_of(settings, KEY(SCENE_EASE), &count);
    double numbers[4] = {settings->scene.ease};
    if (count)
        interpolate_keyframes(keys, count, time, numbers);
    return (Ease)lround(numbers[0]);
}

// Easing bends the time between two of a setting's keys, and so leaves its path alone. The bend is
// Hermite's cubic, with a slope of 0 at an end that eases and of 1 at one that does not.
static double eased_time(const Settings *settings, Key key, double time) {
    const Keyframes *all = &settings->keyframes;
    const size_t next = find(all, key, time);
    if (next == find(all, key, 0) || next == find(all, key, INFINITY))
        return time;
    const double from = all->items[next - 1].time, to = all->items[next].time;
    const double share = (time - from) / (to - from);
    const bool leaves = keyframes_ease(settings, from) & EASE_OUT,
               arrives = keyframes_ease(settings, to) & EASE_IN;
    return time + (to - from) * share * (1 - share) * (arrives * share - leaves * (1 - share));
}

void keyframes_value(const Settings *settings, Key key, double time, double numbers[4]) {
    size_t count;
    const Keyframe *keys = keyframes_of(settings, key, &count);
    interpolate_keyframes(keys, count,
                          key.id == SCENE_EASE ? time : eased_time(settings, key, time), numbers);
}

static void write_field(Settings *settings, Key key, double time) {
    double numbers[4];
    keyframes_value(settings, key, time, numbers);
    settings_write_field(settings, key, numbers);
}

// A key at 0 is never an alias.
void keyframes_follow(Settings *settings, double time) {
    const Keyframes *all = &settings->keyframes;
    for (size_t i = 0; i < all->count; i = find(all, all->items[i].key, INFINITY))
        write_field(settings, all->items[i].key, time);
}

// Trapezia are exact for a steady move, and Simpson's rule for an eased one, which is a cubic.
Vec3 keyframes_mean(const Settings *settings, Key key) {
    const Keyframes *all = &settings->keyframes;
    const double time = settings->scene.time;
    const bool eases = settings->scene.ease || keyframes_has(settings, KEY(SCENE_EASE));
    double now[4];
    const size_t first = find(all, key, 0), end = find(all, key, time);
    keyframes_value(settings, key, time, now);
    Vec3 mean = end == first ? vec3(now[0], now[1], now[2]) : vec3(0, 0, 0);
    for (size_t i = first; i < end; i++) {
        const Keyframe *from = &all->items[i];
        const double *a = from->numbers, *b = i + 1 < end ? from[1].numbers : now;
        const double span = (i + 1 < end ? from[1].time : time) - from->time;
        Vec3 ends = vec3(a[0] + b[0], a[1] + b[1], a[2] + b[2]);
        if (eases) {
            double middle[4];
            keyframes_value(settings, key, from->time + span / 2, middle);
            ends = vec3_scale(vec3_step(ends, vec3(middle[0], middle[1], middle[2]), 4), 1.0 / 3);
        }
        mean = vec3_step(mean, ends, span / time / 2);
    }
    return mean;
}

double keyframes_first_nonzero(const Settings *settings, Key key) {
    const Keyframes *all = &settings->keyframes;
    for (size_t i = find(all, key, 0), end = find(all, key, INFINITY); i < end; i++)
        if (all->items[i].numbers[0] != 0)
            return all->items[i].numbers[0];
    return 0;
}

double keyframes_share_of_zero(const Settings *settings, Key key) {
    const Keyframes *all = &settings->keyframes;
    const size_t next = find(all, key, settings->scene.time);
    if (next == find(all, key, 0) || next == find(all, key, INFINITY))
        return 0;
    const Keyframe *to = &all->items[next], *from = to - 1;
    const double share =
        (eased_time(settings, key, settings->scene.time) - from->time) / (to->time - from->time);
    return (from->numbers[0] == 0) * (1 - share) + (to->numbers[0] == 0) * share;
}

double keyframes_after(const Settings *settings, double time) {
    double next = INFINITY;
    for (size_t i = 0; i < settings->keyframes.count; i++)
        if (settings->keyframes.items[i].time > time)
            next = fmin(next, settings->keyframes.items[i].time);
    return next;
}

double keyframes_before(const Settings *settings, double time) {
    double last = -INFINITY;
    for (size_t i = 0; i < settings->keyframes.count; i++)
        if (settings->keyframes.items[i].time < time)
            last = fmax(last, settings->keyframes.items[i].time);
    return last;
}

double keyframes_end(const Settings *settings) {
    return fmax(keyframes_before(settings, INFINITY), 0);
}

bool keyframes_at(const Settings *settings, double time) {
    return keyframes_after(settings, keyframes_before(settings, time)) == time;
}

bool keyframes_set(Settings *settings, Keyframe keyframe, Error *error) {
    Keyframes *all = &settings->keyframes;
    size_t at = find(all, keyframe.key, keyframe.time);
    Keyframe *place = all->items + at;
    if (at == all->count || rank(place->key) != rank(keyframe.key) ||
        place->time != keyframe.time) {
        if (all->count == SETTINGS_MAX_KEYFRAMES)
            return fail_usage(error, "%s: a preset holds at most %d values in time",
                              key_name(keyframe.key).text, SETTINGS_MAX_KEYFRAMES);
        memmove(place + 1, place, (all->count++ - at) * sizeof *place);
    }
    *place = keyframe;
    return true;
}

// Zeroes the free end, so that equal settings have equal bytes.
static void cut(Keyframes *all, size_t first, size_t end) {
    if (first == end)
        return;
    memmove(all->items + first, all->items + end, (all->count - end) * sizeof *all->items);
    all->count -= end - first;
    memset(all->items + all->count, 0, (end - first) * sizeof *all->items);
}

void keyframes_drop(Settings *settings, Key key) {
    Keyframes *all = &settings->keyframes;
    cut(all, find(all, key, 0), find(all, key, INFINITY));
}

void keyframes_move(Settings *settings, double from, double to) {
    for (size_t i = 0; i < settings->keyframes.count; i++)
        if (settings->keyframes.items[i].time == from)
            settings->keyframes.items[i].time = to;
}

void keyframes_remove(Settings *settings, double time) {
    Keyframes *all = &settings->keyframes;
    for (size_t first = 0; first < all->count;) {
        Key key = all->items[first].key;
        size_t at = find(all, key, time), end = find(all, key, INFINITY);
        if (at < end && all->items[at].time == time) {
            cut(all, at, at + 1);
            end--;
        }
        write_field(settings, key, settings->scene.time);
        if (end - first == 1)
            cut(all, first, end);
        else
            first = end;
    }
}
