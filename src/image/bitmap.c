// BMP and TGA, through stb_image. It reads zeros past a file's end, so lengths are checked here.
#include "image/codecs.h"

#include <limits.h>
#include <string.h>
#if BRUME_HAVE_STB
#include <stb_image.h>
#endif

enum { TGA_HEADER_SIZE = 18, TGA_RUN_LENGTH = 8 };

static uint32_t field(const uint8_t *bytes, size_t at, size_t size) {
    return read_integer(bytes + at, size, false);
}

static bool decode_with_stb(const uint8_t *bytes, size_t size, Image *image, Error *error) {
#if BRUME_HAVE_STB
    int width, height, channels;
    uint8_t *pixels = stbi_load_from_memory(bytes, size < INT_MAX ? (int)size : INT_MAX, &width,
                                            &height, &channels, 4);
    if (!pixels)
        return fail(error, "cannot read the image: %s", stbi_failure_reason());
    bool ok = image_create(image, (uint32_t)width, (uint32_t)height, SAMPLE_U8, error);
    if (ok) {
        memcpy(image->pixels, pixels, image_byte_count(image));
        image->has_alpha = channels % 2 == 0;
    }
    stbi_image_free(pixels);
    return ok;
#else
    (void)bytes, (void)size, (void)image;
    return fail_lacking(error, "BMP or TGA", "libstb-dev");
#endif
}

bool is_bmp(const uint8_t *bytes, size_t size) {
    return size >= 18 && memcmp(bytes, "BM", 2) == 0 && field(bytes, 14, 4) <= 124;
}

bool bmp_decode(const uint8_t *bytes, size_t size, Image *image, Error *error) {
    enum { FILE_HEADER_SIZE = 14, OLD_HEADER_SIZE = 12, LARGEST_GAP = 1024 };
    uint64_t header_size = field(bytes, 14, 4), start = field(bytes, 10, 4);
    if (size < 30 || start < FILE_HEADER_SIZE + header_size ||
        start > FILE_HEADER_SIZE + header_size + LARGEST_GAP)
        return fail_truncated(error);
    bool is_old = header_size == OLD_HEADER_SIZE;
    if (!is_old && size >= 34 && (field(bytes, 30, 4) == 1 || field(bytes, 30, 4) == 2))
        return fail(error, "this BMP is run-length encoded, and only plain ones are read");
    uint64_t width = field(bytes, 18, is_old ? 2 : 4);
    uint32_t height = is_old ? field(bytes, 20, 2) : field(bytes, 22, 4);
    if (height > INT32_MAX) // negative: the top row comes first
        height = 0 - height;
    uint64_t bits = field(bytes, is_old ? 24 : 28, 2);
    if (!image_check_claim(width, height, size, 8, error))
        return false;
    if (start + (width * bits + 31) / 32 * 4 * height > size)
        return fail_truncated(error);
    return decode_with_stb(bytes, size, image, error);
}

bool is_tga(const uint8_t *bytes, size_t size) {
    if (size < TGA_HEADER_SIZE || bytes[1] > 1)
        return false;
    unsigned kind = bytes[2] & ~TGA_RUN_LENGTH, bits = bytes[16];
    return (bytes[1] ? kind == 1 : kind == 2 || kind == 3) &&
           (bits == 8 || bits == 15 || bits == 16 || bits == 24 || bits == 32);
}

bool tga_decode(const uint8_t *bytes, size_t size, Image *image, Error *error) {
    uint64_t width = field(bytes, 12, 2), height = field(bytes, 14, 2);
    if (!image_check_size(width, height, error))
        return false;
    uint64_t pixel_size = (bytes[16] + 7u) / 8, done = 0;
    uint64_t at =
        TGA_HEADER_SIZE + bytes[0] + bytes[1] * field(bytes, 5, 2) * ((bytes[7] + 7u) / 8);
    if (!(bytes[2] & TGA_RUN_LENGTH)) {
        done = width * height;
        at += done * pixel_size;
    }
    while (done < width * height && at < size) {
        uint64_t count = bytes[at] % 128u + 1;
        at += 1 + pixel_size * (bytes[at] >= 128 ? 1 : count);
        done += count;
    }
    if (done < width * height || at > size)
        return fail_truncated(error);
    return decode_with_stb(bytes, size, image, error);
}
