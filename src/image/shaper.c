#include "image/shaper.h"

#include "base/memory.h"
#include "base/vector.h"

// Evenly spaced in the root of the light, where they are far closer than the codes.
enum { KNOTS = 4096 };

struct Shaper {
    float shares[3][256][3]; // the light that each channel's code adds to black's
    float black[3];
    float to_own[3][3]; // from that to the share of each primary
    uint8_t codes[KNOTS + 1][3];
};

static float saturate(float value) {
    return value > 0 ? (value < 1 ? value : 1) : 0;
}

Shaper *shaper_create(Conversion *convert, void *to_light, void *from_light, Error *error) {
    Shaper *shaper = memory_new(1, sizeof *shaper, error);
    if (!shaper)
        return NULL;
    convert(to_light, shaper->black);
    Vec3 black = vec3_from_floats(shaper->black), primaries[3], white = {0};
    for (int c = 0; c < 3; c++) {
        for (int code = 0; code < 256; code++) {
            float *share = shaper->shares[c][code];
            share[c] = (float)code / 255;
            convert(to_light, share);
            vec3_to_floats(primaries[c] = vec3_sub(vec3_from_floats(share), black), share);
        }
        white = vec3_add(white, primaries[c]);
    }
    for (int c = 0; c < 3; c++) {
        Vec3 row = vec3_cross(primaries[(c + 1) % 3], primaries[(c + 2) % 3]);
        vec3_to_floats(vec3_scale(row, 1 / vec3_dot(row, primaries[c])), shaper->to_own[c]);
    }
    for (int knot = 0; knot <= KNOTS; knot++) {
        float grey[3];
        vec3_to_floats(vec3_step(black, white, (double)knot * knot / KNOTS / KNOTS), grey);
        convert(from_light, grey);
        for (int c = 0; c < 3; c++)
            shaper->codes[knot][c] = (uint8_t)(saturate(grey[c]) * 255 + 0.5f);
    }
    return shaper;
}

void shaper_load(const Shaper *shaper, const uint8_t *codes, size_t count, float *light) {
    for (; count--; codes += 4, light += 4) {
        for (int c = 0; c < 3; c++)
            light[c] = shaper->black[c] + shaper->shares[0][codes[0]][c] +
                       shaper->shares[1][codes[1]][c] + shaper->shares[2][codes[2]][c];
        light[3] = (float)codes[3] / 255;
    }
}

void shaper_store(const Shaper *shaper, const float *light, size_t count, uint8_t *codes) {
    for (; count--; codes += 4, light += 4) {
        for (int c = 0; c < 3; c++) {
            float own = 0;
            for (int i = 0; i < 3; i++)
                own += shaper->to_own[c][i] * (light[i] - shaper->black[i]);
            codes[c] = shaper->codes[(int)(sqrtf(saturate(own)) * KNOTS + 0.5f)][c];
        }
        codes[3] = (uint8_t)(saturate(light[3]) * 255 + 0.5f);
    }
}
