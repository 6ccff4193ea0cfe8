/* brume: fog in a box, an ellipsoid or a cylinder. This header needs no Vulkan.
 *
 * brume/fog.h states the rules for errors and for struct_size. */
#ifndef BRUME_SHAPES_H
#define BRUME_SHAPES_H

#include <brume/voxels.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BRUME_MAX_VOLUMES 256

/* With q a point in the volume's own axes and h its half sizes, the depth is: */
typedef enum BrumeShape {
    BRUME_SHAPE_BOX = 0,       /* the distance to the nearest face */
    BRUME_SHAPE_ELLIPSOID = 1, /* min(h) (1 - |q / h|) */
    BRUME_SHAPE_CYLINDER = 2   /* along y: the lesser of a box's in y and an ellipsoid's in x, z */
} BrumeShape;

/* Start from BRUME_VOLUME_INIT. The fields that a BrumeLayer has too mean the same. */
typedef struct BrumeVolume {
    uint32_t struct_size;
    BrumeModel model; /* off, constant, linear, rational or exponential */
    BrumeShape shape;
    /* If not 0 it adds no fog, and multiplies all other density by max(0, 1 - its own / D). */
    uint32_t carve;
    double center[3];
    double size[3];     /* full widths, above 0 */
    double rotation[4]; /* a quaternion (x, y, z, w) of any length */
    double density, sharpness;
    double color[3], extinction[3], albedo[3];
    double anisotropy;
    double dimming; /* how much it dims the sun's light; 1 is physical */
    BrumeWisps wisps;
    double droplets;
    const BrumeVoxels *voxels; /* NULL, or a grid that fills its box and multiplies its density */
    /* Where that grid lies in the pass's image of voxels: its first texel, and its size. A size of
     * 0 is the whole image. */
    uint32_t first_texel[3], texel_count[3];
} BrumeVolume;

/* clang-format off */
#define BRUME_VOLUME_INIT {sizeof(BrumeVolume), BRUME_MODEL_EXPONENTIAL, BRUME_SHAPE_BOX, 0, \
                           {0, 0, 0}, {1, 1, 1}, {0, 0, 0, 1}, 0.02, 0.005, {0.7, 0.75, 0.8}, \
                           {1, 1, 1}, {0, 0, 0}, 0, 1, {0, 0, {0, 0, 0}, 0}, 0, NULL, \
                           {0, 0, 0}, {0, 0, 0}}
/* clang-format on */

BRUME_API BrumeResult brume_volume_check(const BrumeVolume *volume, BrumeError *error);

/* The depth of a point in a volume that passes that check, before any wisps. */
BRUME_API double brume_volume_depth(const BrumeVolume *volume, const double point[3]);

#ifdef __cplusplus
}
#endif

#endif
