#include "apply/fit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

double round_to_digits(double number, int digits) {
    char text[40];
    snprintf(text, sizeof text, "%.*g", digits, number);
    return strtod(text, NULL);
}

void fitted_put(Fitted *fitted, Settings *settings, Key key, const double *numbers, int digits) {
    double rounded[4] = {0};
    memcpy(rounded, numbers, setting_number_count(&setting_table[key.id]) * sizeof *numbers);
    for (size_t i = 0; i < 4; i++)
        rounded[i] = round_to_digits(rounded[i], digits);
    settings_put_numbers(settings, key, rounded);
    fitted->keys[fitted->count++] = key;
}

// The depth, in units of D/S, at which the density is D to within 0.2%; 0 if S has no say in that.
static double depth_of_full_density(int model) {
    return model == BRUME_MODEL_LINEAR        ? 1
           : model == BRUME_MODEL_EXPONENTIAL ? 6.3
           : model == BRUME_MODEL_RATIONAL    ? 43
                                              : 0;
}

// How much shallower the eye may be under a wisp. In linear fog they add as much as they take.
static double deepest_trough(const FogSettings *fog) {
    return fog->model == BRUME_MODEL_LINEAR || fog->model == BRUME_MODEL_UNIFORM
               ? 0
               : fog->wisps.height;
}

// 0 if no sharpness gives the eye the full density.
static double sharpness_for_eye(const FogSettings *fog, Vec3 eye) {
    Vec3 normal = {fog->plane[0], fog->plane[1], fog->plane[2]};
    double depth = -(vec3_dot(normal, eye) + fog->plane[3]) / vec3_length(normal);
    // Among the wisps, no sharpness will do for all of them.
    depth -= depth > deepest_trough(fog) ? deepest_trough(fog) : 0;
    return depth > 0 ? depth_of_full_density(fog->model) * fog->density / depth : 0;
}

void fit_sharpness_to_eye(Settings *settings, Vec3 eye) {
    double sharpness = sharpness_for_eye(&settings->fog[0], eye);
    if (sharpness > 0)
        settings_put(settings, KEY(FOG_SHARPNESS), sharpness);
}

static void fit_plane(Settings *settings, Vec3 eye, Vec3 up, double median, Fitted *fitted) {
    const FogSettings *fog = &settings->fog[0];
    double rise = median / 4, needed = 0;
    if (settings_given(settings, KEY(FOG_DENSITY)) &&
        settings_given(settings, KEY(FOG_SHARPNESS)) && fog->sharpness > 0)
        needed = depth_of_full_density(fog->model) * fog->density / fog->sharpness;
    // Linear fog has the density at one depth only.
    if (needed > rise || (needed > 0 && fog->model == BRUME_MODEL_LINEAR))
        rise = needed;
    double top = vec3_dot(up, eye) + rise + deepest_trough(fog);
    if (rise != needed && median > fabs(top) / 10)
        top = round_to_digits(top, 3);
    if (up.y == 1)
        fitted_put(fitted, settings, KEY(FOG_HEIGHT), &top, 17);
    else
        fitted_put(fitted, settings, KEY(FOG_PLANE), (const double[]){up.x, up.y, up.z, -top}, 17);
}

// Optical depth.
#define DEPTH_AT_MEDIAN 0.75

double median_for_density(const Settings *settings) {
    return DEPTH_AT_MEDIAN / settings->fog[0].density;
}

void fit_fog(Settings *settings, Vec3 eye, Vec3 up, double median, Fitted *fitted) {
    const FogSettings *fog = &settings->fog[0];
    bool has_density = settings_given(settings, KEY(FOG_DENSITY));
    settings_add_layer(settings, 0);
    if (!settings_given(settings, KEY(FOG_PLANE)))
        fit_plane(settings, eye, vec3_unit(up), median, fitted);
    if (!has_density)
        fitted_put(fitted, settings, KEY(FOG_DENSITY), (const double[]){DEPTH_AT_MEDIAN / median},
                   3);
    if (!settings_given(settings, KEY(FOG_SHARPNESS))) {
        double at_eye = has_density ? sharpness_for_eye(fog, eye) : 0;
        double sharpness = at_eye > 0 ? at_eye : fog->density * 8 / median;
        fitted_put(fitted, settings, KEY(FOG_SHARPNESS), &sharpness, at_eye > 0 ? 5 : 3);
    }
    if (!settings_given(settings, KEY(FOG_FALLOFF)))
        fitted_put(fitted, settings, KEY(FOG_FALLOFF), (const double[]){median / 4}, 3);
}
