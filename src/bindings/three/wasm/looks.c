// What src/looks.ts calls: it describes a scene, and has a built-in preset sized to that. Each
// fitting has an instance of the module to itself, so nothing is freed.
#include "frame_json.h"

#include "base/memory.h"
#include "render/fog_library.h"
#include "render/sky_light.h"
#include "settings/builtin_presets.h"
#include "settings/resolve.h"

#define EXPORT(name) __attribute__((export_name(#name)))

EXPORT(error) const char *looks_error(void);
EXPORT(nameAt) const char *looks_name_at(size_t index);
EXPORT(begin) bool looks_begin(size_t shapes, size_t instances, size_t lights);
EXPORT(addShape)
void looks_add_shape(float *positions, uint32_t vertex_count, uint32_t *indices,
                     uint32_t index_count);
EXPORT(addInstance) void looks_add_instance(const Transform *to_world);
EXPORT(addLight) void looks_add_light(bool is_directional, const Vec3 direction_and_intensity[2]);
EXPORT(fit) const char *looks_fit(size_t look, const Camera *camera);

static Scene scene;
static Error error;

const char *looks_error(void) {
    return error.message;
}

const char *looks_name_at(size_t index) {
    return builtin_preset_at(index) ? builtin_preset_at(index)->name : NULL;
}

bool looks_begin(size_t shapes, size_t instances, size_t lights) {
    scene.primitives = memory_new(shapes, sizeof *scene.primitives, &error);
    scene.instances = memory_new(instances, sizeof *scene.instances, &error);
    scene.lights = memory_new(lights + 1, sizeof *scene.lights, &error);
    return scene.primitives && scene.instances && scene.lights;
}

void looks_add_shape(float *positions, uint32_t vertex_count, uint32_t *indices,
                     uint32_t index_count) {
    Primitive *primitive = &scene.primitives[scene.primitive_count++];
    primitive->positions = positions;
    primitive->vertex_count = vertex_count;
    primitive->indices = indices;
    primitive->index_count = index_count;
}

// Of the last shape.
void looks_add_instance(const Transform *to_world) {
    scene.instances[scene.instance_count++] =
        (Instance){(uint32_t)scene.primitive_count - 1, *to_world};
}

void looks_add_light(bool is_directional, const Vec3 direction_and_intensity[2]) {
    scene.lights[scene.light_count++] =
        (Light){.kind = is_directional ? LIGHT_DIRECTIONAL : LIGHT_POINT,
                .direction = direction_and_intensity[0],
                .intensity = direction_and_intensity[1]};
}

const char *looks_fit(size_t look, const Camera *camera) {
    static Settings settings;
    static Profiles no_profiles;
    static BrumeLamp lamps[SETTINGS_MAX_LAMPS];
    static BrumeVolume volumes[BRUME_MAX_VOLUMES];
    static FogScattering scattering;
    scene_compute_bounds(&scene);
    if (!(box_radius(scene.bounds) > 0 && isfinite(box_radius(scene.bounds)))) {
        fail(&error, "the scene has no size to fit a look to");
        return NULL;
    }
    settings_init(&settings);
    builtin_preset_at(look)->apply(&(Subject){scene.bounds, *camera, &scene}, &settings);

    Frame frame = resolve_frame(&settings, &no_profiles, &scene, scene.bounds);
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
        fail(&error, "there is no memory for the look's text");
    return text;
}
