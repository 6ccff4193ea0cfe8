// What src/survey.ts calls. Each gives doubles, which JavaScript can read with no knowledge of
// padding, or NULL.
#include "given_scene.h"
#include "sky_grid.h"

#include "scene/land_map.h"

// The heights' address, the width and the height; then the origin, the two steps and up.
EXPORT(findLand) const double *survey_land(const Vec3 *up, double smoothing);
// The cells' address and the three sides; then the lowest corner and the highest.
EXPORT(findSky) const double *survey_sky(void);

static double numbers[15];

const double *survey_land(const Vec3 *up, double smoothing) {
    const Scene *scene = given_scene();
    static LandMap map;
    smoothing = smoothing > 0 ? smoothing : land_default_smoothing(scene, *up);
    if (!land_map_find(scene, *up, smoothing, &map, given_error()))
        return NULL;
    const Vec3 rows[] = {{(double)(uintptr_t)map.heights, map.width, map.height},
                         map.origin,
                         map.u_step,
                         map.v_step,
                         *up};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        vec3_to_doubles(rows[i], numbers + 3 * i);
    return numbers;
}

const double *survey_sky(void) {
    static SkyGrid grid;
    if (!sky_grid_find(given_scene(), &grid, given_error()))
        return NULL;
    numbers[0] = (double)(uintptr_t)grid.open;
    vec3_to_doubles(vec3(grid.sides[0], grid.sides[1], grid.sides[2]), numbers + 1);
    vec3_to_doubles(grid.bounds.low, numbers + 4);
    vec3_to_doubles(grid.bounds.high, numbers + 7);
    return numbers;
}
