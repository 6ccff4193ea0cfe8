#include "text/json.h"

#include "base/memory.h"
#include "base/text.h"
#include "text/encoding.h"
#include "text/numbers.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Jansson holds no lone surrogate. So in a tree, \udcNN is a zero byte, which no name has, and NN.
#define SURROGATE "\\udc"
#define STAND_IN "\\u0000"

static _Thread_local double allocated;

static void *count_allocation(size_t size) {
    allocated += (double)size;
    return malloc(size);
}

typedef struct Source {
    const char *at, *end;
    double limit;
    bool in_pair; // the last escape was a high surrogate
} Source;

static bool is_next(const Source *source, const char *text) {
    return (size_t)(source->end - source->at) >= strlen(text) &&
           memcmp(source->at, text, strlen(text)) == 0;
}

// Gives the text up to the next escape, or that escape. It ends early if the tree grows too large.
static size_t supply(void *buffer, size_t room, void *context) {
    Source *source = context;
    size_t left = (size_t)(source->end - source->at), size = left < room ? left : room;
    if (!size || allocated > source->limit)
        return 0;
    const char *escape = memchr(source->at, '\\', size);
    if (escape == source->at) {
        bool is_byte = !source->in_pair && is_next(source, SURROGATE);
        source->in_pair = left > 3 && (is_next(source, "\\ud") || is_next(source, "\\uD")) &&
                          strchr("89abAB", source->at[3]);
        if (is_byte) {
            source->at += sizeof SURROGATE - 1;
            memcpy(buffer, STAND_IN, sizeof STAND_IN - 1);
            return sizeof STAND_IN - 1;
        }
        size = size < 2 ? size : 2;
    } else if (escape) {
        size = (size_t)(escape - source->at);
    }
    memcpy(buffer, source->at, size);
    source->at += size;
    return size;
}

json_t *json_parse(const char *text, size_t size, size_t flags, Error *error) {
    static atomic_flag is_counting = ATOMIC_FLAG_INIT;
    if (!atomic_flag_test_and_set(&is_counting))
        json_set_alloc_funcs(count_allocation, free);
    while (size && !text[size - 1])
        size--;
    Source source = {
        text, text + size,
        fmin(JSON_TREE_ALLOWANCE + JSON_TREE_RATIO * (double)size, JSON_TREE_MAX_BYTES)};
    allocated = 0;
    json_error_t problem;
    json_t *tree = json_load_callback(supply, &source, flags | JSON_ALLOW_NUL, &problem);
    if (tree)
        return tree;
    if (allocated > source.limit)
        error_set(error, false, "its JSON unpacks past the limit of %.0f MB", source.limit / 1e6);
    else if (memchr(text, 0, size))
        encoding_refuse_zero(error);
    else if (!*problem.text)
        error_set(error, false, "out of memory while reading its JSON");
    else if (json_error_code(&problem) == json_error_stack_overflow)
        error_set(error, false, "its JSON is nested past the limit of %d levels",
                  JSON_PARSER_MAX_DEPTH);
    else
        error_set(error, false, "its JSON is %s at line %d, column %d: %s",
                  json_error_code(&problem) == json_error_invalid_utf8 ? "not UTF-8" : "damaged",
                  problem.line, problem.column, problem.text);
    return NULL;
}

// The length of the string at `at`, with its quotes.
static size_t string_length(const char *at) {
    size_t length = 1;
    while (at[length] != '"')
        length += at[length] == '\\' ? 2 : 1;
    return length + 1;
}

// Jansson 2.14 prints 0.1 with 17 digits, and each number of a vector on a line of its own.
static void respell(const char *at, char *out) {
    const char *quoted_until = at;
    for (bool after_number = false; *at;) {
        if (at >= quoted_until && *at == '"')
            quoted_until = at + string_length(at);
        const char *next = at + strspn(at, "\n ");
        if (at < quoted_until) {
            bool is_byte = strncmp(at, STAND_IN, strlen(STAND_IN)) == 0;
            size_t length = is_byte ? strlen(SURROGATE) : *at == '\\' ? 2 : 1;
            const char *from = is_byte ? SURROGATE : at;
            for (size_t i = 0; i < length; i++)
                *out++ = from[i];
            at += is_byte ? strlen(STAND_IN) : length;
            after_number = false;
        } else if (strchr("-0123456789", *at)) {
            char *end;
            const NumberText number = number_text(strtod(at, &end));
            size_t length = (size_t)(end - at), shorter = strlen(number.text);
            memcpy(out, shorter < length ? number.text : at, shorter < length ? shorter : length);
            out += shorter < length ? shorter : length;
            at = end;
            after_number = true;
        } else if (*at == '\n' &&
                   (strchr("-0123456789", *next) || (after_number && *next == ']'))) {
            at = next - (at[-1] == ',');
        } else {
            *out++ = *at++;
            after_number = false;
        }
    }
    *out = '\n';
}

char *json_print(json_t *value, Error *error) {
    char *dumped = value ? json_dumps(value, JSON_INDENT(2)) : NULL;
    json_decref(value);
    char *text = dumped ? memory_new(strlen(dumped) + 2, 1, error) : NULL;
    if (text)
        respell(dumped, text);
    else
        error_set(error, false, "out of memory while writing JSON");
    free(dumped);
    return text;
}

json_t *json_name(const char *name) {
    char held[3 * sizeof(Path)];
    size_t used = 0;
    for (const char *at = name; at && *at && used + 4 < sizeof held;) {
        size_t length = text_character_length(at);
        if (length)
            memcpy(held + used, at, length);
        else
            snprintf(held + used, 4, "%c%02x", 0, (unsigned char)*at);
        used += length ? length : 3;
        at += length ? length : 1;
    }
    return name ? json_stringn(held, used) : NULL;
}

bool json_name_value(const json_t *value, Path *name) {
    const char *held = json_string_value(value);
    size_t size = json_string_length(value), at = 0, used = 0;
    for (; at < size && used + 1 < sizeof name->text; at++) {
        name->text[used++] = held[at];
        if (!held[at] && at + 2 < size) {
            name->text[used - 1] = (char)strtol((char[]){held[at + 1], held[at + 2], 0}, NULL, 16);
            at += 2;
        }
    }
    name->text[used] = '\0';
    return held && at == size;
}
