#include "render/lamp_shadow_pass.h"

#include "render/bands.h"
#include "render/casters.h"
#include "render/device_scene.h"
#include "render/targets.h"

#include <string.h>

#define ATLAS_SIDE 2048
#define CUBE_FACES 6
#define SPOT_FACE 4 // +Z

// A spot that is no wider takes one face. In radians from its axis.
#define WIDEST_SPOT 1.0
// How far from a lamp its bulb or lantern may reach, in glTF's metres.
#define FIXTURE_RADIUS 0.4

// Fewer lamps have larger tiles.
static uint32_t tiles_across(size_t lamp_count) {
    return (uint32_t)clamp(ceil(sqrt((double)lamp_count)), 2, TILES_ACROSS);
}

static VkRect2D tile_area(const LampShadows *shadows, uint32_t tile) {
    uint32_t across = shadows->tiles_across, side = ATLAS_SIDE / across;
    return (VkRect2D){{(int32_t)(tile % across * side), (int32_t)(tile / across * side)},
                      {side, side}};
}

static LampCube cube_of(const Drawing *d, const BrumeLamp *lamp) {
    double size = box_radius(d->scene->source->bounds);
    // An animated scene's size changes with every pose.
    size = exp2(ceil(log2(size)));
    LampCube cube = {vec3(lamp->position[0], lamp->position[1], lamp->position[2])};
    // Nearer than this, a float's depth would be coarser than the texels.
    cube.near = fmax(lamp->radius, fmax(1e-5 * size, fmin(1e-4 * size, 0.02)));
    cube.fixture_radius = fmax(2 * lamp->radius, fmin(FIXTURE_RADIUS, size / 8));
    if (lamp->outer_cone > 0 && lamp->outer_cone <= WIDEST_SPOT) {
        cube.axis = vec3_unit(vec3(lamp->direction[0], lamp->direction[1], lamp->direction[2]));
        cube.spread = 1.02 * tan(fmax(lamp->outer_cone, 1e-3));
    }
    return cube;
}

static bool cube_same(const LampCube *a, const LampCube *b) {
    return vec3_length(vec3_sub(a->position, b->position)) == 0 &&
           vec3_length(vec3_sub(a->axis, b->axis)) == 0 && a->spread == b->spread &&
           a->near == b->near && a->fixture_radius == b->fixture_radius;
}

// Up to a power of two, so that a flickering lamp keeps its map.
static double reach_of(const Drawing *d, const BrumeLamp *lamp) {
    double intensity = vec3_max(vec3(lamp->intensity[0], lamp->intensity[1], lamp->intensity[2]));
    double least = d->negligible_irradiance;
    double reach = fmin(lamp->range > 0 ? lamp->range : HUGE_VAL,
                        least > 0 ? sqrt(intensity / least) : HUGE_VAL);
    return exp2(ceil(log2(reach)));
}

static void axes_of(const LampCube *cube, Vec3 axes[3]) {
    axes[0] = vec3(1, 0, 0), axes[1] = vec3(0, 1, 0), axes[2] = vec3(0, 0, 1);
    if (cube->spread == 0)
        return;
    CameraAxes spot = camera_axes(&(Camera){.target = cube->axis, .up = {0, 1, 0}});
    axes[0] = vec3_scale(spot.right, 1 / cube->spread);
    axes[1] = vec3_scale(spot.up, 1 / cube->spread);
    axes[2] = spot.forward;
}

static BrumeLampMap map_of(const LampShadows *shadows, uint32_t tile, const ChosenLamp *chosen) {
    const LampCube *cube = &shadows->tiles[tile].cube;
    VkRect2D area = tile_area(shadows, tile);
    float side = (float)area.extent.width / ATLAS_SIDE;
    BrumeLampMap map = {sizeof map,
                        chosen->lamp,
                        (float)chosen->strength,
                        .depth = {1, (float)-cube->near},
                        .corner = {(float)area.offset.x / ATLAS_SIDE,
                                   (float)area.offset.y / ATLAS_SIDE,
                                   cube->spread > 0 ? SPOT_FACE : 0},
                        .step = {0, 0, cube->spread == 0},
                        .size = {side, side}};
    Vec3 axes[3];
    axes_of(cube, axes);
    for (int row = 0; row < 3; row++) {
        map.to_cube[row] = (float)axes[row].x;
        map.to_cube[3 + row] = (float)axes[row].y;
        map.to_cube[6 + row] = (float)axes[row].z;
    }
    return map;
}

// The free tile that holds this cube, or else the one that has gone unused the longest.
static uint32_t find_tile(const LampShadows *shadows, const LampCube *cube, bool *holds_it) {
    uint32_t oldest = 0;
    for (uint32_t i = 0; i < shadows->tiles_across * shadows->tiles_across; i++) {
        const LampTile *tile = &shadows->tiles[i];
        *holds_it = tile->used != shadows->clock && tile->used && cube_same(&tile->cube, cube);
        if (*holds_it)
            return i;
        oldest = tile->used < shadows->tiles[oldest].used ? i : oldest;
    }
    return oldest;
}

// Lamps that still have a tile take it before any other can.
static void assign_tiles(const Drawing *d, LampShadows *shadows, const ChosenLamp *chosen) {
    bool is_placed[MOST_SHADOW_LAMPS] = {0};
    shadows->clock++;
    for (int evicts = 0; evicts < 2; evicts++)
        for (size_t i = 0; i < shadows->for_fog.map_count; i++) {
            const BrumeLamp *lamp = &d->frame->lamps[chosen[i].lamp];
            const LampCube cube = cube_of(d, lamp);
            bool holds_it = false;
            uint32_t index = find_tile(shadows, &cube, &holds_it);
            if (is_placed[i] || !(holds_it || evicts))
                continue;
            LampTile *tile = &shadows->tiles[index];
            if (!holds_it || reach_of(d, lamp) > tile->reach)
                *tile = (LampTile){cube, reach_of(d, lamp)};
            tile->used = shadows->clock;
            shadows->maps[i] = map_of(shadows, index, &chosen[i]);
            is_placed[i] = true;
        }
}

