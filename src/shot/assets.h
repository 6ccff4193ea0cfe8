// The shot's slow files: the scene and the panorama. Nothing here needs the device.
#pragma once

#include "image/image.h"
#include "scene/scene.h"
#include "settings/recipe.h"

#include <stdatomic.h>

// "" gives the built-in valley. A long load shows its progress, and `percent` follows it. `bounds`
// covers the whole animation, and is never empty.
Scene *assets_load_scene(const char *path, const Settings *settings, bool outside_buffers,
                         Box *bounds, atomic_int *percent, Error *error);
// NULL is allowed.
void assets_free_scene(Scene *scene);
bool assets_same_scene_options(const Settings *a, const Settings *b);
// Makes the settings anew from a built-in preset, sized to what their camera sees of the scene.
bool assets_fit_preset(const Recipe *recipe, Scene *scene, Box bounds, Settings *settings,
                       Error *error);
// Takes the camera, the moment and the way to read the scene.
void assets_copy_view(const Settings *from, Settings *to);
// As assets_fit_preset, but the settings' view stays, whatever the recipe's flags say of it.
bool assets_fit_preset_to_view(const Recipe *recipe, Scene *scene, Box bounds, Settings *settings,
                               Error *error);

// Leaves `panorama` empty if the settings name none. `folder` is for scene.confine.
bool assets_load_panorama(const Settings *settings, const char *folder, Image *panorama,
                          Error *error);
