// What src/looks.ts calls, to have a built-in preset sized to a scene.
#include "frame_json.h"
#include "given_scene.h"

#include "base/memory.h"
#include "render/fog_library.h"
#include "render/sky_light.h"
#include "settings/builtin_presets.h"
#include "settings/resolve.h"

EXPORT(nameAt) const char *looks_name_at(size_t index);
EXPORT(fit) const char *looks_fit(size_t look, const Camera *camera);

const char *looks_name_at(size_t index) {
    return builtin_preset_at(index) ? builtin_preset_at(index)->name : NULL;
}

const char *looks_fit(size_t look, const Camera *camera) {
    static Settings settings;
    static Profiles no_profiles;
    static BrumeLamp lamps[SETTINGS_MAX_LAMPS];
    static BrumeVolume volumes[BRUME_MAX_VOLUMES];
    static FogScattering scattering;
    const Scene *scene = given_scene();
    if (box_is_empty(scene->bounds) ||
        !(box_radius(scene->bounds) > 0 && isfinite(box_radius(scene->bounds)))) {
        fail(given_error(), "the scene has no mesh of any size to fit a look to");
        return NULL;
    }
    settings_init(&settings);
    builtin_preset_at(look)->apply(&(Subject){scene->bounds, *camera, scene}, &settings);

    Frame frame = resolve_frame(&settings, &no_profiles, scene, scene->bounds);
    frame.camera = *camera;
    frame.camera.ortho_height = 0;
    // The scene's own lights join these as it is drawn.
    frame.lamps = lamps;
    frame.lamp_count = resolve_lamps(&settings, NULL, lamps, COUNT_OF(lamps));
    resolve_volumes(&settings, volumes, &frame);
    BrumeFrame made = fog_frame(&frame, &frame.fog);
    made.scattering = fog_scattering(&frame, &frame.fog, &scattering);
    const char *text = frame_json(&made);
    if (!text)
        fail(given_error(), "there is no memory for the look's text");
    return text;
}
