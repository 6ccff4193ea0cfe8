#include "image/light.h"

#include "base/half.h"
#include "base/memory.h"
#include "image/color.h"
#include "image/float_bits.h"

#include <stdlib.h>
#include <string.h>

// The 8-bit encoder's bins are narrower than one code, so a bin and one comparison are exact. The
// 16-bit one interpolates between knots that follow the bits of a float, from 2^-9 to 1.
enum { BINS = 4096, KNOT_SHIFT = 14, KNOTS = 9 << (23 - KNOT_SHIFT) };
#define FIRST_KNOT 0x1p-9f

struct LightTables {
    float from_8[256], from_16[65536];
    uint8_t bin_codes[BINS + 1];
    float next_code_at[256];
    float knots[KNOTS + 2];
    uint16_t half_of_code[256];
    uint8_t code_of_half[65536];
};

// NaN becomes 0. On the bits, because compilers turn a float's clamp into branches.
static float saturate(float value) {
    uint32_t bits = float_to_bits(value), one = float_to_bits(1);
    bits = bits > float_to_bits(INFINITY) ? 0 : bits;
    return float_from_bits(bits < one ? bits : one);
}

static uint8_t encode_8(const LightTables *tables, float light) {
    light = saturate(light);
    uint8_t code = tables->bin_codes[(int)(light * BINS)];
    return (uint8_t)(code + (light >= tables->next_code_at[code]));
}

static void fill_half_tables(LightTables *tables) {
    for (unsigned half = 0; half < COUNT_OF(tables->code_of_half); half++)
        tables->code_of_half[half] = encode_8(tables, half_to_float((uint16_t)half));
    uint16_t half = 0;
    for (int code = 0; code < 256; code++) {
        while (half_to_float(half) + half_to_float((uint16_t)(half + 1)) < 2 * tables->from_8[code])
            half++;
        tables->half_of_code[code] = half;
    }
}

LightTables *light_tables_create(Error *error) {
    LightTables *tables = memory_new(1, sizeof *tables, error);
    if (!tables)
        return NULL;
    for (int code = 0; code < 256; code++) {
        tables->from_8[code] = srgb_to_linear((float)code / 255);
        tables->next_code_at[code] = srgb_to_linear(((float)code + 0.5f) / 255);
    }
    for (int code = 0; code < 65536; code++)
        tables->from_16[code] = srgb_to_linear((float)code / 65535);
    for (int bin = 0, code = 0; bin <= BINS; bin++) {
        code += (float)bin / BINS >= tables->next_code_at[code];
        tables->bin_codes[bin] = (uint8_t)code;
    }
    for (uint32_t i = 0; i < COUNT_OF(tables->knots); i++)
        tables->knots[i] =
            65535 * linear_to_srgb(float_from_bits(float_to_bits(FIRST_KNOT) + (i << KNOT_SHIFT)));
    fill_half_tables(tables);
    return tables;
}

static bool needs_profile(const Image *image) {
    return image->type != SAMPLE_F32 && color_is_foreign(image->color);
}

// In short runs, since `light` may be a device's memory, which is slow to read.
enum { RUN = 256 };

static void load_foreign(const Image *image, size_t first, size_t count, float *light) {
    if (color_shaper(image->color) && image->type == SAMPLE_U8) {
        shaper_load(color_shaper(image->color), (const uint8_t *)image->pixels + 4 * first, count,
                    light);
        return;
    }
    for (size_t done = 0, run; done < count; done += run) {
        float pixels[4 * RUN];
        run = count - done < RUN ? count - done : RUN;
        for (size_t i = 0; i < 4 * run; i++)
            pixels[i] = image_sample(image, 4 * (first + done) + i);
        color_to_light(image->color, pixels, run, 4);
        memcpy(light + 4 * done, pixels, 4 * run * sizeof *light);
    }
}

static void store_foreign(const float *light, size_t first, size_t count, Image *image) {
    if (color_shaper(image->color) && image->type == SAMPLE_U8) {
        shaper_store(color_shaper(image->color), light, count,
                     (uint8_t *)image->pixels + 4 * first);
        return;
    }
    for (size_t done = 0, run; done < count; done += run) {
        float pixels[4 * RUN];
        run = count - done < RUN ? count - done : RUN;
        memcpy(pixels, light + 4 * done, 4 * run * sizeof *light);
        color_from_light(image->color, pixels, run, 4);
        for (size_t i = 0; i < 4 * run; i++)
            image_set_sample(image, 4 * (first + done) + i, pixels[i]);
    }
}

