#include "benchmarks/froxels/stage.h"

#include "base/memory.h"
#include "benchmarks/froxels/view.h"
#include "gpu/transfer.h"

#include <stdlib.h>

#define MARCH_STEPS 2000
#define MARCH_REACH 150

// The shadow map is sheared along the sun onto a level square above the scene.
#define MAP_SIDE 2048
#define MAP_WIDTH 100.0
#define MAP_DEPTH 14.0
static const Vec3 map_corner = {-50, 13, -75};

static const Vec3 eye = {0, EYE_HEIGHT, 0};

static double nearer(double nearest, double distance, bool hits) {
    return hits && distance > 1e-6 ? fmin(nearest, distance) : nearest;
}

// To the floor, the far wall, the slats, or one of eight thin poles. HUGE_VAL for the sky.
static double distance_along(Vec3 from, Vec3 way) {
    double t = -from.y / way.y;
    double nearest = nearer(HUGE_VAL, t, from.z + t * way.z > -70);
    t = (-70 - from.z) / way.z;
    nearest = nearer(nearest, t, from.y + t * way.y < 6);
    t = (9 - from.y) / way.y;
    Vec3 at = vec3_step(from, way, t);
    nearest = nearer(nearest, t,
                     at.x > -22 && at.x < 21 && fmod(at.x + 22, 5) < 3 && at.z > -45 && at.z < 5);
    for (int k = 0; k < 8; k++) {
        t = (-3 - k % 3 - from.z) / way.z;
        at = vec3_step(from, way, t);
        const double left = -2.6 + k * 0.743, width = 0.006 * (1 << k % 4);
        nearest = nearer(nearest, t, at.x > left && at.x < left + width && at.y < 5);
    }
    return nearest;
}

static Vec3 ray_of(VkExtent2D size, size_t pixel) {
    const size_t row = pixel / size.width, column = pixel % size.width;
    return vec3_unit(vec3((2 * ((double)column + 0.5) / size.width - 1) * TANGENT * ASPECT,
                          (1 - 2 * ((double)row + 0.5) / size.height) * TANGENT, -1));
}

static double phase(double cosine) {
    const double g = ANISOTROPY;
    return (1 - g * g) / (4 * PI * pow(1 + g * g - 2 * g * cosine, 1.5));
}

static double density_at(double height) {
    return -DENSITY * expm1(-SHARPNESS / DENSITY * (FOG_TOP - height));
}

static double column_above(double height) {
    return DENSITY * (FOG_TOP - height - density_at(height) / SHARPNESS);
}

static double sunlight_at(Vec3 point, Vec3 view, Vec3 to_sun) {
    if (distance_along(point, to_sun) < HUGE_VAL)
        return 0;
    return SUN_IRRADIANCE * phase(vec3_dot(view, to_sun)) * exp(-column_above(point.y) / to_sun.y);
}

static double lamplight_at(Vec3 point, Vec3 view) {
    double light = 0;
    for (int i = 0; i < LAMP_COUNT; i++) {
        const Vec3 to_lamp = vec3_sub(vec3(LAMP_X(i), LAMP_Y, LAMP_Z(i)), point);
        const double r = vec3_length(to_lamp);
        const double mean_density =
            fabs(to_lamp.y) < 1e-6 ? density_at(point.y)
                                   : (column_above(point.y) - column_above(LAMP_Y)) / to_lamp.y;
        light += LAMP_INTENSITY / (r * r + LAMP_RADIUS * LAMP_RADIUS) *
                 phase(vec3_dot(view, to_lamp) / r) * exp(-mean_density * r);
    }
    return light;
}

double stage_true_light(const Stage *stage, size_t pixel, Light light) {
    const Vec3 view = ray_of(stage->size, pixel);
    double reach = fmin(distance_along(eye, view), MARCH_REACH), sum = 0, optical_depth = 0;
    if (view.y > 0)
        reach = fmin(reach, (FOG_TOP - EYE_HEIGHT) / view.y);
    const double step = reach / MARCH_STEPS;
    for (int i = 0; i < MARCH_STEPS; i++) {
        const Vec3 point = vec3_step(eye, view, (i + 0.5) * step);
        const double own = density_at(point.y) * step;
        const double arriving = light == LIGHT_SUN ? sunlight_at(point, view, stage->to_sun)
                                                   : lamplight_at(point, view);
        sum += ALBEDO * own * arriving * exp(-optical_depth - own / 2);
        optical_depth += own;
    }
    return sum;
}

