#include "settings/interpolate.h"

static bool is_visibility(const Keyframe *key) {
    return setting_table[key->key.id].is_alias;
}

static double number_of(const Keyframe *key, size_t i) {
    return is_visibility(key) && i == 0 ? VISIBILITY_DEPTH / key->numbers[0] : key->numbers[i];
}

// Rounding must not carry a number past its ends, which may be the ends of its range.
static double between(double value, double a, double b) {
    return clamp(value, fmin(a, b), fmax(a, b));
}

static double amount_of(const Keyframe *key, size_t i) {
    return i == 0 && key->numbers[0] == 0 ? setting_table[key->key.id].zero_means
                                          : number_of(key, i);
}

static double straight(const Keyframe *from, size_t i, double share) {
    double a = amount_of(from, i), b = amount_of(from + 1, i);
    // What is infinite at one end moves by its reciprocal. So does the density behind a visibility.
    if (isinf(a) || isinf(b))
        return fmin(1 / ((1 - share) / a + share / b), setting_table[from->key.id].high);
    if (is_visibility(from + 1) && a > 0 && b > 0)
        return between(1 / ((1 - share) / a + share / b), a, b);
    return between(a + (b - a) * share, a, b);
}

static double slope_after(const Keyframe *key, size_t i) {
    return (key[1].numbers[i] - key->numbers[i]) / (key[1].time - key->time);
}

// Fritsch and Butland's weighted harmonic mean, with which a cubic never overshoots its keys.
static double tangent(const Keyframe *keys, size_t count, size_t at, size_t i) {
    if (at == 0 || at == count - 1)
        return slope_after(keys + (at ? at - 1 : 0), i);
    double before = slope_after(keys + at - 1, i), after = slope_after(keys + at, i);
    double weight =
        (1 + (keys[at + 1].time - keys[at].time) / (keys[at + 1].time - keys[at - 1].time)) / 3;
    return before * after > 0 ? 1 / (weight / before + (1 - weight) / after) : 0;
}

static double smooth(const Keyframe *keys, size_t count, size_t at, size_t i, double share) {
    double a = keys[at].numbers[i], b = keys[at + 1].numbers[i], rest = 1 - share;
    double span = keys[at + 1].time - keys[at].time;
    double bend = rest * tangent(keys, count, at, i) - share * tangent(keys, count, at + 1, i);
    double value = a + (b - a) * share * share * (3 - 2 * share) + span * share * rest * bend;
    return isfinite(value) ? between(value, a, b) : a;
}

// A direction, or a plane with its offset, scaled to a unit normal.
typedef struct Facing {
    Vec3 normal;
    double offset;
} Facing;

static Facing facing_of(const double numbers[4]) {
    Vec3 normal = vec3(numbers[0], numbers[1], numbers[2]);
    return (Facing){vec3_unit(normal), numbers[3] / vec3_length(normal)};
}

// At a steady rate. A plane swings about the line in which the two meet.
static Facing turn(Facing a, Facing b, double share) {
    double sine = vec3_length(vec3_cross(a.normal, b.normal)),
           cosine = vec3_dot(a.normal, b.normal);
    double angle = atan2(sine, cosine);
    // Between opposites it goes overhead, as the sun does.
    if (sine < 1e-6 && cosine < 0) {
        Vec3 over = fabs(a.normal.y) < 0.999 ? vec3(0, 1, 0) : vec3(1, 0, 0);
        Vec3 hinge = vec3_unit(vec3_cross(a.normal, over));
        return (Facing){vec3_rotate(a.normal, hinge, PI * share),
                        a.offset + (b.offset - a.offset) * share};
    }
    double of_a = sine < 1e-6 ? 1 - share : sin((1 - share) * angle) / sine;
    double of_b = sine < 1e-6 ? share : sin(share * angle) / sine;
    return (Facing){vec3_step(vec3_scale(a.normal, of_a), b.normal, of_b),
                    a.offset * of_a + b.offset * of_b};
}

static bool same_numbers(const Keyframe *a, const Keyframe *b, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (number_of(a, i) != number_of(b, i))
            return false;
    return true;
}

void interpolate_keyframes(const Keyframe *keys, size_t count, double time, double numbers[4]) {
    size_t at = 0;
    for (size_t end = count; at + 1 < end;) {
        size_t middle = (at + end) / 2;
        *(keys[middle].time <= time ? &at : &end) = middle;
    }
    const Keyframe *from = keys + at;
    for (size_t i = 0; i < 4; i++)
        numbers[i] = number_of(from, i);
    if (at + 1 == count || time == from->time || same_numbers(from, from + 1, 4))
        return;
    const Setting *setting = &setting_table[keys->key.id];
    // Nothing lies between two choices, or a perspective view and an orthographic one, so they cut.
    if (setting->type == TYPE_CHOICE || isnan(amount_of(from, 0) + amount_of(from + 1, 0)))
        return;
    double share = (time - from->time) / (from[1].time - from->time);
    if ((setting->type == TYPE_DIRECTION || setting->type == TYPE_PLANE) &&
        !same_numbers(from, from + 1, 3)) {
        Facing facing = turn(facing_of(from->numbers), facing_of(from[1].numbers), share);
        vec3_to_doubles(facing.normal, numbers);
        numbers[3] = clamp(facing.offset, setting->low, setting->high);
        return;
    }
    for (size_t i = 0; i < 4; i++)
        numbers[i] = setting->section == SECTION_CAMERA ? smooth(keys, count, at, i, share)
                                                        : straight(from, i, share);
}
