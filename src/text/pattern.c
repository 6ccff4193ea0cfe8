#include "text/pattern.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

// The length of the %d or %0Nd at `at`, or 0. %4d pads with zeros too, as it does in FFmpeg.
static size_t number_length(const char *at, int *width) {
    size_t digits = at[0] == '%' ? strspn(at + 1, "0123456789") : 0;
    if (at[0] != '%' || digits > 2 || at[1 + digits] != 'd')
        return 0;
    *width = 0;
    for (size_t i = 1; i <= digits; i++)
        *width = *width * 10 + at[i] - '0';
    return digits + 2;
}

static size_t count_numbers(const char *pattern) {
    size_t count = 0;
    int width;
    for (const char *at = pattern; *at; at++) {
        if (at[0] == '%' && at[1] == '%')
            at++;
        else
            count += number_length(at, &width) > 0;
    }
    return count;
}

bool pattern_has_number(const char *pattern) {
    return count_numbers(pattern) > 0;
}

bool pattern_expand(Path *path, const char *pattern, unsigned number, Error *error) {
    if (count_numbers(pattern) != 1)
        return fail_usage(error, "%s: a sequence's name needs one number in it, as in f_%%04d.png",
                          pattern);
    size_t used = 0;
    for (const char *at = pattern; *at && used < sizeof path->text;) {
        int width;
        size_t length = number_length(at, &width);
        if (length) {
            used += (size_t)snprintf(path->text + used, sizeof path->text - used, "%0*u", width,
                                     number);
            at += length;
        } else {
            path->text[used++] = *at;
            at += at[0] == '%' && at[1] == '%' ? 2 : 1;
        }
    }
    if (used >= sizeof path->text)
        return fail_usage(error, "the path is longer than %zu bytes: %.60s...",
                          sizeof path->text - 1, pattern);
    path->text[used] = '\0';
    return true;
}

bool pattern_match(const char *pattern, const char *name, unsigned *number) {
    Path one = {""}, other = {""};
    Error ignored;
    if (!pattern_expand(&one, pattern, 0, &ignored) ||
        !pattern_expand(&other, pattern, 111111111, &ignored))
        return false;
    size_t at = 0;
    while (one.text[at] && one.text[at] == other.text[at])
        at++;
    if (strncmp(name, one.text, at) != 0)
        return false;
    *number = 0;
    for (size_t end = at + 9; at < end && isdigit((unsigned char)name[at]); at++) {
        *number = *number * 10 + (unsigned)(name[at] - '0');
        if (pattern_expand(&one, pattern, *number, &ignored) && strcmp(one.text, name) == 0)
            return true;
    }
    return false;
}
