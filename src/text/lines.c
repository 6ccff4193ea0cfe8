#include "text/lines.h"

#include "base/text.h"

#include <string.h>

static bool end_line(Lines *lines, Error *error) {
    lines->line[lines->length] = '\0';
    lines->length = 0;
    bool has_mark = strncmp(lines->line, "\xef\xbb\xbf", 3) == 0;
    if (!lines->visit(lines->context, lines->line + (has_mark ? 3 : 0), lines->finished + 1, error))
        return false;
    lines->finished++;
    return true;
}

static bool add_byte(Lines *lines, char byte, Error *error) {
    bool completes_ending = byte == '\n' && lines->after_return;
    lines->after_return = byte == '\r';
    if (byte == '\r' || byte == '\n')
        return completes_ending || end_line(lines, error);
    if (byte == 0) {
        encoding_refuse_zero(error);
        error->is_usage = true;
        return false;
    }
    if (lines->length == LINE_MAX_BYTES)
        return fail_usage(error, "the line is longer than the limit of %d bytes", LINE_MAX_BYTES);
    lines->line[lines->length++] = byte;
    return true;
}

// Leaves in `raw` the start of a character that is not yet whole.
static bool add_raw(Lines *lines, Error *error) {
    if (!lines->has_begun && lines->raw_size >= 2)
        lines->encoding = encoding_marked(lines->raw);
    lines->has_begun = true;
    char text[sizeof lines->raw / 2 * 3], *rest = lines->raw, *end = text;
    bool is_sound = true;
    if (lines->encoding) {
        is_sound = encoding_convert(lines->encoding, &rest, &lines->raw_size, &end, error);
    } else {
        end = (char *)memcpy(text, rest, lines->raw_size) + lines->raw_size;
        lines->raw_size = 0;
    }
    memmove(lines->raw, rest, lines->raw_size);
    for (const char *at = text; at < end; at++)
        if (!add_byte(lines, *at, error))
            return false;
    return is_sound;
}

static bool fail_at_line(const Lines *lines, Error *error) {
    return fail_within(error, "%s:%zu", lines->name, lines->finished + 1);
}

bool lines_feed(Lines *lines, const void *bytes, size_t size, Error *error) {
    for (size_t i = 0; i < size; i++) {
        lines->raw[lines->raw_size++] = ((const char *)bytes)[i];
        bool is_due = lines->raw_size == sizeof lines->raw ||
                      (i + 1 == size && (lines->has_begun || lines->raw_size >= 2));
        if (is_due && !add_raw(lines, error))
            return fail_at_line(lines, error);
    }
    return true;
}

bool lines_finish(Lines *lines, Error *error) {
    bool ok = add_raw(lines, error) &&
              (!lines->raw_size || fail_usage(error, "the UTF-16 text is cut short"));
    return (ok && (!lines->length || end_line(lines, error))) || fail_at_line(lines, error);
}

bool lines_read(const char *name, const void *bytes, size_t size, LineVisitor *visit, void *context,
                Error *error) {
    const char *mistake = text_download_mistake(bytes, size);
    if (mistake)
        return fail(error, "%s: is %s", name, mistake);
    Lines lines = {.name = name, .visit = visit, .context = context};
    return lines_feed(&lines, bytes, size, error) && lines_finish(&lines, error);
}
