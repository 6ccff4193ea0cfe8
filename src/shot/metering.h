// Exporters give lights in lux and candela, at any strength. This finds an exposure for them.
#pragma once

#include "render/renderer.h"
#include "settings/settings.h"

// Whether the scene has lights of its own, and nothing says how bright they are to be.
bool metering_is_wanted(const Settings *settings, const Scene *scene);
// Draws a small picture, and gives the stops that bring it into range: 0 unless it is whited out or
// black. The renderer keeps its size, but not its picture.
bool metering_fit(Renderer *renderer, Frame frame, const int size[2], double *stops, Error *error);
