// Draws what casts shadows into one map, be it the sun's, a lamp's or the sky's.
//
// A frame may draw hundreds of maps. So the transforms are written once, in the order of their
// primitives, and each map draws the runs of them that it sees.
#pragma once

#include "gpu/pipeline.h"
#include "render/pipelines.h"

enum { CASTERS_STILL = 1, CASTERS_MOVING = 2, CASTERS_ALL = 3 };

// What one map holds.
typedef struct CasterView {
    Projection projection;
    Program program;
    unsigned which;
    uint32_t part;       // of blended surfaces, as in layouts.h
    double least_radius; // of what is drawn
    // For a lamp: its place less the eye, how far it shows, and the room that its fixture may take.
    Vec3 lamp;
    double reach, fixture_radius, fixture_depth;
} CasterView;

// In clip space, without the division by w.
Box casters_seen(Drawing *drawing, const CasterView *view);
bool casters_draw(Drawing *drawing, const CasterView *view, const GpuRendering *rendering,
                  Error *error);
