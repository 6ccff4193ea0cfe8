#include "commands/bench/kernels.h"

#include "base/memory.h"
#include "base/random.h"

#include <stdlib.h>

const KernelInfo kernel_table[KERNEL_COUNT] = {
    {"copy", "reads colour and position, and writes colour: the floor", BRUME_MODEL_OFF},
    {"blit", "vkCmdCopyImage of the colour alone", BRUME_MODEL_OFF},
    {"march64", "exponential fog by 64 steps, for comparison", BRUME_MODEL_EXPONENTIAL},
    {"constant", "one unlit layer", BRUME_MODEL_CONSTANT},
    {"linear", "one unlit layer", BRUME_MODEL_LINEAR},
    {"rational", "one unlit layer", BRUME_MODEL_RATIONAL},
    {"exponential", "one unlit layer", BRUME_MODEL_EXPONENTIAL},
    {"uniform", "one unlit layer", BRUME_MODEL_UNIFORM},
    {"height", "one unlit layer", BRUME_MODEL_HEIGHT},
    {"custom", "one unlit layer, from a table", BRUME_MODEL_CUSTOM},
    {"sun", "exponential fog with the sun's closed form", BRUME_MODEL_EXPONENTIAL},
    {"shafts", "the same, with the sun's shadows", BRUME_MODEL_EXPONENTIAL},
    {"multiple", "the same as sun, with every bounce", BRUME_MODEL_EXPONENTIAL},
    {"glow", "the same as sun, with the glow", BRUME_MODEL_EXPONENTIAL},
    {"wisps", "the same as sun, with wisps and the eye among them", BRUME_MODEL_EXPONENTIAL},
    {"terrain", "sunlit mist that follows the scene's land", BRUME_MODEL_EXPONENTIAL},
    {"grid", "a sunlit cloud of 128x128x128 voxels, whose box covers half of the picture",
     BRUME_MODEL_OFF},
    {"volumes64", "64 sunlit volumes, each over a sixteenth of the picture", BRUME_MODEL_OFF},
    {"layers4", "four unlit layers, of four models and colours", BRUME_MODEL_EXPONENTIAL},
    {"shadowed_lamps8", "exponential fog with 8 lamps of no limit in range, and their shadows",
     BRUME_MODEL_EXPONENTIAL, 8},
    {"lamps64", "exponential fog with 64 lamps of no limit in range", BRUME_MODEL_EXPONENTIAL, 64},
    {"lamps640", "the same with 640", BRUME_MODEL_EXPONENTIAL, 640},
    {"street1000", "the same with 1,000 street lamps, each with a range", BRUME_MODEL_EXPONENTIAL,
     1000},
};

// The distance from the eye to the scene's far side has an optical depth of about 2.
static BrumeLayer base_layer(const KernelFog *fog) {
    Vec3 eye = fog->frame.camera.eye;
    double radius = box_radius(fog->bounds);
    double top = fmax(fog->bounds.high.y, eye.y + fog->frame.camera.ortho_height) + 0.1 * radius;
    BrumeLayer layer = BRUME_LAYER_INIT;
    layer.plane[3] = -top;
    layer.density = 2 / (radius + vec3_length(vec3_sub(eye, box_centre(fog->bounds))));
    layer.falloff = (top - fog->bounds.low.y) / 2;
    layer.sharpness = layer.density / layer.falloff;
    layer.table = fog->table;
    return layer;
}

// A level lattice through the scene's middle. Each lamp reaches as far as the next.
static void place_street_lamps(KernelFog *fog) {
    const size_t side = 32;
    double spacing = 2 * box_radius(fog->bounds) / (double)side;
    Vec3 corner = vec3_step(box_centre(fog->bounds), vec3(1, 0, 1), -box_radius(fog->bounds));
    for (size_t i = 0; i < BRUME_MAX_LAMPS; i++) {
        size_t row = i / side;
        BrumeLamp *lamp = &fog->street_lamps[i];
        *lamp = fog->lamps[i];
        lamp->range = spacing;
        vec3_to_doubles(vec3_step(corner, vec3((double)(i % side), 0, (double)row), spacing),
                        lamp->position);
    }
}

