#include "base/text.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

// The length of the character at `at`, or 0 if it is not valid UTF-8.
static size_t decode_character(const unsigned char *at, uint32_t *code) {
    *code = at[0];
    if (at[0] < 0x80)
        return 1;
    if (at[0] < 0xc2 || at[0] > 0xf4)
        return 0;
    size_t length = at[0] < 0xe0 ? 2 : at[0] < 0xf0 ? 3 : 4;
    *code = at[0] & (0xffu >> (length + 1));
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (at[i] & 0x3fu);
    }
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    bool surrogate = *code >= 0xd800 && *code <= 0xdfff;
    return *code < least[length] || *code > 0x10ffff || surrogate ? 0 : length;
}

static bool is_safe_to_show(uint32_t code) {
    bool reorders = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    return code >= 0x20 && (code < 0x7f || code >= 0xa0) && !reorders;
}

// The length of the character at `at`, or 0 if it is not valid UTF-8 or not safe to show.
static size_t printable_length(const unsigned char *at) {
    uint32_t code;
    size_t length = decode_character(at, &code);
    return is_safe_to_show(code) ? length : 0;
}

size_t text_character_length(const char *at) {
    uint32_t code;
    return decode_character((const unsigned char *)at, &code);
}

void text_printable(char *out, size_t size, const char *text) {
    size_t used = 0;
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        size_t length = printable_length(at);
        if (used + (length ? length : 4) >= size)
            break;
        if (length)
            memcpy(out + used, at, length);
        else
            snprintf(out + used, 5, "\\x%02x", *at);
        used += length ? length : 4;
        at += length ? length : 1;
    }
    out[used] = '\0';
}

bool text_copy(char *out, size_t size, const char *text) {
    size_t length = strlen(text), kept = length < size ? length : size - 1;
    memmove(out, text, kept);
    out[kept] = '\0';
    return kept == length;
}

static int lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool starts_with(const char *text, const char *start) {
    while (*start && lower(*text) == lower(*start)) {
        text++;
        start++;
    }
    return !*start;
}

bool text_same(const char *a, const char *b) {
    return strlen(a) == strlen(b) && starts_with(a, b);
}

bool text_contains(const char *text, const char *part) {
    for (; !starts_with(text, part); text++)
        if (!*text)
            return false;
    return true;
}

const char *text_download_mistake(const void *bytes, size_t size) {
    char head[512] = {0};
    if (size)
        memcpy(head, bytes, size < sizeof head ? size : sizeof head - 1);
    const char *text = head + (starts_with(head, "\xef\xbb\xbf") ? 3 : 0);
    text += strspn(text, " \t\r\n");
    if (starts_with(text, "version https://git-lfs"))
        return "a Git LFS pointer, not the file itself; fetch it with 'git lfs pull'";
    if (*text == '<' && (text_contains(text, "<!doctype html") || text_contains(text, "<html")))
        return "a web page, not the file itself; download the raw file";
    return NULL;
}

void text_append(char *text, size_t size, const char *more) {
    size_t used = strlen(text);
    text_copy(text + used, size - used, more);
}
