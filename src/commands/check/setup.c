#include "commands/check/setup.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/vector.h"

#include <string.h>

bool setup_table(BrumeTable **table, Error *error) {
    enum { COUNT = 4000, RANGE = 40 };
    float densities[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        double x = ((double)i + 0.5) * RANGE / COUNT;
        densities[i] = (float)(0.12 * exp(-(x - 6) * (x - 6) / 8));
    }
    BrumeError refusal;
    return brume_table_create(densities, COUNT, RANGE, table, &refusal) == BRUME_OK ||
           fail(error, "%s", refusal.message);
}

static double log_between(uint64_t *state, double low, double high) {
    return exp(random_between(state, log(low), log(high)));
}

static void fill_between(uint64_t *state, double values[3], double low, double high) {
    for (int c = 0; c < 3; c++)
        values[c] = random_between(state, low, high);
}

static Vec3 direction_between(uint64_t *state, double lowest, double highest) {
    double y = random_between(state, lowest, highest), angle = random_between(state, 0, 2 * PI);
    return vec3(sqrt(1 - y * y) * cos(angle), y, sqrt(1 - y * y) * sin(angle));
}

static BrumeLayer draw_layer(uint64_t *state, BrumeModel model, unsigned features) {
    BrumeLayer layer = BRUME_LAYER_INIT;
    layer.model = model;
    vec3_to_doubles(direction_between(state, 0.97, 1), layer.plane);
    layer.plane[3] = -random_between(state, -6, 16);
    layer.density = log_between(state, 0.005, 0.2);
    layer.sharpness =
        layer.density * log_between(state, 0.03, model == BRUME_MODEL_LINEAR ? 0.3 : 3);
    layer.falloff = log_between(state, 1, 10);
    layer.dimming = model == BRUME_MODEL_UNIFORM ? 0 : fmin(random_between(state, 0, 3), 1);
    if (features & (WITH_SUN | WITH_LAMPS)) {
        fill_between(state, layer.albedo, 0.3, 1);
        layer.anisotropy = random_between(state, -0.3, 0.8);
    }
    // Lit fog gets little colour of its own, which would hide an error in the rest.
    fill_between(state, layer.color, 0, layer.albedo[0] > 0 ? 0.002 : 1);
    if (features & WITH_TINT)
        fill_between(state, layer.extinction, 0.25, 1);
    if (features & WITH_LIMITS) {
        layer.start = random_between(state, 0.1, 10);
        layer.max_opacity = fmin(random_between(state, 0.1, 1.2), 1);
    }
    return layer;
}

static void draw_sun(uint64_t *state, Setup *setup, uint64_t seed) {
    Vec3 sun = direction_between(state, 0.3, 1);
    if (seed % 5 >= 3) {
        // On the first layer's horizon, or below it. Undimmed, it still lights the fog.
        sun = direction_between(state, 0, 0);
        sun.y = seed % 2 ? 0 : seed % 4 ? 0.02 : -0.2;
        for (size_t i = 0; i < setup->frame.layer_count && seed % 5 == 3; i++)
            setup->layers[i].dimming = 0;
    }
    vec3_to_doubles(sun, setup->frame.sun_direction);
    fill_between(state, setup->frame.sun_irradiance, 2, 4);
}

static void draw_scattering(uint64_t *state, Setup *setup) {
    setup->layers[1].plane[0] = setup->layers[1].plane[2] = 0;
    setup->scattering = (BrumeScattering){sizeof(BrumeScattering), random_between(state, -60, -20)};
    fill_between(state, setup->scattering.ground_color, 0, 1);
    fill_between(state, setup->scattering.sky_color, 0, 0.5);
    setup->frame.scattering = &setup->scattering;
}

