// A coarse depth map of what a camera sees, made on the CPU. Built-in presets take their sizes from
// it, since a bounding box says little about a landscape or about a town on a huge ground plane.
#pragma once

#include "settings/builtin/subject.h"

enum {
    DEPTH_SAMPLES_WIDTH = 64,
    DEPTH_SAMPLES_HEIGHT = 36,
    DEPTH_SAMPLES = DEPTH_SAMPLES_WIDTH * DEPTH_SAMPLES_HEIGHT
};

typedef struct DepthSample {
    Vec3 origin, point; // of the ray, and of what it hit
    double distance;
    size_t triangle; // numbered through the whole scene
    bool is_steep;   // a wall or an underside, and not land
} DepthSample;

typedef struct DepthSamples {
    DepthSample items[DEPTH_SAMPLES]; // of the rays that hit something
    size_t count;                     // never 0
    bool is_guess; // too little was in view, so points spread through the bounds stand in
} DepthSamples;

void depth_samples_take(const Subject *subject, DepthSamples *samples);

// Leaves out the steep ones, unless little else is in view.
void depth_samples_keep_land(DepthSamples *samples);

// The share of the air in view, within `reach` of the eye, that light from this way would fall on.
double depth_samples_lit_share(const DepthSamples *samples, const Scene *scene, Vec3 toward_light,
                               double reach);

// The value that `share` of the items lie below.
double depth_samples_height(const DepthSamples *samples, double share);
double depth_samples_distance(const DepthSamples *samples, double share);
// How many different triangles were seen.
size_t depth_samples_variety(const DepthSamples *samples);

// A point's place in the map, from -1 to 1 rightward and upward. z is along the camera's axis.
Vec3 depth_samples_project(const Camera *camera, const CameraAxes *axes, Vec3 point);
