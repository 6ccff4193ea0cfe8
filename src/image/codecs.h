// What the files of each format offer to files.c. Decoders may leave pixels behind on failure.
#pragma once

#include "image/color.h"
#include "image/depth.h"
#include "image/float_bits.h"
#include "os/file.h"

#include <string.h>

// Says what the bytes are in place of what was `expected`, and returns false.
bool fail_unrecognized(const uint8_t *bytes, size_t size, const char *expected, Error *error);
#define fail_truncated(error) fail(error, "the file ends early: it is truncated or damaged")
#define fail_lacking(error, format, package) \
    fail(error, "this build has no " format " support: install " package " and build again")

static inline uint32_t read_integer(const uint8_t *bytes, size_t size, bool big_endian) {
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | bytes[big_endian ? i : size - 1 - i];
    return value;
}

// A renderer's huge background is clamped to the largest half, which therefore stands for it.
static inline float half_depth(float value) {
    return value == 65504 ? INFINITY : value;
}

typedef bool Recognizer(const uint8_t *bytes, size_t size);
Recognizer is_png, is_jpeg, is_webp, is_exr, is_radiance, is_bmp, is_tga;
Recognizer is_image, is_grey_png, is_npy, is_pfm;

typedef bool Decoder(const uint8_t *bytes, size_t size, Image *image, Error *error);
Decoder png_decode, jpeg_decode, webp_decode, exr_decode, radiance_decode, bmp_decode, tga_decode;

bool exr_decode_as(const uint8_t *bytes, size_t size, ImageRequest request, Image *image,
                   Error *error);

typedef bool DepthDecoder(const uint8_t *bytes, size_t size, DepthMap *map, Error *error);
DepthDecoder png_decode_depth, pfm_decode;
// One map for each of the array's `channels`.
bool npy_decode(const uint8_t *bytes, size_t size, size_t channels, DepthMap *maps, Error *error);
bool exr_decode_positions(const uint8_t *bytes, size_t size, const char *layer, DepthMap axes[3],
                          Error *error);
bool exr_decode_depth(const uint8_t *bytes, size_t size, const char *channel, DepthMap *map,
                      Error *error);

typedef bool Encoder(Output *output, const Image *image, Error *error);
Encoder png_encode, jpeg_encode, exr_encode;
// See image_write_exr_over.
bool exr_encode_over(Output *output, uint32_t width, uint32_t height, const ExrChannel *channels,
                     size_t channel_count, Bytes source, const char *layer, Error *error);

bool jpeg_available(Error *error);
// Returns the orientation, or 0, and fills the tags in if the block says Adobe RGB.
unsigned exif_read(const uint8_t *block, size_t size, ColorTags *tags);
