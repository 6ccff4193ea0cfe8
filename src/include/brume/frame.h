/* brume: one frame's fog, lights and eye. This header needs no Vulkan.
 *
 * brume/fog.h states the rules for errors and for struct_size. Start each struct here from zero:
 * that is the default of every field. */
#ifndef BRUME_FRAME_H
#define BRUME_FRAME_H

#include <brume/land.h>
#include <brume/shapes.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BRUME_MAX_LAMPS 1024
#define BRUME_MAX_CASCADES 4
#define BRUME_MAX_SAMPLES 256
#define BRUME_MAX_DROPLET_SIZES 8 /* that differ, in one frame */

/* What is off costs nothing, since each sum of these, with each list of models, has pipelines of
 * its own. A frame turns on what it needs. Pin those that come and go, and they build no more. */
typedef enum BrumeFeature {
    /* Only for pinning. A layer keeps its model where its density reaches 0 or another limit. */
    BRUME_FEATURE_MODELS = 0x1,
    BRUME_FEATURE_SUN = 0x2,               /* the sun arrives, and some layer has an albedo */
    BRUME_FEATURE_SHAFTS = 0x4,            /* that, and a shadow map */
    BRUME_FEATURE_LAMPS = 0x8,             /* there are lamps */
    BRUME_FEATURE_LAMP_GLOW = 0x10,        /* that, and some layer has an albedo */
    BRUME_FEATURE_SPOTS = 0x20,            /* some lamp has a cone */
    BRUME_FEATURE_DIMMING = 0x40,          /* some layer's is above 0 */
    BRUME_FEATURE_TINT = 0x80,             /* some layer's extinction differs by channel */
    BRUME_FEATURE_START = 0x100,           /* some layer's is above 0 */
    BRUME_FEATURE_MAX_OPACITY = 0x200,     /* some layer's is below 1 */
    BRUME_FEATURE_MIXED = 0x400,           /* several layers differ in colour, or are lit */
    BRUME_FEATURE_SKY_DISTANCE = 0x800,    /* it is finite */
    BRUME_FEATURE_LAMP_RADIUS = 0,         /* it costs nothing, and so is always on */
    BRUME_FEATURE_VOLUME_SHADOWS = 0x1000, /* sunlit fog samples the shade of other volumes */
    /* These two need BrumePassDesc.largest_size. */
    BRUME_FEATURE_TILES = 0x2000, /* some lamp or volume can be culled */
    BRUME_FEATURE_GRID = 0x4000,  /* quality is not every pixel; it cannot be pinned */

    BRUME_FEATURE_MULTIPLE = 0x8000, /* scattering is given, and a layer bounces; nor can this */

    BRUME_FEATURE_VOLUMES = 0x10000,          /* there are volumes */
    BRUME_FEATURE_CARVING = 0x20000,          /* some volume carves */
    BRUME_FEATURE_VOLUME_WISPS = 0x40000,     /* some volume has wisps */
    BRUME_FEATURE_RATIONAL_VOLUMES = 0x80000, /* some volume has that model */
    BRUME_FEATURE_SHADOW_MAP_2D = 0x100000,   /* shafts, from a view_2d */
    BRUME_FEATURE_SUN_TINT = 0x200000,        /* shafts, and a tint; it cannot be pinned */
    BRUME_FEATURE_LAMP_SHADOWS = 0x400000,    /* there are lamps, and lamp_shadows is given */
    BRUME_FEATURE_SKY_SHADOWS = 0x800000,     /* sky_shadows is given */
    BRUME_FEATURE_FITTED = 0x1000000,         /* shafts, from cascades that are `fitted` */
    BRUME_FEATURE_VOLUME_BOUNCES = 0x2000000, /* there are volumes, and scattering is given */
    BRUME_FEATURE_WISPS = 0x78000000          /* a bit a layer that is on, for wisps or land */
} BrumeFeature;

/* The sum of every BrumeFeature that the library has. */
BRUME_API uint32_t brume_features(void);

/* Shafts, lamps, mixed layers, wisps and volumes need samples. A pass that has a
 * largest_size takes those on a coarse grid of rays, which costs a fraction. Without wisps or
 * volumes, the transmittance is exact at any quality. */