void light_load(const LightTables *tables, const Image *image, size_t first, size_t count,
                float *light) {
    if (needs_profile(image)) {
        load_foreign(image, first, count, light);
    } else if (image->is_linear) {
        for (size_t i = 0; i < 4 * count; i++)
            light[i] = image_sample(image, 4 * first + i);
    } else if (image->type == SAMPLE_U8) {
        const uint8_t *from = (const uint8_t *)image->pixels + 4 * first;
        for (; count--; from += 4, light += 4) {
            const float pixel[4] = {tables->from_8[from[0]], tables->from_8[from[1]],
                                    tables->from_8[from[2]], (float)from[3] / 255};
            memcpy(light, pixel, sizeof pixel);
        }
    } else if (image->type == SAMPLE_U16) {
        const uint16_t *from = (const uint16_t *)image->pixels + 4 * first;
        for (; count--; from += 4, light += 4) {
            const float pixel[4] = {tables->from_16[from[0]], tables->from_16[from[1]],
                                    tables->from_16[from[2]], (float)from[3] / 65535};
            memcpy(light, pixel, sizeof pixel);
        }
    } else {
        memcpy(light, (const float *)image->pixels + 4 * first, count * 4 * sizeof *light);
    }
}

static uint16_t encode_16(const LightTables *tables, float light) {
    light = saturate(light);
    if (light < FIRST_KNOT)
        return (uint16_t)(light * (12.92f * 65535) + 0.5f);
    uint32_t past = float_to_bits(light) - float_to_bits(FIRST_KNOT);
    const float *knot = tables->knots + (past >> KNOT_SHIFT);
    float fraction = (float)(past % (1u << KNOT_SHIFT)) / (1u << KNOT_SHIFT);
    return (uint16_t)(knot[0] + (knot[1] - knot[0]) * fraction + 0.5f);
}

void light_store(const LightTables *tables, const float *light, size_t first, size_t count,
                 Image *image) {
    if (needs_profile(image)) {
        store_foreign(light, first, count, image);
    } else if (image->is_linear) {
        for (size_t i = 0; i < 4 * count; i++)
            image_set_sample(image, 4 * first + i, light[i]);
    } else if (image->type == SAMPLE_U8) {
        uint8_t *to = (uint8_t *)image->pixels + 4 * first;
        for (; count--; to += 4, light += 4) {
            for (int c = 0; c < 3; c++)
                to[c] = encode_8(tables, light[c]);
            to[3] = (uint8_t)(saturate(light[3]) * 255 + 0.5f);
        }
    } else if (image->type == SAMPLE_U16) {
        uint16_t *to = (uint16_t *)image->pixels + 4 * first;
        for (; count--; to += 4, light += 4) {
            for (int c = 0; c < 3; c++)
                to[c] = encode_16(tables, light[c]);
            to[3] = (uint16_t)(saturate(light[3]) * 65535 + 0.5f);
        }
    } else {
        memcpy((float *)image->pixels + 4 * first, light, count * 4 * sizeof *light);
    }
}

void light_load_halves(const LightTables *tables, const Image *image, size_t first, size_t count,
                       uint16_t *halves) {
    const uint8_t *from = (const uint8_t *)image->pixels + 4 * first;
    for (; count--; from += 4, halves += 4) {
        for (int c = 0; c < 3; c++)
            halves[c] = tables->half_of_code[from[c]];
        halves[3] = 0;
    }
}

void light_store_halves(const LightTables *tables, const uint16_t *halves, size_t first,
                        size_t count, Image *image) {
    uint8_t *to = (uint8_t *)image->pixels + 4 * first;
    for (; count--; to += 4, halves += 4)
        for (int c = 0; c < 3; c++)
            to[c] = tables->code_of_half[halves[c]];
}

bool image_copy_as_light(const Image *image, Image *light, Error *error) {
    bool needs_tables = image->type != SAMPLE_F32;
    LightTables *tables = needs_tables ? light_tables_create(error) : NULL;
    bool ok = (tables || !needs_tables) &&
              image_create(light, image->width, image->height, SAMPLE_F32, error);
    if (ok) {
        light_load(tables, image, 0, (size_t)image->width * image->height, light->pixels);
        light->has_alpha = image->has_alpha;
    }
    free(tables);
    return ok;
}

bool image_linearize(Image *image, Error *error) {
    if (image->type == SAMPLE_F32) {
        if (color_is_foreign(image->color))
            color_to_light(image->color, image->pixels, (size_t)image->width * image->height, 4);
        color_destroy(image->color);
        image->color = NULL;
        return true;
    }
    Image light;
    if (!image_copy_as_light(image, &light, error))
        return false;
    image_destroy(image);
    *image = light;
    return true;
}
