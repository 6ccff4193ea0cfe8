// A packed frame, as shaders on any API read it. C and GLSL both include this.
//
// It is a BrumeFrameData, and then records: a BrumeLampData for each lamp, a BrumeVolumeData for
// each volume, and a table for each size of droplet. Positions are world positions less the eye.
#ifndef BRUME_FRAME_LAYOUT_H
#define BRUME_FRAME_LAYOUT_H

#include "diffuse_layout.h"
#include "shapes_layout.h"

// Sizes, in texels of four floats.
#define BRUME_LAYER_TEXELS 11
#define BRUME_FRAME_TEXELS 61
#define BRUME_LAMP_TEXELS 4
// Each is for one angle: the logarithm of the phase, and the root of its integral from there on.
#define BRUME_PHASE_TEXELS 256

#define BRUME_LAMP_CASTERS 3 // as many bytes as a float holds

// The words of a tile, which only the pass has.
#define BRUME_TILE_SIDE 32 // in pixels
#define BRUME_TILE_GROUP 8 // the side of the workgroup that lists a tile's lamps
#define BRUME_TILE_WORDS 384
#define BRUME_TILE_FIRST_LAMP 2
#define BRUME_TILE_LAMPS 254 // a tile with more takes every lamp
#define BRUME_TILE_SURFACES 0
#define BRUME_TILE_RAYS 1
// In each of two lists, after its count. A tile with more takes them all.
#define BRUME_TILE_VOLUMES 61
#define BRUME_TILE_SEEN 256
#define BRUME_TILE_SHADING 318
#define BRUME_TILE_MEASURES 380 // the four words of a BrumeTileRays

BRUME_STRUCT(BrumeLayerData) {
    BrumeVec4 plane;
    float density, rate;
    float eye_fill, eye_column; // brume_fill and brume_column at the eye
    BrumeVec3 color;
    float start;
    BrumeVec3 extinction;
    float max_opacity;
    BrumeVec3 albedo;
    float anisotropy;
    float dimming, sun_dimming; // the second is dimming / mu
    float top, bottom;          // the depths between which a table holds nearly all its fog
    BrumeWispData wisps;
    // Of droplets: which table, from 1; and their forward peak's share of the light, and its width.
    // `anisotropy` is then that of the rest.
    float droplets, peak, peak_width;
    float follow; // the depth gained for each unit of the land's height
};

// Heights are measured from the land under the eye, which the layers' planes allow for.
BRUME_STRUCT(BrumeLandData) {
    BrumeVec4 to_u, to_v; // from a position to the map's samples
    float last_u, last_v;
    float offset; // added to the map's values
    float step;   // between knots, at the eye
    float lowest, highest;
    float steepest; // its slope
    float growth;   // of that step, for each unit of distance
};

BRUME_STRUCT(BrumeFrameData) {
    BrumeLayerData layers[4]; // those that are off come last
    BrumeDiffuseData diffuse;
    BrumeLandData land;
    BrumeVec4 mirror;
    BrumeVec3 ortho_direction;
    float sky_distance;
    BrumeVec3 sun_direction;
    float sun_arrives; // 0 or 1
    BrumeVec3 sun_irradiance;
    float brightest;     // the most light that lamps may add to the output
    float jitter;        // in [0, 1), and different in each averaged frame
    float lamp_jitter;   // 0 in a frame that stands alone, and else 1
    float stretch_depth; // the most optical depth in a march's first stretch
    float wisp_step;     // multiplies the distance between the knots of wisps
    int lamp_count, volume_count, lamp_pairs, shaft_samples;
};

BRUME_STRUCT(BrumeLampData) {
    BrumeVec3 position;
    float inverse_range2; // 0 for no limit
    BrumeVec3 intensity;
    float radius2; // of the bulb
    BrumeVec3 axis;
    float cos_outer;  // -2 for a point light
    float cone_scale; // 1 / (cos inner - cos outer)
    float cull_range; // beyond which it may be left out
    float map;        // its shadow map, counted from 1; 0 for none
    // The volumes that shade the most of its light: a byte each, in order, with the first
    // repeated if there are fewer. -1 for none.
    float casters;
};

#endif
