/* brume: the land that a layer can follow, as a map of heights. This header needs no Vulkan.
 *
 * brume/fog.h states the rules for errors and for struct_size. */
#ifndef BRUME_LAND_H
#define BRUME_LAND_H

#include <brume/fog.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BRUME_MAX_LAND_SIDE 4096

/* Sample (i, j) lies at origin + i u_step + j v_step + heights[j * width + i] up. The land is
 * bilinear between the samples, and stays level past the outer ones. */
typedef struct BrumeLandDesc {
    uint32_t struct_size;
    uint32_t width, height; /* from 2 */
    const float *heights;
    double origin[3];
    double u_step[3], v_step[3]; /* at right angles to each other, and to `up` */
    double up[3];                /* of any length; all 0 is +Y */
} BrumeLandDesc;

/* It never changes after it is made. */
typedef struct BrumeLand BrumeLand;

/* The heights are copied. */
BRUME_API BrumeResult brume_land_create(const BrumeLandDesc *desc, BrumeLand **land,
                                        BrumeError *error);
/* NULL is allowed. A pass needs it only during brume_pass_update. */
BRUME_API void brume_land_destroy(BrumeLand *land);

/* Of the land under a point: along `up`, and from the world's origin. A layer's depth there gains
 * `follow` times this, times the cosine between `up` and its normal. */
BRUME_API double brume_land_height(const BrumeLand *land, const double point[3]);

#ifdef __cplusplus
}
#endif

#endif
