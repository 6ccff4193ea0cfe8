#include "commands/check/maps.h"

#include "base/memory.h"
#include "base/random.h"
#include "render/fog_library.h"

enum { LAND_SIDE = 64, LAND_STEP = 4, PUFFS = 6 };

// Turned at random, and narrower than the longest rays.
static bool add_land(SetupMaps *maps, Gpu *gpu, Setup *setup, uint64_t *state, Error *error) {
    float heights[LAND_SIDE][LAND_SIDE];
    const double turn = random_between(state, 0, 2 * PI), shift = random_between(state, 0, 2 * PI);
    for (int j = 0; j < LAND_SIDE; j++)
        for (int i = 0; i < LAND_SIDE; i++)
            heights[j][i] = (float)(7 * sin(0.2 * i + shift) * cos(0.17 * j + turn) +
                                    1.5 * sin(0.6 * i + turn) * cos(0.5 * j + shift));
    const Vec3 u = vec3(LAND_STEP * cos(turn), 0, LAND_STEP * sin(turn)), v = vec3(u.z, 0, -u.x);
    const LandMap land = {LAND_SIDE, LAND_SIDE, vec3_scale(vec3_add(u, v), -0.5 * LAND_SIDE),
                          u,         v,         *heights};
    setup->layers[0].follow = fmin(random_between(state, 0.3, 1.5), 1);
    setup->layers[0].dimming = 0;
    setup->frame.sky_distance = 300; // as far as the reference goes
    return fog_land_create(&land, vec3(0, 1, 0), &maps->land, error) &&
           fog_maps_set_land(gpu, &maps->on_device, &land, error);
}

// Puffs, with empty space between them.
static bool add_voxels(SetupMaps *maps, Gpu *gpu, uint64_t *state, Error *error) {
    const size_t side = SETUP_VOXELS_SIDE;
    for (int puff = 0; puff < PUFFS; puff++) {
        double centre[3];
        for (int axis = 0; axis < 3; axis++)
            centre[axis] = random_between(state, 0.2, 0.8) * SETUP_VOXELS_SIDE;
        const double radius = random_between(state, 0.15, 0.35) * SETUP_VOXELS_SIDE;
        for (size_t i = 0; i < COUNT_OF(maps->values); i++) {
            const size_t x = i % side, y = i / side % side, z = i / side / side;
            const Vec3 away =
                vec3((double)x - centre[0], (double)y - centre[1], (double)z - centre[2]);
            maps->values[i] += (float)fmax(2 - 2 * vec3_dot(away, away) / (radius * radius), 0);
        }
    }
    const Voxels voxels = {{SETUP_VOXELS_SIDE, SETUP_VOXELS_SIDE, SETUP_VOXELS_SIDE}, maps->values};
    BrumeError cause;
    return fog_check(brume_voxels_create(voxels.values, voxels.size, &maps->voxels, &cause), &cause,
                     error) &&
           fog_maps_set_voxels(gpu, &maps->on_device, &(VoxelStack){1, {&voxels}}, error);
}

bool setup_maps_create(SetupMaps *maps, Gpu *gpu, Setup *setup, unsigned features, uint64_t seed,
                       Error *error) {
    *maps = (SetupMaps){.on_device.given.struct_size = sizeof(BrumeMaps)};
    bool ok = (!(features & WITH_LAND) || add_land(maps, gpu, setup, &seed, error)) &&
              (!(features & WITH_VOXELS) || add_voxels(maps, gpu, &seed, error));
    setup->frame.land = maps->land;
    setup->volumes[0].voxels = maps->voxels;
    setup->frame.maps = &maps->on_device.given;
    return ok;
}

void setup_maps_destroy(SetupMaps *maps, Gpu *gpu) {
    brume_land_destroy(maps->land);
    brume_voxels_destroy(maps->voxels);
    fog_maps_destroy(gpu, &maps->on_device);
}
