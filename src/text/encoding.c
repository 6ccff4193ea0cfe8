#include "text/encoding.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

const char *encoding_marked(const void *start) {
    return memcmp(start, "\xff\xfe", 2) == 0   ? "UTF-16LE"
           : memcmp(start, "\xfe\xff", 2) == 0 ? "UTF-16BE"
                                               : NULL;
}

bool encoding_convert(const char *encoding, char **in, size_t *in_size, char **out, Error *error) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return fail(error, "cannot read %s: %s", encoding, strerror(errno));
    size_t room = *in_size / 2 * 3;
    bool ok = iconv(converter, in, in_size, out, &room) != (size_t)-1 || errno != EILSEQ;
    iconv_close(converter);
    return ok || fail_usage(error, "the UTF-16 text is damaged");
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
