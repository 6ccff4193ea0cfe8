// A coarse depth map of what a camera sees, made on the CPU. Looks take their sizes from it, since
// a bounding box says little about a landscape or about a town on a huge ground plane.
#pragma once

#include "app/looks.h"

enum { SURVEY_WIDTH = 64, SURVEY_HEIGHT = 36, SURVEY_RAYS = SURVEY_WIDTH * SURVEY_HEIGHT };

typedef struct Sighting {
    Vec3 origin, point; // of the ray, and of what it hit
    double distance;
    size_t triangle; // numbered through the whole scene
} Sighting;

typedef struct Survey {
    Sighting sightings[SURVEY_RAYS]; // of the rays that hit something
    size_t count;                    // never 0
    bool is_guess; // too little was in view, so points spread through the bounds stand in
} Survey;

void survey_take(const Subject *subject, Survey *survey);

// The value that `share` of the sightings lie below.
double survey_height(const Survey *survey, double share);
double survey_distance(const Survey *survey, double share);
// How many different triangles were seen.
size_t survey_variety(const Survey *survey);

// The same for any numbers. It sorts them, and `count` is above 0.
double quantile(double *values, size_t count, double share);
