#include "render/sky_shadow_pass.h"

#include "render/bands.h"
#include "render/casters.h"
#include "render/device_scene.h"
#include "render/fog_library.h"
#include "render/targets.h"
#include "render/view.h"

#define MAP_SIDE 512
// The finest ball's radius, in distances from the eye to the nearest triangle.
#define CLEARANCES 10
#define SAMPLES_A_TURN 4
#define MOST_TURNS 8
#define MOST_HALVINGS 10
#define MOST_HALVINGS_A_STEP 3

static Ball ball_at(Vec3 centre, double radius, double step) {
    return (Ball){vec3(round(centre.x / step) * step, round(centre.y / step) * step,
                       round(centre.z / step) * step),
                  radius};
}

// Finest first. The last holds the scene, clear of the rim in which the shaders blend.
static uint32_t plan_balls(const Drawing *d, Ball balls[BRUME_MAX_SKY_CASCADES]) {
    const DeviceScene *scene = d->scene;
    const Camera *camera = &d->frame->camera;
    bool is_parallel = camera->ortho_height > 0;
    double whole = exp2(ceil(2 * log2(1.35 * box_radius(scene->source->bounds))) / 2);
    double wanted = is_parallel ? 2 * camera->ortho_height : CLEARANCES * scene->nearest.triangle;
    double halvings = clamp(floor(log2(whole / wanted)), 0, MOST_HALVINGS);
    uint32_t finer = halvings > MOST_HALVINGS_A_STEP ? 2 : halvings > 1;
    for (uint32_t i = 0; i < finer; i++) {
        double radius = whole / exp2(ceil(halvings * (finer - i) / finer));
        balls[i] = ball_at(is_parallel ? camera->target : camera->eye, radius, radius / 4);
    }
    balls[finer] = ball_at(box_centre(scene->source->bounds), whole, whole / 16);
    return finer + 1;
}

// Each direction leaves an edge of its own. A mean of many samples turns them a few times, across
// the 52.5 degrees to the next direction of about their height, and the edges blend.
static uint32_t turns_of(const Drawing *d) {
    return (uint32_t)clamp((double)d->sample_count / SAMPLES_A_TURN, 1, MOST_TURNS);
}

static float turn_of(const Drawing *d) {
    uint32_t turns = turns_of(d);
    uint32_t turn = (uint32_t)((uint64_t)d->sample * turns / d->sample_count);
    return (float)(52.5 * PI / 180 * turn / turns);
}

bool sky_shadows_prepare(Drawing *d, SkyShadows *shadows, Error *error) {
    BrumeSkyShadows *sky = &shadows->for_fog;
    *sky = (BrumeSkyShadows){sizeof *sky, .strength = (float)d->frame->sky.shadows,
                             .turn = turn_of(d)};
    if (!(sky->strength > 0) || !d->scene->caster_count ||
        !(box_radius(d->scene->source->bounds) > 0))
        return true;
    const GpuImageDesc desc = {"sky's shadows",
                               SKY_MAP_FORMAT,
                               {MAP_SIDE, MAP_SIDE},
                               VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT |
                                   VK_IMAGE_USAGE_SAMPLED_BIT,
                               .layers = BRUME_MAX_SKY_CASCADES * BRUME_SKY_DIRECTIONS};
    if (!view_find_clearance(d, error) ||
        !layered_image_require(d->gpu, &shadows->maps, &desc, error))
        return false;
    Ball balls[BRUME_MAX_SKY_CASCADES];
    sky->view = shadows->maps.image.view;
    sky->cascade_count = plan_balls(d, balls);
    uint64_t pose =
        turns_of(d) > 1 && d->scene->moving_count ? d->scene->source->pose_serial + 1 : 0;
    bool is_same = shadows->moving_count == d->scene->moving_count && shadows->turn == sky->turn &&
                   shadows->pose == pose;
    for (uint32_t i = 0; i < sky->cascade_count; i++) {
        shadows->is_drawn[i] &=
            is_same && shadows->balls[i].radius == balls[i].radius &&
            vec3_length(vec3_sub(shadows->balls[i].centre, balls[i].centre)) == 0;
        shadows->balls[i] = balls[i];
        row_to_floats((Row){vec3_sub(balls[i].centre, d->frame->camera.eye), balls[i].radius},
                      sky->balls[i]);
    }
    for (uint32_t i = sky->cascade_count; i < BRUME_MAX_SKY_CASCADES; i++)
        shadows->is_drawn[i] = false;
    shadows->moving_count = d->scene->moving_count;
    shadows->turn = sky->turn;
    shadows->pose = pose;
    return true;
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
