#include "image/refine/refine.h"

#include "image/refine/sky.h"
#include "image/refine/solve.h"
#include "image/refine/trust.h"
#include "image/refine/vote.h"

static bool refine(DepthMap *map, const Image *image, SkyRule sky, bool doubts, Error *error) {
    Grid grid = {0};
    bool ok = grid_create(&grid, map, image, sky, error);
    if (ok && grid.median == 0) {
        depth_holes_to_sky(map);
    } else if (ok) {
        grid.keeps_measurements = grid.is_dense && !doubts;
        ok = (sky != SKY_IS_SOUGHT || sky_find(&grid, error)) && trust_assign(&grid, error) &&
             (grid.keeps_measurements || vote_on_levels(&grid, error)) &&
             solve_levels(&grid, error) && grid_to_distances(&grid, image, sky, map, error);
    }
    grid_destroy(&grid);
    return ok;
}

bool depth_refine(DepthMap *map, const Image *image, SkyRule sky, Error *error) {
    return refine(map, image, sky, true, error);
}

bool depth_complete(DepthMap *map, const Image *image, SkyRule sky, Error *error) {
    return !depth_has_holes(map) || refine(map, image, sky, false, error);
}