typedef enum BrumeQuality {
    BRUME_QUALITY_DEFAULT = 0, /* medium */
    BRUME_QUALITY_LOW = 1,
    BRUME_QUALITY_MEDIUM = 2,
    BRUME_QUALITY_HIGH = 3,
    BRUME_QUALITY_EVERY_PIXEL = 4 /* no grid */
} BrumeQuality;

typedef struct BrumeLamp {
    uint32_t struct_size;
    double position[3];
    double intensity[3];           /* irradiance at distance r is intensity / r^2 */
    double direction[3];           /* of a spot's axis */
    double inner_cone, outer_cone; /* radians from the axis; an outer cone of 0 is a point light */
    double range;                  /* as in glTF; 0 for no limit */
    double radius;                 /* of the bulb, within which the light grows no brighter */
} BrumeLamp;

/* What every bounce of the sun's and the sky's light needs to know: see brume/scattering.h. */
typedef struct BrumeScattering {
    uint32_t struct_size;
    double ground;          /* its height along the normal of the first layer that is on */
    double ground_color[3]; /* its albedo, from 0 to 1 */
    double sky_color[3];    /* the sky's radiance; with `sky`, a factor on that */
    /* NULL, or an equirectangular panorama of RGBA floats, from +Y down, with its middle along -Z.
     * Every update reads all of it, and 64x32 is enough. */
    const float *sky;
    uint32_t sky_width, sky_height;
    double sky_rotation; /* radians, anticlockwise seen from +Y */
} BrumeScattering;

typedef struct BrumeFrame {
    uint32_t struct_size;
    uint32_t slot; /* below slot_count; the device must have finished with its last use */
    const BrumeLayer *layers;
    size_t layer_count;
    double eye[3];
    /* For an orthographic camera, the direction of its rays, which start on the eye's plane. */
    double ortho_direction[3];
    double sky_distance;     /* 0 is infinite */
    double sun_direction[3]; /* toward the sun, of any length */
    double sun_irradiance[3];
    const struct BrumeShadowMap *shadow_map; /* in brume/vulkan.h */
    const BrumeLamp *lamps;
    size_t lamp_count;
    uint32_t shaft_samples, lamp_samples; /* a ray, and a ray and lamp; 0 is the default quality */
    uint32_t sample_index; /* counts the frames that you average, to move the samples */
    /* A slot uploads a table only when it changes. Set this if the commands of the slot's last
     * update were never run. */
    uint32_t upload_tables;
    /* A sum of BrumeFeature that stay on whether this frame needs them or not. */
    uint32_t pinned_features;
    BrumeQuality quality;
    /* Lamps with no range are culled, as long as all that they would add at a point, together,
     * stays below this irradiance. With 0 they reach everywhere. */
    double negligible_irradiance;
    /* NULL: light scatters once. Otherwise an update takes some milliseconds whenever this, the sun
     * or a layer's plane, density, extinction, albedo or anisotropy has changed. */
    const BrumeScattering *scattering;
    const BrumeVolume *volumes;
    size_t volume_count;
    double time; /* in seconds, for the wind */
    /* Both are in brume/vulkan.h. In the fog, each takes shaft_samples of its own. */
    const struct BrumeLampShadows *lamp_shadows;
    const struct BrumeSkyShadows *sky_shadows;
    /* If not 0, lamps' light scatters more than once; and in a pass that `spreads`, surfaces' light
     * glows in the fog. */
    uint32_t glow;
    const BrumeLand *land; /* for layers that follow it */
    /* In brume/vulkan.h: that land and the volumes' voxels, as a pass reads them. */
    const struct BrumeMaps *maps;
    /* For a mirrored view: a plane, as a layer's, that each ray starts at. Its normal faces the
     * side that shows. All 0 is none. */
    double mirror[4];
    /* A preset's wishes for the maps that you draw; the library reads neither. The first is the
     * `strength` of sky_shadows. The second is the width that the land is smoothed over, or 0. */
    double sky_shade, follow_smoothing;
} BrumeFrame;

/* Checks a frame's layers, land, volumes and time, which is all that the next function reads. */
BRUME_API BrumeResult brume_frame_check(const BrumeFrame *frame, BrumeError *error);

/* brume_optical_depth through a frame's layers and volumes, at its time. Wisps are integrated
 * finely, which takes some microseconds for each one that the segment crosses. */
BRUME_API void brume_frame_optical_depth(const BrumeFrame *frame, const double eye[3],
                                         const double point[3], double optical_depth[3]);

#ifdef __cplusplus
}
#endif

#endif
