#include "render/sky_light.h"

#include "render/environment.h"

// As for the panorama that is drawn.
#define BRIGHTEST 1e10f
// A real afterglow far outshines the rest of the sky. It is drawn dimmer than it shines, or it
// would be one flat colour on a screen.
#define AFTERGLOW_GAIN 4.0

// The source texels under one of `count`, of which there is at least one.
static void span_of(uint32_t index, uint32_t count, uint32_t size, uint32_t span[2]) {
    span[0] = (uint32_t)((uint64_t)index * size / count);
    span[1] = (uint32_t)((uint64_t)(index + 1) * size / count);
    span[1] += span[1] == span[0];
}

static void average(const Image *panorama, const uint32_t columns[2], const uint32_t rows[2],
                    float texel[3]) {
    double sum[3] = {0}, area = 0;
    for (uint32_t y = rows[0]; y < rows[1]; y++) {
        const float *row = (const float *)panorama->pixels + (size_t)4 * y * panorama->width;
        double weight = sin(PI * (y + 0.5) / panorama->height);
        area += weight * (columns[1] - columns[0]);
        for (size_t x = columns[0]; x < columns[1]; x++)
            for (size_t c = 0; c < 3; c++)
                sum[c] +=
                    row[4 * x + c] > 0 && row[4 * x + c] <= BRIGHTEST ? weight * row[4 * x + c] : 0;
    }
    for (int c = 0; c < 3; c++)
        texel[c] = (float)(sum[c] / area);
}

void sky_light_of_panorama(const Image *panorama, SkyLight *light) {
    for (uint32_t y = 0; y < SKY_LIGHT_HEIGHT; y++) {
        for (uint32_t x = 0; x < SKY_LIGHT_WIDTH; x++) {
            uint32_t columns[2], rows[2];
            span_of(x, SKY_LIGHT_WIDTH, panorama->width, columns);
            span_of(y, SKY_LIGHT_HEIGHT, panorama->height, rows);
            average(panorama, columns, rows, light->texels[y][x]);
        }
    }
}

// The curves of painted_sky in sky.frag, without the sun's halo and the clouds.
static void paint(const Sky *sky, Vec3 toward_sun, SkyLight *light) {
    double sunward[SKY_LIGHT_WIDTH];
    for (int x = 0; x < SKY_LIGHT_WIDTH; x++) {
        double turn = 2 * PI * ((x + 0.5) / SKY_LIGHT_WIDTH - 0.5);
        sunward[x] = sin(turn) * toward_sun.x - cos(turn) * toward_sun.z;
    }
    for (int y = 0; y < SKY_LIGHT_HEIGHT; y++) {
        double polar = PI * (y + 0.5) / SKY_LIGHT_HEIGHT, radius = sin(polar), up = cos(polar);
        double low3 = pow(1 - fabs(up), 3);
        Vec3 plain = gradient_at(sky, up), glow = vec3_scale(sky->afterglow, AFTERGLOW_GAIN * low3);
        glow.y *= low3;
        for (int x = 0; x < SKY_LIGHT_WIDTH; x++) {
            double near = 1 / (5 - 4 * radius * sunward[x]);
            vec3_to_floats(vec3_step(plain, glow, near), light->texels[y][x]);
        }
    }
}

const BrumeScattering *fog_scattering(const Frame *frame, const Fog *fog, FogScattering *room) {
    if (!fog->multiple)
        return NULL;
    const Sky *sky = &frame->sky;
    const SkyLight *panorama = sky->panorama;
    if (!panorama)
        paint(sky, vec3_unit(frame->sun.direction), &room->gradient);
    room->given =
        (BrumeScattering){.struct_size = sizeof room->given,
                          .ground = frame->ground.height,
                          .sky_color = {sky->intensity, sky->intensity, sky->intensity},
                          .sky = (const float *)(panorama ? panorama : &room->gradient)->texels,
                          .sky_width = SKY_LIGHT_WIDTH,
                          .sky_height = SKY_LIGHT_HEIGHT,
                          .sky_rotation = panorama ? sky->rotation * PI / 180 : 0};
    vec3_to_doubles(frame->ground.color, room->given.ground_color);
    return &room->given;
}
