/* brume: exact halfspace fog. This header is the mathematics, in double, and needs no Vulkan.
 *
 * Threads: nothing here keeps state, so any function may run on any thread.
 * Errors: the library never prints or exits. A fallible function returns a BrumeResult and, if
 *   given a BrumeError, names the field at fault there.
 * Sizes: set the struct_size of each struct that has one to its sizeof. A call refuses any other,
 *   which catches a program that was built against another version's headers.
 * Units: lengths are the scene's, colours are linear RGB. */
#ifndef BRUME_FOG_H
#define BRUME_FOG_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Marks what a shared library exports. Its build defines BRUME_BUILDS_SHARED. */
#if !defined(BRUME_BUILDS_SHARED)
#define BRUME_API
#elif defined(_WIN32)
#define BRUME_API __declspec(dllexport)
#else
#define BRUME_API __attribute__((visibility("default")))
#endif

#define BRUME_VERSION_MAJOR 2
#define BRUME_VERSION_MINOR 0
#define BRUME_VERSION_PATCH 0
#define BRUME_MAKE_VERSION(major, minor, patch) ((major)*1000000u + (minor)*1000u + (patch))
#define BRUME_VERSION \
    BRUME_MAKE_VERSION(BRUME_VERSION_MAJOR, BRUME_VERSION_MINOR, BRUME_VERSION_PATCH)

/* The library's own BRUME_VERSION. */
BRUME_API uint32_t brume_version(void);

#define BRUME_MAX_LAYERS 4
#define BRUME_SMALLEST_DROPLETS 2
#define BRUME_LARGEST_DROPLETS 60

typedef enum BrumeResult {
    BRUME_OK = 0,
    BRUME_ERROR_ARGUMENT = 1,
    BRUME_ERROR_MEMORY = 2,
    BRUME_ERROR_VULKAN = 3
} BrumeResult;

typedef struct BrumeError {
    int32_t vulkan_result; /* the VkResult, for BRUME_ERROR_VULKAN */
    char message[252];
} BrumeError;

/* How density grows with depth x below the plane. D is `density` and S is `sharpness`. */
typedef enum BrumeModel {
    BRUME_MODEL_OFF = 0,
    BRUME_MODEL_CONSTANT = 1,    /* D */
    BRUME_MODEL_LINEAR = 2,      /* S x */
    BRUME_MODEL_RATIONAL = 3,    /* D (1 - (1 + S x / 2D)^-2) */
    BRUME_MODEL_EXPONENTIAL = 4, /* D (1 - exp(-S x / D)) */
    BRUME_MODEL_UNIFORM = 5,     /* D on both sides of the plane */
    BRUME_MODEL_HEIGHT = 6,      /* D below the plane, D exp(x / falloff) above it */
    BRUME_MODEL_CUSTOM = 7       /* from `table` */
} BrumeModel;

/* "off", "constant", ...; NULL past the last model. */
BRUME_API const char *brume_model_name(BrumeModel model);

typedef enum BrumeTrait {
    BRUME_TRAIT_DENSITY = 0x1, /* these four say which of a layer's fields the model reads */
    BRUME_TRAIT_SHARPNESS = 0x2,
    BRUME_TRAIT_FALLOFF = 0x4,
    BRUME_TRAIT_TABLE = 0x8,
    BRUME_TRAIT_NO_TOP = 0x10 /* it fills all space, so any dimming shuts out the sun */
} BrumeTrait;

/* For a user interface. The library owns it, and may add fields at its end. */
typedef struct BrumeModelInfo {
    const char *name, *formula, *summary;
    uint32_t traits; /* a sum of BrumeTrait */
} BrumeModelInfo;

/* NULL past the last model. */
BRUME_API const BrumeModelInfo *brume_model_info(BrumeModel model);

/* A density of your own, sampled once. It never changes after it is made. */
typedef struct BrumeTable BrumeTable;

/* How many samples make full use of a table: with these, a sheet a thousandth of the range thick
 * is right to 0.5%. Any other count will do. */
#define BRUME_TABLE_SAMPLES 256000

