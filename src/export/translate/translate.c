#include "export/translate/translate.h"

#include "export/translate/passes.h"

#include <stdlib.h>
#include <string.h>

// Memory that is never touched costs nothing.
#define LEAST_BYTES (48 << 20)
#define BYTES_A_CHARACTER 300

static void fix_type(const Type *type) {
    EACH_SYMBOL(field, (type->kind == ARRAY ? type->element : type)->fields) {
        field->is_fixed = true;
        fix_type(field->type);
    }
}

// The host sees the roots, and its own functions.
static void fix_interface(Tree *tree, const char *roots) {
    int missing = roots && roots[0];
    for (const char *at = roots; at && (at = strchr(at, ' ')); at++)
        missing++;
    EACH_SYMBOL(function, tree->globals) {
        if (function->role != FUNCTION)
            continue;
        function->is_fixed = roots && is_among(function->name, roots);
        missing -= function->is_fixed;
        if (function->body && !function->is_fixed)
            continue;
        fix_type(function->type);
        EACH_SYMBOL(parameter, function->parameters) {
            parameter->is_fixed = true;
            fix_type(parameter->type);
        }
    }
    if (missing > 0)
        tree_fail(tree, "one of these is not a function: %s", roots);
}

static void add_comments(Tree *tree, const char *line) {
    const char *last = "", *comment = "";
    for (size_t length; *line; line += length + (line[length] != 0)) {
        length = strcspn(line, "\n");
        size_t colon = strcspn(line, ":\n");
        if (colon == length)
            continue;
        const char *name = tree_text(tree, "%.*s", (int)colon, line);
        comment = tree_text(tree, "%s//%.*s\n", is_text(name, last) ? comment : "",
                            (int)(length - colon - 1), line + colon + 1);
        last = name;
        const char *text = colon + 1 < length ? comment : NULL;
        EACH_SYMBOL(symbol, tree->globals)
            symbol->comment = is_text(symbol->name, name) ? text : symbol->comment;
        for (Type *type = tree->types; type; type = type->next)
            type->comment = is_text(type->name, name) ? text : type->comment;
    }
}

static void shrink(Tree *tree) {
    for (int size = 1, before = 0; size != before && !tree->failed;) {
        fold(tree);
        prune(tree);
        tidy(tree);
        before = size;
        size = 0;
        EACH_SYMBOL(symbol, tree->globals)
            size += symbol->body ? node_size(symbol->body) : 0;
    }
}

char *translate(const TranslateJob *job, char message[TRANSLATE_MESSAGE_SIZE]) {
    Tree tree = {job->language, .message = message,
                 .capacity = LEAST_BYTES + BYTES_A_CHARACTER * strlen(job->source)};
    tree.memory = malloc(tree.capacity);
    if (!tree.memory) {
        tree_fail(&tree, "out of memory");
        return NULL;
    }
    const char *whole_numbers;
    parse(&tree, tokens_read(&tree, job->source, &whole_numbers));
    fix_interface(&tree, job->roots);
    if (job->roots)
        shrink(&tree);
    add_comments(&tree, job->comments ? job->comments : "");
    if (!tree.failed)
        lower(&tree);
    if (!tree.failed && job->language == LANGUAGE_GODOT3) {
        flatten_structs(&tree);
        shrink(&tree);
    }
    if (!tree.failed && job->language >= LANGUAGE_GODOT3)
        pass_globals(&tree);
    char *text = print(&tree, job->roots ? "" : tree_text(&tree, "%s\n", whole_numbers));
    free(tree.memory);
    return text;
}
