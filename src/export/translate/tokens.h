// GLSL as tokens, with its macros expanded.
#pragma once

#include "export/translate/tree.h"

typedef struct Token {
    const char *text;             // empty at the end
    const char *comment, *remark; // the lines above it, and what follows it on its own
    int line;
    bool starts_line, follows_space, follows_gap;
    const char *macro; // that it is the whole of
    struct Token *next;
} Token;

// A macro that is one float becomes a constant, and so keeps its name. `whole_numbers` gets a line
// of #define for each macro that is one whole number.
Token *tokens_read(Tree *tree, const char *source, const char **whole_numbers);

bool is_word(const Token *token);
bool is_numeral(const Token *token);
bool is_float_numeral(const Token *token);

// How tightly a binary operator binds, from 1 up, or 0 for anything else.
int precedence_of(const char *text);
// A binary operator on scalars of this kind.
double operate(const char *text, TypeKind kind, double a, double b);