// Blocks that cover a third of the ground, at random heights, in two cascades.
static void draw_shadows(uint64_t *state, Setup *setup, bool reversed, VkImageView view) {
    const double *s = setup->frame.sun_direction, sides[] = {50, 240};
    Vec3 sun = vec3_unit(vec3(s[0], s[1], s[2]));
    Vec3 u = vec3_unit(vec3_cross(sun, direction_between(state, -1, 1))), v = vec3_cross(sun, u);
    setup->shadow_map = (BrumeShadowMap){sizeof(BrumeShadowMap), view,
                                         .cascade_count = COUNT_OF(sides), .reversed = reversed};
    for (size_t c = 0; c < COUNT_OF(sides); c++) {
        Vec3 rows[] = {vec3_scale(u, 1 / sides[c]), vec3_scale(v, 1 / sides[c]),
                       vec3_scale(sun, reversed ? 0.005 : -0.005)};
        float *matrix = setup->shadow_map.to_shadow[c];
        for (int i = 0; i < 3; i++) {
            matrix[i] = (float)rows[i].x;
            matrix[4 + i] = (float)rows[i].y;
            matrix[8 + i] = (float)rows[i].z;
            matrix[12 + i] = 0.52f;
        }
        matrix[15] = 1;
        for (size_t i = 0; i < (size_t)FIXTURE_SHADOW_SIDE * FIXTURE_SHADOW_SIDE; i++) {
            double depth = random_between(state, 0, 3) < 1 ? random_between(state, 0.2, 0.5) : 1;
            setup->shadows[c][i / FIXTURE_SHADOW_SIDE][i % FIXTURE_SHADOW_SIDE] =
                (float)(reversed ? 1 - depth : depth);
        }
    }
    setup->frame.shadow_map = &setup->shadow_map;
}

// A point light, a spot, and a point light with a range.
static void draw_lamps(uint64_t *state, Setup *setup) {
    for (size_t i = 0; i < SETUP_LAMPS; i++) {
        BrumeLamp *lamp = &setup->lamps[i];
        *lamp = (BrumeLamp){sizeof *lamp, .range = i == 2 ? 30 : 0};
        fill_between(state, lamp->position, -15, 15);
        lamp->position[1] = random_between(state, -6, 6);
        fill_between(state, lamp->intensity, 50, 200);
    }
    BrumeLamp *spot = &setup->lamps[1];
    vec3_to_doubles(direction_between(state, -1, 0.3), spot->direction);
    spot->outer_cone = random_between(state, 0.3, 1.4);
    spot->inner_cone = spot->outer_cone * random_between(state, 0, 0.9);
    setup->frame.lamps = setup->lamps;
    setup->frame.lamp_count = SETUP_LAMPS;
}

static BrumeWisps draw_wisps(uint64_t *state) {
    BrumeWisps wisps = {.size = log_between(state, 8, 40)};
    wisps.height = wisps.size * random_between(state, 0.1, 0.4);
    fill_between(state, wisps.wind, -3, 3);
    wisps.seed = (uint64_t)random_between(state, 0, 1000);
    return wisps;
}

// Of every shape and model, turned at random. They overlap, and the first holds the eye.
static void draw_volumes(uint64_t *state, Setup *setup, unsigned features, uint64_t seed) {
    for (size_t i = 0; i < SETUP_VOLUMES; i++) {
        BrumeModel model = (BrumeModel)(BRUME_MODEL_CONSTANT + (i + seed) % 4);
        const BrumeLayer like = draw_layer(state, model, features);
        BrumeVolume *volume = &setup->volumes[i];
        *volume = (BrumeVolume){sizeof *volume,
                                model,
                                (BrumeShape)((i + seed / 4) % 3),
                                .density = like.density,
                                .sharpness = like.sharpness,
                                .anisotropy = like.anisotropy,
                                .dimming = like.dimming};
        memcpy(volume->color, like.color, sizeof like.color);
        memcpy(volume->extinction, like.extinction, sizeof like.extinction);
        memcpy(volume->albedo, like.albedo, sizeof like.albedo);
        fill_between(state, volume->center, i ? -14 : -3, i ? 14 : 3);
        fill_between(state, volume->size, 12, 40);
        fill_between(state, volume->rotation, -1, 1);
        volume->rotation[3] = random_between(state, 0.1, 1);
    }
    setup->volumes[SETUP_VOLUMES - 1].carve = (features & WITH_CARVING) != 0;
    setup->frame.volumes = setup->volumes;
    setup->frame.volume_count = features & WITH_ONE_VOLUME ? 1 : SETUP_VOLUMES;
    // One pipeline for all.
    setup->frame.pinned_features =
        BRUME_FEATURE_RATIONAL_VOLUMES | (features & WITH_SUN ? BRUME_FEATURE_VOLUME_SHADOWS : 0);
}

