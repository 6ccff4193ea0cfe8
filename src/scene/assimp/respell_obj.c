// assimp passes over an OBJ line that it cannot read, such as "v .5 0 0", and every later index
// then means another vertex. So each line is spelled as assimp expects it, or refused.
#include "base/memory.h"
#include "base/text.h"
#include "scene/assimp/checks.h"
#include "text/builder.h"
#include "text/numbers.h"
#include "text/typed.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Statement {
    const char *keyword;
    const char *counts; // of numbers that it may have, as digits; NULL for indices
    size_t least, most; // that assimp is given
    bool repeats;       // its one number stands for all; otherwise 0 is added
} Statement;

// A seventh number of a vertex is its colour's alpha.
static const Statement statements[] = {
    {"v", "3467", 3, 6},     {"vt", "123", 2, 3},    {"vn", "3", 3, 3}, {"f"}, {"l"}, {"p"},
    {"Kd", "1", 3, 3, true}, {"Ke", "1", 3, 3, true}};

static bool ends_line(char c) {
    return !c || c == '\n' || c == '\r';
}

// Passes over spaces, and over a backslash that joins the next line to this one.
static const char *skip_blanks(const char *at) {
    for (;;) {
        if (*at == '\\' && at[1] && ends_line(at[1]))
            at += at[1] == '\r' && at[2] == '\n' ? 3 : 2;
        else if (!ends_line(*at) && typed_space(at))
            at += typed_space(at);
        else
            return at;
    }
}

// A comment ends a word, but Microsoft's C prints 1.#QNAN.
static size_t word_length(const char *word) {
    const char *at = word;
    while (*at && !typed_space(at) && *at != '\\' &&
           (*at != '#' || (at > word && at[-1] == '.' && at[1] && strchr("QSI", at[1]))))
        at++;
    return (size_t)(at - word);
}

// The usual spelling is left as it is, which is quick.
static bool add_number(Builder *out, const char *word, size_t length, Error *error) {
    if (*word != '.' && strspn(word, "0123456789+-.eE,") >= length &&
        strcspn(word, "0123456789") < length)
        return builder_add_bytes(out, word, length, error);
    char text[400];
    snprintf(text, sizeof text, "%.*s", (int)length, word);
    double number;
    if (strchr(text, '#') || text_contains(text, "nan") || text_contains(text, "inf"))
        return builder_add(out, "nan", error);
    return numbers_parse(text, &number, 1, error) &&
           builder_add(out, number_text(number).text, error);
}

// Moves `*at` to the line's end, or to its comment.
static bool add_statement(Builder *out, const Statement *statement, const char **at, Error *error) {
    const char *first = skip_blanks(*at + strlen(statement->keyword));
    size_t count = 0, length;
    bool ok = builder_add(out, statement->keyword, error);
    for (*at = first; ok && (length = word_length(*at)) > 0;
         *at = skip_blanks(*at + length), count++)
        ok = builder_add(out, " ", error) &&
             (!statement->counts ? builder_add_bytes(out, *at, length, error)
                                 : count >= statement->most || add_number(out, *at, length, error));
    if (!ok || !statement->counts)
        return ok;
    if (count > 9 || !strchr(statement->counts, '0' + (int)count))
        return fail(error, "'%s' has %zu number%s, and needs %zu", statement->keyword, count,
                    count == 1 ? "" : "s", statement->least);
    for (; ok && count < statement->least; count++)
        ok = builder_add(out, " ", error) &&
             (statement->repeats ? add_number(out, first, word_length(first), error)
                                 : builder_add(out, "0", error));
    return ok;
}

// assimp takes a grey, such as "Kd 0.5", for a red.
static bool is_one_number(const char *at) {
    return *at && strchr("0123456789.", *at) && !word_length(skip_blanks(at + word_length(at)));
}

static const Statement *statement_at(const char *at) {
    size_t length = word_length(at);
    for (const Statement *known = statements; known < statements + COUNT_OF(statements); known++)
        if (*at == *known->keyword && strlen(known->keyword) == length &&
            strncmp(at, known->keyword, length) == 0)
            return !known->repeats || is_one_number(skip_blanks(at + length)) ? known : NULL;
    return NULL;
}

static size_t line_number(const char *text, const char *at) {
    size_t number = 1;
    for (; text < at; text++)
        number += *text == '\n' || (*text == '\r' && text[1] != '\n');
    return number;
}

bool respell_obj(Bytes *file, Error *error) {
    const char *text = (const char *)file->data, *end = text + file->size;
    Builder out = {0};
    bool ok = builder_add(&out, "", error);
    for (const char *at = text; ok && at < end;) {
        const char *line = at = skip_blanks(at);
        const Statement *statement = statement_at(line);
        ok = !statement || add_statement(&out, statement, &at, error) ||
             fail_within(error, "line %zu", line_number(text, line));
        size_t rest = strcspn(at, "\r\n"), start = out.length;
        ok = ok && (statement || builder_add_bytes(&out, at, rest, error)) &&
             builder_add(&out, "\n", error);
        // assimp compares each object's name with all before it. Groups serve as well, in linear
        // time.
        if (ok && strncmp(out.text + start, "o ", 2) == 0)
            out.text[start] = 'g';
        at += rest + (at[rest] == '\r' && at[rest + 1] == '\n' ? 2 : 1);
    }
    if (!ok)
        error->is_usage = false;
    free(ok ? file->data : (uint8_t *)out.text);
    if (ok)
        *file = (Bytes){(uint8_t *)out.text, out.length};
    return ok;
}