bool lamp_shadows_prepare(Drawing *d, LampShadows *shadows, Error *error) {
    shadows->for_fog = (BrumeLampShadows){sizeof shadows->for_fog, .maps = shadows->maps};
    if (!d->frame->lamp_shadows || !d->frame->lamp_count || !d->scene->caster_count ||
        !(box_radius(d->scene->source->bounds) > 0))
        return true;
    const GpuImageDesc desc = {"lamps' shadows",
                               d->targets->depth_format,
                               {ATLAS_SIDE, ATLAS_SIDE},
                               VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT |
                                   VK_IMAGE_USAGE_SAMPLED_BIT,
                               .layers = CUBE_FACES};
    if (!layered_image_require(d->gpu, &shadows->atlas, &desc, error))
        return false;
    // What has just begun to move may have left any face.
    if (shadows->tiles_across != tiles_across(d->frame->lamp_count) ||
        shadows->moving_count != d->scene->moving_count)
        memset(shadows->tiles, 0, sizeof shadows->tiles);
    shadows->tiles_across = tiles_across(d->frame->lamp_count);
    shadows->moving_count = d->scene->moving_count;
    ChosenLamp chosen[MOST_SHADOW_LAMPS];
    double aspect = (double)d->targets->size.width / d->targets->size.height;
    shadows->for_fog.map_count = lamps_choose(d->frame, aspect, chosen);
    shadows->for_fog.view = shadows->atlas.image.view;
    assign_tiles(d, shadows, chosen);
    return true;
}

static CasterView view_of(const Drawing *d, const LampTile *tile, uint32_t face) {
    // As in Vulkan's cubes: which of the cube's axes, counted from 1, are a face's x, y and depth.
    static const int faces[CUBE_FACES][3] = {{-3, -2, 1}, {3, -2, -1}, {1, 3, 2},
                                             {1, -3, -2}, {1, -2, 3},  {-1, -2, -3}};
    const LampCube *cube = &tile->cube;
    Vec3 axes[3], lamp = vec3_sub(cube->position, d->frame->camera.eye);
    axes_of(cube, axes);
    Row rows[3];
    for (int i = 0; i < 3; i++) {
        int which = faces[face][i];
        Vec3 axis = which < 0 ? vec3_scale(axes[-which - 1], -1) : axes[which - 1];
        rows[i] = (Row){axis, -vec3_dot(axis, lamp)};
    }
    return (CasterView){{rows[0], rows[1], {rows[2].normal, rows[2].offset - cube->near}, rows[2]},
                        PROGRAM_SHADOW,
                        CASTERS_ALL,
                        CASTS_DITHERED,
                        .lamp = lamp,
                        .reach = tile->reach,
                        .fixture_radius = cube->fixture_radius,
                        .fixture_depth = 1 - cube->near / cube->fixture_radius};
}

static bool draw_face(Drawing *d, LampShadows *shadows, uint32_t index, uint32_t face,
                      Error *error) {
    LampTile *tile = &shadows->tiles[index];
    CasterView view = view_of(d, tile, face), moving = view;
    moving.which = CASTERS_MOVING;
    bool had_motion = tile->has_motion[face];
    tile->has_motion[face] = shadows->moving_count && !box_is_empty(casters_seen(d, &moving));
    if (tile->is_drawn && !had_motion && !tile->has_motion[face])
        return true;
    const GpuRendering rendering = {
        shadows->atlas.image.size,    tile_area(shadows, index),
        tile_area(shadows, index),    .depth = shadows->atlas.layers[face],
        .depth_use = GPU_DEPTH_CLEAR, .depth_clear = 1};
    return casters_draw(d, &view, &rendering, error);
}

static bool draw_tile(Drawing *d, LampShadows *shadows, uint32_t index, Error *error) {
    LampTile *tile = &shadows->tiles[index];
    gpu_label_begin(d->gpu, d->commands, "A lamp's shadows");
    gpu_image_use(d->commands, &shadows->atlas.image, GPU_USE_DEPTH_TARGET);
    bool ok = true;
    for (uint32_t face = 0; ok && face < CUBE_FACES; face++)
        if (tile->cube.spread == 0 || face == SPOT_FACE)
            ok = draw_face(d, shadows, index, face, error);
    gpu_label_end(d->gpu, d->commands);
    tile->is_drawn = ok;
    tile->pose = d->scene->source->pose_serial;
    return ok && bands_pause(d, error);
}

bool lamp_shadow_pass(Drawing *d, LampShadows *shadows, Error *error) {
    if (!shadows->for_fog.view)
        return true;
    for (uint32_t i = 0; i < MOST_SHADOW_LAMPS; i++) {
        const LampTile *tile = &shadows->tiles[i];
        bool is_current = tile->is_drawn && tile->pose == d->scene->source->pose_serial;
        if (tile->used == shadows->clock && !is_current && !draw_tile(d, shadows, i, error))
            return false;
    }
    gpu_image_use(d->commands, &shadows->atlas.image, GPU_USE_SAMPLED);
    return true;
}

void lamp_shadows_destroy(Gpu *gpu, LampShadows *shadows) {
    layered_image_destroy(gpu, &shadows->atlas);
    *shadows = (LampShadows){0};
}
