#include "export/translate/builtins.h"

#include <string.h>

// clang-format off
static const Builtin builtins[] = {
    {"abs"}, {"acos"}, {"asin"}, {"atan"}, {"ceil"}, {"clamp"}, {"cos"}, {"cross"}, {"exp"},
    {"exp2"}, {"floor"}, {"log"}, {"log2"}, {"max"}, {"min"}, {"normalize"}, {"pow"}, {"reflect"},
    {"round"}, {"sign"}, {"sin"}, {"smoothstep"}, {"sqrt"}, {"step"}, {"tan"}, {"tanh"}, {"trunc"},
    {"fract", LIKE_WIDEST, "frac"}, {"inversesqrt", LIKE_WIDEST, "rsqrt", "inverseSqrt"},
    {"mix", LIKE_WIDEST, "lerp"},
    {"distance", ONE_FLOAT}, {"dot", ONE_FLOAT}, {"length", ONE_FLOAT},
    {"all", ONE_BOOL}, {"any", ONE_BOOL},
    {"equal", BOOLS, .comparison = "=="}, {"notEqual", BOOLS, .comparison = "!="},
    {"lessThan", BOOLS, .comparison = "<"}, {"lessThanEqual", BOOLS, .comparison = "<="},
    {"greaterThan", BOOLS, .comparison = ">"}, {"greaterThanEqual", BOOLS, .comparison = ">="},
};
// clang-format on

static const char *const scalars[] = {"void", "bool", "int", "uint", "float"};
static const char *const vectors[] = {"", "bvec", "ivec", "uvec", "vec"};

const Builtin *builtin_find(const char *name) {
    for (size_t i = 0; i < sizeof builtins / sizeof *builtins; i++)
        if (is_text(builtins[i].name, name))
            return &builtins[i];
    return NULL;
}

Type *builtin_type(Tree *tree, const char *name) {
    size_t stem = strcspn(name, "234");
    const char *sizes = name + stem;
    for (TypeKind kind = VOID; kind <= FLOAT; kind++) {
        if (is_text(name, scalars[kind]))
            return type_of(tree, kind, 1);
        if (stem >= 3 && strlen(sizes) == 1 && strlen(vectors[kind]) == stem &&
            strncmp(name, vectors[kind], stem) == 0)
            return type_of(tree, kind, sizes[0] - '0');
    }
    if (strncmp(name, "mat", 3) != 0 ||
        !is_among(name + 3, "2 3 4 2x2 2x3 2x4 3x2 3x3 3x4 4x2 4x3 4x4"))
        return NULL;
    return type_over(tree, MATRIX, sizes[0] - '0',
                     type_of(tree, FLOAT, sizes[sizes[1] ? 2 : 0] - '0'));
}

static const char *wgsl_type_name(Tree *tree, const Type *type) {
    static const char *const names[] = {"", "bool", "i32", "u32", "f32"};
    static const char *const endings[] = {"", "<bool>", "i", "u", "f"};
    if (type->kind == ARRAY)
        return tree_text(tree, "array<%s, %d>", type_name(tree, type->element), type->size);
    if (type->kind == MATRIX)
        return tree_text(tree, "mat%dx%df", type->size, type->element->size);
    return type->size > 1 ? tree_text(tree, "vec%d%s", type->size, endings[type->kind])
                          : names[type->kind];
}

const char *type_name(Tree *tree, const Type *type) {
    bool is_hlsl = tree->language == LANGUAGE_HLSL;
    if (type->kind == STRUCT)
        return type->name;
    if (tree->language == LANGUAGE_WGSL)
        return wgsl_type_name(tree, type);
    if (type->kind == ARRAY)
        return tree_text(tree, "%s[%d]", type_name(tree, type->element), type->size);
    // A GLSL matrix's columns are an HLSL matrix's rows.
    if (type->kind == MATRIX && (is_hlsl || type->size != type->element->size))
        return tree_text(tree, "%s%dx%d", is_hlsl ? "float" : "mat", type->size,
                         type->element->size);
    if (type->kind == MATRIX)
        return tree_text(tree, "mat%d", type->size);
    return type->size > 1
               ? tree_text(tree, "%s%d", (is_hlsl ? scalars : vectors)[type->kind], type->size)
               : scalars[type->kind];
}

// Only those that GLSL allows as names.
bool is_reserved(Tree *tree, const char *name) {
    static const char godot[] = "fragment global instance light process sky start fog vertex";
    static const char *const words[] = {
        [LANGUAGE_GLSL] = "",
        [LANGUAGE_HLSL] = "compile dword export frac lerp line linear lit matrix mul noise pass "
                          "point register rsqrt sample shared string technique texture triangle "
                          "vector",
        [LANGUAGE_WGSL] = "alias array as auto become catch crate delete diagnostic enable "
                          "explicit export fallthrough final fn friend from get import let loop "
                          "macro match meta mod module move mut new nil null of operator override "
                          "package pass patch priv ptr ref register require requires select self "
                          "set shared std super target throw trait try type unless use var virtual "
                          "where with yield",
        [LANGUAGE_GODOT3] = godot,
        [LANGUAGE_GODOT4] = godot,
    };
    return is_among(name, words[tree->language]) ||
           (tree->language != LANGUAGE_GLSL && builtin_find(name));
}
