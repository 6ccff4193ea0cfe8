#include "shot/scene_land.h"

#include "base/memory.h"
#include "render/fog_maps.h"

#include <stdlib.h>

static bool is_same(Vec3 a, Vec3 b) {
    return vec3_length(vec3_sub(a, b)) < 1e-9;
}

SceneLand *scene_land_create(Scene *scene, Vec3 up, double smoothing, const SceneLand *earlier,
                             Error *error) {
    SceneLand *land = memory_new(1, sizeof *land, error);
    if (!land)
        return NULL;
    if (scene->duration > 0)
        scene_pose(scene, 0);
    land->up = up;
    land->usual_smoothing = earlier && is_same(earlier->up, up) ? earlier->usual_smoothing : NAN;
    if (isnan(smoothing) && isnan(land->usual_smoothing))
        land->usual_smoothing = land_default_smoothing(scene, up);
    land->smoothing = isnan(smoothing) ? land->usual_smoothing : smoothing;
    if (land_map_find(scene, up, land->smoothing, &land->map, error) &&
        fog_land_create(&land->map, up, &land->made, error))
        return land;
    scene_land_destroy(land);
    return NULL;
}

void scene_land_destroy(SceneLand *land) {
    if (!land)
        return;
    brume_land_destroy(land->made);
    land_map_destroy(&land->map);
    free(land);
}

// The other side of a comparison may have the first layer on.
static unsigned first_follower(const Settings *settings) {
    unsigned i = 0;
    while (i < BRUME_MAX_LAYERS &&
           !(settings->fog[i].follow > 0 &&
             (settings->fog[i].model != BRUME_MODEL_OFF || (i == 0 && settings->compare.enabled))))
        i++;
    return i;
}

bool scene_land_is_followed(const Settings *settings) {
    return first_follower(settings) < BRUME_MAX_LAYERS;
}

bool scene_land_for(const Settings *settings, Scene *scene, SceneLand *earlier, SceneLand **land,
                    Error *error) {
    *land = earlier;
    const unsigned index = first_follower(settings);
    if (index >= BRUME_MAX_LAYERS)
        return true;
    const FogSettings *fog = &settings->fog[index];
    // Fog overhead follows the same land as fog below.
    const Vec3 up = vec3_scale(vec3_unit(vec3(fog->plane[0], fog->plane[1], fog->plane[2])),
                               fog->plane[1] < 0 ? -1 : 1);
    const bool is_given = settings_given(settings, KEY_AT(FOG_FOLLOW_SMOOTHING, index));
    if (earlier && is_same(earlier->up, up) &&
        earlier->smoothing == (is_given ? fog->follow_smoothing : earlier->usual_smoothing))
        return true;
    *land = scene_land_create(scene, up, is_given ? fog->follow_smoothing : NAN, earlier, error);
    return *land || fail_within(error, "%s", key_name(KEY_AT(FOG_FOLLOW, index)).text);
}
