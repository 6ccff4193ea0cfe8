#include "settings/daylight.h"

#include "base/memory.h"

// Chosen by eye. Dusk is far brighter than the real one, since the exposure stays where it is.
// clang-format off
static const struct {
    double elevation; // in degrees
    Daylight light;
} hours[] = {
    {-18, {{0.05, 0.055, 0.075}, {0.05, 0.065, 0.11}, {0, 0, 0},          {0, 0, 0}}},
    {-12, {{0.12, 0.11, 0.14},   {0.11, 0.11, 0.18},  {0.16, 0.06, 0.02}, {0, 0, 0}}},
    {-7,  {{0.4, 0.24, 0.24},    {0.25, 0.21, 0.25},  {0.7, 0.3, 0.04},   {0, 0, 0}}},
    {-3,  {{0.8, 0.43, 0.36},    {0.54, 0.38, 0.33},  {1.5, 0.75, 0.06},  {0, 0, 0}}},
    {0,   {{1.1, 0.58, 0.45},    {0.8, 0.53, 0.38},   {1.9, 1.1, 0.1},    {0, 0, 0}}},
    {2,   {{1.1, 0.64, 0.52},    {0.88, 0.6, 0.42},   {1.5, 0.95, 0.1},   {0.35, 0.14, 0.04}}},
    {6,   {{0.95, 0.74, 0.65},   {1, 0.74, 0.53},     {0.6, 0.45, 0.05},  {0.8, 0.46, 0.2}}},
    {12,  {{0.85, 0.88, 0.9},    {1.2, 1, 0.8},       {0.06, 0.06, 0.01}, {1.12, 0.88, 0.6}}},
    {25,  {{1, 1, 1},            {1, 1, 1},           {0, 0, 0},          {1, 1, 1}}},
};
// clang-format on

static Vec3 between(Vec3 a, Vec3 b, double t) {
    return vec3_step(a, vec3_sub(b, a), t);
}

Daylight daylight_at(Vec3 toward_sun) {
    double elevation = asin(clamp(vec3_unit(toward_sun).y, -1, 1)) * 180 / PI;
    size_t next = 1;
    while (next < COUNT_OF(hours) - 1 && hours[next].elevation < elevation)
        next++;
    double from = hours[next - 1].elevation;
    double t = clamp((elevation - from) / (hours[next].elevation - from), 0, 1);
    const Daylight *a = &hours[next - 1].light, *b = &hours[next].light;
    return (Daylight){between(a->zenith, b->zenith, t), between(a->horizon, b->horizon, t),
                      between(a->afterglow, b->afterglow, t), between(a->sun, b->sun, t)};
}
