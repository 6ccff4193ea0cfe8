// The settings for each picture of a run. The defaults differ from a render's: there is no scene,
// and the image has already been tone-mapped.
#pragma once

#include "apply/fit.h"
#include "apply/ground.h"
#include "settings/recipe.h"

// For a picture with no finite depth.
#define STAND_IN_MEDIAN 100

// What a file says of one picture's camera. Start from zero.
typedef struct FileCamera {
    bool has_eye, has_target, has_up;
    Camera camera; // a field of view of 0 says nothing
    Lens lens;
} FileCamera;

// What one picture has of its own.
typedef struct Take {
    FileCamera camera; // the flags and the draws overrule it
    const Override *draws;
    size_t draw_count;
    double seconds; // since the first frame
} Take;

// Start from zero, and set the first five.
typedef struct Setup {
    const Recipe *recipe;
    Lens lens;            // as the flags give it
    bool estimates_color; // of the fog, from each image
    bool is_batch;        // so the first picture's size serves them all
    bool is_sequence;     // so the fog stays where the first picture put it

    Settings base;
    bool flags_are_z_up;

    // From the first picture.
    double median;
    Camera camera;
    bool has_ground;
    Ground ground;
    Subject subject; // on level ground
    DepthSamples samples;
} Setup;

// Finds mistakes in the preset and the flags before any image is read.
bool setup_begin(Setup *setup, Error *error);

// Gives the picture its camera and its lens, and `settings` all that needs no pixels.
bool setup_aim(const Setup *setup, const Take *take, Settings *settings, Picture *picture,
               Error *error);

// Whether the fog has to be sized to the depth, there being no preset file.
bool setup_needs_survey(const Setup *setup);
// Measures the first picture, once it is prepared. The median is 0 if it has no finite depth.
bool setup_survey(Setup *setup, const Settings *settings, const Picture *picture, Error *error);
// Whether the fog takes its size from that median, and not from a visibility or a preset file.
bool setup_uses_median(const Setup *setup);
void setup_warn_of_median(const Setup *setup);

// Completes what setup_aim began, and lists the keys that it chose.
bool setup_finish(const Setup *setup, const Take *take, const Picture *picture, Settings *settings,
                  Fitted *fitted, Error *error);
