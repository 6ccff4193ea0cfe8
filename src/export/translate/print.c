// The tree as source: structs, constants and variables, and then each function after those that it
// calls. A name changes only where the language would refuse it.
#include "export/translate/builtins.h"
#include "export/translate/passes.h"
#include "export/translate/spell.h"

#include <stdlib.h>
#include <string.h>

#define COLUMNS 100

typedef struct Line {
    char *text;
    struct Line *previous;
} Line;

typedef struct Printer {
    Tree *tree;
    Line *last;
    Symbol *visible; // the function's variables that are in scope, linked by `twin`
    int depth;
    const Symbol *constant; // the last, and its line
    const Line *constants_line, *short_struct;
} Printer;

static bool speaks(const Printer *p, Language language) {
    return p->tree->language == language;
}

// ---- Lines ----

static void add_line(Printer *p, int indent, const char *text, size_t length) {
    Line *line = tree_new(p->tree, sizeof *line);
    *line =
        (Line){tree_text(p->tree, "%*s%.*s", length ? indent : 0, "", (int)length, text), p->last};
    p->last = line;
}

// The space within `room` at which to break: the last of those that lie in the fewest brackets.
static size_t best_break(const char *text, size_t room) {
    size_t best = 0;
    for (int i = 1, depth = 0, least = 1000; text[i] && ((size_t)i <= room || !best); i++) {
        depth += (text[i - 1] == '(') - (text[i - 1] == ')');
        int cost = 4 * depth + (text[i - 1] == ',' ? 0 : strchr("*/", text[i - 1]) ? 2 : 1);
        if (text[i] == ' ' && (size_t)i > room / 2 && strchr(",+-*/&|?:=", text[i - 1]) &&
            cost <= least) {
            least = cost;
            best = (size_t)i;
        }
    }
    return best;
}

static void put(Printer *p, const char *text) {
    int indent = 4 * p->depth;
    for (size_t length = strlen(text), part;
         length + (size_t)indent > COLUMNS && (part = best_break(text, COLUMNS - (size_t)indent));
         length -= part + 1, text += part + 1) {
        add_line(p, indent, text, part);
        indent = 4 * p->depth + 4;
    }
    add_line(p, indent, text, strlen(text));
}

static void put_gap(Printer *p) {
    if (p->last && p->last->text[0] && p->last->text[strlen(p->last->text) - 1] != '{')
        put(p, "");
}

// Without the numbers of the manual's equations, which mean nothing here.
static void put_comment(Printer *p, const char *text) {
    for (size_t length; text && *text; text += length + (text[length] != 0)) {
        length = strcspn(text, "\n");
        size_t number = strncmp(text, "// (", 4) == 0 ? strspn(text + 4, "0123456789") : 0;
        if (number && length == number + 5)
            continue;
        size_t skipped = number && strncmp(text + 4 + number, ") ", 2) == 0 ? number + 6 : 0;
        const char *line = tree_text(p->tree, "%s%.*s", skipped ? "// " : "",
                                     (int)(length - skipped), text + skipped);
        add_line(p, 4 * p->depth, line, strlen(line));
    }
}

// Adds to the last line in place of its last `dropped` characters, if that fits.
static bool extend(Printer *p, size_t dropped, const char *text) {
    size_t kept = strlen(p->last->text) - dropped;
    if (kept + strlen(text) > COLUMNS)
        return false;
    p->last->text = tree_text(p->tree, "%.*s%s", (int)kept, p->last->text, text);
    return true;
}

// ---- Names ----

static bool is_taken(Printer *p, const Symbol *symbol) {
    for (const Symbol *other = p->visible; other; other = other->twin)
        if (is_text(other->name, symbol->name))
            return true;
    bool overloads = symbol->role == FUNCTION && p->tree->language <= LANGUAGE_HLSL;
    EACH_SYMBOL(other, p->tree->globals)
        if (other != symbol && !overloads && is_text(other->name, symbol->name) &&
            (symbol->role < FIELD || other->is_printed || other->is_fixed))
            return true;
    return is_reserved(p->tree, symbol->name);
}

static void choose_name(Printer *p, Symbol *symbol) {
    const char *name = symbol->name;
    for (int i = 1; is_taken(p, symbol); i++)
        symbol->name = i == 1 && symbol->role != FUNCTION
                           ? tree_text(p->tree, "%s_", name)
                           : tree_text(p->tree, "%s_%d", name, i > 1 ? i : 2);
    if (symbol->role < FIELD) {
        symbol->twin = p->visible;
        p->visible = symbol;
    }
}

