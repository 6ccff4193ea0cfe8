#include "render/mipmaps.h"

#include "base/memory.h"
#include "gpu/transfer.h"

#include <string.h>

#define LINEAR_STEPS 8191

// sRGB is averaged as light, through tables.
typedef struct Codec {
    bool is_float;
    float decode[256];
    uint8_t encode[LINEAR_STEPS + 1];
} Codec;

static void codec_fill(Codec *codec, bool is_srgb) {
    for (int i = 0; i < 256; i++)
        codec->decode[i] = is_srgb ? srgb_to_linear((float)i / 255) : (float)i / 255;
    for (int i = 0, level = 0; i <= LINEAR_STEPS; i++) {
        while (level < 255 &&
               2 * (float)i / LINEAR_STEPS > codec->decode[level] + codec->decode[level + 1])
            level++;
        codec->encode[i] = (uint8_t)level;
    }
}

static inline void add_texel(const Codec *codec, const void *pixels, size_t index, float sum[4]) {
    if (codec->is_float) {
        for (int c = 0; c < 4; c++)
            sum[c] += ((const float *)pixels)[4 * index + c];
        return;
    }
    const uint8_t *texel = (const uint8_t *)pixels + 4 * index;
    for (int c = 0; c < 3; c++)
        sum[c] += codec->decode[texel[c]];
    sum[3] += (float)texel[3];
}

static inline void store_texel(const Codec *codec, void *pixels, size_t index, const float sum[4],
                               float weight) {
    if (codec->is_float) {
        for (int c = 0; c < 4; c++)
            ((float *)pixels)[4 * index + c] = sum[c] * weight;
        return;
    }
    uint8_t *texel = (uint8_t *)pixels + 4 * index;
    for (int c = 0; c < 3; c++)
        texel[c] = codec->encode[(int)(sum[c] * weight * LINEAR_STEPS + 0.49f)];
    texel[3] = (uint8_t)(sum[3] * weight + 0.49f);
}

// The last texel of an odd side takes in three, so that none is dropped.
static void halve(const Codec *codec, const void *from, VkExtent2D size, void *to) {
    VkExtent2D half = gpu_level_size(size, 1);
    for (uint32_t y = 0; y < half.height; y++) {
        uint32_t bottom = y + 1 == half.height ? size.height : 2 * y + 2;
        for (uint32_t x = 0; x < half.width; x++) {
            uint32_t right = x + 1 == half.width ? size.width : 2 * x + 2;
            float sum[4] = {0};
            for (uint32_t row = 2 * y; row < bottom; row++)
                for (uint32_t column = 2 * x; column < right; column++)
                    add_texel(codec, from, (size_t)row * size.width + column, sum);
            store_texel(codec, to, (size_t)y * half.width + x, sum,
                        1 / (float)((bottom - 2 * y) * (right - 2 * x)));
        }
    }
}

bool mipmaps_create(Mipmaps *mipmaps, const Image *image, bool is_srgb, uint32_t max_side,
                    Error *error) {
    Codec codec = {.is_float = image->type == SAMPLE_F32};
    codec_fill(&codec, is_srgb);
    const VkExtent2D full = {image->width, image->height};
    size_t texel_size = codec.is_float ? 16 : 4, starts[33] = {0};
    uint32_t levels = 0, skipped = 0;
    for (; (full.width | full.height) >> levels; levels++) {
        VkExtent2D size = gpu_level_size(full, levels);
        starts[levels + 1] = starts[levels] + texel_size * size.width * size.height;
        skipped += size.width > max_side || size.height > max_side;
    }
    char *memory = memory_new(starts[levels], 1, error);
    if (!memory)
        return false;
    memcpy(memory, image->pixels, starts[1]);
    for (uint32_t level = 1; level < levels; level++)
        halve(&codec, memory + starts[level - 1], gpu_level_size(full, level - 1),
              memory + starts[level]);
    *mipmaps = (Mipmaps){memory, memory + starts[skipped], starts[levels] - starts[skipped],
                         gpu_level_size(full, skipped), levels - skipped};
    return true;
}
