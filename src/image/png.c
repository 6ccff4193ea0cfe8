// libspng reads. Writing is one fixed filter and one call to a compressor, which is several times
// faster than trying each filter on each row.
#include "base/memory.h"
#include "image/codecs.h"

#include <spng.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>
#if BRUME_HAVE_DEFLATE
#include <libdeflate.h>
#endif

static const uint8_t signature[8] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};

bool is_png(const uint8_t *bytes, size_t size) {
    return size >= sizeof signature && memcmp(bytes, signature, sizeof signature) == 0;
}

static bool check(int status, Error *error) {
    if (status == SPNG_IO_EOF)
        return fail_truncated(error);
    return status == 0 || fail(error, "cannot read the PNG: %s", spng_strerror(status));
}

static bool read_header(spng_ctx *png, const uint8_t *bytes, size_t size, struct spng_ihdr *header,
                        Error *error) {
    enum { MOST_METADATA = 256 << 20, BEST_DEFLATE_RATIO = 1032 };
    if (!png)
        return check(SPNG_EMEM, error);
    return check(spng_set_chunk_limits(png, MOST_METADATA, MOST_METADATA), error) &&
           check(spng_set_option(png, SPNG_KEEP_UNKNOWN_CHUNKS, 1), error) &&
           check(spng_set_png_buffer(png, bytes, size), error) &&
           check(spng_get_ihdr(png, header), error) &&
           image_check_claim(header->width, header->height, size,
                             BEST_DEFLATE_RATIO * 8.0 / header->bit_depth, error);
}

// To libspng, cICP is an unknown chunk.
static bool read_code_points(spng_ctx *png, uint8_t codes[4], Error *error) {
    uint32_t count = 0;
    if (spng_get_unknown_chunks(png, NULL, &count) != 0)
        return true;
    struct spng_unknown_chunk *chunks = memory_new(count, sizeof *chunks, error);
    bool ok = chunks && check(spng_get_unknown_chunks(png, chunks, &count), error);
    for (uint32_t i = 0; ok && i < count; i++)
        if (memcmp(chunks[i].type, "cICP", 4) == 0 && chunks[i].length == 4)
            memcpy(codes, chunks[i].data, 4);
    free(chunks);
    return ok;
}

// After the pixels, since EXIF may follow them.
static unsigned read_exif(spng_ctx *png, ColorTags *tags) {
    struct spng_exif exif;
    spng_decode_chunks(png); // what is damaged there holds no pixels
    return spng_get_exif(png, &exif) == 0 ? exif_read((const uint8_t *)exif.data, exif.length, tags)
                                          : 0;
}

static bool read_tags(spng_ctx *png, bool is_grey, Image *image, Error *error) {
    ColorTags tags = {0};
    struct spng_iccp iccp;
    struct spng_chrm xy;
    uint8_t intent;
    if (spng_get_iccp(png, &iccp) == 0)
        tags.profile = (Bytes){(uint8_t *)iccp.profile, iccp.profile_len};
    if (spng_get_chrm(png, &xy) == 0)
        memcpy(tags.chromaticities,
               (const double[]){xy.white_point_x, xy.white_point_y, xy.red_x, xy.red_y, xy.green_x,
                                xy.green_y, xy.blue_x, xy.blue_y},
               sizeof tags.chromaticities);
    tags.is_srgb = spng_get_srgb(png, &intent) == 0;
    spng_get_gama(png, &tags.gamma);
    if (!read_code_points(png, tags.code_points, error) ||
        !(image->color = color_create(tags, is_grey ? 1 : 3, error)))
        return false;
    // A PNG's own tags overrule those in its EXIF.
    image->orientation = read_exif(png, &tags);
    return true;
}

bool png_decode(const uint8_t *bytes, size_t size, Image *image, Error *error) {
    spng_ctx *png = spng_ctx_new(0);
    struct spng_ihdr header;
    bool ok = read_header(png, bytes, size, &header, error) &&
              image_create(image, header.width, header.height,
                           header.bit_depth == 16 ? SAMPLE_U16 : SAMPLE_U8, error) &&
              check(spng_decode_image(png, image->pixels, image_byte_count(image),
                                      header.bit_depth == 16 ? SPNG_FMT_RGBA16 : SPNG_FMT_RGBA8,
                                      SPNG_DECODE_TRNS),
                    error);
    struct spng_trns transparency;
    image->has_alpha = ok && (header.color_type == SPNG_COLOR_TYPE_GRAYSCALE_ALPHA ||
                              header.color_type == SPNG_COLOR_TYPE_TRUECOLOR_ALPHA ||
                              spng_get_trns(png, &transparency) == 0);
    ok = ok && read_tags(png, !(header.color_type & SPNG_COLOR_TYPE_TRUECOLOR), image, error);
    spng_ctx_free(png);
    return ok;
}

