#include "shot/metering.h"

#include "base/quantile.h"

#define LONGEST_SIDE 64
// A picture is whited out if a tenth of its surfaces are brighter than this, and black if no
// hundredth of it is as bright as that. Either then goes to the level of sunlit white paint.
#define WHITED_OUT 4.0
#define BLACK 0.004
#define FITTED 0.8
// What half floats hold well, and how far to move the exposure when a level lies outside.
#define BRIGHTEST_READ 1e4
#define FAINTEST_READ 1e-4
#define STOPS_A_TRY 20
#define MOST_TRIES 3

bool metering_is_wanted(const Settings *settings, const Scene *scene) {
    return scene->light_count > 0 && !settings_given(settings, KEY(IMAGE_EXPOSURE)) &&
           !settings_given(settings, KEY(LAMPS_SCALE)) &&
           !settings_given(settings, KEY(SUN_IRRADIANCE));
}

typedef struct Levels {
    double surfaces, highlights;
} Levels;

static Levels levels_of(const Image *light) {
    double all[LONGEST_SIDE * LONGEST_SIDE], surfaces[LONGEST_SIDE * LONGEST_SIDE];
    const size_t count = (size_t)light->width * light->height;
    size_t surface_count = 0;
    for (size_t i = 0; i < count; i++) {
        const float *pixel = (const float *)light->pixels + 4 * i;
        all[i] = vec3_max(vec3_from_floats(pixel));
        if (pixel[3] > 0)
            surfaces[surface_count++] = all[i];
    }
    return (Levels){surface_count ? quantile(surfaces, surface_count, 0.9)
                                  : quantile(all, count, 0.9),
                    quantile(all, count, 0.99)};
}

bool metering_fit(Renderer *renderer, Frame frame, const int size[2], double *stops, Error *error) {
    const double scale = LONGEST_SIDE / fmax(size[0], size[1]);
    const VkExtent2D small = {(uint32_t)fmax(round(size[0] * scale), 1),
                              (uint32_t)fmax(round(size[1] * scale), 1)};
    frame.show = SHOW_IMAGE;
    frame.compare = false;
    frame.shown_planes = 0;
    Levels levels;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        Image light;
        if (!renderer_glimpse(renderer, &frame, small, &light, error))
            return false;
        levels = levels_of(&light);
        image_destroy(&light);
        if (levels.surfaces * exp2(frame.exposure) > BRIGHTEST_READ)
            frame.exposure -= STOPS_A_TRY;
        else if (levels.highlights * exp2(frame.exposure) < FAINTEST_READ)
            frame.exposure += STOPS_A_TRY;
        else
            break;
    }
    const double level = levels.surfaces > WHITED_OUT ? levels.surfaces
                         : levels.highlights < BLACK  ? levels.highlights
                                                      : 0;
    // In half stops, so that devices seldom differ.
    *stops = level > 0 ? round(2 * log2(FITTED / level)) / 2 : 0;
    return true;
}