// ---- Declarations ----

static const char *typed_name(Printer *p, const Symbol *symbol) {
    Tree *tree = p->tree;
    const Type *type = symbol->type;
    if (speaks(p, LANGUAGE_WGSL))
        return tree_text(tree, is_output(symbol) ? "%s: ptr<function, %s>" : "%s: %s", symbol->name,
                         type_name(tree, type));
    const char *way = symbol->role == OUT ? "out " : symbol->role == INOUT ? "inout " : "";
    return type->kind == ARRAY
               ? tree_text(tree, "%s%s %s[%d]", way, type_name(tree, type->element), symbol->name,
                           type->size)
               : tree_text(tree, "%s%s %s", way, type_name(tree, type), symbol->name);
}

static const char *initialiser(Printer *p, const Symbol *symbol, const Node *value) {
    Tree *tree = p->tree;
    bool is_hlsl = speaks(p, LANGUAGE_HLSL);
    // Direct3D's compiler refuses to pass on a struct that is only partly set.
    if (!value)
        return is_hlsl && symbol->type->kind == STRUCT && symbol->role == LOCAL
                   ? tree_text(tree, " = (%s)0", symbol->type->name)
                   : "";
    if (value->kind == CONSTRUCT &&
        (is_hlsl ? is_aggregate(value->type)
                 : value->type->kind == ARRAY && tree->language >= LANGUAGE_GODOT3))
        return tree_text(tree, " = {%s}", spell_list(tree, value));
    return tree_text(tree, " = %s", spell(tree, value));
}

static const char *qualifier(const Printer *p, const Symbol *symbol) {
    bool is_hlsl = speaks(p, LANGUAGE_HLSL);
    if (symbol->role == CONSTANT)
        return is_hlsl ? "static const " : "const ";
    if (speaks(p, LANGUAGE_WGSL))
        return symbol->role == GLOBAL ? "var<private> " : symbol->is_written ? "var " : "let ";
    if (symbol->is_precise && p->tree->language <= LANGUAGE_HLSL)
        return is_hlsl ? "precise " : "BRUME_PRECISE ";
    return symbol->role == GLOBAL && is_hlsl ? "static " : "";
}

// `previous` is what the last line declares, if anything.
static void put_variable(Printer *p, const Symbol *symbol, const Node *value,
                         const Symbol *previous) {
    Tree *tree = p->tree;
    bool is_wgsl = speaks(p, LANGUAGE_WGSL), is_field = symbol->role == FIELD;
    const char *rest =
        tree_text(tree, "%s%s", initialiser(p, symbol, value), is_wgsl && is_field ? "," : ";");
    const char *name = is_wgsl && value && (symbol->role == LOCAL || symbol->role == CONSTANT)
                           ? symbol->name
                           : typed_name(p, symbol);
    const char *text = tree_text(tree, "%s%s%s", is_field ? "" : qualifier(p, symbol), name, rest);
    bool joins = symbol->joins && !(is_field && tree->language >= LANGUAGE_GODOT3) && previous &&
                 previous->type == symbol->type &&
                 symbol->type->kind <= (tree->language < LANGUAGE_GODOT3 ? STRUCT : FLOAT) &&
                 !symbol->is_precise && !previous->is_precise;
    if (!joins || !(is_wgsl ? extend(p, 0, tree_text(tree, " %s", text))
                            : extend(p, 1, tree_text(tree, ", %s%s", symbol->name, rest))))
        put(p, text);
    if (symbol->remark)
        extend(p, 0, tree_text(tree, " %s", symbol->remark));
}

