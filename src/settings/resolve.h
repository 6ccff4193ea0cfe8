// From settings to what the renderer and the library take. None of it needs a scene: where one is
// asked for, NULL is allowed.
#pragma once

#include "render/frame.h"
#include "scene/scene.h"
#include "settings/profile/profiles.h"
#include "settings/settings.h"

// All four layers, so that a layer keeps its number; `layer_count` ends at the last one that is on.
// They point into `profiles`, which profiles_update has brought up to date with these settings.
Fog resolve_fog(const Settings *settings, const Profiles *profiles);
// What lies right of the split: no fog at all, or the same with one bounce, without its glow or its
// droplets, or with the first layer's model changed.
Fog resolve_other_fog(const Settings *settings, const Profiles *profiles);
// Whether that goes by compare.model.
bool resolve_compares_models(const Settings *settings);

// For a layer's or a volume's wisp_size; 0 if it has no wisps.
double resolve_wisp_size(const Settings *settings, Key size);
BrumeVolume resolve_volume(const Settings *settings, unsigned index);
void resolve_volume_place(const VolumeSettings *given, BrumeVolume *volume);
// Gives both sides of a frame their volumes, which it puts in room for BRUME_MAX_VOLUMES.
// Those with a grid still need grids_fill_volumes.
void resolve_volumes(const Settings *settings, BrumeVolume *room, Frame *frame);

// Unless it is given, at the bottom of `bounds`.
FogGround resolve_ground(const Settings *settings, Box bounds);

// The keys that were given, over `fallback`. A given eye takes nothing else from it but the target.
Camera resolve_camera_over(const Settings *settings, Camera fallback);
// The same, over the scene's own camera, or else over one that frames `bounds`.
Camera resolve_camera(const Settings *settings, const Scene *scene, Box bounds);
// Whether that is a perspective view of which nothing but the field of view was asked for.
bool camera_is_free(const Settings *settings, const Scene *scene);
// Turns the eye about the target and the vertical; 1 is a whole turn.
Camera camera_orbit(Camera camera, double turns);

// The scene's brightest directional light, or NULL.
const Light *scene_sun(const Scene *scene);
Sun resolve_sun(const Settings *settings, const Scene *scene);
// Prints a warning if the scene has more directional lights than the sun, and they are in use.
void warn_of_fill_lights(const Settings *settings, const Scene *scene);
// Start from zero.
typedef struct FogWarnings {
    bool of_hidden_sun, of_one_bounce[BRUME_MAX_LAYERS];
} FogWarnings;

// Warns, once each, of fog that keeps the sun from arriving anywhere, and of a layer that every
// bounce leaves out.
void warn_of_fog(const Frame *frame, FogWarnings *warned);

// Of one of the preset's lamps, in degrees.
double resolve_lamp_cone(const Settings *settings, unsigned index);
// The preset's lamps, then the scene's. Returns how many there are, which may exceed `capacity`.
size_t resolve_lamps(const Settings *settings, const Scene *scene, BrumeLamp *lamps,
                     size_t capacity);

// Everything above but the lamps and the volumes, with the sky and the image's settings.
Frame resolve_frame(const Settings *settings, const Profiles *profiles, const Scene *scene,
                    Box bounds);