static void trace_positions(VkExtent2D size, float *texels) {
    for (size_t i = 0; i < (size_t)size.width * size.height; i++) {
        const Vec3 view = ray_of(size, i);
        const double distance = distance_along(eye, view);
        vec3_to_floats(vec3_scale(view, distance < HUGE_VAL ? distance : 1), texels + 4 * i);
        texels[4 * i + 3] = distance < HUGE_VAL;
    }
}

static void trace_shadow_map(Stage *stage, float *texels) {
    const Vec3 sun = stage->to_sun;
    for (int y = 0; y < MAP_SIDE; y++)
        for (int x = 0; x < MAP_SIDE; x++) {
            const Vec3 from =
                vec3_step(map_corner, vec3(x + 0.5, 0, y + 0.5), MAP_WIDTH / MAP_SIDE);
            const double drop = distance_along(from, vec3_scale(sun, -1)) * sun.y;
            *texels++ = (float)fmin(1, drop / MAP_DEPTH + 1e-3);
        }
    const Vec3 per_height = {-sun.x / sun.y / MAP_WIDTH, -sun.z / sun.y / MAP_WIDTH,
                             -1 / MAP_DEPTH};
    const Vec3 origin = {-map_corner.x / MAP_WIDTH, -map_corner.z / MAP_WIDTH, 0};
    stage->to_shadow[0] = stage->to_shadow[9] = (float)(1 / MAP_WIDTH);
    vec3_to_floats(per_height, stage->to_shadow + 4);
    vec3_to_floats(vec3_step(origin, per_height, EYE_HEIGHT - map_corner.y), stage->to_shadow + 12);
    stage->to_shadow[15] = 1;
}

static bool upload(Gpu *gpu, GpuImage *image, GpuImageDesc desc, const void *texels,
                   size_t texel_size, Error *error) {
    desc.usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    return gpu_image_create(gpu, image, &desc, error) &&
           gpu_upload_image(gpu, image, texels, texel_size * desc.size.width * desc.size.height,
                            GPU_USE_SAMPLED, error);
}

bool stage_create(Gpu *gpu, Stage *stage, VkExtent2D size, Error *error) {
    *stage = (Stage){size, .to_sun = vec3_unit(vec3(0.45, 0.8, -0.4))};
    const GpuImageDesc color = {"colour", VK_FORMAT_R16G16B16A16_SFLOAT, size};
    const GpuImageDesc position = {"position", VK_FORMAT_R32G32B32A32_SFLOAT, size};
    const GpuImageDesc map = {
        "shadow map", VK_FORMAT_D32_SFLOAT, {MAP_SIDE, MAP_SIDE}, .layers = 1};
    const GpuImageDesc output = {"output", color.format, size,
                                 VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    float *texels = memory_new(4 * (size_t)size.width * size.height + (size_t)MAP_SIDE * MAP_SIDE,
                               sizeof *texels, error);
    bool ok = texels && gpu_image_create(gpu, &stage->output, &output, error) &&
              upload(gpu, &stage->color, color, texels, 8, error);
    if (ok) {
        trace_positions(size, texels);
        ok = upload(gpu, &stage->position, position, texels, 16, error);
        trace_shadow_map(stage, texels);
        ok = ok && upload(gpu, &stage->shadow_map, map, texels, 4, error);
    }
    free(texels);
    return ok;
}

void stage_destroy(Gpu *gpu, Stage *stage) {
    gpu_image_destroy(gpu, &stage->color);
    gpu_image_destroy(gpu, &stage->position);
    gpu_image_destroy(gpu, &stage->shadow_map);
    gpu_image_destroy(gpu, &stage->output);
}
