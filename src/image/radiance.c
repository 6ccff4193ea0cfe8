// Radiance .hdr: a text header, then rows of 8-bit mantissas that share an exponent. It is read
// here because stb_image loops for ever on a truncated file.
#include "base/memory.h"
#include "image/codecs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct Reader {
    const uint8_t *at, *end;
} Reader;

bool is_radiance(const uint8_t *bytes, size_t size) {
    return size >= 6 && (memcmp(bytes, "#?RADI", 6) == 0 || memcmp(bytes, "#?RGBE", 6) == 0);
}

static const uint8_t *take(Reader *reader, size_t count) {
    if ((size_t)(reader->end - reader->at) < count)
        return NULL;
    reader->at += count;
    return reader->at - count;
}

// Keeps as much of the line as fits.
static bool take_line(Reader *reader, char *line, size_t size) {
    size_t length = 0;
    for (const uint8_t *c; (c = take(reader, 1)) != NULL;) {
        if (*c == '\n') {
            line[length] = '\0';
            return true;
        }
        if (*c != '\r' && length + 1 < size)
            line[length++] = (char)*c;
    }
    return false;
}

static bool read_header(Reader *reader, uint64_t *width, uint64_t *height, bool *bottom_first,
                        Error *error) {
    char line[64] = "";
    do {
        if (!take_line(reader, line, sizeof line))
            return fail_truncated(error);
        if (strncmp(line, "FORMAT=", 7) == 0 && !strstr(line, "rgbe"))
            return fail(error, "the Radiance file has %s, and only RGBE is read", line);
    } while (line[0]);
    if (!take_line(reader, line, sizeof line))
        return fail_truncated(error);
    *bottom_first = strncmp(line, "+Y ", 3) == 0;
    char *rest = line;
    if (*bottom_first || strncmp(line, "-Y ", 3) == 0)
        *height = strtoull(line + 3, &rest, 10);
    if (rest == line || strncmp(rest, " +X ", 4) != 0)
        return fail(error, "the Radiance file gives its size as '%s', not '-Y rows +X columns'",
                    line);
    *width = strtoull(rest + 4, NULL, 10);
    return true;
}

static bool unpack_channel(Reader *reader, uint8_t *first, size_t width) {
    for (size_t x = 0; x < width;) {
        const uint8_t *code = take(reader, 1);
        if (!code)
            return false;
        bool repeats = *code > 128;
        size_t count = repeats ? *code - 128u : *code;
        const uint8_t *values = take(reader, repeats ? 1 : count);
        if (!values || count > width - x)
            return false;
        for (size_t i = 0; i < count; i++)
            first[4 * x++] = values[repeats ? 0 : i];
    }
    return true;
}

static bool read_row(Reader *reader, uint8_t *row, size_t width) {
    const uint8_t *head = take(reader, 4);
    if (!head)
        return false;
    if (width < 8 || head[0] != 2 || head[1] != 2 || head[2] >= 128) {
        if (!take(reader, 4 * (width - 1)))
            return false;
        memcpy(row, head, 4 * width);
        return true;
    }
    bool ok = read_integer(head + 2, 2, true) == width;
    for (size_t c = 0; ok && c < 4; c++)
        ok = unpack_channel(reader, row + c, width);
    return ok;
}

static void expand_row(const uint8_t *row, size_t width, const float scales[256], float *out) {
    for (; width--; row += 4, out += 4) {
        for (int c = 0; c < 3; c++)
            out[c] = (float)row[c] * scales[row[3]];
        out[3] = 1;
    }
}

bool radiance_decode(const uint8_t *bytes, size_t size, Image *image, Error *error) {
    Reader reader = {bytes, bytes + size};
    uint64_t width = 0, height = 0;
    bool bottom_first = false;
    // At best, two bytes in each of four channels stand for 127 pixels.
    if (!read_header(&reader, &width, &height, &bottom_first, error) ||
        !image_check_claim(width, height, size, 16, error) ||
        !image_create(image, (uint32_t)width, (uint32_t)height, SAMPLE_F32, error))
        return false;
    float scales[256] = {0};
    for (int exponent = 1; exponent < 256; exponent++)
        scales[exponent] = ldexpf(1, exponent - 136);
    uint8_t *row = memory_new(width, 4, error);
    bool ok = row != NULL;
    for (size_t y = 0; ok && y < height; y++) {
        ok = read_row(&reader, row, width) || fail_truncated(error);
        expand_row(row, width, scales,
                   (float *)image->pixels + (bottom_first ? height - 1 - y : y) * width * 4);
    }
    free(row);
    return ok;
}