static void put_struct(Printer *p, Type *type) {
    type = type->kind == ARRAY ? type->element : type;
    if (type->kind != STRUCT || type->is_printed)
        return;
    type->is_printed = true;
    EACH_SYMBOL(field, type->fields) {
        put_struct(p, field->type);
        if (is_reserved(p->tree, field->name) && !field->is_fixed)
            field->name = tree_text(p->tree, "%s_", field->name);
    }
    const Symbol *first = type->fields, *second = first ? first->next : NULL;
    bool is_short = second && !second->next && !first->comment && !second->comment;
    if (!is_short || type->comment || (p->last != p->short_struct && p->last != p->constants_line))
        put_gap(p);
    put_comment(p, type->comment);
    const char *end = speaks(p, LANGUAGE_WGSL) ? "}" : "};";
    if (is_short) {
        put(p,
            tree_text(p->tree,
                      speaks(p, LANGUAGE_WGSL) ? "struct %s { %s, %s %s" : "struct %s { %s; %s; %s",
                      type->name, typed_name(p, first), typed_name(p, second), end));
        const Symbol *noted = second->remark ? second : first;
        if (noted->remark)
            extend(p, 0, tree_text(p->tree, " // %s:%s", noted->name, noted->remark + 2));
        p->short_struct = p->last;
    } else {
        put(p, tree_text(p->tree, "struct %s {", type->name));
        p->depth++;
        const Symbol *previous = NULL;
        EACH_SYMBOL(field, type->fields) {
            put_comment(p, field->comment);
            put_variable(p, field, NULL, previous);
            previous = field;
        }
        p->depth--;
        put(p, end);
        put_gap(p);
    }
}

// ---- Statements ----

static void put_block(Printer *p, const Node *block);

static void put_branches(Printer *p, const Node *node, const char *before) {
    Tree *tree = p->tree;
    const Node *then = node->first->next, *otherwise = then->next;
    const char *word = node->kind == IF ? "if" : "while";
    put(p, tree_text(tree, "%s%s (%s) {", before, word, spell(tree, node->first)));
    put_block(p, then);
    const Node *only = otherwise ? otherwise->first : NULL;
    if (only && only->kind == IF && !only->next && !only->comment) {
        put_branches(p, only, "} else ");
        return;
    }
    if (only) {
        put(p, "} else {");
        put_block(p, otherwise);
    }
    put(p, "}");
}

static const char *simple_statement(Printer *p, const Node *node) {
    Tree *tree = p->tree;
    const Node *a = node->first;
    if (node->kind == ASSIGN)
        return tree_text(tree, "%s %s= %s;", spell(tree, a), node->text, spell(tree, a->next));
    if (node->kind == EVALUATE)
        return tree_text(tree, "%s;", spell(tree, a));
    if (node->kind == RETURN)
        return a ? tree_text(tree, "return %s;", spell(tree, a)) : "return;";
    return node->kind == BREAK ? "break;" : "continue;";
}

// Whether this declares the counter of the loop that follows, which ends by stepping it.
static bool starts_for(const Node *node) {
    const Node *loop = node->next;
    if (node->kind != DECLARE || node->symbol->type->kind != INT || !node->first || !loop ||
        loop->kind != LOOP || loop->comment || has_kind(loop, CONTINUE))
        return false;
    const Node *step = node_last(loop->first->next);
    EACH(later, loop->next)
        if (count_uses(later, node->symbol))
            return false;
    return step && step->kind == ASSIGN && step->first->symbol == node->symbol &&
           is_text(step->text, "+") && is_number(step->first->next, 1);
}

static void put_for(Printer *p, const Node *node) {
    Node *test = node->next->first, **step = &test->next->first;
    while ((*step)->next)
        step = &(*step)->next;
    *step = NULL;
    Symbol *visible = p->visible;
    choose_name(p, node->symbol);
    const char *name = node->symbol->name;
    put(p,
        tree_text(p->tree, "for (%s %s = %s; %s; %s++) {", speaks(p, LANGUAGE_WGSL) ? "var" : "int",
                  name, spell(p->tree, node->first), spell(p->tree, test), name));
    put_block(p, test->next);
    put(p, "}");
    p->visible = visible;
}

static void put_block(Printer *p, const Node *block) {
    Symbol *visible = p->visible;
    const Symbol *previous = NULL;
    p->depth++;
    EACH(node, block->first) {
        if (node->follows_gap)
            put_gap(p);
        put_comment(p, node->comment);
        if (starts_for(node)) {
            put_for(p, node);
            node = node->next;
        } else if (node->kind == DECLARE) {
            choose_name(p, node->symbol);
            put_variable(p, node->symbol, node->first,
                         node->comment || node->follows_gap ? NULL : previous);
        } else if (node->kind == IF || node->kind == LOOP) {
            put_branches(p, node, "");
        } else {
            put(p, simple_statement(p, node));
        }
        previous = node->symbol;
    }
    p->depth--;
    p->visible = visible;
}

// ---- The file ----