// Boxes and ellipsoids, turned at random, that overlap on a lattice across the view. They lie in
// the nearer half of the way to the camera's target, so that the scene hides few.
static void place_volumes(KernelFog *fog, double aspect) {
    const Camera *camera = &fog->frame.camera;
    const VkExtent2D picture = {(uint32_t)(1000 * aspect), 1000};
    double far = vec3_length(vec3_sub(camera->target, camera->eye)) / 2;
    uint64_t state = 2;
    for (size_t i = 0; i < COUNT_OF(fog->volumes); i++) {
        size_t row = i / 8;
        Vec3 origin, direction;
        camera_ray(camera, picture, picture.width * ((double)(i % 8) + 0.5) / 8,
                   picture.height * ((double)row + 0.5) / 8, &origin, &direction);
        double distance = far * random_between(&state, 0.3, 1);
        double cosine = vec3_dot(direction, camera_axes(camera).forward);
        double height = camera->ortho_height > 0 ? camera->ortho_height
                                                 : 2 * distance * tan(camera->fov * PI / 360);
        // Seen off the axis, a body covers 1 / cosine^3 as much of the picture. On average, a cube
        // covers 1.5 of its faces.
        double area = aspect * height * height * pow(cosine, 3) / 16;
        double width = sqrt(area / ((i + row) % 2 ? PI / 4 : 1.5));
        BrumeVolume *volume = &fog->volumes[i];
        *volume = (BrumeVolume)BRUME_VOLUME_INIT;
        volume->shape = (i + row) % 2 ? BRUME_SHAPE_ELLIPSOID : BRUME_SHAPE_BOX;
        vec3_to_doubles(vec3_step(origin, direction, distance), volume->center);
        for (int c = 0; c < 3; c++) {
            volume->size[c] = width * random_between(&state, 0.75, 1.25);
            volume->rotation[c] = random_between(&state, -1, 1);
            volume->color[c] = random_between(&state, 0.1, 0.3);
            volume->albedo[c] = 0.9;
        }
        volume->density = 1 / width;
        volume->sharpness = 5 * volume->density / width;
        volume->anisotropy = 0.5;
    }
}

// The plane passes through the eye, so that every ray starts among the wisps.
static void stir_layer(KernelFog *fog) {
    BrumeLayer *layer = &fog->layers[0];
    double size = box_radius(fog->bounds) / 4;
    layer->plane[3] = -fog->frame.camera.eye.y;
    layer->wisps = (BrumeWisps){.height = 0.3 * size, .size = size};
}

