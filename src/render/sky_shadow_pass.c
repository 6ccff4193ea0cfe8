#include "render/sky_shadow_pass.h"

#include "render/bands.h"
#include "render/casters.h"
#include "render/device_scene.h"
#include "render/fog_library.h"
#include "render/targets.h"

#include <string.h>

#define MAP_SIDE 512
// From this many samples on, a picture is worth drawing every map again for a pose.
#define SAMPLES_FOR_A_POSE 8
#define BALLS BRUME_MAX_SKY_CASCADES

static void put_ball(Ball ball, Vec3 eye, float out[4]) {
    row_to_floats((Row){vec3_sub(ball.centre, eye), ball.radius}, out);
}

// An orthographic view shows things of one size, wherever its eye is.
static bool place_balls(Drawing *d, SkyShadows *shadows, Error *error) {
    const Camera *camera = &d->frame->camera;
    const Scene *scene = d->scene->source;
    const bool is_parallel = camera->ortho_height > 0;
    if (is_parallel)
        shadows->clearance = camera->ortho_height / 8;
    else if (d->sample == 0 && !clearance_find(&d->scene->clearance, scene, camera->eye,
                                               sky_clearance_needed(scene->bounds, BALLS),
                                               &shadows->clearance, error))
        return false;
    BrumeSkyShadows *sky = &shadows->for_fog;
    for (uint32_t c = 0; c < BALLS; c++) {
        const SkyBall ball = sky_ball(scene->bounds, is_parallel ? camera->target : camera->eye,
                                      shadows->clearance, c, BALLS);
        shadows->is_drawn[c] &=
            shadows->balls[c].radius == ball.mapped.radius &&
            vec3_length(vec3_sub(shadows->balls[c].centre, ball.mapped.centre)) == 0;
        shadows->balls[c] = ball.mapped;
        put_ball(ball.mapped, camera->eye, sky->balls[c]);
        put_ball(ball.core, camera->eye, sky->cores[c]);
        sky->fades[c] = (float)ball.fade;
    }
    return true;
}

bool sky_shadows_prepare(Drawing *d, SkyShadows *shadows, Error *error) {
    const DeviceScene *scene = d->scene;
    BrumeSkyShadows *sky = &shadows->for_fog;
    *sky = (BrumeSkyShadows){sizeof *sky, .strength = (float)d->frame->sky.shadows,
                             .cascade_count = BALLS, .peer_radius = SKY_PEER_RADIUS};
    if (!(sky->strength > 0) || !scene->caster_count || !(box_radius(scene->source->bounds) > 0))
        return true;
    const GpuImageDesc desc = {"sky's shadows",
                               SKY_MAP_FORMAT,
                               {MAP_SIDE, MAP_SIDE},
                               VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT |
                                   VK_IMAGE_USAGE_SAMPLED_BIT,
                               .layers = BALLS * BRUME_SKY_DIRECTIONS};
    if (!layered_image_require(d->gpu, &shadows->maps, &desc, error) ||
        !targets_require(d->gpu, d->targets, TARGET_SKY_JOINED, TARGET_SKY_CELLS, error))
        return false;
    d->has_sky_shadows = true;
    sky->view = shadows->maps.image.view;

    bool has_pose = d->sample_count >= SAMPLES_FOR_A_POSE && scene->moving_count;
    uint64_t pose = has_pose ? scene->source->pose_serial + 1 : 0;
    if (shadows->moving_count != scene->moving_count || shadows->pose != pose)
        memset(shadows->is_drawn, 0, sizeof shadows->is_drawn);
    shadows->moving_count = scene->moving_count;
    shadows->pose = pose;
    return place_balls(d, shadows, error);
}

static Row row_of(const float matrix[16], int row) {
    return (Row){{matrix[row], matrix[4 + row], matrix[8 + row]}, matrix[12 + row]};
}

static bool draw_map(Drawing *d, const SkyShadows *shadows, uint32_t layer, Error *error) {
    float m[16];
    BrumeError cause;
    if (!fog_check(brume_sky_projection(&shadows->for_fog, layer, m, &cause), &cause, error))
        return false;
    const CasterView view = {{row_of(m, 0), row_of(m, 1), row_of(m, 2), row_of(m, 3)},
                             PROGRAM_SKY_SHADOW,
                             shadows->pose ? CASTERS_ALL : CASTERS_STILL,
                             CASTS_DITHERED,
                             // Half a texel.
                             shadows->balls[layer / BRUME_SKY_DIRECTIONS].radius / MAP_SIDE};
    const GpuRendering rendering = {shadows->maps.image.size, .depth = shadows->maps.layers[layer],
                                    .depth_use = GPU_DEPTH_CLEAR, .depth_clear = 1};
    gpu_label_begin(d->gpu, d->commands, "The sky's shadows");
    bool ok = casters_draw(d, &view, &rendering, error);
    gpu_label_end(d->gpu, d->commands);
    return ok && bands_pause(d, error);
}

bool sky_shadow_pass(Drawing *d, SkyShadows *shadows, Error *error) {
    if (!shadows->for_fog.view)
        return true;
    for (uint32_t c = 0; c < shadows->for_fog.cascade_count; c++) {
        if (shadows->is_drawn[c])
            continue;
        gpu_image_use(d->commands, &shadows->maps.image, GPU_USE_DEPTH_TARGET);
        for (uint32_t k = 0; k < BRUME_SKY_DIRECTIONS; k++)
            if (!draw_map(d, shadows, c * BRUME_SKY_DIRECTIONS + k, error))
                return false;
        shadows->is_drawn[c] = true;
    }
    gpu_image_use(d->commands, &shadows->maps.image, GPU_USE_SAMPLED);
    return true;
}

void sky_shadows_destroy(Gpu *gpu, SkyShadows *shadows) {
    layered_image_destroy(gpu, &shadows->maps);
    *shadows = (SkyShadows){0};
}
