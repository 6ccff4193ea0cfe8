// Choosing the fog's values that the user left open.
#pragma once

#include "settings/settings.h"

// The keys that were chosen.
typedef struct Fitted {
    Key keys[10 * BRUME_MAX_LAYERS + BRUME_MAX_VOLUMES];
    size_t count;
} Fitted;

// To so many significant digits, which read well when printed.
double round_to_digits(double number, int digits);
// Sets the key to the rounded numbers, and lists it.
void fitted_put(Fitted *fitted, Settings *settings, Key key, const double *numbers, int digits);

// Sizes the first layer to a picture's median depth. The eye is in the fog, which thins out above
// it and hides about half of what lies at the median. A density that was given is that at the eye.
void fit_fog(Settings *settings, Vec3 eye, Vec3 up, double median, Fitted *fitted);

// The median depth that fit_fog would give the first layer's density for.
double median_for_density(const Settings *settings);

// Gives the first layer its full density at the eye, if the eye is inside it.
void fit_sharpness_to_eye(Settings *settings, Vec3 eye);
