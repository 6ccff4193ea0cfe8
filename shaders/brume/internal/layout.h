// All that libbrume hands to its shaders. C and GLSL both include this.
#ifndef BRUME_LAYOUT_H
#define BRUME_LAYOUT_H

#include "frame_layout.h"
#include "shadows_layout.h"

// Specialisation constants, in the order of BrumeConstants.
#define BRUME_ID_MODEL_0 100
#define BRUME_ID_FEATURES 104 // a sum of BrumeFeature
#define BRUME_ID_CASCADES 105
#define BRUME_ID_ORTHO 106
#define BRUME_ID_SOFTWARE 107 // the device is of type CPU
#define BRUME_ID_EXTRAS 108   // a sum of BrumeExtra

// The set of surface.glsl.
#define BRUME_BINDING_FRAME 0   // a BrumeFrameData, a BrumeHaloData and a BrumeShadowData
#define BRUME_BINDING_RECORDS 1 // the frame's, and then each BrumeLampMapData
#define BRUME_BINDING_TABLES 2  // each layer's cells, as in fog.glsl
#define BRUME_BINDING_NEAREST 3
#define BRUME_BINDING_LINEAR 4
#define BRUME_BINDING_GRID_LAYOUT 5
#define BRUME_BINDING_TILES 6
#define BRUME_BINDING_SLICES 7
#define BRUME_BINDING_CUBES 8
#define BRUME_BINDING_HALOS 9
#define BRUME_BINDING_SHADOW_MAP 10
#define BRUME_BINDING_SHADOW_MAP_2D 11
#define BRUME_BINDING_SUN_TINT 12
#define BRUME_BINDING_LAMP_MAPS 13
#define BRUME_BINDING_SKY_MAPS 14
#define BRUME_BINDING_LAND 15
#define BRUME_BINDING_VOXELS 16

#define BRUME_LAMP_SLOTS 1024
#define BRUME_PHASE_SLOTS 8
// Among the records, after room for all the rest: the droplets' tables, and then what lies at the
// end of a level ray, by turn and elevation.
#define BRUME_PHASES_AT                                                                \
    (BRUME_LAMP_SLOTS * BRUME_LAMP_TEXELS + BRUME_VOLUME_SLOTS * BRUME_VOLUME_TEXELS + \
     BRUME_LAMP_MAP_SLOTS * BRUME_LAMP_MAP_TEXELS)
#define BRUME_SKY_AT (BRUME_PHASES_AT + BRUME_PHASE_SLOTS * BRUME_PHASE_TEXELS)
#define BRUME_SKY_ROWS 32

// One 3D image holds cubes of BRUME_CUBE_SIDE, in rows of four: the two tables of every bounce, and
// then a coarse table for each volume with voxels.
#define BRUME_SOURCE_CUBE 0
#define BRUME_IRRADIANCE_CUBE 1
#define BRUME_FIRST_VOXEL_CUBE 2

#define BRUME_BLUR_CELLS 2     // each way along a shaft; the blur also reads one aside
#define BRUME_SKY_BLUR_CELLS 4 // each way, for the sky's shadows
#define BRUME_SLICE_CELLS 4    // the grid's cells across one of a slice's
#define BRUME_UNMATCHED_GROUP 64

// How one record lays the grid over the picture. A range of cells is its first and its last.
BRUME_STRUCT(BrumeGridLayout) {
    BrumeIvec4 shift; // xy: how far before pixel 0 the first cell lies; zw: the viewport's last
    BrumeIvec4 cells, tiles;
    BrumeIvec4 slice_cells;  // that the host asked for
    BrumeIvec4 slices_drawn; // those of them that this record fills
    int stride;              // pixels from one cell to the next
    int tiles_across;
    int cell_samples, own_samples; // for shafts: on a cell's ray, and on a ray by itself
    float tolerance;               // on the opacity of a ray that stands in for another
    float sharpness;               // the largest error of interpolation, as a share of the light
    float first_slice, slice_step; // the distance's logarithm to base 2
    int slice_count;
    int lamp_pairs;
    int most_listed; // of the unmatched pixels
};

