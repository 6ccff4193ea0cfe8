/* brume: every bounce of the sun's and the sky's light, on the CPU. This header needs no Vulkan.
 *
 * A pass solves for itself: set BrumeFrame.scattering, and you need nothing from here.
 *
 * brume/fog.h states the rules for errors. A solve must not overlap any other call on its solver,
 * and the functions that take a const solver may run on any number of threads. */
#ifndef BRUME_SCATTERING_H
#define BRUME_SCATTERING_H

#include <brume/frame.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Bit i is set if layers[i] takes part in every bounce: it faces as the first layer that is on
 * does, and is neither off nor uniform. Any other layer scatters once. */
BRUME_API uint32_t brume_bouncing_layers(const BrumeLayer *layers, size_t layer_count);

typedef struct BrumeSolver BrumeSolver;

/* Takes all the memory that a solver will need, about 1.5 MB. It starts with no fog and no light.
 */
BRUME_API BrumeResult brume_solver_create(BrumeSolver **solver, BrumeError *error);
/* NULL is allowed. */
BRUME_API void brume_solver_destroy(BrumeSolver *solver);

/* Reads the frame's fog, time, sun and scattering, and solves only if they would change the answer.
 * With no scattering, light scatters once. Tables, land and voxels must outlive the questions
 * below. After a failure the earlier solution stands. */
BRUME_API BrumeResult brume_solve(BrumeSolver *solver, const BrumeFrame *frame, BrumeError *error);

/* The fog along a ray, without shadows or lamps: what lies at its end shows as
 * light * transmittance + inscatter. `direction` has any length, and a `reach` of 1e15 is the sky.
 * Wisps and volumes take the diffuse light of the level layers, and add no bounce of their own. */
BRUME_API void brume_ray_light(const BrumeSolver *solver, const double eye[3],
                               const double direction[3], double reach, double transmittance[3],
                               double inscatter[3]);

/* The irradiance on a surface from the sky, the fog and the ground: all but the direct sun and the
 * layers' `color`. `normal` has any length. It is 0 if no layer bounces. */
BRUME_API void brume_diffuse_irradiance(const BrumeSolver *solver, const double point[3],
                                        const double normal[3], double irradiance[3]);

#ifdef __cplusplus
}
#endif

#endif