// The header is always first: its bit depth and colour type lie at fixed places.
bool is_grey_png(const uint8_t *bytes, size_t size) {
    return is_png(bytes, size) && size > 25 && bytes[24] >= 8 &&
           bytes[25] == SPNG_COLOR_TYPE_GRAYSCALE;
}

bool png_decode_depth(const uint8_t *bytes, size_t size, DepthMap *map, Error *error) {
    spng_ctx *png = spng_ctx_new(0);
    struct spng_ihdr header;
    bool ok = read_header(png, bytes, size, &header, error) &&
              depth_create(map, header.width, header.height, error);
    size_t count = (size_t)map->width * map->height, sample_size = bytes[24] / 8;
    uint8_t *samples = ok ? memory_new(count, sample_size, error) : NULL;
    ok = samples &&
         check(spng_decode_image(png, samples, count * sample_size, SPNG_FMT_RAW, 0), error);
    for (size_t i = 0; ok && i < count; i++)
        map->values[i] =
            (float)(sample_size == 2 ? samples[2 * i] << 8 | samples[2 * i + 1] : samples[i]);
    map->sample_kind = sample_size == 2 ? DEPTH_INTEGERS : DEPTH_BYTES;
    map->orientation = ok ? read_exif(png, &(ColorTags){0}) : 0;
    free(samples);
    spng_ctx_free(png);
    return ok;
}

static size_t stored_pixel_size(const Image *image) {
    return image_pixel_size(image->type) / 4 * (image->has_alpha ? 4 : 3);
}

// May write one sample past the row's end.
static void pack_row(const Image *image, size_t y, uint8_t *restrict row) {
    size_t width = image->width, step = stored_pixel_size(image);
    if (image->type == SAMPLE_U8) {
        const uint8_t *from = (const uint8_t *)image->pixels + y * width * 4;
        for (size_t x = 0; x < width; x++)
            memcpy(row + x * step, from + x * 4, 4);
        return;
    }
    const uint16_t *from = (const uint16_t *)image->pixels + y * width * 4;
    for (size_t x = 0; x < width; x++, row += step, from += 4) {
        for (size_t c = 0; c < 4; c++) {
            row[2 * c] = (uint8_t)(from[c] >> 8);
            row[2 * c + 1] = (uint8_t)from[c];
        }
    }
}

static int16_t magnitude(int16_t value) {
    int16_t negated = (int16_t)-value;
    return (int16_t)(value > negated ? value : negated);
}

// Both rows start with one pixel of zeros. In 16 bits and without branches, so that it vectorises.
static void paeth_filter(const uint8_t *row, const uint8_t *above, size_t size, size_t step,
                         uint8_t *restrict out) {
    for (size_t i = 0; i < size; i++) {
        int16_t left = row[i], up = above[i + step], corner = above[i];
        int16_t from_left = magnitude((int16_t)(up - corner));
        int16_t from_up = magnitude((int16_t)(left - corner));
        int16_t from_corner = magnitude((int16_t)(left + up - 2 * corner));
        int16_t other = (int16_t)(from_up <= from_corner ? up : corner);
        int16_t from_other = (int16_t)(from_up <= from_corner ? from_up : from_corner);
        out[i] = (uint8_t)(row[i + step] - (from_left <= from_other ? left : other));
    }
}

static bool filter_image(const Image *image, Bytes *filtered, Error *error) {
    size_t step = stored_pixel_size(image), row_size = image->width * step;
    size_t padded_size = row_size + 2 * step;
    uint8_t *rows = memory_new(2, padded_size, error);
    filtered->size = (row_size + 1) * image->height;
    filtered->data = rows ? memory_new(filtered->size, 1, error) : NULL;
    for (size_t y = 0; filtered->data && y < image->height; y++) {
        uint8_t *row = rows + y % 2 * padded_size, *above = rows + (y + 1) % 2 * padded_size;
        uint8_t *out = filtered->data + y * (row_size + 1);
        pack_row(image, y, row + step);
        out[0] = SPNG_FILTER_PAETH;
        paeth_filter(row, above, row_size, step, out + 1);
    }
    free(rows);
    return filtered->data != NULL;
}

