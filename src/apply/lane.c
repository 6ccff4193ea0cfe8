#include "apply/lane.h"

#include "base/memory.h"
#include "image/light.h"
#include "render/fog_library.h"

#include <string.h>

bool fog_device_open(FogDevice *device, unsigned lane_count, Error *error) {
    device->lock = mutex_create(error);
    device->tile_pass =
        device->lock ? tile_pass_create(&device->gpu, device->lock, lane_count, error) : NULL;
    return device->tile_pass != NULL;
}

bool fog_device_destroy(FogDevice *device, Error *error) {
    tile_pass_destroy(device->tile_pass);
    mutex_destroy(device->lock);
    bool ok = gpu_destroy(&device->gpu, error);
    *device = (FogDevice){0};
    return ok;
}

// Every bounce takes the preset's sky and, unless it is given, a ground at 0.
static bool light_fog(FogLane *lane, const Settings *settings, const char *folder, Frame *frame,
                      Error *error) {
    const SettingFile *file = &settings->sky.image;
    frame->ground.height = settings->scattering.ground;
    if (!frame->fog.multiple || !file->path.text[0])
        return true;
    frame->sky.panorama = &lane->sky;
    if (strcmp(file->path.text, lane->sky_path.text) == 0)
        return true;
    Image panorama = {0};
    bool ok = settings_may_read(settings, file, folder, error) &&
              image_read(file->path.text, &panorama, error) && image_linearize(&panorama, error);
    if (ok) {
        sky_light_of_panorama(&panorama, &lane->sky);
        lane->sky_path = file->path;
    }
    image_destroy(&panorama);
    return ok || fail_within(error, "sky.image");
}

bool fog_lane_frame(FogLane *lane, const Settings *settings, const Camera *camera,
                    const char *folder, Frame *frame, Error *error) {
    for (unsigned i = 0; i < BRUME_MAX_LAYERS; i++)
        if (settings->fog[i].model != BRUME_MODEL_OFF && settings->fog[i].follow > 0)
            return fail_usage(error,
                              "%s: an image has no land to follow; set it to 0, and give a height",
                              key_name(KEY_AT(FOG_FOLLOW, i)).text);
    FogDevice *device = lane->device;
    if (!grids_update(&lane->grids, settings, folder, error))
        return false;
    const VoxelStack stack = grids_stack(&lane->grids);
    mutex_lock(device->lock);
    bool ok = profiles_update(&lane->profiles, &device->gpu, settings, folder, error) &&
              (fog_maps_hold(&lane->maps, &stack) ||
               fog_maps_set_voxels(&device->gpu, &lane->maps, &stack, error));
    if (ok) {
        *frame =
            resolve_frame(settings, &lane->profiles, NULL, (Box){vec3(-1, -1, -1), vec3(1, 1, 1)});
        frame->camera = *camera;
        frame->lamps = lane->lamps;
        frame->lamp_count = resolve_lamps(settings, NULL, lane->lamps, COUNT_OF(lane->lamps));
        resolve_volumes(settings, lane->volumes, frame);
        grids_fill_volumes(&lane->grids, settings, lane->volumes);
        frame->maps = stack.count ? &lane->maps.given : NULL;
        warn_of_fog(frame, &device->warned);
    }
    mutex_unlock(device->lock);
    return ok && light_fog(lane, settings, folder, frame, error);
}

void fog_lane_destroy(FogLane *lane) {
    if (!lane->device)
        return;
    profiles_destroy(&lane->profiles, &lane->device->gpu);
    fog_maps_destroy(&lane->device->gpu, &lane->maps);
    grids_release(&lane->grids, NULL);
}

static bool hides(const BrumeFrame *fog, Vec3 eye, Vec3 direction, double distance) {
    double from[3], to[3], depth[3];
    vec3_to_doubles(eye, from);
    vec3_to_doubles(vec3_step(eye, direction, distance), to);
    brume_frame_optical_depth(fog, from, to, depth);
    return depth[1] >= VISIBILITY_DEPTH;
}

double visibility_at_eye(const Frame *frame) {
    const BrumeFrame fog = fog_frame(frame, &frame->fog);
    const CameraAxes axes = camera_axes(&frame->camera);
    Vec3 up = {0, 1, 0};
    for (size_t i = fog.layer_count; i-- > 0;) {
        const BrumeLayer *layer = &fog.layers[i];
        if (layer->model != BRUME_MODEL_OFF)
            up = vec3_unit(vec3(layer->plane[0], layer->plane[1], layer->plane[2]));
    }
    Vec3 ahead = vec3_step(axes.forward, up, -vec3_dot(axes.forward, up));
    ahead = vec3_length(ahead) > 1e-6 ? vec3_unit(ahead) : axes.up;
    // From near to far, since a long way through wisps is slow.
    double clear = 0, hidden = 1e-12;
    while (!hides(&fog, frame->camera.eye, ahead, hidden)) {
        // Rounding tips a level ray, which then finds fog a world away.
        if (hidden > 1e12)
            return INFINITY;
        clear = hidden;
        hidden *= 4;
    }
    for (int step = 0; step < 32; step++) {
        double middle = (clear + hidden) / 2;
        *(hides(&fog, frame->camera.eye, ahead, middle) ? &hidden : &clear) = middle;
    }
    return hidden;
}