bool kernel_fog_create(KernelFog *fog, const Frame *frame, Box bounds, double aspect,
                       Error *error) {
    *fog = (KernelFog){
        {.camera = frame->camera, .sun = frame->sun, .fog_quality = frame->fog_quality}, bounds};
    uint64_t state = 1;
    for (size_t i = 0; i < BRUME_MAX_LAMPS; i++) {
        double intensity = pow(box_radius(bounds) / 50, 2);
        fog->lamps[i] =
            (BrumeLamp){sizeof(BrumeLamp), .intensity = {intensity, intensity, intensity}};
        fog->lamps[i].position[0] = random_between(&state, bounds.low.x, bounds.high.x);
        fog->lamps[i].position[1] = random_between(&state, bounds.low.y, bounds.high.y);
        fog->lamps[i].position[2] = random_between(&state, bounds.low.z, bounds.high.z);
    }
    place_street_lamps(fog);
    place_volumes(fog, aspect);
    fog->scattering =
        (BrumeScattering){sizeof(BrumeScattering), bounds.low.y, {0.2, 0.2, 0.2}, {0.1, 0.15, 0.3}};
    enum { COUNT = 1000 };
    BrumeLayer layer = base_layer(fog);
    float strata[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        strata[i] = (float)(layer.density * (1 + 0.8 * sin((double)i / 30)));
    BrumeError cause;
    return fog_check(brume_table_create(strata, COUNT, 2 * layer.falloff, &fog->table, &cause),
                     &cause, error);
}

bool kernel_fog_add_land(KernelFog *fog, Gpu *gpu, Scene *scene, Error *error) {
    fog->land = scene_land_create(scene, vec3(0, 1, 0), NAN, NULL, error);
    return fog->land && fog_maps_set_land(gpu, &fog->maps, &fog->land->map, error);
}

// A ball with billows, which fills about a third of its box.
static void fill_cloud(Voxels *voxels) {
    const BrumeWisps billows = {1, 0.3};
    const uint32_t side = voxels->size[0];
    for (size_t i = 0; i < (size_t)side * side * side; i++) {
        const size_t cell[3] = {i % side, i / side % side, i / side / side};
        double place[3];
        for (int c = 0; c < 3; c++)
            place[c] = ((double)cell[c] + 0.5) * 2 / side - 1;
        double depth = 0.85 - vec3_length(vec3(place[0], place[1], place[2]));
        if (fabs(depth) < 0.35)
            depth += 0.15 * brume_wisp_noise(&billows, place, 0);
        voxels->values[i] = (float)clamp(5 * depth, 0, 1);
    }
}

bool kernel_fog_add_grid(KernelFog *fog, Gpu *gpu, double aspect, Error *error) {
    enum { SIDE = 128 };
    fog->voxels =
        (Voxels){{SIDE, SIDE, SIDE}, memory_new((size_t)SIDE * SIDE * SIDE, sizeof(float), error)};
    if (!fog->voxels.values)
        return false;
    fill_cloud(&fog->voxels);
    BrumeError cause;
    if (!fog_check(
            brume_voxels_create(fog->voxels.values, fog->voxels.size, &fog->made_voxels, &cause),
            &cause, error))
        return false;

    // Its near face covers half, a fifth of the way to the camera's target.
    const Camera *camera = &fog->frame.camera;
    const Vec3 forward = camera_axes(camera).forward;
    const double near = vec3_length(vec3_sub(camera->target, camera->eye)) / 5;
    const double height =
        camera->ortho_height > 0 ? camera->ortho_height : 2 * near * tan(camera->fov * PI / 360);
    const double width = height * sqrt(aspect / 2), turn = atan2(forward.x, forward.z) / 2;
    const double tilt = -asin(forward.y) / 2;
    fog->cloud = (BrumeVolume){sizeof fog->cloud,
                               BRUME_MODEL_CONSTANT,
                               .size = {width, width, width},
                               .rotation = {cos(turn) * sin(tilt), sin(turn) * cos(tilt),
                                            -sin(turn) * sin(tilt), cos(turn) * cos(tilt)},
                               .density = 6 / width,
                               .extinction = {1, 1, 1},
                               .albedo = {0.9, 0.9, 0.9},
                               .anisotropy = 0.5,
                               .dimming = 1,
                               .voxels = fog->made_voxels};
    vec3_to_doubles(vec3_step(camera->eye, forward, near + width / 2), fog->cloud.center);
    return fog_maps_set_voxels(gpu, &fog->maps, &(VoxelStack){1, {&fog->voxels}}, error);
}

void kernel_fog_destroy(KernelFog *fog, Gpu *gpu) {
    brume_table_destroy(fog->table);
    scene_land_destroy(fog->land);
    brume_voxels_destroy(fog->made_voxels);
    free(fog->voxels.values);
    fog_maps_destroy(gpu, &fog->maps);
}

// A twentieth of the scene's radius deep, with an optical depth of about 0.5 straight down.
static void lay_on_land(KernelFog *fog, BrumeFrame *frame) {
    BrumeLayer *layer = &fog->layers[0];
    const double depth = box_radius(fog->bounds) / 20;
    layer->follow = 1;
    layer->plane[3] = -depth;
    layer->density = 1 / depth;
    layer->sharpness = 2 * layer->density / depth;
    frame->land = fog->land->made;
}

// Haze that holds the eye, over three layers that the view looks down into.
static void stack_layers(KernelFog *fog) {
    const BrumeModel models[] = {BRUME_MODEL_EXPONENTIAL, BRUME_MODEL_RATIONAL, BRUME_MODEL_LINEAR,
                                 BRUME_MODEL_CONSTANT};
    const BrumeLayer base = fog->layers[0];
    for (int i = 0; i < BRUME_MAX_LAYERS; i++) {
        BrumeLayer *layer = &fog->layers[i];
        *layer = base;
        layer->model = models[i];
        layer->density /= 2;
        layer->sharpness /= 2;
        layer->color[i % 3] = 0.3 + 0.1 * i;
        layer->plane[3] = -(fog->bounds.low.y + 2 * base.falloff / (1 << i));
    }
}

BrumeFrame kernel_frame(KernelFog *fog, Kernel kernel, const FogInputs *inputs) {
    BrumeLayer *layer = &fog->layers[0];
    *layer = base_layer(fog);
    layer->model = kernel_table[kernel].model;
    BrumeFrame frame = fog_frame(&fog->frame, &fog->frame.fog);
    frame.layers = fog->layers;
    frame.layer_count = kernel == KERNEL_LAYERS4 ? BRUME_MAX_LAYERS : 1;
    frame.lamps = kernel == KERNEL_STREET1000 ? fog->street_lamps : fog->lamps;
    frame.lamp_count = kernel_table[kernel].lamp_count;
    fog->shadow_map = inputs->shadow_map;
    fog->shadow_map.tint = VK_NULL_HANDLE; // so that the kernel is the same in every scene
    frame.shadow_map = kernel == KERNEL_SHAFTS && fog->shadow_map.view ? &fog->shadow_map : NULL;
    if (kernel == KERNEL_SHADOWED_LAMPS8 && inputs->lamp_shadows.view)
        frame.lamp_shadows = &inputs->lamp_shadows;
    frame.scattering = kernel == KERNEL_MULTIPLE ? &fog->scattering : NULL;
    frame.volumes = kernel == KERNEL_GRID ? &fog->cloud : fog->volumes;
    frame.volume_count =
        kernel == KERNEL_VOLUMES64 ? COUNT_OF(fog->volumes) : kernel == KERNEL_GRID;
    frame.glow = kernel == KERNEL_GLOW;
    frame.maps = fog->maps.given.struct_size ? &fog->maps.given : NULL;
    bool has_sun = kernel >= KERNEL_SUN && kernel <= KERNEL_VOLUMES64;
    for (int c = 0; c < 3; c++) {
        frame.sun_irradiance[c] = has_sun;
        layer->albedo[c] = has_sun || frame.lamp_count > 0 ? 0.9 : 0;
    }
    layer->anisotropy = 0.5;
    if (kernel == KERNEL_LAYERS4)
        stack_layers(fog);
    if (kernel == KERNEL_WISPS)
        stir_layer(fog);
    if (kernel == KERNEL_TERRAIN)
        lay_on_land(fog, &frame);
    return frame;
}