static bool compress_bytes(const Bytes *plain, Bytes *packed, Error *error) {
    size_t room = plain->size + plain->size / 100 + 1024;
    packed->data = memory_new(room, 1, error);
    if (!packed->data)
        return false;
#if BRUME_HAVE_DEFLATE
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(2);
    if (compressor)
        packed->size =
            libdeflate_zlib_compress(compressor, plain->data, plain->size, packed->data, room);
    libdeflate_free_compressor(compressor);
#else
    uLongf size = (uLongf)room;
    if (compress2(packed->data, &size, plain->data, (uLong)plain->size, 2) == Z_OK)
        packed->size = size;
#endif
    return packed->size > 0 || fail(error, "out of memory while compressing a PNG");
}

static void put_u32(uint8_t *out, uint32_t value) {
    for (int i = 0; i < 4; i++)
        out[i] = (uint8_t)(value >> (24 - 8 * i));
}

static bool write_chunk(Output *output, const char *type, const uint8_t *data, size_t size,
                        Error *error) {
    uint8_t length[4], checksum[4];
    put_u32(length, (uint32_t)size);
    put_u32(checksum, (uint32_t)crc32(crc32(0, (const Bytef *)type, 4), data, (uInt)size));
    return output_write(output, length, 4, error) && output_write(output, type, 4, error) &&
           output_write(output, data, size, error) && output_write(output, checksum, 4, error);
}

static bool write_profile(Output *output, Bytes profile, Error *error) {
    static const char name[] = "ICC\0"; // and 0 for deflate
    Bytes packed = {0};
    uint8_t *chunk = compress_bytes(&profile, &packed, error)
                         ? memory_new(sizeof name + packed.size, 1, error)
                         : NULL;
    if (chunk) {
        memcpy(chunk, name, sizeof name);
        memcpy(chunk + sizeof name, packed.data, packed.size);
    }
    bool ok = chunk && write_chunk(output, "iCCP", chunk, sizeof name + packed.size, error);
    free(chunk);
    free(packed.data);
    return ok;
}

static bool write_fractions(Output *output, const char *type, const double *numbers, size_t count,
                            Error *error) {
    uint8_t chunk[8 * 4];
    for (size_t i = 0; i < count; i++)
        put_u32(chunk + 4 * i, (uint32_t)llround(numbers[i] * 100000));
    return write_chunk(output, type, chunk, 4 * count, error);
}

static bool write_tags(Output *output, const Image *image, Error *error) {
    const ColorTags tags = color_tags(image->color);
    return (!tags.code_points[0] || write_chunk(output, "cICP", tags.code_points, 4, error)) &&
           (tags.profile.data
                ? write_profile(output, color_profile(image->color), error)
                : !tags.is_srgb || write_chunk(output, "sRGB", &(uint8_t){0}, 1, error)) &&
           (tags.gamma == 0 || write_fractions(output, "gAMA", &tags.gamma, 1, error)) &&
           (tags.chromaticities[1] == 0 ||
            write_fractions(output, "cHRM", tags.chromaticities, 8, error));
}

static bool write_chunks(Output *output, const Image *image, const Bytes *packed, Error *error) {
    enum { CHUNK_SIZE = 1 << 20 };
    uint8_t header[13] = {0};
    put_u32(header, image->width);
    put_u32(header + 4, image->height);
    header[8] = image->type == SAMPLE_U8 ? 8 : 16;
    header[9] = image->has_alpha ? SPNG_COLOR_TYPE_TRUECOLOR_ALPHA : SPNG_COLOR_TYPE_TRUECOLOR;
    bool ok = output_write(output, signature, sizeof signature, error) &&
              write_chunk(output, "IHDR", header, sizeof header, error) &&
              write_tags(output, image, error);
    for (size_t at = 0; ok && at < packed->size; at += CHUNK_SIZE) {
        size_t left = packed->size - at;
        ok = write_chunk(output, "IDAT", packed->data + at, left < CHUNK_SIZE ? left : CHUNK_SIZE,
                         error);
    }
    return ok && write_chunk(output, "IEND", header, 0, error);
}

bool png_encode(Output *output, const Image *image, Error *error) {
    Bytes filtered = {0}, packed = {0};
    bool ok = filter_image(image, &filtered, error) && compress_bytes(&filtered, &packed, error);
    free(filtered.data);
    ok = ok && write_chunks(output, image, &packed, error);
    free(packed.data);
    return ok;
}