static void draw_shapes(uint64_t *state, Setup *setup, unsigned features, uint64_t seed) {
    if (features & WITH_VOLUMES)
        draw_volumes(state, setup, features, seed);
    if (features & WITH_WISPS) {
        setup->layers[0].wisps = draw_wisps(state);
        setup->volumes[0].wisps = draw_wisps(state);
        setup->layers[0].dimming = setup->volumes[0].dimming = 0;
        setup->frame.time = random_between(state, 0, 1e5);
    }
    setup->frame.sky_distance = 300; // as far as the reference goes
}

static void draw_pixels(uint64_t *state, Setup *setup, bool is_ortho) {
    const double *sun = setup->frame.sun_direction;
    Vec3 ortho = direction_between(state, -0.6, 0.2);
    if (is_ortho)
        vec3_to_doubles(ortho, setup->frame.ortho_direction);
    for (size_t i = 0; i < FIXTURE_PIXELS; i++) {
        Vec3 ray = direction_between(state, -0.7, 0.7);
        ray.y = i < 2 ? 0 : i < 4 ? ray.y * 1e-4 : ray.y;
        if (i / 2 == 2 && setup->frame.sun_irradiance[0] > 0)
            ray = vec3(sun[0], sun[1], sun[2]);
        bool is_sky = i % 4 == 1;
        double distance = is_sky ? !is_ortho : log_between(state, 2, 200);
        Vec3 position = vec3_scale(ray, distance);
        if (is_ortho)
            position = vec3_step(vec3_scale(vec3_cross(ortho, ray), 15), ortho, distance);
        vec3_to_floats(position, setup->positions[i]);
        setup->positions[i][3] = !is_sky;
        for (int c = 0; c < 4; c++)
            setup->colors[i][c] = (float)random_between(state, 0, 1);
    }
}

void setup_draw(Setup *setup, Kind kind, uint64_t seed, const BrumeTable *table,
                VkImageView shadow_view) {
    uint64_t state = seed;
    *setup = (Setup){{sizeof(BrumeFrame), .layers = setup->layers}};
    size_t count = 0;
    for (; count < BRUME_MAX_LAYERS && kind.models[count] != BRUME_MODEL_OFF; count++) {
        setup->layers[count] = draw_layer(&state, kind.models[count], kind.features);
        setup->layers[count].table = table;
    }
    setup->frame.layer_count = count;
    // The first plane is level, so that a ray and the sun can be exactly parallel to it.
    double *plane = setup->layers[0].plane;
    plane[0] = plane[2] = 0;
    plane[3] = seed % 7 == 6 ? 0 : plane[3];
    setup->frame.sky_distance = seed % 3 == 2 ? 300 : 0;
    if (kind.features & WITH_DROPLETS)
        setup->layers[0].droplets = log_between(&state, BRUME_SMALLEST_DROPLETS, 30);
    if (kind.features & WITH_SUN)
        draw_sun(&state, setup, seed);
    if (kind.features & WITH_BOUNCES)
        draw_scattering(&state, setup);
    if (kind.features & WITH_SHADOWS)
        draw_shadows(&state, setup, seed % 2, shadow_view);
    if (kind.features & WITH_LAMPS)
        draw_lamps(&state, setup);
    if (kind.features & (WITH_WISPS | WITH_VOLUMES))
        draw_shapes(&state, setup, kind.features, seed);
    draw_pixels(&state, setup, kind.features & WITH_ORTHO);
}
