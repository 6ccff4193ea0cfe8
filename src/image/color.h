// What a file says of its colours, and the way between those and brume's own: linear light with
// sRGB's primaries, which goes below 0 for a colour outside them.
#pragma once

#include "image/shaper.h"
#include "os/file.h"

// Of these, the first that a file has holds. With none, integers are sRGB.
typedef struct ColorTags {
    uint8_t code_points[4]; // as in ITU-T H.273: primaries, curve, matrix and range; or zeros
    Bytes profile;          // ICC
    bool is_srgb;
    double gamma;             // a code is light to this power; or 0
    double chromaticities[8]; // x and y of white, red, green and blue; or zeros
} ColorTags;

typedef struct Color Color;

// Copies the profile. `channels` counts those that the file stores, without alpha: a profile for
// another number is left out, as viewers leave it. The tags have no effect until color_interpret.
Color *color_create(ColorTags tags, int channels, Error *error);
void color_destroy(Color *color);
// For samples of 8 or 16 `bits`, or floats of 32. `is_linear` is set for integers that hold light.
bool color_interpret(Color *color, int bits, bool *is_linear, Error *error);

// These take NULL for a file that says nothing.
ColorTags color_tags(const Color *color);
// The profile that stands for the tags, or none for plain sRGB.
Bytes color_profile(const Color *color);
// Whether the samples need converting. Otherwise they have sRGB's primaries, and its curve or none.
bool color_is_foreign(const Color *color);
// A scanner's profile has no way back from light.
bool color_is_writable(const Color *color);

// Of a foreign colour. In place, on `count` pixels of `stride` floats, with integers scaled to 1.
void color_to_light(const Color *color, float *pixels, size_t count, size_t stride);
void color_from_light(const Color *color, float *pixels, size_t count, size_t stride);
// The faster way for 8 bits, or NULL.
const Shaper *color_shaper(const Color *color);

// Turns the four inverted inks of each pixel into sRGB and an alpha of 1.
bool color_from_inks(uint8_t *pixels, size_t count, Bytes profile, Error *error);
