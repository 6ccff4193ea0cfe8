// GLSL's own types and functions, and their names in the other languages.
#pragma once

#include "export/translate/tree.h"

typedef enum Result { LIKE_WIDEST, ONE_FLOAT, ONE_BOOL, BOOLS } Result;

typedef struct Builtin {
    const char *name;
    Result result;
    const char *hlsl, *wgsl; // where it differs
    const char *comparison;  // the operator that those two have in its place
} Builtin;

// Each is NULL for a name that is not GLSL's.
const Builtin *builtin_find(const char *name);
Type *builtin_type(Tree *tree, const char *name);

// In the tree's language.
const char *type_name(Tree *tree, const Type *type);
// Whether the tree's language, or an engine that uses it, has a use of its own for this word.
bool is_reserved(Tree *tree, const char *name);