/* densities[i] is the density at depth (i + 0.5) * range / count. Deeper down it keeps its last
 * value, or is 0 if that is under 1e-9 of the peak. A sample that is negative or not finite is
 * refused, and the error gives its depth. The samples are not kept. */
BRUME_API BrumeResult brume_table_create(const float *densities, size_t count, double range,
                                         BrumeTable **table, BrumeError *error);
/* NULL is allowed. A pass needs the table only during brume_pass_update. */
BRUME_API void brume_table_destroy(BrumeTable *table);

/* Wisps move a boundary: they add height * brume_wisp_noise to the depth. Zero is none. */
typedef struct BrumeWisps {
    double height;  /* how far the boundary rises and falls */
    double size;    /* how wide they are; 0 means 5 times the height */
    double wind[3]; /* their velocity, in lengths a second */
    uint64_t seed;  /* which ones */
} BrumeWisps;

/* Smooth noise in [-1, 1], with a mean of 0. `time` is in seconds. */
BRUME_API double brume_wisp_noise(const BrumeWisps *wisps, const double point[3], double time);

/* Start from BRUME_LAYER_INIT: zero is not the default of every field. */
typedef struct BrumeLayer {
    uint32_t struct_size;
    BrumeModel model;
    double plane[4];         /* (a, b, c, d) of any length; fog where ax + by + cz + d < 0 */
    double density;          /* D, per unit length */
    double sharpness;        /* S, the density's slope at the plane */
    double falloff;          /* the height model's scale */
    double color[3];         /* the light that opaque fog shows */
    double extinction[3];    /* multiplies the density, per channel */
    double albedo[3];        /* how much light from the sun and lamps it scatters; 0 is unlit */
    double anisotropy;       /* Henyey-Greenstein, in (-1, 1) */
    double dimming;          /* how much it dims sun and sky light; 1 is physical */
    double start;            /* the distance from the eye at which it begins */
    double max_opacity;      /* in [0, 1] */
    const BrumeTable *table; /* for BRUME_MODEL_CUSTOM; not owned */
    BrumeWisps wisps;
    /* 0, or the median diameter in micrometres of water droplets, whose phase then takes the place
     * of `anisotropy`. A new size takes up to a few tenths of a second, once. */
    double droplets;
    double follow; /* from 0 to 1: the share of the land's height that the plane rises by */
} BrumeLayer;

/* clang-format off */
#define BRUME_LAYER_INIT {sizeof(BrumeLayer), BRUME_MODEL_EXPONENTIAL, {0, 1, 0, 0}, 0.02, 0.005, \
                          10, {0.7, 0.75, 0.8}, {1, 1, 1}, {0, 0, 0}, 0, 1, 0, 1, NULL, \
                          {0, 0, {0, 0, 0}, 0}, 0, 0}
/* clang-format on */

/* The functions below take only layers that pass this check. */
BRUME_API BrumeResult brume_layer_check(const BrumeLayer *layer, BrumeError *error);

/* The depth of a point below the layer's plane, before any wisps, and the density at a depth. */
BRUME_API double brume_depth(const BrumeLayer *layer, const double point[3]);
BRUME_API double brume_density(const BrumeLayer *layer, double depth);

/* Per channel, through all the layers, from `eye` to `point`. They apply each layer's extinction,
 * start and max_opacity, and the transmittance is exp(-optical depth). Wisps stand as at time 0,
 * and the land is level at 0; brume/frame.h has the same with a time, land and volumes. */
BRUME_API void brume_optical_depth(const BrumeLayer *layers, size_t layer_count,
                                   const double eye[3], const double point[3],
                                   double optical_depth[3]);
BRUME_API void brume_transmittance(const BrumeLayer *layers, size_t layer_count,
                                   const double eye[3], const double point[3],
                                   double transmittance[3]);

/* The distance along `direction`, of any length, at which every channel's transmittance has fallen
 * to `threshold`, or HUGE_VAL if it never does. It takes the layers without their wisps. */
BRUME_API double brume_vanishing_distance(const BrumeLayer *layers, size_t layer_count,
                                          const double eye[3], const double direction[3],
                                          double threshold);

#ifdef __cplusplus
}
#endif

#endif