// The glow's finest cells are at most this many, and its image has twice as many each way. Each
// further level has half.
#define BRUME_GLOW_COLUMNS 240
#define BRUME_GLOW_ROWS 136
#define BRUME_GLOW_LEVELS 4

// Where surfaces' glow lies, and what it is measured against.
BRUME_STRUCT(BrumeHaloData) {
    BrumeVec4 to_u, to_v, to_w; // from a ray's direction, or if orthographic its origin
    BrumeVec4 last;             // xy: the last u and v in use; z: 1 once the image is filled
    BrumeIvec4 cells;           // xy: how many of the finest; z: the pixels across one
    // The light that every bounce holds already.
    BrumeVec3 ground_light;
    float ground; // its height over the eye
    float known;  // the share of it that counts: 0 without every bounce
    float peak_width;
    float spare, spare_too;
};

// The pass's own constants, which hosts never see.
#define BRUME_ID_GROUP_WIDTH 0
#define BRUME_ID_GROUP_HEIGHT 1
#define BRUME_ID_FROM_DEPTH 2
#define BRUME_ID_WRITES_PARTS 3
#define BRUME_ID_SAMPLING 4
#define BRUME_ID_SAMPLES 5
#define BRUME_ID_KEEPS 6
#define BRUME_ID_ENCODING 7

// Of the host's colours. Fog that is kept for a draw into sRGB must be encoded itself.
#define BRUME_LINEAR_LIGHT 0
#define BRUME_SRGB 1
#define BRUME_SRGB_DRAWN 2
#define BRUME_SRGB_DRAWN_BLIND 3 // with no `color`

#define BRUME_SAMPLING_PIXELS 0
#define BRUME_SAMPLING_CELLS 1
#define BRUME_SAMPLING_UNMATCHED 2
#define BRUME_SAMPLING_SLICES 3
// The same constant gives the steps of glow.comp.
#define BRUME_GLOW_MERGE 0
#define BRUME_GLOW_WIDE 1
#define BRUME_GLOW_NEAR 2

// The pass's sets. The first is that of surface.glsl.
#define BRUME_SET_FRAME 0
#define BRUME_SET_IMAGES 1
#define BRUME_SET_OWN 2

#define BRUME_BINDING_COLOR 0
#define BRUME_BINDING_POSITION 1 // or the depth buffer
#define BRUME_BINDING_OUTPUT 2
#define BRUME_BINDING_TRANSMITTANCE 3
#define BRUME_BINDING_INSCATTER 4

#define BRUME_BINDING_TARGET 0 // in the last set: the image of the pass's own that a dispatch fills
#define BRUME_BINDING_SAMPLES 1
#define BRUME_BINDING_UNMATCHED 2
#define BRUME_BINDING_KEPT 3
#define BRUME_BINDING_SHADE 4

#define BRUME_SHADE_SIDE 8 // of a volume's table in fog/shade.glsl

// For each pixel, in fog/kept.glsl.
#define BRUME_KEPT_WORDS 3
#define BRUME_KEPT_MULTISAMPLED_WORDS 9

BRUME_STRUCT(BrumePush) {
    BrumeVec4 plane;     // the first layer's: its unit normal, and the eye's height above it
    float density;       // the first layer's D
    float far_depth;     // the depth buffer's value for the sky
    float largest;       // that the output can hold: Vulkan may store more as infinity
    int surface;         // which of a multisampled pixel's two
    BrumeIvec4 area;     // the first pixel and the last
    BrumeMat4 unproject; // (pixel, depth - far_depth, 1) to the position less the eye
    int left, top;       // the viewport's first pixel
    int kept_width;
    int level; // of the glow
};

// What one draw blends. Only a grey transmittance fits in the alpha, beside the inscatter.
#define BRUME_DRAW_BOTH 0
#define BRUME_DRAW_TRANSMITTANCE 1
#define BRUME_DRAW_INSCATTER 2

BRUME_STRUCT(BrumeDrawPush) {
    int kept_width, part;
};

#endif
