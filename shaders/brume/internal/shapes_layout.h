// Wisps and volumes, as shaders read them. C and GLSL both include this.
#ifndef BRUME_SHAPES_LAYOUT_H
#define BRUME_SHAPES_LAYOUT_H

#include "types.h"

// (5) of docs/shapes.md. Each octave is turned from the one before, is finer by BRUME_LACUNARITY,
// and is pushed along BRUME_WARP by that one's value, which draws it out into tendrils.
#define BRUME_OCTAVES 4
#define BRUME_OCTAVE_WEIGHTS 0.5, 0.28, 0.15, 0.07
#define BRUME_LACUNARITY 2.2
#define BRUME_TURN -20.0, 20.0, 10.0, 4.0, -10.0, 28.0, 22.0, 20.0, 4.0 // by columns, times 30
#define BRUME_WARP 1.0, -0.6, 0.8
#define BRUME_NOISE_PERIOD 1024 // of one octave, in cells; their sum has none
#define BRUME_HASH_AXES 0x8da6b343u, 0xd8163841u, 0xcb1ab31fu
#define BRUME_HASH_MIX 0x2c1b3c6du

// Each octave's place at the eye, with the wind and the seed, found in double.
BRUME_STRUCT(BrumeWispData) {
    BrumeVec3 first;
    float height;
    BrumeVec3 second;
    float size;
    BrumeVec3 third;
    float highest; // a layer's shift starts to fade this far above its plane,
    BrumeVec3 fourth;
    float deepest; // and this far below it
};

#ifndef BRUME_IS_C
BrumeWispData brume_wisps(vec4 a, vec4 b, vec4 c, vec4 d) {
    return BrumeWispData(a.xyz, a.w, b.xyz, b.w, c.xyz, c.w, d.xyz, d.w);
}
#endif

#define BRUME_CUBE_SIDE 48 // of the coarse table of a volume's voxels
#define BRUME_VOLUME_SLOTS 256
#define BRUME_VOLUME_TEXELS 17
// Added in a list to a volume that could slip between the grid's rays.
#define BRUME_THIN BRUME_VOLUME_SLOTS

// A volume is a BrumeShapeData, and then three more parts, which start at these texels.
#define BRUME_MEDIUM_AT 5
#define BRUME_WISPS_AT 11
#define BRUME_VOXELS_AT 15

// Its density is 1 far inside, since `extinction` holds the scale.
BRUME_STRUCT(BrumeShapeData) {
    BrumeVec4 to_x, to_y, to_z; // from a position to its own axes
    BrumeVec3 half_size;        // negative along a round axis
    float rate;                 // negative for the rational model
    float extinction; // of its densest channel; for one that carves, minus the share that it takes
    float dimming;
    float wisp_height, wisp_size;
};

BRUME_STRUCT(BrumeMediumData) {
    // The colour, and with every bounce the light of the sky, the ground and the layers.
    BrumeVec3 color;
    float anisotropy;
    BrumeVec3 albedo;
    float top_scale; // with top_offset, from a height to -1 at its bottom and 1 at its top
    BrumeVec3 tint;  // each channel's share of the extinction
    float is_cached; // 1 if the grid may read other volumes' shade on it from a table
    BrumeVec3 tilt;  // how much more of that light its top has
    float top_offset;
    BrumeVec3 bounce;                 // the sunlight that bounces inside it, as a share of a slab's
    float thickness;                  // toward the sun, through its centre, where the density is 1
    float droplets, peak, peak_width; // as a layer's
    float filled;                     // the mean of its voxels through their thickest part; else 1
};

// Where a volume's voxels lie in the host's image, in texels.
BRUME_STRUCT(BrumeVoxelData) {
    BrumeVec3 first;
    float cube; // which of the pass's coarse tables is theirs; 0 for no voxels
    BrumeVec3 count;
    float step; // between samples
};

#ifdef BRUME_IS_C
typedef struct BrumeVolumeData {
    BrumeShapeData shape;
    BrumeMediumData medium;
    BrumeWispData wisps;
    BrumeVoxelData voxels;
} BrumeVolumeData;
#endif

#endif