static void put_function(Printer *p, Symbol *function) {
    Tree *tree = p->tree;
    const char *list = "", *result = type_name(tree, function->type);
    EACH_SYMBOL(parameter, function->parameters) {
        choose_name(p, parameter);
        list = tree_text(tree, "%s%s%s", list, list[0] ? ", " : "", typed_name(p, parameter));
    }
    put_gap(p);
    put_comment(p, function->comment);
    const char *end = function->body ? " {" : ";";
    if (speaks(p, LANGUAGE_WGSL))
        put(p, tree_text(tree, "%sfn %s(%s)%s%s%s", function->body ? "" : "// ", function->name,
                         list, result[0] ? " -> " : "", result, end));
    else
        put(p, tree_text(tree, "%s %s(%s)%s", result, function->name, list, end));
    if (function->body) {
        put_block(p, function->body);
        put(p, "}");
    }
    put_gap(p);
    p->visible = NULL;
}

static void put_global(Printer *p, Symbol *symbol);

static void put_needs(Printer *p, const Node *node) {
    EACH(child, node->first)
        put_needs(p, child);
    if (node->kind == DECLARE)
        node->symbol->is_printed = true;
    else if (node->symbol && node->symbol->role > FIELD)
        put_global(p, node->symbol);
}

static void put_global(Printer *p, Symbol *symbol) {
    if (symbol->is_printed || symbol->is_extern || p->tree->failed)
        return;
    if (!symbol->is_fixed)
        choose_name(p, symbol);
    symbol->is_printed = true;
    put_struct(p, symbol->type);
    if (symbol->body)
        put_needs(p, symbol->body);
    if (symbol->role == FUNCTION) {
        put_function(p, symbol);
    } else {
        if (symbol->comment || symbol->type->kind == ARRAY || p->last == p->short_struct)
            put_gap(p);
        put_comment(p, symbol->comment);
        // Bare numbers share a line.
        bool is_bare = symbol->role == CONSTANT && !symbol->comment && !symbol->remark;
        symbol->joins = is_bare && p->last == p->constants_line && !speaks(p, LANGUAGE_GODOT3);
        put_variable(p, symbol, symbol->body, p->constant);
        p->constant = symbol;
        p->constants_line = is_bare ? p->last : NULL;
    }
}

static bool has_precise(const Node *node) {
    EACH(child, node->first)
        if (has_precise(child))
            return true;
    return node->kind == DECLARE && node->symbol->is_precise;
}

static char *join(Printer *p, const char *opening) {
    while (p->last && !p->last->text[0])
        p->last = p->last->previous;
    size_t size = strlen(opening);
    for (const Line *line = p->last; line; line = line->previous)
        size += strlen(line->text) + 1;
    char *text = p->tree->failed ? NULL : calloc(size + 1, 1);
    if (!text) {
        tree_fail(p->tree, "out of memory");
        return NULL;
    }
    for (const Line *line = p->last; line; line = line->previous) {
        size_t length = strlen(line->text);
        text[--size] = '\n';
        memcpy(text + (size -= length), line->text, length);
    }
    return memcpy(text, opening, size);
}

char *print(Tree *tree, const char *opening) {
    Printer p = {tree};
    bool needs_precise = false;
    EACH_SYMBOL(symbol, tree->globals)
        needs_precise |= symbol->body && has_precise(symbol->body);
    if (needs_precise && speaks(&p, LANGUAGE_GLSL))
        put_comment(&p,
                    "#if __VERSION__ >= 320 && __VERSION__ != 330\n#define BRUME_PRECISE precise\n"
                    "#else\n#define BRUME_PRECISE\n#endif\n\n");
    // What the host calls and that needs nothing else comes first, where a reader looks.
    EACH_SYMBOL(symbol, tree->globals)
        if (symbol->is_fixed && symbol->body && !symbol->parameters &&
            !has_kind(symbol->body, CALL))
            put_global(&p, symbol);
    EACH_SYMBOL(symbol, tree->globals)
        if (symbol->role == CONSTANT && symbol->type->kind != ARRAY)
            put_global(&p, symbol);
    for (Type *type = tree->types; type && !speaks(&p, LANGUAGE_GODOT3); type = type->next)
        if (type->fields)
            put_struct(&p, type);
    EACH_SYMBOL(symbol, tree->globals)
        if (symbol->is_fixed)
            put_global(&p, symbol);
    EACH_SYMBOL(symbol, tree->globals)
        put_global(&p, symbol);
    return join(&p, opening);
}
