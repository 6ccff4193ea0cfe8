// A camera for each image: from --cameras, or from its data set.
#pragma once

#include "commands/apply/camera_formats.h"
#include "commands/apply/pairs.h"

typedef struct Cameras Cameras;

// `settings` say how a scene is read. The three must outlive the result.
Cameras *cameras_open(const ApplyOptions *options, const Pairs *pairs, const Settings *settings,
                      Error *error);
void cameras_close(Cameras *cameras);

bool cameras_are_a_scene(const Cameras *cameras);
// Whether one file gives all the frames of a shot.
bool cameras_are_a_shot(const Cameras *cameras);
// From --fps, or else from a scene's keys, or else the usual one.
double cameras_fps(const Cameras *cameras);

// For any thread. `seconds` is the pair's time in the shot.
bool cameras_find(Cameras *cameras, const Pair *pair, double seconds, Calibration *camera,
                  Error *error);
