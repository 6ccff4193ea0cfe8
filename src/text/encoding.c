#include "text/encoding.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

const char *encoding_marked(const void *start) {
    return memcmp(start, "\xff\xfe", 2) == 0   ? "UTF-16LE"
           : memcmp(start, "\xfe\xff", 2) == 0 ? "UTF-16BE"
                                               : NULL;
}

static uint32_t unit_at(const char *at, bool big_endian) {
    return (uint32_t)(uint8_t)at[!big_endian] << 8 | (uint8_t)at[big_endian];
}

static void write_utf8(uint32_t code, char **out) {
    const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *(*out)++ = (char)((more ? 0xff80u >> more : 0) | code >> 6 * more);
    for (int shift = 6 * (more - 1); shift >= 0; shift -= 6)
        *(*out)++ = (char)(0x80 | (code >> shift & 63));
}

// Not through iconv, which Windows lacks.
bool encoding_convert(const char *encoding, char **in, size_t *in_size, char **out, Error *error) {
    const bool big_endian = strcmp(encoding, "UTF-16BE") == 0;
    while (*in_size >= 2) {
        uint32_t code = unit_at(*in, big_endian);
        const size_t size = code >> 10 == 0xd800 >> 10 ? 4 : 2;
        if (*in_size < size)
            break;
        // The second half of a surrogate pair stands there, and nowhere else.
        const uint32_t last = unit_at(*in + size - 2, big_endian);
        if ((last >> 10 == 0xdc00 >> 10) != (size == 4))
            return fail_usage(error, "the UTF-16 text is damaged");
        if (size == 4)
            code = 0x10000 + ((code & 1023) << 10 | (last & 1023));
        write_utf8(code, out);
        *in += size;
        *in_size -= size;
    }
    return true;
}

bool encoding_refuse_zero(Error *error) {
    return fail(error, "this is not UTF-8 text, nor UTF-16 with its byte-order mark: it holds a "
                       "zero byte");
}

bool encoding_to_utf8(Bytes *file, Error *error) {
    const char *encoding = file->size >= 2 ? encoding_marked(file->data) : NULL;
    if (encoding) {
        char *in = (char *)file->data, *text = memory_new(file->size / 2 + 1, 3, error),
             *end = text;
        size_t left = file->size;
        if (!text || !encoding_convert(encoding, &in, &left, &end, error) ||
            (left && !fail(error, "the UTF-16 text is cut short"))) {
            free(text);
            error->is_usage = false;
            return false;
        }
        free(file->data);
        *file = (Bytes){(uint8_t *)text, (size_t)(end - text)};
    }
    if (strncmp((const char *)file->data, "\xef\xbb\xbf", 3) == 0)
        memmove(file->data, file->data + 3, (file->size -= 3) + 1);
    return true;
}

static bool check_is_text(Bytes *text, Error *error) {
    const char *mistake = text_download_mistake(text->data, text->size);
    if (mistake)
        return fail(error, "this is %s", mistake);
    // Some exporters pad a file with zeros.
    while (text->size && !text->data[text->size - 1])
        text->size--;
    return !memchr(text->data, 0, text->size) || encoding_refuse_zero(error);
}

bool file_read_text(const char *path, uint64_t limit, Bytes *text, Error *error) {
    if (!file_read(path, limit, text, error))
        return false;
    if (encoding_to_utf8(text, error) && check_is_text(text, error))
        return true;
    free(text->data);
    *text = (Bytes){0};
    return fail_within(error, "%s", path);
}
