// The land of a scene, for the layers that follow it.
#pragma once

#include "scene/land_map.h"
#include "settings/settings.h"

#include <brume/land.h>

typedef struct SceneLand {
    Vec3 up;
    double smoothing;       // in use
    double usual_smoothing; // the scene's own; NaN if it has not been needed
    LandMap map;
    BrumeLand *made;
} SceneLand;

// Finds it for the scene at time 0, along this normal. `smoothing` is NaN for the usual, and
// `earlier` is NULL or of the same scene.
SceneLand *scene_land_create(Scene *scene, Vec3 up, double smoothing, const SceneLand *earlier,
                             Error *error);
// NULL is allowed.
void scene_land_destroy(SceneLand *land);

// Gives the land that the settings ask for, by their first layer that follows it. That is `earlier`
// if it will do, or if none does; otherwise a new one.
bool scene_land_for(const Settings *settings, Scene *scene, SceneLand *earlier, SceneLand **land,
                    Error *error);
bool scene_land_is_followed(const Settings *settings);
