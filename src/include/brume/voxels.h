/* brume: a grid of densities, as from a simulation. This header needs no Vulkan.
 *
 * brume/fog.h states the rules for errors. */
#ifndef BRUME_VOXELS_H
#define BRUME_VOXELS_H

#include <brume/fog.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BRUME_MAX_VOXELS_SIDE 2048
#define BRUME_MAX_VOXEL_VOLUMES 16 /* that have a grid, in one frame */

/* It never changes after it is made. */
typedef struct BrumeVoxels BrumeVoxels;

/* x runs fastest, and then y. Values lie at the cells' centres, are trilinear between them, and
 * stay level past the outer ones. They are not copied, and must outlive the voxels. One that is
 * negative or not finite is refused, and the error gives its place.
 *
 * A pass reads the fine detail from your own 3D image, and takes from these only the shade and
 * where the grid is empty. So a coarser copy will do for it, if that is 0 only where the image is.
 */
BRUME_API BrumeResult brume_voxels_create(const float *values, const uint32_t size[3],
                                          BrumeVoxels **voxels, BrumeError *error);
/* NULL is allowed. A pass needs them only during brume_pass_update. */
BRUME_API void brume_voxels_destroy(BrumeVoxels *voxels);

#ifdef __cplusplus
}
#endif

#endif
